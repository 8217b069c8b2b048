import type { Call, Clause, Foreach } from '../../ast/clauses.js';
import { holds } from '../../ast/walk.js';
import { readsWritten } from './touches.js';
import { stepsOf } from './updates.js';

/** A FOREACH in which the order of the rows decides what is stored, and which a CALL can stand for. */
function isOrdered(clause: Clause | undefined): clause is Foreach {
  return (
    clause?.kind === 'Foreach' &&
    holds(clause.body, ({ kind }) => kind === 'Set' || kind === 'Remove') &&
    !holds(clause.body, ({ kind }) => kind === 'Merge' || kind === 'Delete')
  );
}

const calling = (clauses: readonly Clause[]): Call => ({
  kind: 'Call',
  optional: false,
  imports: '*',
  body: { kind: 'Query', clauses },
});

const unwound = ({ list, variable, body }: Foreach): Call =>
  calling([{ kind: 'Unwind', list, variable }, ...body.clauses]);

/**
 * Neo4j takes each row in turn through a run of FOREACH clauses, so the last row writes last. FalkorDB takes the rows from last
 * to first, and clause by clause. This gives a CALL, which keeps Neo4j's order, for the `length` clauses that start at `start`.
 */
export function inRowOrder(clauses: readonly Clause[], start: number): { call: Call; length: number } | undefined {
  const run: Foreach[] = [];
  for (let next = clauses[start]; isOrdered(next); next = clauses[start + run.length]) {
    // If they read what they write, Neo4j too ends one clause for all rows before it starts the next.
    if (run.length && readsWritten([...run, next], [...run, next])) break;
    run.push(next);
  }
  const calls = run.map(unwound);
  return calls[0] && { call: calls.length > 1 ? calling(calls) : calls[0], length: calls.length };
}

/** Whether it is a FOREACH whose updates read each other, which needs a WITH between them, and so a CALL. */
export function hasSteps(clause: Clause): boolean {
  if (clause.kind !== 'Foreach') return false;
  const steps = clause.body.clauses.flatMap((each): Clause[] => (each.kind === 'Set' ? stepsOf(each) : [each]));
  return steps.some((step, at) => hasSteps(step) || readsWritten([step], steps.slice(0, at)));
}
