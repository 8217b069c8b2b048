import { DESCRIBE, type Statement } from '../builder/query/statement.js';
import type { Executor } from '../execute/executor.js';

const AS_IT_IS = { codec: { encode: (value: unknown) => value, decode: (stored: unknown) => stored } };

/**
 * The list in the column `values` of each row, in the driver's own form. A plain row could not be sent back: it does not
 * tell 1 from 1.0, nor a date from a string.
 */
export async function rawValues(
  db: Executor,
  text: string,
  parameters: Record<string, unknown> = {},
): Promise<unknown[][]> {
  const statement: Statement<{ values: unknown[] }> = {
    toCypher: () => ({ text, parameters }),
    [DESCRIBE]: () => ({ columns: new Map([['values', AS_IT_IS]]) }),
  };
  return (await db.all(statement)).map((row) => row.values);
}
