import type { Expr } from '../expressions/expression.js';
import type { NullOf, ValueOf } from '../expressions/types.js';
import { call, type Argument } from './call.js';
import type { ListArgument, NullIfText, VectorArgument } from './types.js';

/**
 * A boolean from an integer or from 'true' or 'false'. Other text gives null.
 *
 * @example
 * ```ts
 * query().return({ result: toBoolean('true') }); // true
 * ```
 */
export function toBoolean<A extends Argument<boolean | string | number>>(value: A): Expr<boolean | NullIfText<A>> {
  return call('toBoolean', value);
}

/**
 * A FLOAT from a number or from text. Text that is no number gives null.
 *
 * @example
 * ```ts
 * query().return({ result: toFloat('1.5') }); // 1.5
 * ```
 */
export function toFloat<A extends Argument<string | number>>(value: A): Expr<number | NullIfText<A>> {
  return call('toFloat', value);
}

/**
 * An INTEGER from a number, a boolean or text, without the fraction. Text that is no number gives null.
 *
 * @example
 * ```ts
 * query().return({ result: toInteger('42') }); // 42
 * ```
 */
export function toInteger<A extends Argument<boolean | string | number>>(
  value: A,
): Expr<number | Extract<ValueOf<A>, bigint> | NullIfText<A>> {
  return call('toInteger', value);
}

/**
 * The text of a number, a boolean, a point or a temporal value.
 *
 * @example
 * ```ts
 * query().return({ result: toString(1.5) }); // '1.5'
 * ```
 */
export function toString<A>(value: A): Expr<string | NullOf<A>> {
  return call('toString', value);
}

/**
 * Like `toBoolean`, with null instead of an error for a value of the wrong type.
 *
 * @example
 * ```ts
 * query().return({ result: toBooleanOrNull([1]) }); // null
 * ```
 */
export function toBooleanOrNull(value: unknown): Expr<boolean | null> {
  return call('toBooleanOrNull', value);
}

/**
 * Each item through `toBooleanOrNull`.
 *
 * @example
 * ```ts
 * query().return({ result: toBooleanList(['true', 'no']) }); // [true, null]
 * ```
 */
export function toBooleanList<A extends ListArgument>(list: A): Expr<(boolean | null)[] | NullOf<A>> {
  return call('toBooleanList', list);
}

/**
 * Like `toFloat`, with null instead of an error for a value of the wrong type.
 *
 * @example
 * ```ts
 * query().return({ result: toFloatOrNull([1]) }); // null
 * ```
 */
export function toFloatOrNull(value: unknown): Expr<number | null> {
  return call('toFloatOrNull', value);
}

/**
 * Each item through `toFloatOrNull`.
 *
 * @example
 * ```ts
 * query().return({ result: toFloatList(['1.5', 'no']) }); // [1.5, null]
 * ```
 */
export function toFloatList<A extends ListArgument | VectorArgument>(list: A): Expr<(number | null)[] | NullOf<A>> {
  return call('toFloatList', list);
}

/**
 * Like `toInteger`, with null instead of an error for a value of the wrong type.
 *
 * @example
 * ```ts
 * query().return({ result: toIntegerOrNull([1]) }); // null
 * ```
 */
export function toIntegerOrNull(value: unknown): Expr<number | null> {
  return call('toIntegerOrNull', value);
}

/**
 * Each item through `toIntegerOrNull`.
 *
 * @example
 * ```ts
 * query().return({ result: toIntegerList(['1', 'no']) }); // [1, null]
 * ```
 */
export function toIntegerList<A extends ListArgument | VectorArgument>(list: A): Expr<(number | null)[] | NullOf<A>> {
  return call('toIntegerList', list);
}

/**
 * Like `toString`, with null instead of an error for a value of the wrong type.
 *
 * @example
 * ```ts
 * query().return({ result: toStringOrNull(1) }); // '1'
 * ```
 */
export function toStringOrNull(value: unknown): Expr<string | null> {
  return call('toStringOrNull', value);
}

/**
 * Each item through `toStringOrNull`.
 *
 * @example
 * ```ts
 * query().return({ result: toStringList([1, true]) }); // ['1', 'true']
 * ```
 */
export function toStringList<A extends ListArgument>(list: A): Expr<(string | null)[] | NullOf<A>> {
  return call('toStringList', list);
}
