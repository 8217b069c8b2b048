import type { SubqueryExpression } from '../../ast/expressions.js';
import { readBody } from '../clauses/nesting.js';
import { match } from '../clauses/reading.js';
import { nodeOf } from '../node.js';
import { wrap, type Nested } from '../query/query.js';
import { bodyOf, columnsOf, EMPTY } from '../query/state.js';
import { NO_VARIABLES } from '../scope/scope.js';
import { listOf } from '../scope/shape.js';
import { expr, type Expr } from './expression.js';
import type { AnyPattern, Empty } from './types.js';

type Source = [query: Nested<Empty>] | [pattern: AnyPattern, ...patterns: AnyPattern[]];

function subquery(form: SubqueryExpression['form'], args: readonly unknown[]): Expr<never> {
  const short = form !== 'COLLECT' && nodeOf(args[0])?.kind === 'Pattern';
  const state = short ? match(EMPTY, args, false) : readBody(args[0], NO_VARIABLES, NO_VARIABLES, wrap, form);
  const [column] = form === 'COLLECT' ? (columnsOf(state)?.values() ?? []) : [];
  return expr({ kind: 'Subquery', form, body: bodyOf(state, form), short }, listOf(column));
}

/**
 * `EXISTS { … }`, of patterns or of a query. Use outer variables from the callback around it.
 *
 * @example
 * ```ts
 * match(node('p', Person)).where(({ p }) => exists(node(p).out(ActedIn))).return('p');
 * // WHERE EXISTS { (p)-[:ACTED_IN]->() }
 * ```
 */
export function exists(...source: Source): Expr<boolean> {
  return subquery('EXISTS', source);
}

/**
 * `COUNT { … }`: the number of matches of patterns, or of rows of a query.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ movies: countOf(node(p).out(ActedIn)) }));
 * ```
 */
export function countOf(...source: Source): Expr<number> {
  return subquery('COUNT', source);
}

/**
 * `COLLECT { … }`: the one column of a query, as a list.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({
 *   titles: collectOf(match(node(p).out(ActedIn, node('m', Movie))).return(({ m }) => ({ title: m.title })).limit(3)),
 * }));
 * ```
 */
export function collectOf<R>(query: Nested<Empty, R>): Expr<(unknown extends R ? unknown : R[keyof R])[]> {
  return subquery('COLLECT', [query]);
}
