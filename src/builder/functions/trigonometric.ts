import type { Expr } from '../expressions/expression.js';
import type { NullOf } from '../expressions/types.js';
import { call } from './call.js';
import type { NumberArgument } from './types.js';

/**
 * The arccosine, in radians.
 *
 * @example
 * ```ts
 * query().return({ result: acos(1) }); // 0
 * ```
 */
export function acos<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('acos', value);
}

/**
 * The arcsine, in radians.
 *
 * @example
 * ```ts
 * query().return({ result: asin(0) }); // 0
 * ```
 */
export function asin<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('asin', value);
}

/**
 * The arctangent, in radians.
 *
 * @example
 * ```ts
 * query().return({ result: atan(0) }); // 0
 * ```
 */
export function atan<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('atan', value);
}

/**
 * The angle of the point (x, y), in radians.
 *
 * @example
 * ```ts
 * query().return({ result: atan2(0, 1) }); // 0
 * ```
 */
export function atan2<A extends NumberArgument, B extends NumberArgument>(y: A, x: B): Expr<number | NullOf<A | B>> {
  return call('atan2', y, x);
}

/**
 * The cosine of an angle in radians.
 *
 * @example
 * ```ts
 * query().return({ result: cos(0) }); // 1
 * ```
 */
export function cos<A extends NumberArgument>(angle: A): Expr<number | NullOf<A>> {
  return call('cos', angle);
}

/**
 * The hyperbolic cosine.
 *
 * @since Cypher 25, Neo4j 2025.06
 * @example
 * ```ts
 * query().return({ result: cosh(0) }); // 1
 * ```
 */
export function cosh<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('cosh', value);
}

/**
 * The cotangent of an angle in radians.
 *
 * @example
 * ```ts
 * query().return({ result: cot(1) }); // 0.642…
 * ```
 */
export function cot<A extends NumberArgument>(angle: A): Expr<number | NullOf<A>> {
  return call('cot', angle);
}

/**
 * The hyperbolic cotangent.
 *
 * @since Cypher 25, Neo4j 2025.06
 * @example
 * ```ts
 * query().return({ result: coth(1) }); // 1.313…
 * ```
 */
export function coth<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('coth', value);
}

/**
 * The sine of an angle in radians.
 *
 * @example
 * ```ts
 * query().return({ result: sin(0) }); // 0
 * ```
 */
export function sin<A extends NumberArgument>(angle: A): Expr<number | NullOf<A>> {
  return call('sin', angle);
}

/**
 * The hyperbolic sine.
 *
 * @since Cypher 25, Neo4j 2025.06
 * @example
 * ```ts
 * query().return({ result: sinh(0) }); // 0
 * ```
 */
export function sinh<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('sinh', value);
}

/**
 * The tangent of an angle in radians.
 *
 * @example
 * ```ts
 * query().return({ result: tan(0) }); // 0
 * ```
 */
export function tan<A extends NumberArgument>(angle: A): Expr<number | NullOf<A>> {
  return call('tan', angle);
}

/**
 * The hyperbolic tangent.
 *
 * @since Cypher 25, Neo4j 2025.06
 * @example
 * ```ts
 * query().return({ result: tanh(0) }); // 0
 * ```
 */
export function tanh<A extends NumberArgument>(value: A): Expr<number | NullOf<A>> {
  return call('tanh', value);
}

/**
 * Radians as degrees.
 *
 * @example
 * ```ts
 * query().return({ result: degrees(pi()) }); // 180
 * ```
 */
export function degrees<A extends NumberArgument>(angle: A): Expr<number | NullOf<A>> {
  return call('degrees', angle);
}

/**
 * Half the versine of an angle in radians.
 *
 * @example
 * ```ts
 * query().return({ result: haversin(pi()) }); // 1
 * ```
 */
export function haversin<A extends NumberArgument>(angle: A): Expr<number | NullOf<A>> {
  return call('haversin', angle);
}

/**
 * The constant π.
 *
 * @example
 * ```ts
 * query().return({ result: pi() }); // 3.141…
 * ```
 */
export function pi(): Expr<number> {
  return call('pi');
}

/**
 * Degrees as radians.
 *
 * @example
 * ```ts
 * query().return({ result: radians(180) }); // 3.141…
 * ```
 */
export function radians<A extends NumberArgument>(angle: A): Expr<number | NullOf<A>> {
  return call('radians', angle);
}
