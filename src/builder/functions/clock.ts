import { DATE, LOCAL_DATETIME, LOCAL_TIME, TIME } from '../../values/temporal-storage.js';
import type { Expr } from '../expressions/expression.js';
import type { NullOf } from '../expressions/types.js';
import { call } from './call.js';
import { temporal } from './temporal-call.js';
import type { StringArgument } from './types.js';

/**
 * The DATE at this very moment, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: dateRealtime('Europe/Stockholm') });
 * ```
 */
export function dateRealtime<A extends StringArgument = never>(...args: [timezone?: A]): Expr<string | NullOf<A>> {
  return temporal('date.realtime', DATE, ...args);
}

/**
 * The DATE when the statement began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: dateStatement() });
 * ```
 */
export function dateStatement<A extends StringArgument = never>(...args: [timezone?: A]): Expr<string | NullOf<A>> {
  return temporal('date.statement', DATE, ...args);
}

/**
 * The DATE when the transaction began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: dateTransaction() });
 * ```
 */
export function dateTransaction<A extends StringArgument = never>(...args: [timezone?: A]): Expr<string | NullOf<A>> {
  return temporal('date.transaction', DATE, ...args);
}

/**
 * The ZONED DATETIME at this very moment, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: datetimeRealtime('Europe/Stockholm') });
 * ```
 */
export function datetimeRealtime<A extends StringArgument = never>(...args: [timezone?: A]): Expr<Date | NullOf<A>> {
  return call('datetime.realtime', ...args);
}

/**
 * The ZONED DATETIME when the statement began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: datetimeStatement() });
 * ```
 */
export function datetimeStatement<A extends StringArgument = never>(...args: [timezone?: A]): Expr<Date | NullOf<A>> {
  return call('datetime.statement', ...args);
}

/**
 * The ZONED DATETIME when the transaction began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: datetimeTransaction() });
 * ```
 */
export function datetimeTransaction<A extends StringArgument = never>(...args: [timezone?: A]): Expr<Date | NullOf<A>> {
  return call('datetime.transaction', ...args);
}

/**
 * The LOCAL DATETIME at this very moment, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: localdatetimeRealtime('Europe/Stockholm') });
 * ```
 */
export function localdatetimeRealtime<A extends StringArgument = never>(
  ...args: [timezone?: A]
): Expr<string | NullOf<A>> {
  return temporal('localdatetime.realtime', LOCAL_DATETIME, ...args);
}

/**
 * The LOCAL DATETIME when the statement began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: localdatetimeStatement() });
 * ```
 */
export function localdatetimeStatement<A extends StringArgument = never>(
  ...args: [timezone?: A]
): Expr<string | NullOf<A>> {
  return temporal('localdatetime.statement', LOCAL_DATETIME, ...args);
}

/**
 * The LOCAL DATETIME when the transaction began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: localdatetimeTransaction() });
 * ```
 */
export function localdatetimeTransaction<A extends StringArgument = never>(
  ...args: [timezone?: A]
): Expr<string | NullOf<A>> {
  return temporal('localdatetime.transaction', LOCAL_DATETIME, ...args);
}

/**
 * The LOCAL TIME at this very moment, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: localtimeRealtime('Europe/Stockholm') });
 * ```
 */
export function localtimeRealtime<A extends StringArgument = never>(...args: [timezone?: A]): Expr<string | NullOf<A>> {
  return temporal('localtime.realtime', LOCAL_TIME, ...args);
}

/**
 * The LOCAL TIME when the statement began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: localtimeStatement() });
 * ```
 */
export function localtimeStatement<A extends StringArgument = never>(
  ...args: [timezone?: A]
): Expr<string | NullOf<A>> {
  return temporal('localtime.statement', LOCAL_TIME, ...args);
}

/**
 * The LOCAL TIME when the transaction began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: localtimeTransaction() });
 * ```
 */
export function localtimeTransaction<A extends StringArgument = never>(
  ...args: [timezone?: A]
): Expr<string | NullOf<A>> {
  return temporal('localtime.transaction', LOCAL_TIME, ...args);
}

/**
 * The ZONED TIME at this very moment, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: timeRealtime('Europe/Stockholm') });
 * ```
 */
export function timeRealtime<A extends StringArgument = never>(...args: [timezone?: A]): Expr<string | NullOf<A>> {
  return temporal('time.realtime', TIME, ...args);
}

/**
 * The ZONED TIME when the statement began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: timeStatement() });
 * ```
 */
export function timeStatement<A extends StringArgument = never>(...args: [timezone?: A]): Expr<string | NullOf<A>> {
  return temporal('time.statement', TIME, ...args);
}

/**
 * The ZONED TIME when the transaction began, in the server's time zone or the given one.
 *
 * @example
 * ```ts
 * query().return({ result: timeTransaction() });
 * ```
 */
export function timeTransaction<A extends StringArgument = never>(...args: [timezone?: A]): Expr<string | NullOf<A>> {
  return temporal('time.transaction', TIME, ...args);
}
