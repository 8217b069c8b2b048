import neo4j from 'neo4j-driver';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { fn, query } from 'cypherloom';
import { describeOnServers } from '../server/servers.js';
import { CYPHER_25, GRAPH } from './version-cases.js';
import { rowsOf } from '../print/rows.js';

function brief(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(brief);
  if (typeof value !== 'object' || !value) return value;
  if (neo4j.isPath(value)) return brief([value.start, ...value.segments.map(({ end }) => end)]);
  if (neo4j.isNode(value)) return brief(value.properties.k);
  return neo4j.isInt(value) ? value.toNumber() : String(value);
}

describeOnServers('the Neo4j dialects', ({ driver, cypher25 }) => {
  beforeAll(async () => {
    await rowsOf(
      driver,
      'CREATE VECTOR INDEX vectors FOR (n:V) ON n.v OPTIONS {indexConfig: {`vector.dimensions`: 2}}',
    );
    await rowsOf(driver, 'CALL db.awaitIndexes()');
  });

  beforeEach(() => rowsOf(driver, `MATCH (n) DETACH DELETE n WITH count(*) AS gone ${GRAPH}`));
  const answerTo = async (printed: Parameters<typeof rowsOf>[1]) =>
    (brief(await rowsOf(driver, printed)) as unknown[]).sort();

  it.each(CYPHER_25)('$feature runs in Cypher 25 alone, or translated', async ({ query, text, rows, translated }) => {
    const { parameters } = query.toCypher();
    if (cypher25) expect(await answerTo(query.toCypher())).toEqual(rows);
    else
      await expect(rowsOf(driver, { text, parameters })).rejects.toMatchObject({
        code: 'Neo.ClientError.Statement.SyntaxError',
      });
    if (translated) expect(await answerTo(query.toCypher({ dialect: 'cypher5' }))).toEqual(rows);
    if (cypher25 && text.includes('MERGE')) expect(await answerTo('MATCH (m:M) RETURN count(m)')).toEqual([[1]]);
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
