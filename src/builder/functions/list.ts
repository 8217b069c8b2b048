import type { Expr } from '../expressions/expression.js';
import type { NullOf, Operand, ValueOf } from '../expressions/types.js';
import { listOf, oneOf, orNull, type Shape } from '../scope/shape.js';
import { call, derive, shaped, shapedLike, toCall } from './call.js';
import type {
  Item,
  ListArgument,
  MapArgument,
  NodeArgument,
  NullPath,
  NumberArgument,
  PathArgument,
  StringArgument,
} from './types.js';
import { shapeInPath } from '../patterns/path-shapes.js';
import type { NodesIn, PartsOfPath, RelationshipsIn } from '../patterns/types.js';

function sameItems(list: Shape | undefined): Shape | undefined {
  return listOf(list?.item);
}

function oneItem(list: Shape | undefined): Shape | undefined {
  return orNull(list?.item);
}

/** The items of a list of `T` after any number of levels have been flattened. */
type Flattened<T> = T extends readonly (infer Inner)[] ? T | Flattened<Inner> : T;

/** The type of a reversed `T`. A reversed enum value is just a string. */
type Reversed<T> = T extends string ? string : T;

/** The items of a list of `T` after one level has been flattened. */
type Spread<T> = T extends readonly (infer Inner)[] ? Inner : T;

/**
 * The list without repeats.
 *
 * @since Cypher 25, Neo4j 2025.11
 * @example
 * ```ts
 * query().return({ result: collDistinct([1, 2, 1]) }); // [1, 2]
 * ```
 */
export function collDistinct<A extends ListArgument>(list: A): Expr<Item<A>[] | NullOf<A>> {
  return derive('coll.distinct', sameItems, list);
}

function flattened(list: Shape | undefined): Shape | undefined {
  const levels: (Shape | undefined)[] = [];
  for (let item = list?.item; item; item = item.item) levels.unshift(item);
  return listOf(oneOf(levels));
}

/**
 * The list with its inner lists spread out, one level deep unless `depth` says otherwise.
 *
 * @since Cypher 25, Neo4j 2025.11
 * @example
 * ```ts
 * query().return({ result: collFlatten([[1], [2, 3]]) }); // [1, 2, 3]
 * ```
 */
export function collFlatten<A extends ListArgument>(list: A): Expr<Spread<Item<A>>[] | NullOf<A>>;
export function collFlatten<A extends ListArgument, B extends NumberArgument>(
  list: A,
  depth: B,
): Expr<Flattened<Item<A>>[] | NullOf<A | B>>;
export function collFlatten(list: unknown, ...rest: unknown[]): Expr {
  return derive('coll.flatten', flattened, list, ...rest);
}

/**
 * The index of the first item that equals the value, or -1.
 *
 * @since Cypher 25, Neo4j 2025.11
 * @example
 * ```ts
 * query().return({ result: collIndexOf(['a', 'b'], 'b') }); // 1
 * ```
 */
export function collIndexOf<A extends ListArgument, B>(list: A, value: B): Expr<number | NullOf<A | B>> {
  const [items, shape] = shaped(list, 'coll.indexOf');
  return toCall('coll.indexOf', [items, shapedLike(value, shape?.item, 'coll.indexOf')[0]]);
}

/**
 * The list with a value put in at an index.
 *
 * @since Cypher 25, Neo4j 2025.11
 * @example
 * ```ts
 * query().return({ result: collInsert(['a', 'c'], 1, 'b') }); // ['a', 'b', 'c']
 * ```
 */
export function collInsert<A extends ListArgument, B extends NumberArgument, C>(
  list: A,
  index: B,
  value: C,
): Expr<(Item<A> | ValueOf<C>)[] | NullOf<A | B>> {
  const name = 'coll.insert';
  const [items, shape] = shaped(list, name);
  const [item, added] = shapedLike(value, shape?.item, name);
  return toCall(name, [items, shaped(index, name)[0], item], listOf(oneOf([shape?.item, added])));
}

/**
 * The greatest item, or null for an empty list.
 *
 * @since Cypher 25, Neo4j 2025.11
 * @example
 * ```ts
 * query().return({ result: collMax([1, 3, 2]) }); // 3
 * ```
 */
export function collMax<A extends ListArgument>(list: A): Expr<Item<A> | null> {
  return derive('coll.max', oneItem, list);
}

/**
 * The least item, or null for an empty list.
 *
 * @since Cypher 25, Neo4j 2025.11
 * @example
 * ```ts
 * query().return({ result: collMin([2, 1, 3]) }); // 1
 * ```
 */
export function collMin<A extends ListArgument>(list: A): Expr<Item<A> | null> {
  return derive('coll.min', oneItem, list);
}

/**
 * The list without the item at an index.
 *
 * @since Cypher 25, Neo4j 2025.11
 * @example
 * ```ts
 * query().return({ result: collRemove(['a', 'b'], 0) }); // ['b']
 * ```
 */
export function collRemove<A extends ListArgument, B extends NumberArgument>(
  list: A,
  index: B,
): Expr<Item<A>[] | NullOf<A | B>> {
  return derive('coll.remove', sameItems, list, index);
}

/**
 * The list in ascending order.
 *
 * @since Cypher 25, Neo4j 2025.11
 * @example
 * ```ts
 * query().return({ result: collSort([2, 1]) }); // [1, 2]
 * ```
 */
export function collSort<A extends ListArgument>(list: A): Expr<Item<A>[] | NullOf<A>> {
  return derive('coll.sort', sameItems, list);
}

/**
 * The first item, or null for an empty list.
 *
 * @example
 * ```ts
 * query().return({ result: head([1, 2]) }); // 1
 * ```
 */
export function head<A extends ListArgument>(list: A): Expr<Item<A> | null> {
  return derive('head', oneItem, list);
}

/**
 * The keys of a map, or the stored keys of a node's or a relationship's properties.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ keys: keys(p) }));
 * ```
 */
export function keys<A extends MapArgument>(map: A): Expr<string[] | NullOf<A>> {
  return call('keys', map);
}

/**
 * A node's labels.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ labels: labels(p) }));
 * ```
 */
export function labels<A extends NodeArgument>(node: A): Expr<string[] | NullOf<A>> {
  return call('labels', node);
}

/**
 * The last item, or null for an empty list.
 *
 * @example
 * ```ts
 * query().return({ result: last([1, 2]) }); // 2
 * ```
 */
export function last<A extends ListArgument>(list: A): Expr<Item<A> | null> {
  return derive('last', oneItem, list);
}

/**
 * A path's nodes, in order.
 *
 * @example
 * ```ts
 * match(node().out('KNOWS', node()).as('path')).return(({ path }) => ({ stops: nodes(path) }));
 * ```
 */
export function nodes<A extends PathArgument>(path: A): Expr<NodesIn<PartsOfPath<A>>[] | NullPath<A>> {
  return derive('nodes', (shape) => shapeInPath('node', shape), path);
}

/**
 * The integers from `start` to `end`, both included.
 *
 * @example
 * ```ts
 * query().return({ result: range(0, 10, 5) }); // [0, 5, 10]
 * ```
 */
export function range(start: Operand<number>, end: Operand<number>, ...rest: [step?: Operand<number>]): Expr<number[]> {
  return call('range', start, end, ...rest);
}

/**
 * A path's relationships, in order.
 *
 * @example
 * ```ts
 * match(node().out('KNOWS', node()).as('path')).return(({ path }) => ({ links: relationships(path) }));
 * ```
 */
export function relationships<A extends PathArgument>(path: A): Expr<RelationshipsIn<PartsOfPath<A>>[] | NullPath<A>> {
  return derive('relationships', (shape) => shapeInPath('relationship', shape), path);
}

/**
 * A list or a string, backwards.
 *
 * @example
 * ```ts
 * query().return({ result: reverse([1, 2]) }); // [2, 1]
 * ```
 */
export function reverse<A extends StringArgument | ListArgument>(value: A): Expr<Reversed<ValueOf<A>>> {
  return derive('reverse', sameItems, value);
}

/**
 * The list without its first item.
 *
 * @example
 * ```ts
 * query().return({ result: tail([1, 2, 3]) }); // [2, 3]
 * ```
 */
export function tail<A extends ListArgument>(list: A): Expr<Item<A>[] | NullOf<A>> {
  return derive('tail', sameItems, list);
}
