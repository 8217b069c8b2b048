import type { Codec } from '../../values/codec.js';
import type { Entity } from './entity.js';
import type { Pattern } from '../../ast/patterns.js';

export type Route = readonly [pattern: Pattern, parts: readonly ReadonlyMap<string, Shape | undefined>[]];

/**
 * What is known at run time of an expression's value. It follows a model's property through the query to a column, so
 * that an operand is encoded, and a row decoded, by the property's type. Without one, a value is read as plain data.
 */
export interface Shape {
  /** Reads and writes the whole value. When decoding, it comes before the fields below. */
  readonly codec?: Codec | undefined;
  /** Without a codec: writes a plain operand, such as the ISO string that `date()` is compared with. */
  readonly encoder?: Pick<Codec, 'encode'> | undefined;
  /** Without a codec: a ZONED DATETIME is read as text, since it was computed from one that is. */
  readonly isoText?: boolean | undefined;
  /** `Person.born`, for error messages. */
  readonly origin?: string | undefined;
  /** For a property: null means that stored data breaks the model. For an entity: it is never null. */
  readonly required?: boolean | undefined;
  /** A list of these. */
  readonly item?: Shape | undefined;
  /** A map that has these among its keys. */
  readonly fields?: ReadonlyMap<string, Shape> | undefined;
  /** A node or a relationship of this model, or the map of its stored properties. */
  readonly entity?: Entity | undefined;
  /** A node or a relationship of no model, which may arrive as a map of its parts. */
  readonly inParts?: boolean | undefined;
  /** With `inParts`: the stored properties that a row must not show. */
  readonly hides?: readonly string[] | undefined;
  /** A map whose key `_model` says which of these it is. */
  readonly variants?: ReadonlyMap<unknown, Shape> | undefined;
  /** A path of this pattern, with the shapes of those of its elements that have a model. */
  readonly route?: Route | undefined;
  /** From CASE, UNION or `coalesce`: the first that fits the value decodes it. `undefined` stands for plain data. */
  readonly options?: readonly (Shape | undefined)[] | undefined;
}

/** The same shape where null is a fair value, as after OPTIONAL MATCH or `head`. */
export function orNull(shape: Shape | undefined): Shape | undefined {
  return shape?.required ? { ...shape, required: false } : shape;
}

export function listOf(item: Shape | undefined): Shape | undefined {
  return item && { item };
}

/** The shapes directly inside one, each with its key or its place. */
function partsOf({ fields, options }: Shape): [string | number, Shape | undefined][] {
  return [...(fields ?? options?.entries() ?? [])];
}

/** What a shape holds besides other shapes is compared by identity. */
function alike(a: Shape | undefined, b: Shape | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  let key: keyof Shape;
  for (key in { ...a, ...b }) {
    if (a[key] !== b[key] && key !== 'item' && key !== 'fields' && key !== 'options') return false;
  }
  const parts = partsOf(a);
  const others = partsOf(b);
  return (
    alike(a.item, b.item) &&
    parts.length === others.length &&
    parts.every(([key, shape], at) => key === others[at]![0] && alike(shape, others[at]![1]))
  );
}

/** The shape of a value that comes from any of several expressions. */
export function oneOf(shapes: readonly (Shape | undefined)[]): Shape | undefined {
  const options: (Shape | undefined)[] = [];
  for (const option of new Set(shapes.flatMap((shape) => shape?.options ?? [shape])))
    if (!options.some((known) => alike(known, option))) options.push(option);
  if (options.length < 2) return options[0];
  return { options, item: oneOf(options.map((option) => option?.item)) };
}
