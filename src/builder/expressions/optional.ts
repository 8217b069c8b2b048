import { VACANT } from '../../ast/vacant.js';
import { EMPTIED, nodeOf, refuse } from '../node.js';
import { isRecord } from '../options.js';
import { expr } from './expression.js';
import { join, returned } from './operand.js';
import type { Flatten } from './types.js';

/** The same fields, of which those that may be `undefined` may be absent instead. */
type GivenOnly<T> = Flatten<{ [K in keyof T]?: Exclude<T[K], undefined> }>;

/**
 * A condition that is left out when its value is `undefined`, or an object of fields without the `undefined` ones. `0`,
 * `false`, `''` and `null` are values. In a query that writes, a filter that is left with no condition throws `EMPTY_FILTER`.
 *
 * @example
 * ```ts
 * const search = (name?: string, born?: number) =>
 *   match(node('p', Person))
 *     .where(({ p }) => [ifGiven(name, (name) => p.name.eq(name)), ifGiven(born, (year) => p.born.gt(year))])
 *     .return('p');
 * const lookUp = (name?: string, born?: number) => Person.findMany({ where: ifGiven({ name, born }) });
 * ```
 */
export function ifGiven<T, C extends object>(value: T | undefined, condition: (value: T) => C | readonly C[]): C;
export function ifGiven<const T extends object>(fields: T): GivenOnly<T>;
export function ifGiven(value: unknown, condition?: (value: unknown) => unknown): unknown {
  if (arguments.length > 1) {
    if (typeof condition !== 'function') refuse(condition, 'ifGiven()', 'a function second, which makes the condition');
    if (value === undefined) return expr(VACANT);
    const made = returned(condition, condition(value));
    if (Array.isArray(made) && made.every(nodeOf)) return expr(join('AND', VACANT, made, 'ifGiven()')!);
    return made ?? refuse(null, 'ifGiven()', 'a function that returns a condition');
  }
  if (!isRecord(value)) refuse(value, 'ifGiven()', 'an object of fields, or a value and a function');
  const given = Object.entries(value).filter(([, each]) => each !== undefined);
  return given.length ? Object.fromEntries(given) : Object.defineProperty({}, EMPTIED, { value: VACANT.vacant });
}
