import { expect, it } from 'vitest';
import { emptyDatabase } from '../model/database.js';
import { describeOnServers } from '../server/servers.js';
import { judgeGenerated } from './generated.js';
import { stageOn } from './judge.js';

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

  it('are seen to leak with no plugin', async () => {
    const { leak, same } = await judgeGenerated(db, 'no plugin', cypher25, 1);
    expect(leak).toBeGreaterThan(2 * same);
  });
});
