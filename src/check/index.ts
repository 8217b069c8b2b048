import { lengthOf } from '../ast/bindings.js';
import type { Clause, Query } from '../ast/clauses.js';
import { drops } from '../ast/declarations.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import type { Scope } from '../ast/scope.js';
import { checkClause } from './clauses.js';
import { checkEnd, checkOrder } from './order.js';
import type { Findings, Kind, Place, Position, Role } from './place.js';

/**
 * Throws a `CypherloomError` for a query that the servers would refuse, or would run with another meaning than its
 * builder calls had. Where that depends on the server or on raw text, the query passes.
 */
export function checkQuery(query: Query): Findings {
  const findings: Findings = { imports: undefined };
  checkBody(query, 'query', 0, {}, undefined, findings);
  return findings;
}

function checkBody(
  { clauses }: Query,
  role: Role,
  depth: number,
  scope: Scope<Kind>,
  outer?: Position,
  findings = outer!.place.findings,
): Scope<Kind> | undefined {
  if (depth > MAX_NESTING) failNesting();
  const place: Place = {
    clauses,
    index: 0,
    outer: outer?.place,
    role,
    findings,
    checkBody,
    inherited: lengthOf(scope.latest),
    leavesColumns: false,
    aggregate: undefined,
    raw: false,
    purpose: 'Match',
    group: undefined,
  };
  let at: Position = { place, scope, grouping: outer?.grouping, loss: outer?.loss };
  // The clause that began the current one: ORDER BY, WHERE and ON CREATE may continue raw text.
  let last: Clause['kind'] | undefined;
  for (const clause of clauses) {
    const { kind } = clause;
    const continues = last === 'RawClause' && (kind === 'Page' || kind === 'Where' || kind === 'MergeAction');
    if (!continues) checkOrder(kind, last, place);
    if (kind === 'Next') checkEnd(last, place);
    place.leavesColumns = place.raw = false;
    at = checkClause(clause, at, depth);
    if (drops(clause) || kind === 'RawClause') place.inherited = 0;
    if (!continues) last = kind;
    place.index++;
  }
  checkEnd(last, place);
  return at.scope.columns || last === 'RawClause' ? at.scope : undefined;
}
