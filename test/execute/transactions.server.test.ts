import { setTimeout as sleep } from 'node:timers/promises';
import { beforeEach, expect, it, vi } from 'vitest';
import { create, node, unwind } from 'cypherloom';
import { connect, type Executor } from 'cypherloom/neo4j';
import { describeOnOneServer } from '../server/servers.js';
import { bareDriver, closing, countNodes, drain, ENDLESS, failure, MAJORS, open, text } from './fixtures.js';
import { startProxy } from '../engines/proxy.js';

const add = create(node('x', 'Item'));
const lock = (id: number) => text('MATCH (l:Lock {id: $id}) SET l.taken = true', { id: BigInt(id) });
const isDeadlock = (message = '') => /deadlock|can't acquire/i.test(message);

/** Resolves for every caller once two have called. */
function meeting(): () => Promise<void> {
  let arrived = 0;
  let release: () => void;
  const met = new Promise<void>((resolve) => (release = resolve));
  return () => (++arrived === 2 && release(), met);
}

describeOnOneServer('transactions', 'oldest', (server) => {
  beforeEach(() => server.wipe());

  it('ends on exactly 200 when 200 increment one counter through deadlocks', async () => {
    let deadlocks = 0;
    const db = open(server, {
      maxTransactionRetryTime: 100_000,
      onQuery: ({ error }) => (deadlocks += Number(isDeadlock(error?.message))),
    });
    await db.run(text('CREATE (:Counter {n: 0}) FOREACH (id IN range(0, 199) | CREATE (:Lock {id: id}))'));
    // Each pair takes its two locks in opposite orders, and both hold the first before either asks for the second.
    const meetings = Array.from({ length: 100 }, meeting);
    const increment = (id: number) =>
      db.transaction(async (tx) => {
        await tx.run(lock(id));
        await meetings[id >> 1]!();
        await tx.run(lock(id ^ 1));
        const { n } = await tx.one<{ n: number }>(text('MATCH (c:Counter) SET c.locked = true RETURN c.n AS n'));
        await tx.run(text('MATCH (c:Counter) SET c.n = $n', { n: BigInt(n + 1) }));
      });
    await Promise.all(Array.from({ length: 200 }, (_, id) => increment(id)));
    expect(await db.one(text('MATCH (c:Counter) RETURN c.n AS n'))).toEqual({ n: 200 });
    expect(deadlocks).toBeGreaterThanOrEqual(100);
  });

  it.each(MAJORS)(
    "keeps the retries of driver %i's own executeWrite, and of a callback that swallows a deadlock",
    async (major) => {
      const driver = bareDriver(server, major);
      await driver.executeQuery('CREATE (:Lock {id: 0}), (:Lock {id: 1})');
      const ways = [
        (work: (tx: Executor) => Promise<void>) => closing(driver.session()).executeWrite((tx) => work(connect(tx))),
        (work: (tx: Executor) => Promise<void>) => connect(driver).transaction((tx) => work(tx).catch(() => {})),
      ];
      for (const inTransaction of ways) {
        const meet = meeting();
        const work = vi.fn(async (tx: Executor, id: number) => {
          await tx.run(lock(id));
          await meet();
          await tx.run(lock(id ^ 1));
          await tx.run(add);
        });
        await Promise.all([0, 1].map((id) => inTransaction((tx) => work(tx, id))));
        expect(work.mock.calls.length).toBeGreaterThan(2);
      }
      expect(await countNodes(connect(driver), 'Item')).toBe(4);
    },
  );

  it("runs inside the user's transaction, which the user ends", async () => {
    const tx = await closing(server.driver.session()).beginTransaction();
    const db = connect(tx);
    await db.transaction((inner) => Promise.all([inner.run(add), inner.run(add)]));
    expect([await countNodes(db, 'Item'), await countNodes(open(server), 'Item')]).toEqual([2, 0]);
    await tx.rollback();
    expect((await failure(db.run(add))).code).toBe('TRANSACTION_CLOSED');
    expect(await countNodes(open(server), 'Item')).toBe(0);
  });

  it('fails the whole when an inner transaction that wrote is undone, and only then', async () => {
    const db = open(server);
    const undone = (tx: Executor, query: typeof add | ReturnType<typeof text>) =>
      tx.transaction((inner) => inner.run(query).then(() => Promise.reject(new Error('inner')))).catch(() => {});
    await db.transaction((tx) => undone(tx, text('RETURN 1')).then(() => tx.run(add)));
    expect((await failure(db.transaction((tx) => undone(tx, add)))).code).toBe('TRANSACTION_FAILED');
    const rolledBack = async (tx: Executor) => {
      const inner = await tx.begin();
      await inner.run(add);
      await inner.rollback();
    };
    expect((await failure(db.transaction(rolledBack))).code).toBe('TRANSACTION_FAILED');
    expect(await countNodes(db, 'Item')).toBe(1);
  });

  it('works with await using', async () => {
    let closed: Executor;
    {
      await using db = connect(server.urlWithCredentials, { maxConnectionPoolSize: 1 });
      closed = db;
      for (const commit of [true, false]) {
        await using tx = await db.begin();
        await tx.run(add);
        if (commit) await tx.commit();
      }
      expect(await countNodes(db, 'Item')).toBe(1);
    }
    expect((await failure(closed.run(add))).code).toBe('EXECUTOR_CLOSED');
  });

  it('lets running calls finish on close, and ends open streams and transactions', async () => {
    const db = open(server);
    const tx = await db.begin();
    await tx.run(add);
    const rows = db.stream(text('UNWIND range(1, 9000) AS n RETURN n'));
    await rows.next();
    const running = db.transaction((tx) => sleep(100).then(() => tx.run(add)));
    await db.close();
    expect((await running).counters.nodesCreated).toBe(1);
    expect([(await failure(tx.commit())).code, (await failure(drain(rows))).code]).toEqual([
      'EXECUTOR_CLOSED',
      'EXECUTOR_CLOSED',
    ]);
    expect(await countNodes(open(server), 'Item')).toBe(1);
  });

  it('runs IN TRANSACTIONS in auto-commit, built or as text, and refuses it inside a transaction', async () => {
    const db = open(server);
    const built = unwind([1, 2, 3], 'n')
      .call(['n'], (sub) => sub.create(node('x', 'Item')))
      .inTransactions({ rows: 2 })
      .return('n');
    for (const query of [built, built.toCypher()]) {
      await db.run(query);
      expect(await drain(db.stream(query))).toHaveLength(3);
      await db.transaction(async (tx) => {
        expect(await failure(tx.run(query))).toMatchObject({
          code: 'NEEDS_AUTO_COMMIT',
          message: expect.stringContaining('IN TRANSACTIONS'),
        });
      });
    }
    expect(await countNodes(db, 'Item')).toBe(12);
  });

  it('never retries IN TRANSACTIONS, even after a lost connection', async () => {
    const watcher = open(server);
    await watcher.run(text('CREATE (:Lock {id: 0}), (:Lock {id: 1})'));
    const holder = await watcher.begin();
    await holder.run(lock(1));
    const proxy = await startProxy(server);
    const db = closing(connect(`bolt://127.0.0.1:${proxy.port}`, { user: server.user, password: server.password }));
    const batch = 'MATCH (l:Lock {id: id}) SET l.taken = true CREATE (:Item {id: id})';
    const outcome = failure(db.run(text(`UNWIND [0, 1] AS id CALL (id) { ${batch} } IN TRANSACTIONS OF 1 ROW`)));
    await vi.waitFor(async () => expect(await countNodes(watcher, 'Item')).toBe(1), { timeout: 60_000 });
    proxy.cut();
    await holder.rollback();
    expect((await outcome).code).toBe('CONNECTION_FAILED');
    expect(await watcher.all(text('MATCH (x:Item {id: 0}) RETURN x'))).toHaveLength(1);
  });

  it('times out on the server, and inside a transaction', async () => {
    const db = open(server, { maxConnectionPoolSize: 1 });
    expect(await failure(db.all(ENDLESS, { timeout: 100 }))).toMatchObject({
      code: 'TIMEOUT',
      serverCode: expect.stringMatching(/TimedOut/),
    });
    const slow = db.transaction((tx) => tx.run(add).then(() => tx.all(ENDLESS, { timeout: 100 })));
    expect((await failure(slow)).code).toBe('TIMEOUT');
    expect(await countNodes(db, 'Item')).toBe(0);
  });

  it.each(MAJORS)('aborts a running query on the server, and frees the connection of driver %i', async (major) => {
    const db = connect(bareDriver(server, major, { maxConnectionPoolSize: 1 }));
    const watcher = open(server);
    const expectRunning = (n: number) =>
      vi.waitFor(
        async () =>
          expect(
            await watcher.one(
              text('SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery = $text RETURN count(*) AS n', {
                text: ENDLESS.text,
              }),
            ),
          ).toEqual({ n }),
        { timeout: 60_000 },
      );
    const calls = [
      (signal: AbortSignal) => db.all(ENDLESS, { signal }),
      (signal: AbortSignal) => db.all(ENDLESS, { signal, autoCommit: true }),
      (signal: AbortSignal) => drain(db.stream(ENDLESS, { signal })),
      (signal: AbortSignal) => db.transaction((tx) => tx.run(add).then(() => tx.all(ENDLESS)), { signal }),
      (signal: AbortSignal) => db.begin().then((tx) => tx.run(add).then(() => tx.all(ENDLESS, { signal }))),
    ];
    for (const call of calls) {
      const controller = new AbortController();
      const outcome = failure(call(controller.signal));
      await expectRunning(1);
      controller.abort('enough');
      expect(await outcome).toMatchObject({ code: 'ABORTED', cause: 'enough' });
      await expectRunning(0);
      expect(await countNodes(db, 'Item')).toBe(0);
    }
  });

  it('aborts a call that still waits for a connection, which then never runs', async () => {
    const db = open(server, { maxConnectionPoolSize: 1 });
    const holder = await db.begin();
    const signal = AbortSignal.timeout(50);
    const calls = [db.run(add, { signal }), db.run(add, { signal, autoCommit: true }), db.begin({ signal })];
    for (const error of await Promise.all(calls.map(failure))) expect(error.code).toBe('ABORTED');
    await holder.rollback();
    expect(await countNodes(db, 'Item')).toBe(0);
  });

  it('refuses, rather than hangs, when a call on a session would wait for itself', async () => {
    const db = connect(closing(server.driver.session()));
    expect((await failure(db.transaction(() => db.run(add)))).message).toContain('one session');
    await Promise.all([1, 2, 3].map(() => db.transaction((tx) => tx.run(add))));
    expect(await countNodes(db, 'Item')).toBe(3);
  });

  it('refuses an option that could not take effect', async () => {
    const session = connect(closing(server.driver.session()));
    expect((await failure(session.run(add, { database: 'system' }))).message).toContain('`database`');
    expect((await failure(open(server).transaction((tx) => tx.run(add, { database: 'system' })))).message).toContain(
      '`database`',
    );
    expect(await countNodes(session, 'Item')).toBe(0);
  });
});
