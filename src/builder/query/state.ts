import type { Clause, Prefix, Query } from '../../ast/clauses.js';
import { declare, drops, exportsOf } from '../../ast/declarations.js';
import { fail } from '../../errors.js';
import { refuse, shapeOf } from '../node.js';
import {
  bind,
  binder,
  isBound,
  NO_VARIABLES,
  restart,
  shapeIn,
  variablesOf,
  type Scope,
  type Shapes,
} from '../scope/scope.js';
import type { Shape } from '../scope/shape.js';
import type { RowRules } from './statement.js';

export const STATE: unique symbol = Symbol.for('cypherloom.state');

/** What holds for a whole query, and so passes from clause to clause. */
export interface Frame {
  /** What a subquery imported. WITH never drops it. */
  readonly base: Scope;
  readonly prefix?: Prefix | undefined;
  /** A fragment brings this along, so that a bundle with no fragment does not carry it. */
  readonly rename?: (part: State, names: unknown, outer: Scope) => State;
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

/** Adds a clause whose scope the caller has. */
export function link(state: State, clause: Clause, scope: Scope): State {
  return { clause, previous: state, scope, frame: state.frame, rules: undefined };
}

/** Adds a clause. `shapes` are for the variables that it declares, and `columns` are those that it takes in. */
export function add(state: State, clause: Clause, shapes?: Shapes, columns?: Shapes): State {
  let scope = drops(clause) ? restart(state.frame.base, state.scope) : state.scope;
  if (columns) for (const [name, shape] of columns) scope = bind(scope, name, shape, clause.kind === 'Call');
  return link(state, clause, declare(clause, scope, binder(shapes)));
}

/** As `amend`, for a sub-clause that declares variables. */
export function extend(state: State, clause: Clause): State {
  return amend(state, clause, declare(clause, state.scope, binder(undefined)));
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
  const names = exportsOf(
    clause,
    () => Object.keys(variablesOf(scope)),
    (name) => isBound(frame.base, name),
  );
  if (!names) return undefined;
  const columns = new Map<string, Shape | undefined>();
  for (const name of names) columns.set(name, shapeIn(scope, name));
  return columns;
}

/** Adds NEXT, whose variables are the columns before it. */
export function addNext(state: State, next: Clause): State {
  const { clause, scope } = state;
  // After `RETURN *` there is nothing to drop, and a long chain would copy the scope at each step.
  if (clause?.kind === 'Return' && clause.star) return link(state, next, scope);
  return add(state, next, undefined, columnsOf(state));
}
