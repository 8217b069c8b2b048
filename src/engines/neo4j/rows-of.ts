import type { Result } from 'neo4j-driver';
import type { Runnable } from '../../execute/index.js';
import { decodeRows, type DriverRecord } from '../../execute/results/decode-rows.js';
import { keepIntegersExact } from '../bolt/exact-integers.js';

export { decodeRows };

/**
 * A `resultTransformer` for the driver's `executeQuery`, which gives the rows that `decodeRows` does. It runs before the
 * commit, so a write whose rows are refused is undone.
 *
 * @example
 * ```ts
 * import type { Driver } from 'neo4j-driver';
 *
 * const people = Person.findMany();
 * const readPeople = (driver: Driver) => driver.executeQuery(people.toCypher(), {}, { resultTransformer: rowsOf(people) });
 * ```
 */
export function rowsOf<R>(
  query: Runnable<R>,
): (result: PromiseLike<{ readonly records: readonly DriverRecord[] }>) => Promise<R[]> {
  return async (result) => {
    const undo = keepIntegersExact(result as Result);
    try {
      return decodeRows(query, (await result).records);
    } finally {
      undo();
    }
  };
}
