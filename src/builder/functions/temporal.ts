import { DATE, LOCAL_DATETIME, LOCAL_TIME, TIME } from '../../values/temporal-storage.js';
import type { Expr } from '../expressions/expression.js';
import type { NullOf, Operand, Subject } from '../expressions/types.js';
import { call } from './call.js';
import { temporal } from './temporal-call.js';
import type { MapArgument, StringArgument, TemporalArgument, TemporalInput } from './types.js';

type DateUnit = 'millennium' | 'century' | 'decade' | 'year' | 'weekYear' | 'quarter' | 'month' | 'week' | 'day';
type TimeUnit = 'day' | 'hour' | 'minute' | 'second' | 'millisecond' | 'microsecond';

/**
 * A DATE: the current one, or one from text, a map or another temporal value. `pattern` needs Cypher 25.
 *
 * @example
 * ```ts
 * query().return({ result: date('2026-01-05') }); // '2026-01-05'
 * ```
 */
export function date<A extends TemporalInput = never, B extends StringArgument = never>(
  ...args: [input?: A, pattern?: B]
): Expr<string | NullOf<A | B>> {
  return temporal('date', DATE, ...args);
}

/**
 * A temporal value cut down to a unit, as a DATE. `fields` then sets smaller parts.
 *
 * @example
 * ```ts
 * query().return({ result: dateTruncate('month', date('2026-01-05')) }); // '2026-01-01'
 * ```
 */
export function dateTruncate(
  unit: Operand<DateUnit>,
  ...rest: [input?: Subject<string | Date> | Date, fields?: MapArgument]
): Expr<string> {
  return temporal('date.truncate', DATE, unit, ...rest);
}

/**
 * A ZONED DATETIME: the current one, or one from text, a map or another temporal value. `pattern` needs Cypher 25.
 *
 * @example
 * ```ts
 * query().return({ result: datetime('2026-01-05T10:30Z') }); // a Date
 * ```
 */
export function datetime<A extends TemporalInput = never, B extends StringArgument = never>(
  ...args: [input?: A, pattern?: B]
): Expr<Date | NullOf<A | B>> {
  return call('datetime', ...args);
}

/**
 * GQL's name for `datetime`.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * query().return({ result: zonedDatetime('2026-01-05T10:30Z') }); // a Date
 * ```
 */
export function zonedDatetime<A extends TemporalInput = never, B extends StringArgument = never>(
  ...args: [input?: A, pattern?: B]
): Expr<Date | NullOf<A | B>> {
  return call('zoned_datetime', ...args);
}

/**
 * A temporal value cut down to a unit, as a ZONED DATETIME. `fields` then sets smaller parts.
 *
 * @example
 * ```ts
 * query().return({ result: datetimeTruncate('day', datetime('2026-01-05T10:30Z')) }); // a Date, at midnight
 * ```
 */
export function datetimeTruncate(
  unit: Operand<DateUnit | TimeUnit>,
  ...rest: [input?: Subject<string | Date> | Date, fields?: MapArgument]
): Expr<Date> {
  return call('datetime.truncate', unit, ...rest);
}

/**
 * A LOCAL DATETIME: the current one, or one from text, a map or another temporal value. `pattern` needs Cypher 25.
 *
 * @example
 * ```ts
 * query().return({ result: localdatetime('2026-01-05T10:30') }); // '2026-01-05T10:30:00'
 * ```
 */
export function localdatetime<A extends TemporalInput = never, B extends StringArgument = never>(
  ...args: [input?: A, pattern?: B]
): Expr<string | NullOf<A | B>> {
  return temporal('localdatetime', LOCAL_DATETIME, ...args);
}

/**
 * A temporal value cut down to a unit, as a LOCAL DATETIME. `fields` then sets smaller parts.
 *
 * @example
 * ```ts
 * query().return({ result: localdatetimeTruncate('hour', localdatetime('2026-01-05T10:30')) }); // '2026-01-05T10:00:00'
 * ```
 */
export function localdatetimeTruncate(
  unit: Operand<DateUnit | TimeUnit>,
  ...rest: [input?: Subject<string | Date> | Date, fields?: MapArgument]
): Expr<string> {
  return temporal('localdatetime.truncate', LOCAL_DATETIME, unit, ...rest);
}

/**
 * A LOCAL TIME: the current one, or one from text, a map or another temporal value. `pattern` needs Cypher 25.
 *
 * @example
 * ```ts
 * query().return({ result: localtime('10:30') }); // '10:30:00'
 * ```
 */
export function localtime<A extends TemporalInput = never, B extends StringArgument = never>(
  ...args: [input?: A, pattern?: B]
): Expr<string | NullOf<A | B>> {
  return temporal('localtime', LOCAL_TIME, ...args);
}

/**
 * A temporal value cut down to a unit, as a LOCAL TIME. `fields` then sets smaller parts.
 *
 * @example
 * ```ts
 * query().return({ result: localtimeTruncate('hour', localtime('10:30')) }); // '10:00:00'
 * ```
 */
export function localtimeTruncate(
  unit: Operand<TimeUnit>,
  ...rest: [input?: Subject<string | Date> | Date, fields?: MapArgument]
): Expr<string> {
  return temporal('localtime.truncate', LOCAL_TIME, unit, ...rest);
}

/**
 * A ZONED TIME: the current one, or one from text, a map or another temporal value. `pattern` needs Cypher 25.
 *
 * @example
 * ```ts
 * query().return({ result: time('10:30+01:00') }); // '10:30:00+01:00'
 * ```
 */
export function time<A extends TemporalInput = never, B extends StringArgument = never>(
  ...args: [input?: A, pattern?: B]
): Expr<string | NullOf<A | B>> {
  return temporal('time', TIME, ...args);
}

/**
 * GQL's name for `time`.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * query().return({ result: zonedTime('10:30+01:00') }); // '10:30:00+01:00'
 * ```
 */
export function zonedTime<A extends TemporalInput = never, B extends StringArgument = never>(
  ...args: [input?: A, pattern?: B]
): Expr<string | NullOf<A | B>> {
  return temporal('zoned_time', TIME, ...args);
}

/**
 * A temporal value cut down to a unit, as a ZONED TIME. `fields` then sets smaller parts.
 *
 * @example
 * ```ts
 * query().return({ result: timeTruncate('hour', time('10:30+01:00')) }); // '10:00:00+01:00'
 * ```
 */
export function timeTruncate(
  unit: Operand<TimeUnit>,
  ...rest: [input?: Subject<string | Date> | Date, fields?: MapArgument]
): Expr<string> {
  return temporal('time.truncate', TIME, unit, ...rest);
}

/**
 * A ZONED DATETIME from the seconds and nanoseconds since 1970 began.
 *
 * @example
 * ```ts
 * query().return({ result: datetimeFromEpoch(86400, 0) }); // a Date, 2 January 1970
 * ```
 */
export function datetimeFromEpoch(seconds: Operand<number>, nanoseconds: Operand<number>): Expr<Date> {
  return call('datetime.fromepoch', seconds, nanoseconds);
}

/**
 * A ZONED DATETIME from the milliseconds since 1970 began.
 *
 * @example
 * ```ts
 * query().return({ result: datetimeFromEpochMillis(timestamp()) });
 * ```
 */
export function datetimeFromEpochMillis(milliseconds: Operand<number>): Expr<Date> {
  return call('datetime.fromepochmillis', milliseconds);
}

/**
 * A temporal value or a duration as text: in ISO 8601, or by a pattern.
 *
 * @since Cypher 25, Neo4j 2025.09
 * @example
 * ```ts
 * query().return({ result: format(date('2026-01-05'), 'dd/MM/yyyy') }); // '05/01/2026'
 * ```
 */
export function format<A extends TemporalArgument, B extends StringArgument = never>(
  value: A,
  ...rest: [pattern?: B]
): Expr<string | NullOf<A | B>> {
  return call('format', value, ...rest);
}
