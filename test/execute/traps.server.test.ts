import { randomUUID } from 'node:crypto';
import { networkInterfaces } from 'node:os';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { create, defineNode, match, node, param, query, t, unwind } from 'cypherloom';
import { connect, type Executor } from 'cypherloom/neo4j';
import { describeOnServers } from '../server/servers.js';
import { bareDriver, closing, countNodes, drain, DRIVERS, failure, MAJORS, open, text } from './fixtures.js';
import { startProxy } from '../engines/proxy.js';

const hasIpv6 = Object.values(networkInterfaces()).some((list) => list?.some(({ address }) => address === '::1'));
const fifty = Array.from({ length: 50 }, (_, n) => n);
const add = (n: number) => create(node('x', 'Item', { n })).return(({ x }) => ({ n: x.prop('n') }));

describeOnServers('traps of running', (server) => {
  beforeEach(() => server.wipe());

  it('R1: fifty calls at once succeed, on an executor, on a session and inside a transaction', async () => {
    const db = open(server);
    const burst = (on: Executor) => Promise.all(fifty.map((n) => on.one(add(n))));
    const expected = fifty.map((n) => ({ n }));
    expect(await burst(db)).toEqual(expected);
    expect(await db.transaction(burst)).toEqual(expected);
    expect(await burst(connect(closing(server.driver.session())))).toEqual(expected);
    expect(await countNodes(db, 'Item')).toBe(150);
  });

  it('R2: a database in the URL or the options is honoured by every call', async () => {
    const one = text('RETURN 1 AS n');
    const calls = (db: Executor, options = {}) => [
      () => db.all(one, options),
      () => db.first(one, options),
      () => db.one(one, options),
      () => db.run(one, options),
      () => db.run(one, { ...options, autoCommit: true }),
      () => drain(db.stream(one, options)),
      () => db.transaction((tx) => tx.all(one), options),
      () => db.begin(options).then((tx) => tx.all(one).finally(() => tx.close())),
    ];
    const byUrl = closing(connect(`${server.urlWithCredentials}/absent`));
    const routed = closing(connect(`${server.urlWithCredentials.replace(/^bolt/, 'neo4j')}/absent`));
    const byOption = connect(server.driver, { database: 'absent' });
    for (const call of [
      ...calls(byUrl),
      ...calls(routed),
      ...calls(byOption),
      ...calls(open(server), { database: 'absent' }),
    ]) {
      expect((await failure(call())).serverCode).toBe('Neo.ClientError.Database.DatabaseNotFound');
    }
    for (const call of calls(byUrl, { database: 'neo4j' })) await call();

    // Only the system database refuses to match nodes.
    const system = closing(connect(`${server.urlWithCredentials}/system`));
    expect(await system.all(text('SHOW DEFAULT DATABASE YIELD name'))).toEqual([{ name: 'neo4j' }]);
    expect((await failure(drain(system.stream(match(node('n')).return('n'))))).message).toMatch(/system database/);
  });

  it('R3: a small integer is a number at any depth, and a large one is exact', async () => {
    const row = await open(server).one(text('RETURN {a: [7]} AS small, 9007199254740993 AS large'));
    expect(row).toStrictEqual({ small: { a: [7] }, large: 9007199254740993n });
  });

  it('R4: a date that is read and written back keeps its day, west of UTC', async () => {
    vi.stubEnv('TZ', 'Pacific/Marquesas');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(new Date(0).getTimezoneOffset()).toBe(570);
    const db = open(server);
    const Day = defineNode('Day', { id: t.integer().key(), on: t.date() });
    await db.run(text("CREATE (:Day {id: 1, on: date('2026-03-01')})"));
    const { on } = await db.one(Day.find({ id: 1 }));
    await db.run(Day.create({ id: 2, on }));
    const plain = await db.one(text('MATCH (d:Day {id: 1}) RETURN d.on AS on'));
    await db.run(text('CREATE (:Day {id: 3, on: date($on)})', plain));
    const driver = await db.one(text('MATCH (d:Day {id: 1}) RETURN d.on AS on'), { temporals: 'driver' });
    await db.run(create(node('d', 'Day', { id: 4, on: param(driver.on) })));
    expect([on, plain.on]).toEqual(['2026-03-01', '2026-03-01']);
    expect(await db.one(text("MATCH (d:Day) WHERE d.on = date('2026-03-01') RETURN count(d) AS n"))).toEqual({ n: 4 });
  });

  it.each(MAJORS)('R5: values made by another copy of the driver are recognised by driver %i', async (major) => {
    const { int, types } = DRIVERS[major === 5 ? 6 : 5];
    const values = {
      n: int('9007199254740993'),
      day: new types.Date(2026, 1, 5),
      at: new types.Point(int(7203), 1.5, 2.5),
    };
    const expected = { n: 9007199254740993n, day: '2026-01-05', at: { srid: 7203, x: 1.5, y: 2.5 } };
    const db = connect(bareDriver(server, major));
    expect(await db.one(query().return({ values: param(values) }))).toStrictEqual({ values: expected });
    expect(await db.one(text('RETURN $values AS values', { values }))).toStrictEqual({ values: expected });
  });

  it('R6: a callback that throws rolls back with the same error, and runs once', async () => {
    const db = open(server);
    for (const thrown of [new TypeError('mine'), 'text', undefined]) {
      const work = vi.fn(async (tx: Executor) => {
        await tx.run(add(1));
        throw thrown;
      });
      await expect(db.transaction(work)).rejects.toBe(thrown);
      expect(work).toHaveBeenCalledOnce();
    }
    expect(await countNodes(db, 'Item')).toBe(0);
  });

  it('R6: a transaction refuses every call after its end', async () => {
    const db = open(server);
    const [tx, rows] = await db.transaction(async (tx) => {
      const rows = tx.stream(text('UNWIND range(1, 5000) AS n RETURN n'));
      await rows.next();
      return [tx, rows] as const;
    });
    for (const call of [tx.run(add(1)), drain(tx.stream(add(1))), drain(rows), tx.transaction(() => 1), tx.begin()].map(
      failure,
    )) {
      expect((await call).code).toBe('TRANSACTION_CLOSED');
    }
    expect(await countNodes(db, 'Item')).toBe(0);
  });

  it('R6: a failed statement that is caught, or never awaited, still fails the transaction', async () => {
    const db = open(server);
    const bad = text('RETURN 1 / 0');
    const works: ((tx: Executor) => unknown)[] = [
      (tx) => tx.run(bad).catch(() => {}),
      (tx) => void tx.run(bad).catch(() => {}),
      (tx) => drain(tx.stream(bad)).catch(() => {}),
      (tx) => tx.run(bad).catch(() => tx.run(add(2))),
    ];
    for (const work of works) {
      const error = await failure(db.transaction((tx) => tx.run(add(1)).then(() => work(tx))));
      expect(error).toMatchObject({
        code: 'TRANSACTION_FAILED',
        cause: { serverCode: 'Neo.ClientError.Statement.ArithmeticError' },
      });
      const tx = await db.begin();
      await tx.run(add(1));
      await Promise.resolve(work(tx)).catch(() => {});
      expect((await failure(tx.commit())).code).toBe('TRANSACTION_FAILED');
    }
    expect(await countNodes(db, 'Item')).toBe(0);
  });

  it('R7: first and run finish a write of many rows, and one rolls it back', async () => {
    const db = open(server, { fetchSize: 10 });
    const many = unwind(fifty, 'n')
      .create(({ n }) => node('x', 'Item', { n }))
      .return('n');
    expect((await failure(db.one(many))).code).toBe('TOO_MANY_ROWS');
    expect(await countNodes(db, 'Item')).toBe(0);
    expect(await db.first(many)).toEqual({ n: 0 });
    expect(await countNodes(db, 'Item')).toBe(50);
    expect((await db.run(many)).counters.nodesCreated).toBe(50);
    expect(await db.transaction((tx) => tx.first(many.toCypher()))).toEqual({ n: 0 });
    expect(await countNodes(db, 'Item')).toBe(150);
  });

  it('R8: a password that holds @, :, / or % connects, escaped or not', async () => {
    const [user, password] = [`user_${randomUUID().slice(0, 8)}`, 'p@ss:w/rd%?#%zz 名'];
    await server.driver.executeQuery('CREATE USER $user SET PASSWORD $password CHANGE NOT REQUIRED', {
      user,
      password,
    });
    onTestFinished(async () => void (await server.driver.executeQuery('DROP USER $user', { user })));
    for (const written of [encodeURIComponent(password), password]) {
      const db = closing(connect(server.url.replace('://', () => `://${user}:${written}@`)));
      expect(await db.one(text('SHOW CURRENT USER YIELD user'))).toEqual({ user });
    }
  });

  it.skipIf(!hasIpv6)('R8: an IPv6 host connects', async () => {
    const { port } = await startProxy(server, { host: '::1' });
    const db = closing(connect(`bolt://[::1]:${port}/neo4j`, { user: server.user, password: server.password }));
    expect(await db.one(text('RETURN 1 AS n'))).toEqual({ n: 1 });
  });

  it('R8: an unknown scheme gets an error that lists the schemes', () => {
    expect(() => connect(server.url.replace(/^\w+/, 'http'))).toThrow(
      /neo4j:\/\/, bolt:\/\/ or memgraph:\/\/.*\+s, \+ssl or \+ssc/,
    );
  });

  it("R9: close leaves the user's driver, session and transaction open", async () => {
    const driver = bareDriver(server, 6);
    const session = closing(driver.session());
    for (const target of [driver, session]) {
      const db = connect(target);
      await db.run(add(1));
      await db.close();
    }
    const tx = await session.beginTransaction();
    const db = connect(tx);
    await db.run(add(1));
    await db.close();
    await tx.commit();
    expect((await driver.executeQuery('MATCH (x:Item) RETURN x')).records).toHaveLength(3);
  });

  it('R10: a stream that fails after its first rows throws, and delivers no row twice', async () => {
    const proxy = await startProxy(server);
    const db = closing(connect(`bolt://127.0.0.1:${proxy.port}`, { user: server.user, password: server.password }));
    const cases = [
      { query: 'UNWIND range(1, 9000) AS n RETURN n, 1 / (5000 - n) AS x', code: 'DATABASE_ERROR', cut: false },
      // The driver would retry a lost connection.
      { query: 'UNWIND range(1, 9000) AS n RETURN n', code: 'CONNECTION_FAILED', cut: true },
    ];
    for (const { query, code, cut } of cases) {
      const seen: number[] = [];
      const read = async () => {
        for await (const { n } of db.stream<{ n: number }>({ text: query }))
          if (seen.push(n) === 1500 && cut) proxy.cut();
      };
      expect(await failure(read())).toMatchObject({ code, query });
      expect(seen.length).toBeGreaterThanOrEqual(1500);
      expect(seen).toEqual(seen.map((_, index) => index + 1));
    }
  });
});
