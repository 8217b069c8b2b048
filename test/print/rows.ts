import neo4j from 'neo4j-driver';
import type { Driver } from 'neo4j-driver';
import type { CypherText } from 'cypherloom';

function plain(value: unknown): unknown {
  if (neo4j.isInt(value)) return value.toNumber();
  return Array.isArray(value) ? value.map(plain) : value;
}

/** Runs the text in auto-commit. Each row is the list of its values, with integers as numbers. */
export async function rowsOf(driver: Driver, statement: CypherText | string): Promise<unknown[][]> {
  const session = driver.session();
  try {
    const { records } = await session.run(statement);
    return records.map((record) => [...record.values()].map(plain));
  } finally {
    await session.close();
  }
}
