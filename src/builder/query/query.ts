import type { MatchMode, Query as QueryNode } from '../../ast/clauses.js';
import { dialectIn } from '../../dialects/index.js';
import type { PrintOptions } from '../../dialects/options.js';
import type { CypherText } from '../../print/index.js';
import { INSPECT, NODE, ROLE } from '../node.js';
import { refuse } from '../node.js';
import { resolve } from '../scope/scope.js';
import type { Shape } from '../scope/shape.js';
import { frozen } from './freeze.js';
import { printChecked } from './printing.js';
import { add, astOf, columnsOf, STATE, stateOf, type State } from './state.js';
import { DESCRIBE, type Description } from './statement.js';
import type { Advised, Fit, Loose } from '../clauses/advice.js';
import type * as C from '../clauses/types.js';
import * as composing from '../clauses/composing.js';
import * as nesting from '../clauses/nesting.js';
import * as projecting from '../clauses/projecting.js';
import * as reading from '../clauses/reading.js';
import * as writing from '../clauses/writing.js';
import type * as T from '../expressions/types.js';

/**
 * An immutable query. `Variables` holds what is in scope, and `Result` is the type of its rows. Each argument of a clause is a
 * value, or a callback that receives the variables in scope.
 *
 * @example
 * ```ts
 * let q: Query = query();
 * for (const name of ['Ann', 'Bob']) q = q.create(node(Person, { name }));
 * q.toCypher().text;
 * // CREATE (:Person {name: $p1})
 * // CREATE (:Person {name: $p2})
 * ```
 */
// Methods take the scope from `this`, not from `Variables`: a query with more variables then fits where fewer are asked for.
export class Query<out Variables = T.Empty, out Result = unknown> {
  /** Never set: it carries the type. */
  declare readonly '~scope': Variables;
  /** Never set: it carries the type. */
  declare readonly '~row'?: Result;
  /** @internal */
  declare readonly [STATE]: State;

  /** @internal */
  constructor(state: State) {
    this[STATE] = state;
  }

  /** `MATCH`, of one pattern or several. */
  match<S, A extends Fit<C.Matches<S>> = C.Matches<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...patterns: Advised<A, G, C.Matches<S>, 'patterns'>
  ): Query<S & C.Declared<A[number]>> {
    return wrap(reading.match(this[STATE], patterns, false));
  }

  /** `OPTIONAL MATCH`. Its new variables may be null. */
  optionalMatch<S, A extends Fit<C.Patterns<S>> = C.Patterns<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...patterns: Advised<A, G, C.Patterns<S>, 'patterns'>
  ): Query<S & C.Declared<A[number], null>> {
    return wrap(reading.match(this[STATE], patterns, true));
  }

  /** `WHERE`, for the MATCH, WITH or YIELD before it. Several conditions, and a second call, are ANDed. */
  where<S, R, A extends Fit<C.Conditions<S>> = C.Conditions<S>[], G extends Loose<S> = never>(
    this: Query<S, R>,
    ...conditions: Advised<A, G, C.Conditions<S>, 'conditions'>
  ): Query<S, R> {
    return wrap(reading.where(this[STATE], conditions));
  }

  /** `FILTER`, which can follow any clause. A dialect without it prints `WITH * WHERE`. */
  filter<S, A extends Fit<C.Conditions<S>> = C.Conditions<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...conditions: Advised<A, G, C.Conditions<S>, 'conditions'>
  ): Query<S> {
    return wrap(reading.filter(this[STATE], conditions));
  }

  /** `USING INDEX variable:label(keys)`, for the MATCH before it. */
  usingIndex<S>(
    this: Query<S>,
    variable: C.NameIn<S>,
    label: string,
    keys: string | readonly string[],
    options: C.IndexHintOptions = {},
  ): Query<S> {
    return wrap(reading.hint(this[STATE], reading.indexHint(variable, label, keys, options)));
  }

  /** `USING SCAN variable:label`, for the MATCH before it. */
  usingScan<S>(this: Query<S>, variable: C.NameIn<S>, label: string): Query<S> {
    return wrap(reading.hint(this[STATE], { kind: 'ScanHint', variable, label }));
  }

  /** `USING JOIN ON variables`, for the MATCH before it. */
  usingJoin<S>(this: Query<S>, ...variables: [C.NameIn<S>, ...C.NameIn<S>[]]): Query<S> {
    return wrap(reading.hint(this[STATE], { kind: 'JoinHint', variables }));
  }

  /**
   * Whether the MATCH before it may use a relationship twice.
   * @since Neo4j 2025.06
   */
  matchMode<S>(this: Query<S>, mode: MatchMode): Query<S> {
    return wrap(reading.matchMode(this[STATE], mode));
  }

  /**
   * `SEARCH`: narrows a variable of the MATCH before it to its nearest neighbours in a vector index.
   * @since Neo4j 2026.01
   */
  search<S, const Score extends string = never>(
    this: Query<S>,
    variable: C.NameIn<S>,
    options: C.SearchOptions<S, Score>,
  ): Query<S & C.One<Score, number>> {
    return wrap(reading.search(this[STATE], variable, options));
  }

  /** `UNWIND list AS name` */
  unwind<S, L extends T.List, const Name extends string>(
    this: Query<S>,
    list: C.Given<S, L>,
    name: Name,
  ): Query<S & C.One<Name, C.Item<L>>> {
    return wrap(reading.unwind(this[STATE], list, name));
  }

  /** `LOAD CSV FROM url AS name` */
  loadCsv<S, const Name extends string, Headers extends boolean = false>(
    this: Query<S>,
    url: C.Given<S, T.Operand<string>>,
    name: Name,
    options?: C.CsvOptions<Headers>,
  ): Query<S & C.One<Name, C.CsvRow<Headers>>> {
    return wrap(reading.loadCsv(this[STATE], url, name, options));
  }

  /** `USE`: a database's name, the parts of a dotted name, or `graphByName(…)`. */
  use<S>(this: Query<S>, graph: C.Given<S, string | readonly string[] | T.Typed<unknown>>): Query<S> {
    return wrap(reading.use(this[STATE], graph));
  }

  /**
   * `WITH`: names in scope, `'*'` and objects of expressions, in any mix. Other variables leave the scope.
   *
   * @example
   * ```ts
   * match(node('p').out('ACTED_IN', node('m'))).with('p', ({ m }) => ({ movies: count(m) })).return('*');
   * ```
   */
  with<S, const A extends Fit<C.Projected<S>> = C.Projected<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...items: Advised<A, G, C.Projected<S>, 'columns'>
  ): Query<C.With<S, A[number]>> {
    return wrap(projecting.project(this[STATE], 'With', false, items));
  }

  /** `WITH DISTINCT` */
  withDistinct<S, const A extends Fit<C.Projected<S>> = C.Projected<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...items: Advised<A, G, C.Projected<S>, 'columns'>
  ): Query<C.With<S, A[number]>> {
    return wrap(projecting.project(this[STATE], 'With', true, items));
  }

  /** `LET`: adds variables and drops none. A dialect without it prints `WITH *`. */
  let<S, const A extends C.Given<S, { readonly [name: string]: unknown }>[]>(
    this: Query<S>,
    ...items: A
  ): Query<S & C.Introduced<A[number]>> {
    return wrap(projecting.letItems(this[STATE], items));
  }

  /** `RETURN`: names in scope, `'*'` and objects of expressions, in any mix. It sets the type of the rows. */
  return<S, const A extends Fit<C.Projected<S>> = C.Projected<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...items: Advised<A, G, C.Projected<S>, 'columns'>
  ): Query<C.Shadow<S, C.Introduced<A[number]>>, C.Row<S, A[number]>> {
    return wrap(projecting.project(this[STATE], 'Return', false, items));
  }

  /** `RETURN DISTINCT` */
  returnDistinct<S, const A extends Fit<C.Projected<S>> = C.Projected<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...items: Advised<A, G, C.Projected<S>, 'columns'>
  ): Query<C.Shadow<S, C.Introduced<A[number]>>, C.Row<S, A[number]>> {
    return wrap(projecting.project(this[STATE], 'Return', true, items));
  }

  /**
   * `GROUP BY`, for the WITH or RETURN before it. `'*'` is `GROUP BY ALL`, and no keys is `GROUP BY ()`.
   * @since Neo4j 2026.08
   */
  groupBy<S, R>(this: Query<S, R>, ...keys: C.Several<S, C.NameIn<S> | '*' | T.Typed<unknown>>[]): Query<S, R> {
    return wrap(projecting.groupBy(this[STATE], keys));
  }

  /** `ORDER BY`: names, expressions, and `.asc()` or `.desc()` keys. A second call adds keys. */
  orderBy<S, R, A extends Fit<C.SortKeys<S>> = C.SortKeys<S>[], G extends Loose<S> = never>(
    this: Query<S, R>,
    ...keys: Advised<A, G, C.SortKeys<S>, 'keys'>
  ): Query<S, R> {
    return wrap(projecting.orderBy(this[STATE], keys));
  }

  /** `SKIP`. A second call replaces the first. */
  skip<S, R>(this: Query<S, R>, count: C.Given<S, C.Count>): Query<S, R> {
    return wrap(projecting.page(this[STATE], undefined, projecting.toCount(this[STATE], count, 'SKIP'), undefined));
  }

  /** `LIMIT`. A second call replaces the first. */
  limit<S, R>(this: Query<S, R>, count: C.Given<S, C.Count>): Query<S, R> {
    return wrap(projecting.page(this[STATE], undefined, undefined, projecting.toCount(this[STATE], count, 'LIMIT')));
  }

  /** `FINISH`: ends a query that returns no rows. */
  finish<S>(this: Query<S>): Query<S> {
    return wrap(add(this[STATE], { kind: 'Finish' }));
  }

  /** `CREATE`. A property that is `undefined` is left out. */
  create<S, A extends Fit<C.Patterns<S>> = C.Patterns<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...patterns: Advised<A, G, C.Patterns<S>, 'patterns'>
  ): Query<S & C.Declared<A[number]>> {
    return wrap(writing.create(this[STATE], patterns));
  }

  /** `MERGE` */
  merge<S, P extends T.AnyPattern>(this: Query<S>, pattern: C.Given<S, P>): Query<S & C.Declared<P>> {
    return wrap(writing.merge(this[STATE], pattern));
  }

  /** `ON CREATE SET`, for the MERGE before it. */
  onCreateSet<S, A extends Fit<C.Assignments<S>> = C.Assignments<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...items: Advised<A, G, C.Assignments<S>, 'changes'>
  ): Query<S> {
    return wrap(writing.set(this[STATE], items, 'CREATE'));
  }

  /** `ON MATCH SET`, for the MERGE before it. */
  onMatchSet<S, A extends Fit<C.Assignments<S>> = C.Assignments<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...items: Advised<A, G, C.Assignments<S>, 'changes'>
  ): Query<S> {
    return wrap(writing.set(this[STATE], items, 'MATCH'));
  }

  /**
   * `SET`: takes `assign`, `assignProps`, `replaceProps` and `addLabels`. With none, it adds no clause.
   *
   * @example
   * ```ts
   * match(node('p')).set(({ p }) => [assign(p.prop('a'), 1), assignProps(p, { b: 2 })]);
   * ```
   */
  set<S, A extends Fit<C.Assignments<S>> = C.Assignments<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...items: Advised<A, G, C.Assignments<S>, 'changes'>
  ): Query<S> {
    return wrap(writing.set(this[STATE], items));
  }

  /** `REMOVE`: takes properties and `removeLabels`. */
  remove<S>(this: Query<S>, ...items: C.Several<S, T.Typed<unknown> | C.Removal>[]): Query<S> {
    return wrap(writing.remove(this[STATE], items));
  }

  /** `DELETE`. It fails on a node that still has relationships. */
  delete<S, A extends Fit<C.Deletables<S>> = C.Deletables<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...targets: Advised<A, G, C.Deletables<S>, 'targets'>
  ): Query<S> {
    return wrap(writing.deleteItems(this[STATE], targets, undefined));
  }

  /** `DETACH DELETE`: deletes nodes with their relationships. */
  detachDelete<S, A extends Fit<C.Deletables<S>> = C.Deletables<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...targets: Advised<A, G, C.Deletables<S>, 'targets'>
  ): Query<S> {
    return wrap(writing.deleteItems(this[STATE], targets, 'DETACH'));
  }

  /** `NODETACH DELETE`, the explicit spelling of `DELETE`. */
  nodetachDelete<S, A extends Fit<C.Deletables<S>> = C.Deletables<S>[], G extends Loose<S> = never>(
    this: Query<S>,
    ...targets: Advised<A, G, C.Deletables<S>, 'targets'>
  ): Query<S> {
    return wrap(writing.deleteItems(this[STATE], targets, 'NODETACH'));
  }

  /**
   * `FOREACH (name IN list | body)`. The body can only write.
   *
   * @example
   * ```ts
   * query().foreach(['a', 'b'], 'tag', (body) => body.merge(({ tag }) => node(null, 'Tag', { name: tag })));
   * ```
   */
  foreach<S, L extends T.List, const Name extends string>(
    this: Query<S>,
    list: C.Given<S, L>,
    name: Name,
    body: Nested<S & C.One<Name, C.Item<L>>>,
  ): Query<S> {
    return wrap(nesting.foreach(this[STATE], list, name, body, wrap));
  }

  /**
   * `CALL (imports) { body }`. Its columns join the scope. Without `imports`, it imports nothing.
   *
   * @example
   * ```ts
   * match(node('p', 'Person'))
   *   .call(['p'], (sub) => sub.match(({ p }) => node(p).out('ACTED_IN', node('m'))).return('m').limit(1))
   *   .return('p', 'm');
   * ```
   */
  call<S, const I extends C.Imports<S>, R>(
    this: Query<S>,
    imports: I,
    body: Nested<C.Imported<S, I>, R>,
  ): Query<S & C.Returned<R>>;
  call<S, R>(this: Query<S>, body: Nested<T.Empty, R>): Query<S & C.Returned<R>>;
  call(imports: unknown, body?: unknown): Query<unknown> {
    return wrap(nesting.call(this[STATE], false, imports, body, wrap));
  }

  /** `OPTIONAL CALL`: keeps a row for which the body returns nothing, with null columns. */
  optionalCall<S, const I extends C.Imports<S>, R>(
    this: Query<S>,
    imports: I,
    body: Nested<C.Imported<S, I>, R>,
  ): Query<S & C.Returned<R, null>>;
  optionalCall<S, R>(this: Query<S>, body: Nested<T.Empty, R>): Query<S & C.Returned<R, null>>;
  optionalCall(imports: unknown, body?: unknown): Query<unknown> {
    return wrap(nesting.call(this[STATE], true, imports, body, wrap));
  }

  /** `IN TRANSACTIONS`, for the CALL before it. The query has to run in auto-commit. */
  inTransactions<S, const Status extends string = never>(
    this: Query<S>,
    options?: C.TransactionOptions<S, Status>,
  ): Query<S & C.One<Status, C.TransactionStatus>> {
    return wrap(nesting.inTransactions(this[STATE], options as C.TransactionOptions<never, string>));
  }

  /** `CALL name(args)`. With `'implicit'` there are no brackets, and the server takes arguments from the parameters. */
  callProcedure<S>(this: Query<S>, name: string, args?: C.Given<S, readonly unknown[]> | 'implicit'): Query<S> {
    return wrap(nesting.callProcedure(this[STATE], false, name, args));
  }

  /** `OPTIONAL CALL name(args)` */
  optionalCallProcedure<S>(this: Query<S>, name: string, args?: C.Given<S, readonly unknown[]>): Query<S> {
    return wrap(nesting.callProcedure(this[STATE], true, name, args));
  }

  /** `YIELD`, for the procedure call before it: fields' names, `{ variable: 'field' }` to rename, or `'*'`. */
  yield<S, const A extends (string | { readonly [variable: string]: string })[]>(
    this: Query<S>,
    ...fields: A
  ): Query<S & C.Returned<T.Intersect<C.Yielded<A[number]>>>, T.Flatten<T.Intersect<C.Yielded<A[number]>>>> {
    return wrap(nesting.yieldItems(this[STATE], fields));
  }

  /**
   * `NEXT`: the columns so far become the variables of what follows. Pass a callback when that is a union or a `when`.
   * @since Neo4j 2025.06
   */
  next<S, R>(this: Query<S, R>): Query<C.AfterNext<S, R>>;
  next<S, R, Part, PartRow>(
    this: Query<S, R>,
    part:
      Query<Part, PartRow> | ((query: Query<C.AfterNext<S, R>>, variables: C.AfterNext<S, R>) => Query<Part, PartRow>),
  ): Query<Part, PartRow>;
  next(part?: unknown): Query<unknown> {
    return wrap(composing.next(this[STATE], part, wrap));
  }

  /**
   * Clauses from a `cypher` template. `names` are the variables that it declares.
   *
   * @example
   * ```ts
   * query().raw(cypher`UNWIND ${[1, 2]} AS n`, 'n').return('n');
   * ```
   */
  raw<S, const Name extends string = never>(
    this: Query<S>,
    text: C.Given<S, T.Typed<unknown>>,
    ...names: Name[]
  ): Query<S & C.One<Name, unknown>> {
    return wrap(composing.raw(this[STATE], resolve(text, this[STATE].scope), names));
  }

  /** Adds the clauses of a fragment or of another query. */
  append<S, R, Part, PartRow>(
    this: Query<S, R>,
    part: Query<Part, PartRow> & C.Satisfies<S, Part>,
  ): Query<C.Appended<S, Part>, C.LastRow<R, PartRow>>;
  /** Adds a fragment under this query's names, as in `{ p: 'author' }`. Its other variables never clash with this query's. */
  append<S, R, Part, PartRow, const Names extends { readonly [K in keyof Part]?: string }>(
    this: Query<S, R>,
    part: Query<Part, PartRow> & C.Satisfies<S, C.Renamed<S, Part, NoInfer<Names>>>,
    names: Names,
  ): Query<C.Appended<S, C.Renamed<S, Part, Names>>, C.LastRow<R, PartRow>>;
  append(part: unknown, names?: unknown): Query<unknown> {
    const [state, given] = [this[STATE], stateOf(part, '.append()')];
    if (names === undefined) return wrap(composing.append(state, given));
    const rename = given.frame.rename ?? refuse(part, '.append() with names', 'a fragment');
    return wrap(composing.append(state, rename(given, names, state.scope)));
  }

  /** Passes the query to a function, so that reusable steps read in order. */
  pipe<S, R, Result>(this: Query<S, R>, step: (query: Query<S, R>) => Result): Result {
    return step(this);
  }

  /**
   * Applies `step` only if `flag` is truthy, and passes it the flag. What it adds stays out of the types, since it may
   * be absent.
   */
  if<S, R, Flag>(
    this: Query<S, R>,
    flag: Flag,
    step: (query: Query<S, R>, flag: NonNullable<Flag>) => Query<NoInfer<S>, NoInfer<R>>,
  ): Query<S, R> {
    return wrap(composing.applyIf(this[STATE], flag, step, wrap));
  }

  /** `EXPLAIN`: the server plans the query and does not run it. */
  explain<S, R>(this: Query<S, R>): Query<S, R> {
    return wrap(composing.prefixed(this[STATE], { plan: 'EXPLAIN' }));
  }

  /** `PROFILE`: the server runs the query and measures its plan. */
  profile<S, R>(this: Query<S, R>): Query<S, R> {
    return wrap(composing.prefixed(this[STATE], { plan: 'PROFILE' }));
  }

  /** `CYPHER 25 runtime=slotted`: a version to pin, and the planner's options. */
  options<S, R>(this: Query<S, R>, options: C.QueryOptions): Query<S, R> {
    return wrap(composing.options(this[STATE], options));
  }

  /** Checks the query, and prints it as text and parameters that are ready for `neo4j-driver`. */
  toCypher(options?: PrintOptions): CypherText {
    const dialect = dialectIn(options);
    const occasion = { dialect, reusable: true, tuned: options?.tuned && !!dialect.features?.tuning };
    const ast = astOf(this[STATE]);
    return printChecked(
      (options?.tuned && this[STATE].rules?.tune?.(ast, occasion.dialect, options.plugins)) || ast,
      options,
      occasion,
    );
  }

  /** The query as frozen data. */
  get ast(): QueryNode {
    return frozen(this[STATE]);
  }

  /** The text, of an unfinished query too. It never shows a parameter's value. */
  toString(): string {
    return this.toCypher({ check: false }).text;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  get [NODE](): QueryNode {
    return astOf(this[STATE]);
  }

  /** @internal */
  get [ROLE](): string {
    return 'a query. Use exists(), countOf() or collectOf()';
  }

  /** @internal */
  [DESCRIBE](): Description {
    const state = this[STATE];
    const columns = [...(columnsOf(state) ?? [])].filter((column): column is [string, Shape] => !!column[1]);
    // EXPLAIN returns no rows for a model to count.
    return { ...(state.frame.prefix?.plan !== 'EXPLAIN' && state.rules), ast: astOf(state), columns: new Map(columns) };
  }
}

/** A nested query, or a callback that builds it on an empty query with the scope `S`. */
export type Nested<S, R = unknown> = C.Body<S, Query<S>, R>;

/** The result fits any `Query` type: this is the seam between the typed calls and the untyped tree. */
export function wrap<S = never, R = never>(state: State): Query<S, R> {
  return new Query(state);
}

/**
 * The type of the rows of a query, a prepared query or a model's call.
 *
 * @example
 * ```ts
 * const names = match(node('p', Person)).return(({ p }) => ({ name: p.name }));
 * const row: RowOf<typeof names> = { name: 'Ann' };
 * ```
 */
export type RowOf<Q> = Q extends (...values: never) => infer Call
  ? RowOf<Call>
  : Q extends { readonly '~row'?: infer R }
    ? R
    : never;
