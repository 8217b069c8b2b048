import type { NodeValue } from '../../values/graph.js';
import { expr, property, type Expr } from '../expressions/expression.js';
import { mapProjection } from '../expressions/map-projection.js';
import { toNode, toReference } from '../expressions/operand.js';
import type { NullOf, ValueOf } from '../expressions/types.js';
import { nameFor, refuse, shapeOf } from '../node.js';
import { oneOf, orNull } from '../scope/shape.js';
import { call, shaped, shapedLike, toCall } from './call.js';
import type {
  ListArgument,
  MapArgument,
  NodeArgument,
  NullPath,
  PathArgument,
  RelationshipArgument,
  StringArgument,
  VectorArgument,
} from './types.js';

/** The type of the first argument that is not null. Arguments after one that cannot be null are never reached. */
type First<A extends readonly unknown[]> = A extends readonly [infer Head, ...infer Rest]
  ? null extends ValueOf<Head>
    ? Exclude<ValueOf<Head>, null> | First<Rest>
    : ValueOf<Head>
  : ValueOf<A[number]> | null;

/** The type of `properties` of a `T`. */
type Properties<T> = unknown extends T
  ? Record<string, unknown> | null
  : T extends { elementId: string; properties: infer P }
    ? P
    : T;

/**
 * The number of a map's keys, a list's items, or a path's nodes and relationships.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * query().return({ result: cardinality({ a: 1 }) }); // 1
 * ```
 */
export function cardinality<A extends MapArgument | ListArgument | PathArgument>(value: A): Expr<number | NullOf<A>> {
  return call('cardinality', value);
}

/**
 * The number of Unicode characters.
 *
 * @example
 * ```ts
 * query().return({ result: charLength('abc') }); // 3
 * ```
 */
export function charLength<A extends StringArgument>(text: A): Expr<number | NullOf<A>> {
  return call('char_length', text);
}

/**
 * Another name for `charLength`.
 *
 * @example
 * ```ts
 * query().return({ result: characterLength('abc') }); // 3
 * ```
 */
export function characterLength<A extends StringArgument>(text: A): Expr<number | NullOf<A>> {
  return call('character_length', text);
}

/**
 * The first value that is not null. A plain value beside a model's property is stored as that property is.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ born: coalesce(p.born, 0) }));
 * ```
 */
export function coalesce<A extends unknown[]>(...values: A): Expr<First<A>> {
  if (!values.length) refuse(values, 'coalesce()', 'at least one value');
  const like = values.map(shapeOf).find(Boolean);
  const args = values.map((value) => shapedLike(value, like, 'coalesce'));
  const shapes = [...new Set(args.map(([, shape]) => shape))];
  return toCall(
    'coalesce',
    args.map(([node]) => node),
    oneOf(shapes.map(orNull)),
  );
}

/**
 * The id of a node or a relationship, which is only sure to stay the same within a transaction.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ id: elementId(p) }));
 * ```
 */
export function elementId<A extends NodeArgument | RelationshipArgument>(element: A): Expr<string | NullOf<A>> {
  return call('elementId', element);
}

/**
 * The node that a relationship points to.
 *
 * @example
 * ```ts
 * match(node().out(rel('r'), node())).return(({ r }) => ({ to: endNode(r) }));
 * ```
 */
export function endNode<A extends RelationshipArgument>(relationship: A): Expr<NodeValue | NullOf<A>> {
  return call('endNode', relationship);
}

/**
 * The integer id of a node or a relationship. Neo4j deprecates it in favour of `elementId`.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ id: id(p) }));
 * ```
 */
export function id<A extends NodeArgument | RelationshipArgument>(element: A): Expr<number | NullOf<A>> {
  return call('id', element);
}

/**
 * Whether a string, a list or a map has nothing in it.
 *
 * @example
 * ```ts
 * query().return({ result: isEmpty('') }); // true
 * ```
 */
export function isEmpty<A extends StringArgument | ListArgument | MapArgument>(value: A): Expr<boolean | NullOf<A>> {
  return call('isEmpty', value);
}

/**
 * The number of relationships in a path. For a string or a list, use `size`.
 *
 * @example
 * ```ts
 * match(node().out('KNOWS', node()).as('path')).return(({ path }) => ({ hops: length(path) }));
 * ```
 */
export function length<A extends PathArgument>(path: A): Expr<number | NullPath<A>> {
  return call('length', path);
}

/**
 * The first value, or null if it equals the second.
 *
 * @example
 * ```ts
 * query().return({ result: nullIf('', '') }); // null
 * ```
 */
export function nullIf<A>(value: A, other: unknown): Expr<ValueOf<A> | null> {
  const [node, shape] = shaped(value, 'nullIf');
  return toCall('nullIf', [node, shapedLike(other, shape, 'nullIf')[0]], orNull(shape));
}

/**
 * GQL's name for `length`.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * match(node().out('KNOWS', node()).as('path')).return(({ path }) => ({ hops: pathLength(path) }));
 * ```
 */
export function pathLength<A extends PathArgument>(path: A): Expr<number | NullPath<A>> {
  return call('path_length', path);
}

/**
 * The properties of a node or a relationship, as a map.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ person: properties(p) }));
 * ```
 */
export function properties<A extends MapArgument>(element: A): Expr<Properties<ValueOf<A>>> {
  const [node, shape] = shaped(element, 'properties');
  // The server's function would leave out the fields that a model stores as labels.
  if (
    (node.kind === 'Variable' || node.kind === 'Local') &&
    [...(shape?.entity?.fields.values() ?? [])].some(({ label }) => label)
  ) {
    return mapProjection(element as Expr, '*') as Expr<never>;
  }
  return toCall('properties', [node], shape);
}

/**
 * Whether the variable's node or relationship has a property. On a model's variable, the key is the declared name.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ dated: propertyExists(p, 'born') }));
 * ```
 */
export function propertyExists<A extends NodeArgument | RelationshipArgument>(
  element: A,
  key: string,
): Expr<boolean | NullOf<A>> {
  const place = 'propertyExists()';
  const subject = toReference(element, place);
  const read = toNode(property(element, nameFor(key, place)));
  // A field that is stored as a label has no key.
  return expr(
    read.kind === 'Property'
      ? { kind: 'PropertyExists', subject, key: read.key }
      : { kind: 'IsNull', operand: read, negated: true },
  );
}

/**
 * A random UUID, as text.
 *
 * @example
 * ```ts
 * query().return({ result: randomUUID() });
 * ```
 */
export function randomUUID(): Expr<string> {
  return call('randomUUID');
}

/**
 * The number of a list's items, a string's characters or a vector's coordinates.
 *
 * @example
 * ```ts
 * query().return({ result: size([1, 2]) }); // 2
 * ```
 */
export function size<A extends StringArgument | ListArgument | VectorArgument>(value: A): Expr<number | NullOf<A>> {
  return call('size', value);
}

/**
 * The node that a relationship comes from.
 *
 * @example
 * ```ts
 * match(node().out(rel('r'), node())).return(({ r }) => ({ from: startNode(r) }));
 * ```
 */
export function startNode<A extends RelationshipArgument>(relationship: A): Expr<NodeValue | NullOf<A>> {
  return call('startNode', relationship);
}

/**
 * The milliseconds since 1970 began, the same throughout a query.
 *
 * @example
 * ```ts
 * query().return({ result: timestamp() });
 * ```
 */
export function timestamp(): Expr<number> {
  return call('timestamp');
}

/**
 * A relationship's type.
 *
 * @example
 * ```ts
 * match(node().out(rel('r'), node())).return(({ r }) => ({ type: type(r) }));
 * ```
 */
export function type<A extends RelationshipArgument>(relationship: A): Expr<string | NullOf<A>> {
  return call('type', relationship);
}

/**
 * The name of the value's Cypher type.
 *
 * @example
 * ```ts
 * query().return({ result: valueType(1) }); // 'INTEGER NOT NULL'
 * ```
 */
export function valueType(value: unknown): Expr<string> {
  return call('valueType', value);
}
