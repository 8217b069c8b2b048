import type { RelationshipPattern } from '../../ast/patterns.js';
import type { RelationshipValue } from '../../values/graph.js';
import { FLAW, join, type Flaw } from '../expressions/operand.js';
import type { Described, Empty, Untyped } from '../expressions/types.js';
import { INSPECT, NODE, ROLE } from '../node.js';
import type { NodeType, RelationshipType } from '../scope/entity.js';
import { asLists, resolveAll, resolveCondition, scopeOfPattern, type Shapes } from '../scope/scope.js';
import { readElement, toRange } from './element.js';
import type {
  BoundRelationship,
  EndAfter,
  FromOf,
  LinkPart,
  PartsOfLink,
  Repeated,
  ToOf,
  InlineCondition,
  Lists,
  Named,
  PlainLabels,
  PropertiesAfter,
  PropertiesFor,
} from './types.js';

export const SHAPES: unique symbol = Symbol.for('cypherloom.shapes');

/**
 * A relationship between two nodes of a path. `Values` holds the type of its variable, if it has one.
 *
 * @example
 * ```ts
 * const near: Relationship = rel(null, 'KNOWS').hops(1, 2);
 * ```
 */
export class Relationship<out Values = Empty, out From = NodeType, out To = NodeType, out Parts = unknown> {
  /** Never set: it carries the types. */
  declare readonly '~rel': { readonly values: Values; readonly from: From; readonly to: To; readonly parts: Parts };
  /** @internal */
  declare readonly [NODE]: RelationshipPattern;
  /** @internal */
  declare readonly [SHAPES]: Shapes | undefined;
  /** @internal */
  declare readonly [FLAW]: Flaw | undefined;

  /** @internal */
  constructor(node: RelationshipPattern, shapes: Shapes | undefined, flaw: Flaw | undefined) {
    this[NODE] = node;
    this[SHAPES] = shapes;
    this[FLAW] = flaw;
  }

  /** @internal */
  get [ROLE](): string {
    return 'a relationship outside a path';
  }

  /** @internal */
  [INSPECT](): string {
    return '[a relationship]';
  }

  /** Variable length: `*min..max`. Without `max` there is no upper bound. The variable becomes a list. */
  hops<V, F, T, const Min extends number | undefined = 1>(
    this: Relationship<V, F, T>,
    min?: Min,
    max?: number,
  ): Relationship<Lists<V>, EndAfter<Min, F>, EndAfter<Min, T>, Parts | Repeated> {
    return repeated(this, { hops: toRange(min, max, '.hops()') });
  }

  /** A quantified relationship: `-[r]->{min,max}`. Unlike `hops`, it can have a `where`. */
  repeat(min?: number, max?: number): Relationship<Lists<Values>, NodeType, NodeType, Parts | Repeated> {
    return repeated(this, { quantifier: toRange(min, max, '.repeat()') });
  }

  /** A WHERE inside the brackets. The callback receives this relationship's variable. */
  where<V, F, T>(this: Relationship<V, F, T>, ...conditions: InlineCondition<V>[]): Relationship<V, F, T, Parts> {
    const node = this[NODE];
    const scope = scopeOfPattern({ kind: 'Pattern', elements: [node] }, this[SHAPES]);
    const where = join('AND', node.where, resolveAll(conditions, scope, resolveCondition), 'WHERE');
    return new Relationship({ ...node, where }, this[SHAPES], this[FLAW]);
  }
}

/** The relationship with a length. Only the first length turns its variable into a list. */
export function repeated<Values, From = NodeType, To = NodeType>(
  relationship: Relationship<unknown, unknown, unknown>,
  length: Partial<RelationshipPattern>,
): Relationship<Values, From, To, never> {
  const node = relationship[NODE];
  const shapes = relationship[SHAPES];
  return new Relationship(
    { ...node, ...length },
    (node.hops ?? node.quantifier ?? node.search) ? shapes : asLists(shapes),
    relationship[FLAW],
  );
}

type AnyRelationshipType = RelationshipType<unknown, unknown, unknown>;

/** `Each` is the union of a list's items. Models alone give the variable their properties. */
type Declared<Name, P, Own, From, To, Each> = [Each] extends [never]
  ? Relationship<
      Named<Name, [P] extends [never] ? RelationshipValue : RelationshipValue<P>>,
      From,
      To,
      [P | Own] extends [never] ? 'relationship' : LinkPart<P | Own, From | To>
    >
  : [Each] extends [AnyRelationshipType]
    ? Relationship<Named<Name, Described<Each>>, FromOf<Each>, ToOf<Each>, PartsOfLink<Each>>
    : Relationship<Named<Name, RelationshipValue>, NodeType, NodeType, 'relationship'>;

/**
 * A relationship with a variable, properties or a length. The first argument is the variable's name: for a type alone,
 * pass the type to `.out`, `.in` or `.both`. A list of types means any of them.
 *
 * @example
 * ```ts
 * String(node('a').out(rel('r', 'KNOWS', { since: 2020 }), node('b'))); // (a)-[r:KNOWS {since: $p1}]->(b)
 * String(node('a').both(rel(null, ['KNOWS', 'LIKES']).hops(1, 3), node('b'))); // (a)-[:KNOWS|LIKES*1..3]-(b)
 * ```
 */
export function rel<
  const Name extends string | null = null,
  P = never,
  From = NodeType,
  To = NodeType,
  Own = never,
  Each = never,
>(
  name?: Name | RelationshipType<Own, From, To> | BoundRelationship | Untyped,
  types?: [Own] extends [never]
    ? RelationshipType<P, From, To> | readonly (Each & AnyRelationshipType)[] | PlainLabels
    : PropertiesFor<NoInfer<Own>>,
  properties?: PropertiesAfter<P, never>,
): Declared<Name, P, Own, From, To, Each>;
export function rel(name?: unknown, types?: unknown, given?: unknown): Relationship<unknown, unknown, unknown> {
  const { variable, bound, labels, properties, shapes, flaw } = readElement(
    'relationship',
    arguments.length,
    name,
    types,
    given,
  );
  return new Relationship(
    { kind: 'RelationshipPattern', direction: 'out', variable, bound, labels, properties },
    shapes,
    flaw,
  );
}
