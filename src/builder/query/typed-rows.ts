import { CODEC } from '../../values/codec.js';
import { entriesOf } from '../expressions/operand.js';
import type { Described } from '../expressions/types.js';
import { shapeOfDescriptor, type Descriptor } from '../expressions/values.js';
import { entityOf } from '../scope/entity.js';
import { orNull, type Shape } from '../scope/shape.js';
import { DESCRIBE, type Statement } from './statement.js';

/** A model or a `t.*` type; `[type]` for a list; `[type, null]` for one that may be null; or an object for a map. */
type Column = Descriptor | readonly [Column] | readonly [Column, null] | { readonly [key: string]: Column };

// prettier-ignore
type ValueIn<C> =
  C extends Descriptor ? Described<C>
  : C extends readonly [infer Value, null] ? ValueIn<Value> | null
  : C extends readonly [infer Item] ? ValueIn<Item>[]
  : { -readonly [K in keyof C]: ValueIn<C[K]> };

function shapesOf(columns: unknown, origin: string): Map<string, Shape> {
  return new Map(entriesOf(columns, 'typedRows').map(([key, column]) => [key, shapeOf(column, `${origin}${key}`)]));
}

function shapeOf(column: unknown, origin: string): Shape {
  if (Array.isArray(column))
    return column.length > 1 ? orNull(shapeOf(column[0], origin))! : { item: shapeOf(column[0], origin) };
  const type = (column as Partial<Record<typeof CODEC, { optional: boolean }>> | undefined)?.[CODEC];
  if (type) return { ...shapeOfDescriptor(column, origin), required: !type.optional };
  return entityOf(column) ? shapeOfDescriptor(column, origin) : { fields: shapesOf(column, `${origin}.`) };
}

/**
 * A finished query whose columns have these types, and are decoded by them. `cypherloom generate queries` writes such calls.
 *
 * @example
 * ```ts
 * const everyone = match(node('p', 'Person')).return(({ p }) => ({ people: collect(p), total: count() }));
 * await db.all(typedRows(everyone, { people: [Person], total: t.integer() }));
 * ```
 */
export function typedRows<const Columns extends { readonly [name: string]: Column }>(
  query: Statement,
  columns: Columns,
): Statement<{ -readonly [K in keyof Columns]: ValueIn<Columns[K]> }> {
  const description = { ...query[DESCRIBE](), columns: shapesOf(columns, '') };
  return { toCypher: (options) => query.toCypher(options), [DESCRIBE]: () => description };
}
