import type { Expression, Local } from '../../ast/expressions.js';
import type { PathLambda, PathSearch } from '../../ast/patterns.js';
import { fail } from '../../errors.js';
import type { NodeValue, RelationshipValue } from '../../values/graph.js';
import { expr, type Expr } from '../expressions/expression.js';
import { entriesOf, toCondition, toNode } from '../expressions/operand.js';
import type { Condition, Operand } from '../expressions/types.js';
import { memberOf, nameFor, NODE, nodeOf, refuse } from '../node.js';
import { repeated, type Relationship } from './relationship.js';
import type { Named } from './types.js';

/** Called with each relationship that a search may follow, and the node that it leads to. */
type Step<Result> = (relationship: Expr<RelationshipValue>, node: Expr<NodeValue>) => Result;

/** A search makes the relationship's variable a list, unless `hops` has already. */
type Searched<Values> = { [K in keyof Values]: Values[K] extends readonly unknown[] ? Values[K] : Values[K][] };

type AnyRelationship = Relationship<unknown, unknown, unknown>;

function toLambda(step: unknown, place: string, toBody: (value: unknown) => Expression): PathLambda {
  if (typeof step !== 'function') refuse(step, place, 'a function of a relationship and a node');
  const relationship: Local = { kind: 'Local' };
  const node: Local = { kind: 'Local' };
  return { kind: 'PathLambda', relationship, node, body: toBody(step(expr(relationship), expr(node))) };
}

function toFilter(filter: unknown, place: string): PathLambda | undefined {
  const of = `The filter of ${place}`;
  return filter === undefined ? undefined : toLambda(filter, of, (value) => toCondition(value, of));
}

function checkArguments(relationship: AnyRelationship, options: unknown, keys: readonly string[], place: string): void {
  if (nodeOf(relationship)?.kind !== 'RelationshipPattern') refuse(relationship, place, "a rel(null, 'TYPE')");
  const { quantifier, where, search } = relationship[NODE];
  if (quantifier || where || search) {
    fail('INVALID_PATTERN', `${place} takes its bounds from .hops() and its condition from \`filter\`, once.`);
  }
  for (const [key] of entriesOf(options, place)) memberOf(key, keys, `An option of ${place}`);
}

/**
 * Memgraph's breadth-first search: one shortest path to each node that it reaches. `.hops` bounds its length, and
 * `filter` chooses the steps that it may take. The Neo4j dialects refuse it.
 *
 * @example
 * ```ts
 * const open = bfs(rel(null, 'ROAD').hops(1, 5), { filter: (road) => road.prop('open').eq(true) });
 * match(node('a').out(open, node('b'))).return('b').toCypher({ dialect: 'memgraph' }).text;
 * // MATCH (a)-[:ROAD *BFS 1..5 (x1, x2 | x1.open = $p1)]->(b)
 * // RETURN b
 * ```
 */
export function bfs<Values>(
  relationship: Relationship<Values, unknown, unknown>,
  options: { readonly filter?: Step<Condition> | undefined } = {},
): Relationship<Searched<Values>> {
  checkArguments(relationship, options, ['filter'], 'bfs()');
  const search: PathSearch = { kind: 'PathSearch', algorithm: 'BFS', filter: toFilter(options.filter, 'bfs()') };
  return repeated(relationship, { search });
}

/**
 * Memgraph's weighted shortest path, or with `all` every path of the least weight. `total` names a variable for that
 * weight, and `.hops(1, max)` bounds the length. The Neo4j dialects refuse it.
 *
 * @example
 * ```ts
 * const cheapest = weightedShortest(rel(null, 'ROAD'), { weight: (road) => road.prop('km'), total: 'km' });
 * match(node('a').out(cheapest, node('b'))).return('b', 'km').toCypher({ dialect: 'memgraph' }).text;
 * // MATCH (a)-[:ROAD *WSHORTEST (x1, x2 | x1.km) km]->(b)
 * // RETURN b, km
 * ```
 */
export function weightedShortest<Values, const Total extends string | null = null>(
  relationship: Relationship<Values, unknown, unknown>,
  options: {
    readonly weight: Step<Operand<number>>;
    readonly total?: (Total & string) | undefined;
    readonly filter?: Step<Condition> | undefined;
    readonly all?: boolean | undefined;
  },
): Relationship<Searched<Values> & Named<Total, number>> {
  const place = 'weightedShortest()';
  checkArguments(relationship, options, ['weight', 'total', 'filter', 'all'], place);
  const of = `The weight of ${place}`;
  const search: PathSearch = {
    kind: 'PathSearch',
    algorithm: options.all ? 'ALLSHORTEST' : 'WSHORTEST',
    weight: toLambda(options.weight, of, (value) => toNode(value, undefined, of)),
    total: options.total === undefined ? undefined : nameFor(options.total, `The total of ${place}`),
    filter: toFilter(options.filter, place),
  };
  return repeated(relationship, { search });
}
