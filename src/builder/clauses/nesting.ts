import type { Call, InTransactions, YieldItem } from '../../ast/clauses.js';
import type { Expression } from '../../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import { fail } from '../../errors.js';
import { entriesOf, shapeFor, toNode } from '../expressions/operand.js';
import { nameFor, refuse } from '../node.js';
import { add, amend, bodyOf, columnsOf, extend, start, stateOf, type State } from '../query/state.js';
import {
  bind,
  mapShapes,
  NO_VARIABLES,
  resolve,
  resolveAll,
  restart,
  shapeIn,
  variablesOf,
  type Scope,
} from '../scope/scope.js';
import { orNull } from '../scope/shape.js';
import { toCount, toKey } from './projecting.js';
import { owner } from './reading.js';
import type * as T from './types.js';

/** Makes the query object that a callback builds on. */
export type Wrap = (state: State) => unknown;

/** How many bodies' callbacks are running inside each other. */
let depth = 0;

/** A body given as a query, or as a callback on an empty query that sees `scope`. */
export function readBody(body: unknown, scope: Scope, base: Scope, wrap: Wrap, place: string): State {
  if (typeof body !== 'function') return stateOf(body, place);
  const query = wrap(start(scope, base));
  if (depth > MAX_NESTING) failNesting();
  depth++;
  try {
    // Most callbacks take only the query, and the variables cost time to gather.
    return stateOf(body.length === 1 ? body(query) : body(query, variablesOf(scope)), place);
  } finally {
    depth--;
  }
}

export function foreach(state: State, given: unknown, name: string, build: unknown, wrap: Wrap): State {
  const value = resolve(given, state.scope);
  const list = toNode(value, undefined, 'FOREACH');
  const variable = nameFor(name, 'The variable of FOREACH');
  const scope = bind(state.scope, variable, shapeFor(value, list)?.item);
  const body = bodyOf(readBody(build, scope, NO_VARIABLES, wrap, 'FOREACH'), 'FOREACH');
  return body.clauses.length ? add(state, { kind: 'Foreach', variable, list, body }) : state;
}

export function call(state: State, optional: boolean, first: unknown, second: unknown, wrap: Wrap): State {
  const [given, build] =
    second === undefined && typeof first !== 'string' && !Array.isArray(first) ? [[], first] : [first, second];
  let inner = state.scope;
  let imports: Call['imports'] = given === '*' ? given : undefined;
  if (Array.isArray(given)) {
    inner = restart(NO_VARIABLES, state.scope);
    imports = given.map((name) => nameFor(name, 'An import of CALL'));
    for (const name of imports) inner = bind(inner, name, shapeIn(state.scope, name));
  } else if (given !== '*' && given !== 'with') {
    refuse(given, 'CALL', "a list of variables' names, or '*', before its body. For a procedure, use callProcedure()");
  }
  const built = readBody(build, inner, imports ? inner : NO_VARIABLES, wrap, 'The body of CALL');
  let columns = columnsOf(built);
  if (optional) columns &&= mapShapes(columns, orNull);
  const body = bodyOf(built, 'CALL');
  return add(state, { kind: 'Call', optional, imports, body, transactions: undefined }, undefined, columns);
}

export function inTransactions(state: State, options: T.TransactionOptions<never, string> = {}): State {
  const clause = owner(state, 'Call', 'IN TRANSACTIONS', 'a CALL subquery');
  const { concurrent, rows, disjointBy, retry, onError, status } = options;
  const amount = (value: unknown): true | Expression | undefined =>
    value === true
      ? value
      : value === undefined || value === false
        ? undefined
        : toCount(state, value, 'IN TRANSACTIONS');
  const transactions: InTransactions = {
    kind: 'InTransactions',
    concurrent: amount(concurrent),
    rows: rows === undefined ? rows : toCount(state, rows, 'IN TRANSACTIONS'),
    disjointBy:
      typeof disjointBy === 'string'
        ? disjointBy
        : disjointBy && resolveAll([disjointBy], state.scope).map((key) => toKey(key, 'DISJOINT BY')),
    retry: amount(retry),
    onError,
    status,
  };
  return extend(state, { ...clause, transactions });
}

export function callProcedure(state: State, optional: boolean, name: string, given: unknown = []): State {
  const values = resolve(given, state.scope);
  const args = Array.isArray(values)
    ? Array.from(values, (value) => toNode(value, undefined, 'An argument of a procedure'))
    : values === 'implicit'
      ? undefined
      : refuse(values, 'callProcedure()', 'its arguments in an array');
  return add(state, {
    kind: 'CallProcedure',
    optional,
    name: nameFor(name, 'callProcedure()'),
    args,
    yields: undefined,
    where: undefined,
  });
}

export function yieldItems(state: State, args: readonly unknown[]): State {
  const { clause } = state;
  if (clause?.kind !== 'CallProcedure' && clause?.kind !== 'Show')
    fail('CLAUSE_ORDER', 'YIELD must come right after a procedure call.');
  if (args.includes('*')) return amend(state, { ...clause, yields: '*' });
  const added = args
    .flatMap((argument) =>
      typeof argument === 'string' ? [[argument, argument] as [string, unknown]] : entriesOf(argument, 'YIELD'),
    )
    .map(([name, field]): YieldItem => ({ kind: 'YieldItem', field: nameFor(field, 'YIELD'), name }));
  if (!added.length) refuse(args, 'YIELD', "at least one field, or '*'");
  return extend(state, { ...clause, yields: [...(Array.isArray(clause.yields) ? clause.yields : []), ...added] });
}
