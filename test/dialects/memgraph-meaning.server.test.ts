import { beforeAll, expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { CASES, GRAPH } from './memgraph-cases.js';
import { rowsOf } from '../print/rows.js';

// Most translations are also Cypher 5, so Neo4j can show that they mean what the original does.
describeOnOneServer('translations for Memgraph keep the meaning', 'oldest', ({ driver }) => {
  beforeAll(() => rowsOf(driver, GRAPH));

  it.each(CASES.filter((each) => !each.memgraphOnly))('$name', async ({ query, rows, native }) => {
    expect(await rowsOf(driver, query.toCypher({ dialect: 'cypher5' }))).toEqual(rows);
    if (native) return;
    const { text, parameters } = query.toCypher({ dialect: 'memgraph' });
    expect(await rowsOf(driver, { text: `CYPHER 5 ${text}`, parameters })).toEqual(rows);
  });
});
