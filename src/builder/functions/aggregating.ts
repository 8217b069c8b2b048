import { expr, type Expr } from '../expressions/expression.js';
import type { Duration, Operand, Subject, ValueOf } from '../expressions/types.js';
import { listOf, oneOf, orNull, type Shape } from '../scope/shape.js';
import { aggregate, type Aggregated, type Distinct } from './call.js';
import type { DurationIn, NumberArgument, NumberIn } from './types.js';

type Numbers = NumberArgument | Distinct<NumberArgument>;
type Amounts = Numbers | Subject<Duration> | Distinct<Subject<Duration>>;

/** The type of the values that an aggregate sees: it skips nulls. */
type Seen<A> = Exclude<ValueOf<Aggregated<A>>, null>;

function collected(item: Shape | undefined): Shape | undefined {
  return listOf(item && (item.required ? item : { ...item, required: true }));
}

/** A result need not be a value that the property can hold: no durations at all add up to the integer 0. */
function likeOrPlain(shape: Shape | undefined): Shape | undefined {
  return oneOf([orNull(shape), undefined]);
}

/**
 * The mean of the numbers or durations, or null when there are none.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ year: avg(p.born) }));
 * ```
 */
export function avg<A extends Amounts>(value: A): Expr<([Seen<A>] extends [Duration] ? Duration : number) | null> {
  return aggregate('avg', undefined, value);
}

/**
 * The values as a list, without nulls.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ names: collect(p.name) }));
 * ```
 */
export function collect<A>(value: A): Expr<Seen<A>[]> {
  return aggregate('collect', collected, value);
}

/**
 * GQL's name for `collect`.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ names: collectList(p.name) }));
 * ```
 */
export function collectList<A>(value: A): Expr<Seen<A>[]> {
  return aggregate('collect_list', collected, value);
}

/**
 * The number of values that are not null. `count()` and `count('*')` count rows.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ people: count(), dated: count(p.born) }));
 * ```
 */
export function count(...args: [value?: unknown]): Expr<number> {
  return !args.length || args[0] === '*' ? expr({ kind: 'CountAll' }) : aggregate('count', undefined, args[0]);
}

/**
 * The greatest value, or null when there are none.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ latest: max(p.born) }));
 * ```
 */
export function max<A>(value: A): Expr<Seen<A> | null> {
  return aggregate('max', orNull, value);
}

/**
 * The least value, or null when there are none.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ earliest: min(p.born) }));
 * ```
 */
export function min<A>(value: A): Expr<Seen<A> | null> {
  return aggregate('min', orNull, value);
}

/**
 * The value at a percentile from 0 to 1, interpolated between the two nearest.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ median: percentileCont(p.born, 0.5) }));
 * ```
 */
export function percentileCont(value: Numbers, percentile: Operand<number>): Expr<number | null> {
  return aggregate('percentileCont', undefined, value, percentile);
}

/**
 * The value nearest to a percentile from 0 to 1.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ median: percentileDisc(p.born, 0.5) }));
 * ```
 */
export function percentileDisc<A extends Numbers>(
  value: A,
  percentile: Operand<number>,
): Expr<NumberIn<Seen<A>> | null> {
  return aggregate('percentileDisc', orNull, value, percentile);
}

/**
 * The standard deviation of a sample.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ spread: stDev(p.born) }));
 * ```
 */
export function stDev(value: Numbers): Expr<number | null> {
  return aggregate('stDev', undefined, value);
}

/**
 * The standard deviation of a whole population.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ spread: stDevP(p.born) }));
 * ```
 */
export function stDevP(value: Numbers): Expr<number | null> {
  return aggregate('stDevP', undefined, value);
}

/**
 * GQL's name for `stDevP`.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ spread: stdevPop(p.born) }));
 * ```
 */
export function stdevPop(value: Numbers): Expr<number | null> {
  return aggregate('stdev_pop', undefined, value);
}

/**
 * GQL's name for `stDev`.
 *
 * @since Cypher 25
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ spread: stdevSamp(p.born) }));
 * ```
 */
export function stdevSamp(value: Numbers): Expr<number | null> {
  return aggregate('stdev_samp', undefined, value);
}

/**
 * The total of the numbers or durations, or 0 when there are none.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ letters: sum(size(p.name)) }));
 * ```
 */
export function sum<A extends Amounts>(
  value: A,
): Expr<NumberIn<Seen<A>> | ([DurationIn<Seen<A>>] extends [never] ? never : Duration | 0)> {
  return aggregate('sum', likeOrPlain, value);
}
