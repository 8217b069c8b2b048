import type { Expression, Reference } from '../../ast/expressions.js';
import type { Shape } from './shape.js';

/** One declared property of a model. */
export interface Field {
  /** The key in the database. */
  readonly stored: string;
  /** Has `codec`, `origin` and `required`, and `item` for a stored list. */
  readonly shape: Shape;
  /** Present when the field is stored as a label. */
  readonly label?: LabelField | undefined;
}

export interface LabelField {
  /** Every label that the field can set. */
  readonly names: readonly string[];
  /** The label that stands for a value, if any. A wrong value throws. */
  nameFor(value: unknown): string | undefined;
  /** The field's value for a node with these labels. */
  valueFor(labels: readonly string[]): unknown;
  /** The expression that gives the field's value. */
  read(subject: Expression | Reference): Expression;
}

/** What the builder and the executors need to know of a model. */
export interface Entity {
  readonly kind: 'node' | 'relationship';
  /** For error messages. */
  readonly name: string;
  /** A node's labels, or a relationship's one type. */
  readonly labels: readonly string[];
  /** By declared name. */
  readonly fields: ReadonlyMap<string, Field>;
}

export const ENTITY: unique symbol = Symbol.for('cypherloom.entity');

/**
 * Any node model, as patterns see it. `P` holds its properties as they are read, and `L` is the union of its labels.
 *
 * @example
 * ```ts
 * const models: NodeType[] = [Person, Movie];
 * ```
 */
export interface NodeType<P = unknown, L extends string = never> {
  readonly [ENTITY]: Entity;
  /** Never set: it carries the types. */
  readonly '~node': { readonly properties: P; readonly labels: (label: L) => void };
}

/** A relationship model, as patterns see it. Each end is a union of `NodeType`s, or `NodeType` itself for any node. */
export interface RelationshipType<P = unknown, From = NodeType, To = NodeType> {
  readonly [ENTITY]: Entity;
  /** Never set: it carries the types. */
  readonly '~relationship': { readonly properties: P; readonly from: From; readonly to: To };
}

/** Marks a model at the start of a relationship that has pairs of ends, with the models that it may reach. */
export interface Reaching<To> {
  readonly '~reaches': To;
}

export function entityOf(value: unknown): Entity | undefined {
  return typeof value === 'object' ? (value as Partial<NodeType> | null)?.[ENTITY] : undefined;
}

const entityShapes = /* @__PURE__ */ new WeakMap<Entity, Shape>();

/** The shape of a model's node or relationship that is never null. One object a model, so that shapes compare. */
export function shapeOfEntity(entity: Entity): Shape {
  let shape = entityShapes.get(entity);
  if (!shape) entityShapes.set(entity, (shape = { entity, required: true }));
  return shape;
}

/** What is known of a variable that a pattern or a fragment names again, perhaps with another model. */
export function refined(known: Shape, added: Shape | undefined): Shape {
  const [a, b] = [known.entity, added?.entity];
  if (!a || !b) return b ? added! : known;
  const covers = (wide: Entity, narrow: Entity): boolean =>
    [...narrow.fields.keys()].every((key) => wide.fields.has(key));
  if (covers(a, b)) return known;
  const both: Entity = {
    ...a,
    labels: [...new Set([...a.labels, ...b.labels])],
    fields: new Map([...b.fields, ...a.fields]),
  };
  return { entity: covers(b, a) ? b : both, required: known.required };
}
