import { withPlugins } from 'cypherloom/plugins';
import { profile } from 'cypherloom/testing';
import { expect, it } from 'vitest';
import { emptyDatabase } from '../model/database.js';
import { describeOnServers } from '../server/servers.js';
import { judgeGenerated, READS, trialsOf } from './generated.js';
import { REGIMES, stageOn } from './judge.js';

describeOnServers('generated queries and model calls', (server) => {
  const { driver, cypher25, turn } = server;
  const { db } = emptyDatabase(server);

  const others = ['tenant with shared labels', 'softDelete', 'tenant and softDelete'] as const;

  it.each(['tenant' as const, ...others.filter((_, at) => (at + 1) % turn.of === turn.at)])(
    'keep the three rules under %s',
    { timeout: 600_000 },
    async (regime) => {
      const counts = await judgeGenerated(stageOn(driver, server), regime, cypher25, regime === 'tenant' ? 2 : 1);
      expect(counts).toEqual({
        same: expect.toSatisfy((same) => same > 40),
        refused: 0,
        changed: 0,
        leak: 0,
        unrunnable: [],
      });
    },
  );

  it('cost no more under tenant than a filter on each node would', async () => {
    const under = withPlugins(db, REGIMES.tenant.plugins());
    for (const { setup, queries } of trialsOf(7, 1).slice(0, READS.length)) {
      await server.wipe();
      await db.run(setup[0]!);
      await db.run({ text: "MATCH (n) SET n.org = 'acme'" });
      const [plain, filtered] = [await profile(db, queries[0]!), await profile(under, queries[0]!)];
      expect(filtered.rows).toBe(plain.rows);
      // One more read for each node that is met, of a path as well. A search that is no longer pruned costs far more.
      expect.soft(filtered.hits, String(queries[0])).toBeLessThanOrEqual(6 * plain.hits + 50);
    }
    await server.wipe();
  });

  it('are seen to leak with no plugin', async () => {
    const { leak, same } = await judgeGenerated(db, 'no plugin', cypher25, 1);
    expect(leak).toBeGreaterThan(2 * same);
  });
});
