import type { Expression } from '../../ast/expressions.js';
import { CODEC, type Codec, type ValueType } from '../../values/codec.js';
import { FLOAT, toParameter } from '../../values/parameter.js';
import { nameFor, refuse } from '../node.js';
import { entityOf, shapeOfEntity, type NodeType, type RelationshipType } from '../scope/entity.js';
import type { Shape } from '../scope/shape.js';
import { expr, handle, type Expr, type Variable } from './expression.js';
import { holdsExpressions, shapeFor, toNode } from './operand.js';
import type { ValueOf } from './types.js';

/** A model or a `t.*` type. */
export type Descriptor = NodeType | RelationshipType<unknown, unknown, unknown> | ValueType;

export function shapeOfDescriptor(descriptor: unknown, origin: string): Shape {
  const entity = entityOf(descriptor);
  if (entity) return shapeOfEntity(entity);
  const { codec } =
    (descriptor as Partial<ValueType> | undefined)?.[CODEC] ?? refuse(descriptor, origin, 'a model or a t.* type');
  return shapeOfCodec(codec, origin);
}

function shapeOfCodec(codec: Codec | undefined, origin: string): Shape {
  const item = codec?.item && shapeOfCodec(codec.item, origin);
  if (!codec?.fields) return { codec, origin, item };
  const fields = Array.from(codec.fields, ([key, field]) => [key, shapeOfCodec(field, `${origin}.${key}`)] as const);
  return { codec, origin, fields: new Map(fields) };
}

/**
 * Names a variable where no callback suits. With a model, it has the model's getters.
 *
 * @example
 * ```ts
 * match(node('p', Person)).where(variable('p', Person).born.gt(1960)).return('p');
 * ```
 */
export function variable<Value = unknown>(name: string): Expr<Value>;
export function variable<Of extends Descriptor>(name: string, type: Of): Variable<Of>;
export function variable(name: string, type?: Descriptor): unknown {
  return handle(
    { kind: 'Variable', name: nameFor(name, 'variable()') },
    type && shapeOfDescriptor(type, `\`${name}\``),
  );
}

function snapshot(value: unknown, place: string): unknown {
  return toParameter(value === undefined ? refuse(value, place, 'a value, or null') : value);
}

/**
 * A value as a parameter. Use it to name the parameter, to use one value twice, or to call a method on a value.
 *
 * @example
 * ```ts
 * const year = param(1999, 'year');
 * String(year.plus(year)); // $year + $year
 * ```
 */
export function param<V>(value: V, name?: string): Expr<ValueOf<V>> {
  const named = name === undefined ? name : nameFor(name, 'param()');
  return expr({ kind: 'Parameter', name: named, value: snapshot(value, 'param()') });
}

function inlined(value: unknown): Expression {
  if (!holdsExpressions(value)) return { kind: 'Literal', value: snapshot(value, 'literal()') };
  if (Array.isArray(value)) return { kind: 'List', items: Array.from(value, inlined) };
  const node = toNode(value);
  if (node.kind !== 'Map' || Object.getOwnPropertySymbols(value).length || value instanceof Map) return node;
  const entries = node.entries.map((entry) => ({
    ...entry,
    value: inlined((value as Record<string, unknown>)[entry.key]),
  }));
  return { kind: 'Map', entries };
}

/**
 * A value written into the text, escaped. An array or an object may hold expressions, which stay as they are.
 *
 * @example
 * ```ts
 * String(literal("it's")); // 'it\'s'
 * String(literal([1, variable('n')]).at(literal(0))); // [1, n][0]
 * ```
 */
export function literal<V>(value: V): Expr<ValueOf<V>> {
  const node = inlined(value);
  return expr(node, shapeFor(value, node));
}

/**
 * A number as a FLOAT, even when it is whole. It also works inside arrays and objects, and in `param` and `literal`.
 *
 * @example
 * ```ts
 * query().return({ half: param(1).div(float(2)) }).toCypher().parameters; // { p1: 1n, p2: 2 }
 * ```
 */
export function float(value: number): Expr<number> {
  if (typeof value !== 'number') refuse(value, 'float()', 'a number. For an expression, use toFloat()');
  return Object.assign(expr({ kind: 'Parameter', name: undefined, value }), { [FLOAT]: value });
}
