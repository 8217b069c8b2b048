import type { Expr } from '../expressions/expression.js';
import type { NullOf, ValueOf } from '../expressions/types.js';
import { call, type Argument } from './call.js';
import type { NumberArgument } from './types.js';

/**
 * The absolute value.
 *
 * @example
 * ```ts
 * query().return({ result: abs(-2) }); // 2
 * ```
 */
export function abs<A extends NumberArgument>(value: A): Expr<number | Extract<ValueOf<A>, bigint> | NullOf<A>> {
  return call('abs', value);
}

/**
 * The least whole number that is not below the value, as a FLOAT.
 *
 * @example
 * ```ts
 * query().return({ result: ceil(1.2) }); // 2
 * ```
 */
export function ceil<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('ceil', value);
}

/**
 * GQL's name for `ceil`.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * query().return({ result: ceiling(1.2) }); // 2
 * ```
 */
export function ceiling<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('ceiling', value);
}

/**
 * The greatest whole number that is not above the value, as a FLOAT.
 *
 * @example
 * ```ts
 * query().return({ result: floor(1.8) }); // 1
 * ```
 */
export function floor<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('floor', value);
}

/**
 * -1, 0 or 1.
 *
 * @example
 * ```ts
 * query().return({ result: sign(-7) }); // -1
 * ```
 */
export function sign<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('sign', value);
}

/**
 * e to the power of the value.
 *
 * @example
 * ```ts
 * query().return({ result: exp(0) }); // 1
 * ```
 */
export function exp<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('exp', value);
}

/**
 * GQL's name for `log`.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * query().return({ result: ln(1) }); // 0
 * ```
 */
export function ln<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('ln', value);
}

/**
 * The natural logarithm.
 *
 * @example
 * ```ts
 * query().return({ result: log(1) }); // 0
 * ```
 */
export function log<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('log', value);
}

/**
 * The logarithm to base 10.
 *
 * @example
 * ```ts
 * query().return({ result: log10(100) }); // 2
 * ```
 */
export function log10<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('log10', value);
}

/**
 * The square root.
 *
 * @example
 * ```ts
 * query().return({ result: sqrt(9) }); // 3
 * ```
 */
export function sqrt<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('sqrt', value);
}

/**
 * The base of the natural logarithm.
 *
 * @example
 * ```ts
 * query().return({ result: e() }); // 2.718…
 * ```
 */
export function e(): Expr<number> {
  return call('e');
}

/**
 * Whether the value is NaN.
 *
 * @example
 * ```ts
 * query().return({ result: isNaN(sqrt(-1)) }); // true
 * ```
 */
export function isNaN<A extends NumberArgument>(value: A): Expr<boolean | NullOf<A>> {
  return call('isNaN', value);
}

/**
 * A random FLOAT from 0, up to but not including 1.
 *
 * @example
 * ```ts
 * query().return({ result: rand() });
 * ```
 */
export function rand(): Expr<number> {
  return call('rand');
}

type RoundingMode = 'UP' | 'DOWN' | 'CEILING' | 'FLOOR' | 'HALF_UP' | 'HALF_DOWN' | 'HALF_EVEN';

/**
 * The value rounded to a whole number, or to `precision` decimals, as a FLOAT.
 *
 * @example
 * ```ts
 * query().return({ result: round(2.25, 1, 'HALF_EVEN') }); // 2.2
 * ```
 */
export function round<
  A extends NumberArgument,
  B extends NumberArgument = never,
  C extends Argument<RoundingMode> = never,
>(value: A, ...rest: [precision?: B, mode?: C]): Expr<number | NullOf<A | B | C>> {
  return call('round', value, ...rest);
}
