import { describe, expect, it } from 'vitest';
import { judgeGenerated } from '../plugins/generated.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { parse } from 'cypherloom/parse';
import { tenant, withPlugins } from 'cypherloom/plugins';

const server = (await useFalkorDB())!;

describe.skipIf(!server)('on FalkorDB', () => {
  it.each(['tenant', 'tenant with shared labels', 'softDelete', 'tenant and softDelete'] as const)(
    '%s keeps its promise or refuses',
    { timeout: 600_000 },
    async (regime) => {
      const { same, refused, changed, leak } = await judgeGenerated(() => server.open(), regime, false, 3);
      expect({ changed, leak }).toEqual({ changed: 0, leak: 0 });
      expect(same).toBeGreaterThan(2 * refused);
    },
  );

  it.each([
    ['MATCH ()-[r:R]->() DELETE r', { nodes: 2, links: 0, marked: 0 }],
    ['MERGE (n:N {id: 1}) ON MATCH SET n.seen = true', { nodes: 2, links: 1, marked: 1 }],
    ['FOREACH (id IN [1, 3] | MERGE (:N {id: id}) MERGE (:M {id: id}))', { nodes: 5, links: 1, marked: 0 }],
  ])('runs %s beside shared labels', async (text, expected) => {
    const db = server.open();
    await db.run({ text: 'CREATE INDEX FOR (n:N) ON (n.id)' });
    await db.run({ text: "CREATE (:N {id: 1, org: 'a'})-[:R]->(:N {id: 2, org: 'a'})" });
    await withPlugins(db, tenant({ property: 'org', value: 'a', shared: 'Common' })).run(parse(text));
    const totals =
      'MATCH (n) OPTIONAL MATCH (n)-[r]->() RETURN count(n) AS nodes, count(r) AS links, count(n.seen) AS marked';
    expect(await db.one({ text: totals })).toEqual(expected);
    await db.close();
  });

  it('the judge sees leaks with no plugin', async () => {
    const { leak, same } = await judgeGenerated(() => server.open(), 'no plugin', false, 1);
    expect(leak).toBeGreaterThan(same);
  });
});
