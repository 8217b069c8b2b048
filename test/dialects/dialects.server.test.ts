import { beforeAll, expect, it } from 'vitest';
import { fn, query } from 'cypherloom';
import { describeOnServers } from '../server/servers.js';
import { CYPHER_25 } from './version-cases.js';
import { rowsOf } from '../print/rows.js';

describeOnServers('the Neo4j dialects', ({ driver, cypher25 }) => {
  beforeAll(async () => {
    await rowsOf(
      driver,
      'CREATE VECTOR INDEX vectors FOR (n:V) ON n.v OPTIONS {indexConfig: {`vector.dimensions`: 2}}',
    );
    await rowsOf(driver, 'CALL db.awaitIndexes()');
  });

  it.each(CYPHER_25)('$feature runs in Cypher 25 alone, or translated', async ({ query, text, translated }) => {
    const { parameters } = query.toCypher();
    if (cypher25) await rowsOf(driver, query.toCypher());
    else
      await expect(rowsOf(driver, { text, parameters })).rejects.toMatchObject({
        code: 'Neo.ClientError.Statement.SyntaxError',
      });
    if (translated) await rowsOf(driver, query.toCypher({ dialect: 'cypher5' }));
  });

  it('marks as Cypher 25 exactly the functions that Cypher 5 lacks', async () => {
    const namesIn = async (version: number) =>
      (
        await rowsOf(driver, `CYPHER ${version} SHOW BUILT IN FUNCTIONS YIELD name RETURN DISTINCT name`)
      ).flat() as string[];
    const old = await namesIn(5);
    const all = cypher25 ? await namesIn(25) : old;
    const marked = (name: string) =>
      query()
        .return({ x: fn(name) })
        .toCypher({ check: false })
        .text.startsWith('CYPHER 25');
    expect(all.length).toBeGreaterThan(100);
    expect(all.filter(marked)).toEqual(all.filter((name) => !old.includes(name)));
  });
});
