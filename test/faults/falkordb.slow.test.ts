import { connect } from 'cypherloom/falkordb';
import { describe, expect, it } from 'vitest';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { judge, Mark, SINGLE_CALLS } from './judge.js';
import { migrateUnderFaults } from './migrations.js';
import { redis } from './proxy.js';

const server = (await useFalkorDB('image'))!;

describe.skipIf(!server)('a connection to FalkorDB that is cut, or goes silent', () => {
  it.each([false, true])('never stores a write twice, and never denies one (a new connection: %s)', async (isCold) => {
    const url = server.graph();
    await using direct = connect(url);
    const open = (url: string, timeout: number) => connect(url, { timeout, maxConnectionPoolSize: 1 });
    await judge({ url, protocol: redis, direct, open, isCold }, SINGLE_CALLS);
  });

  it('denies no write for an abort at any moment', async () => {
    await using db = server.open();
    const results = await Promise.allSettled(
      Array.from({ length: 200 }, (_, part) =>
        db.run(Mark.create({ call: 'a', part }), { signal: AbortSignal.timeout(part) }),
      ),
    );
    const stored = new Set((await db.all(Mark.findMany())).map(({ part }) => part));
    const untrue = results.filter((result, part) =>
      result.status === 'fulfilled' ? !stored.has(part) : stored.has(part) && !result.reason.outcome,
    );
    expect(untrue).toEqual([]);
  });

  it('settles a migration from its history, and stops at a data step whose outcome nothing can tell', async () => {
    const runs = await migrateUnderFaults({
      protocol: redis,
      empty: server.graph,
      open: (url) => connect(url, { idempotent: true }),
      choose: (faults) =>
        faults.filter(
          ({ message, when, how }) =>
            /QUERY|CONSTRAINT/.test(message) && !/RO_/.test(message) && when === 'after' && how === 'cut',
        ),
    });
    const stopped = runs.filter(({ error }) => error);
    expect(stopped.map(({ error, steps }) => [error.code, error.outcome, steps])).toEqual([
      ['MIGRATION_FAILED', 'unknown', [1]],
      ['MIGRATION_FAILED', 'unknown', [1, 2]],
      ['MIGRATION_FAILED', 'unknown', [1, 2, 3]],
    ]);
    for (const run of runs.filter(({ error }) => !error))
      expect(run).toMatchObject({ steps: [1, 2, 3], states: ['applied', 'applied'] });
  });
});
