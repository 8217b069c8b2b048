import type { Advised, Fit, Loose } from '../clauses/advice.js';
import type * as C from '../clauses/types.js';
import { wrap, type Nested, type Query } from './query.js';
import { EMPTY } from './state.js';
import type * as T from '../expressions/types.js';

type Patterns = C.Patterns<T.Empty>;

const empty: Query = /* @__PURE__ */ wrap(EMPTY);

/**
 * A query with no clauses yet. Start here for a first clause that has no function of its own, or to build in a loop.
 *
 * @example
 * ```ts
 * query().return({ answer: 42 }).toCypher().text; // RETURN $p1 AS answer
 * ```
 */
export function query(): Query {
  return empty;
}

/**
 * Starts a query with `MATCH`.
 *
 * @example
 * ```ts
 * match(node('p', 'Person')).return('p').toCypher().text;
 * // MATCH (p:Person)
 * // RETURN p
 * ```
 */
export function match<A extends Fit<Patterns> = Patterns[], G extends Loose<T.Empty> = never>(
  ...patterns: Advised<A, G, Patterns, 'patterns'>
): Query<C.Declared<A[number]>> {
  return empty.match(...(patterns as A));
}

/**
 * Starts a query with `OPTIONAL MATCH`.
 *
 * @example
 * ```ts
 * optionalMatch(node('p', Person, { name: 'Ann' })).return(({ p }) => ({ found: p.isNotNull() }));
 * ```
 */
export function optionalMatch<A extends Fit<Patterns> = Patterns[], G extends Loose<T.Empty> = never>(
  ...patterns: Advised<A, G, Patterns, 'patterns'>
): Query<C.Declared<A[number], null>> {
  return empty.optionalMatch(...(patterns as A));
}

/**
 * Starts a query with `CREATE`.
 *
 * @example
 * ```ts
 * create(node('p', 'Person', { name: 'Ann' })).toCypher().text; // CREATE (p:Person {name: $p1})
 * ```
 */
export function create<A extends Fit<Patterns> = Patterns[], G extends Loose<T.Empty> = never>(
  ...patterns: Advised<A, G, Patterns, 'patterns'>
): Query<C.Declared<A[number]>> {
  return empty.create(...(patterns as A));
}

/**
 * Starts a query with `MERGE`.
 *
 * @example
 * ```ts
 * merge(node('p', Person, { name: 'Ann' })).onCreateSet(({ p }) => assign(p.born, 1970));
 * ```
 */
export function merge<P extends T.AnyPattern>(pattern: C.Given<T.Empty, P>): Query<C.Declared<P>> {
  return empty.merge(pattern);
}

/**
 * Starts a query with `UNWIND`. The whole list is one parameter.
 *
 * @example
 * ```ts
 * unwind([{ name: 'Ann' }], 'row').merge(({ row }) => node(Person, { name: row.prop('name') }));
 * ```
 */
export function unwind<L extends T.List, const Name extends string>(
  list: C.Given<T.Empty, L>,
  name: Name,
): Query<C.One<Name, C.Item<L>>> {
  return empty.unwind(list, name);
}

/**
 * Starts a query with `FOREACH`.
 *
 * @example
 * ```ts
 * foreach(['Ann', 'Bob'], 'name', (body) => body.merge(({ name }) => node(Person, { name })));
 * ```
 */
export function foreach<L extends T.List, const Name extends string>(
  list: C.Given<T.Empty, L>,
  name: Name,
  body: Nested<C.One<Name, C.Item<L>>>,
): Query {
  return empty.foreach(list, name, body);
}

/**
 * Starts a query with a `CALL` subquery. There is nothing to import yet, so the list of imports can be left out.
 *
 * @example
 * ```ts
 * call(match(node('p', Person)).return('p').limit(3)).return(({ p }) => ({ names: collect(p.name) }));
 * ```
 */
export function call<R>(body: Nested<T.Empty, R>): Query<C.Returned<R>>;
export function call<R>(imports: C.Imports<T.Empty>, body: Nested<T.Empty, R>): Query<C.Returned<R>>;
export function call(imports: unknown, body?: unknown): Query<unknown> {
  return empty.call(imports as [], body as Query);
}

/**
 * Starts a query with a procedure call.
 *
 * @example
 * ```ts
 * callProcedure('db.labels').yield('label').return('label');
 * ```
 */
export function callProcedure(name: string, args?: readonly unknown[] | 'implicit'): Query {
  return empty.callProcedure(name, args);
}

/**
 * Starts a query with `LOAD CSV`.
 *
 * @example
 * ```ts
 * loadCsv('file:///people.csv', 'row', { headers: true }).create(({ row }) => node(Person, { name: row.prop('name') }));
 * ```
 */
export function loadCsv<const Name extends string, Headers extends boolean = false>(
  url: T.Operand<string>,
  name: Name,
  options?: C.CsvOptions<Headers>,
): Query<C.One<Name, C.CsvRow<Headers>>> {
  return empty.loadCsv(url, name, options);
}
