import { describe, expect, it } from 'vitest';
import { judgeGenerated } from '../plugins/generated.js';
import { useFalkorDB } from '../server/falkordb-suite.js';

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

  it('the judge sees leaks with no plugin', async () => {
    const { leak, same } = await judgeGenerated(() => server.open(), 'no plugin', false, 1);
    expect(leak).toBeGreaterThan(same);
  });
});
