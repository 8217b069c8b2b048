import { refuse } from '../../builder/node.js';
import type { RawRow } from '../engine.js';
import type { Runnable } from '../executor.js';
import { sourceOf } from '../statements/source.js';
import { rowReader } from './rows.js';

/** A record of `neo4j-driver`, 5 or 6. */
export interface DriverRecord {
  readonly keys: readonly PropertyKey[];
  get(index: number): unknown;
}

/**
 * The rows that an executor would give, from the records of a bare driver. It makes the same checks, and throws
 * `STORED_DATA_MISMATCH` or `MISSING_ENDPOINT`. Inside a transaction function, such an error undoes the write.
 *
 * @example
 * ```ts
 * import type { Session } from 'neo4j-driver';
 *
 * const names = match(node('p', Person)).return(({ p }) => ({ name: p.name }));
 * const readNames = async (session: Session) => decodeRows(names, (await session.run(names.toCypher())).records);
 * ```
 */
export function decodeRows<R>(query: Runnable<R>, records: readonly DriverRecord[]): R[] {
  const { columns, mapRow, checkCount } = sourceOf(query).description ?? {};
  if (!Array.isArray(records) || records.some((record) => typeof record?.get !== 'function'))
    refuse(records, 'decodeRows', "the driver's records, as in result.records");
  const read = rowReader({ columns, mapRow, temporals: undefined }, {});
  const rows = (records as readonly RawRow[]).map((record) => read(record) as R);
  checkCount?.(rows.length);
  return rows;
}
