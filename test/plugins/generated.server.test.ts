import { connect } from 'cypherloom/neo4j';
import { expect, it } from 'vitest';
import { describeOnServers } from '../server/servers.js';
import { judgeGenerated } from './generated.js';

describeOnServers('generated queries and model calls', ({ driver, cypher25, turn }) => {
  const db = connect(driver);

  const others = ['tenant with shared labels', 'softDelete', 'tenant and softDelete'] as const;

  it.each(['tenant' as const, ...others.filter((_, at) => (at + 1) % turn.of === turn.at)])(
    'keep the three rules under %s',
    { timeout: 600_000 },
    async (regime) => {
      const counts = await judgeGenerated(db, regime, cypher25, regime === 'tenant' ? 2 : 1);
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
