import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { beforeEach, describe, expect, it } from 'vitest';
import { connect, type Executor, type Runnable } from 'cypherloom/neo4j';
import { describeOnOneServer } from '../server/servers.js';
import { bareDriver, countNodes, drain, failure, MAJORS, open, text } from './fixtures.js';

const upTo = (last: number): Runnable<{ n: number }> =>
  text('UNWIND range(1, $last) AS n RETURN n, "row " + n AS name', { last: BigInt(last) });

function liveMegabytes(): number {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

describeOnOneServer('streams', 'newest', (server) => {
  beforeEach(() => server.wipe());

  it('holds memory flat over 1,000,000 rows to a slow consumer', { timeout: 600_000 }, async ({ annotate }) => {
    const samples: number[] = [];
    let sum = 0;
    for await (const { n } of open(server).stream(upTo(1_000_000))) {
      sum += n;
      if (n % 100_000 !== 1) continue;
      // Without back-pressure, tens of thousands of rows would arrive in each pause.
      await sleep(n === 1 ? 3000 : 300);
      samples.push(liveMegabytes());
    }
    samples.push(liveMegabytes());
    expect(sum).toBe(500_000_500_000);
    const spread = Math.max(...samples) - Math.min(...samples);
    await annotate(`Live memory varied by ${spread.toFixed(1)} MB`);
    expect(spread).toBeLessThan(10);
  });

  describe.each(MAJORS)('on a pool of one, with driver %i', (major) => {
    const connected = () =>
      connect(bareDriver(server, major, { maxConnectionPoolSize: 1, connectionAcquisitionTimeout: 20_000 }));
    /** The pause lets back-pressure stop the fetching first. */
    const leave = async (db: Executor, how: () => void = () => {}) => {
      for await (const { n } of db.stream(upTo(1_000_000))) {
        if (n < 3) continue;
        await sleep(100);
        return how();
      }
    };

    it('frees the connection when the loop is left early or throws', async () => {
      const db = connected();
      await leave(db);
      const thrown = new Error('mine');
      await expect(
        leave(db, () => {
          throw thrown;
        }),
      ).rejects.toBe(thrown);
      expect(await drain(db.stream(upTo(2500)))).toHaveLength(2500);
    });

    it('frees the connection on an abort, though nobody asks for the next row', async () => {
      const db = connected();
      const controller = new AbortController();
      const rows = db.stream(upTo(1_000_000), { signal: controller.signal });
      await rows.next();
      controller.abort();
      expect(await db.all(upTo(2))).toHaveLength(2);
      expect((await failure(rows.next())).code).toBe('ABORTED');
    });

    it('takes no connection before the first row is asked for', async () => {
      const db = connected();
      db.stream(upTo(5000));
      expect(await db.all(upTo(2))).toHaveLength(2);
    });

    it('lets a transaction write inside the loop, leave it, or end with it open', async () => {
      const db = connected();
      await db.transaction(async (tx) => {
        for await (const { n } of tx.stream(upTo(3000))) if (n % 1000 === 0) await tx.run(text('CREATE (:Item)'));
        await leave(tx);
        await tx.stream(upTo(1_000_000)).next();
        await sleep(100);
      });
      expect(await countNodes(db, 'Item')).toBe(3);
    });

    it('commits a write only after its last row', async () => {
      const db = connected();
      const write = text('UNWIND range(1, 5) AS n CREATE (:Item) RETURN n');
      for await (const { n } of db.stream(write)) if (n === 4) break;
      expect(await countNodes(db, 'Item')).toBe(0);
      await drain(db.stream(write));
      expect(await countNodes(db, 'Item')).toBe(5);
    });
  });

  it('says why when an open stream has taken the only connection', async () => {
    const db = open(server, {
      maxConnectionPoolSize: 1,
      connectionAcquisitionTimeout: 3000,
      connectionTimeout: 3000,
      maxTransactionRetryTime: 0,
    });
    await db.stream(upTo(5000)).next();
    expect(await failure(db.all(upTo(1)))).toMatchObject({
      code: 'CONNECTION_FAILED',
      message: expect.stringContaining('End open streams'),
    });
  });
});
