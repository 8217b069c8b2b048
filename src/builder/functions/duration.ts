import { DURATION } from '../../values/duration-storage.js';
import type { Expr } from '../expressions/expression.js';
import type { Duration, NullOf } from '../expressions/types.js';
import type { Argument } from './call.js';
import { temporal } from './temporal-call.js';
import type { StringArgument, TemporalArgument } from './types.js';

/**
 * A DURATION from ISO 8601 text or a map of its parts. `pattern` needs Cypher 25.
 *
 * @example
 * ```ts
 * query().return({ result: duration({ days: 2 }) }); // 'P2D'
 * ```
 */
export function duration<A extends Argument<string | Record<string, unknown>>, B extends StringArgument = never>(
  input: A,
  ...rest: [pattern?: B]
): Expr<Duration | NullOf<A | B>> {
  return temporal('duration', DURATION, input, ...rest);
}

/**
 * The time from one temporal value to another, in months, days and seconds.
 *
 * @example
 * ```ts
 * query().return({ result: durationBetween(date('2026-01-01'), date('2026-02-02')) }); // 'P1M1D'
 * ```
 */
export function durationBetween<A extends TemporalArgument, B extends TemporalArgument>(
  from: A,
  to: B,
): Expr<Duration | NullOf<A | B>> {
  return temporal('duration.between', DURATION, from, to);
}

/**
 * The time from one temporal value to another, in whole days.
 *
 * @example
 * ```ts
 * query().return({ result: durationInDays(date('2026-01-01'), date('2026-02-02')) }); // 'P32D'
 * ```
 */
export function durationInDays<A extends TemporalArgument, B extends TemporalArgument>(
  from: A,
  to: B,
): Expr<Duration | NullOf<A | B>> {
  return temporal('duration.inDays', DURATION, from, to);
}

/**
 * The time from one temporal value to another, in whole months.
 *
 * @example
 * ```ts
 * query().return({ result: durationInMonths(date('2026-01-01'), date('2026-02-02')) }); // 'P1M'
 * ```
 */
export function durationInMonths<A extends TemporalArgument, B extends TemporalArgument>(
  from: A,
  to: B,
): Expr<Duration | NullOf<A | B>> {
  return temporal('duration.inMonths', DURATION, from, to);
}

/**
 * The time from one temporal value to another, in seconds.
 *
 * @example
 * ```ts
 * query().return({ result: durationInSeconds(date('2026-01-01'), date('2026-02-02')) }); // 'PT768H'
 * ```
 */
export function durationInSeconds<A extends TemporalArgument, B extends TemporalArgument>(
  from: A,
  to: B,
): Expr<Duration | NullOf<A | B>> {
  return temporal('duration.inSeconds', DURATION, from, to);
}
