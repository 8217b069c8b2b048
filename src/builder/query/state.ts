import type { Clause, Prefix, Query } from '../../ast/clauses.js';
import { fail } from '../../errors.js';
import { refuse, shapeOf } from '../node.js';
import { NO_VARIABLES, shapeIn, variablesOf } from '../scope/scope.js';
import type { Scope, Shapes } from '../scope/scope.js';
import type { Shape } from '../scope/shape.js';
import type { RowRules } from './statement.js';

export const STATE: unique symbol = Symbol.for('cypherloom.state');

/** What holds for a whole query, and so passes from clause to clause. */
export interface Frame {
  /** What a subquery imported. WITH never drops it. */
  readonly base: Scope;
  readonly prefix?: Prefix | undefined;
}

/** A query so far: its clauses, last first, as a list that queries grown from one base share. */
export interface State {
  /** Absent before the first clause. */
  readonly clause: Clause | undefined;
  readonly previous: State | undefined;
  readonly scope: Scope;
  readonly frame: Frame;
  /** They hold only while this clause is the last. */
  readonly rules: RowRules | undefined;
}

/** A query with no clauses yet, that can see `scope`. */
export function start(scope: Scope, base: Scope): State {
  return { clause: undefined, previous: undefined, scope, frame: { base }, rules: undefined };
}

export const EMPTY: State = /* @__PURE__ */ start(NO_VARIABLES, NO_VARIABLES);

export function add(state: State, clause: Clause, scope: Scope = state.scope): State {
  return { clause, previous: state, scope, frame: state.frame, rules: undefined };
}

/** Swaps the last clause for itself with another sub-clause. */
export function amend(state: State, clause: Clause, scope: Scope = state.scope): State {
  return { clause, previous: state.previous, scope, frame: state.frame, rules: state.rules };
}

export function clausesOf(state: State): Clause[] {
  const clauses: Clause[] = [];
  for (let at = state; at.clause; at = at.previous!) clauses.push(at.clause);
  return clauses.reverse();
}

export function astOf(state: State): Query {
  const { prefix } = state.frame;
  return prefix ? { kind: 'Query', clauses: clausesOf(state), prefix } : { kind: 'Query', clauses: clausesOf(state) };
}

export function stateOf(value: unknown, place: string): State {
  return (value as { [STATE]?: State } | null | undefined)?.[STATE] ?? refuse(value, place, 'a query');
}

/** A query as the inside of another. */
export function bodyOf(state: State, place: string): Query {
  if (state.frame.prefix)
    fail('CLAUSE_ORDER', `EXPLAIN, PROFILE and CYPHER cannot stand inside ${place}. Put them on the outer query.`);
  return astOf(state);
}

/** Every variable in scope, with its shape. */
export function shapesIn(scope: Scope): Shapes {
  return new Map(Object.entries(variablesOf(scope)).map(([name, variable]) => [name, shapeOf(variable)]));
}

/** The columns that the query returns, as far as they are known. */
export function columnsOf({ clause, scope, frame }: State): Shapes | undefined {
  if (clause?.kind === 'Return' && !clause.star) {
    const columns = new Map<string, Shape | undefined>();
    for (const { name } of clause.items) columns.set(name, shapeIn(scope, name));
    return columns;
  }
  if (clause?.kind === 'Union' || clause?.kind === 'When') return shapesIn(scope);
  if (clause?.kind !== 'Return') return undefined;
  // `*` leaves out what a subquery imported.
  const imported = shapesIn(frame.base);
  return new Map(
    [...shapesIn(scope)].filter(([name]) => !imported.has(name) || clause.items.some((item) => item.name === name)),
  );
}
