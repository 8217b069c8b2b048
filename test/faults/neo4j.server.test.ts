import { setTimeout as sleep } from 'node:timers/promises';
import { compose, create, defineNode, defineRelationship, node, t, transform, type Executor } from 'cypherloom';
import { connect, type ConnectOptions, type QueryEvent, type Runnable } from 'cypherloom/neo4j';
import { definePlugin, tenant } from 'cypherloom/plugins';
import { createConstraint, createIndex } from 'cypherloom/schema';
import lowestDriver from 'neo4j-driver-5.0';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { closing, countNodes, drain, DRIVERS, failure, open, text } from '../execute/fixtures.js';
import { describeOnOneServer } from '../server/servers.js';
import { judge, Mark, SINGLE_CALLS, TRANSACTIONS, type Subject } from './judge.js';
import { bolt, startFaultyProxy, type Fault } from './proxy.js';

const CALLS = { ...SINGLE_CALLS, ...TRANSACTIONS };
const LOST_REPLY: Fault = { message: 'COMMIT', occurrence: 1, when: 'after', how: 'cut' };
const UNKNOWN = { outcome: 'unknown', message: expect.stringContaining('read it back') };

describeOnOneServer('a connection that is cut, or goes silent', 'newest', (server) => {
  beforeEach(() => server.wipe());
  const subject = (changes: Partial<Subject> = {}): Subject => ({
    url: server.urlWithCredentials,
    protocol: bolt,
    direct: open(server),
    open: (url, timeout) => connect(url, { timeout, maxConnectionPoolSize: 1, connectionAcquisitionTimeout: 9000 }),
    ...changes,
  });
  const driverAt = (neo4j: (typeof DRIVERS)[6], url: string) =>
    closing(
      neo4j.driver(url.replace(/\/\/.*@/, '//'), neo4j.auth.basic(server.user, server.password), {
        maxConnectionPoolSize: 1,
        connectionAcquisitionTimeout: 9000,
      }),
    );

  it('never stores a write twice, and never denies one', () => judge(subject(), CALLS));

  it('holds while the first connection is made', () =>
    judge(subject({ isCold: true }), { create: SINGLE_CALLS.create!, begin: TRANSACTIONS.begin! }));

  it.each([
    ['5', DRIVERS[5]],
    ['5.0', lowestDriver as unknown as (typeof DRIVERS)[6]],
  ])("holds on the user's driver %s", (_, neo4j) =>
    judge(subject({ open: (url, timeout) => connect(driverAt(neo4j, url), { timeout }) }), CALLS, 60),
  );

  it("holds on the user's session", () =>
    judge(subject({ open: (url, timeout) => connect(driverAt(DRIVERS[6], url).session(), { timeout }) }), CALLS, 60));

  /** An executor whose next call meets the fault. */
  async function struck(fault: Fault, options?: ConnectOptions): Promise<Executor> {
    const proxy = await startFaultyProxy(server.urlWithCredentials, bolt);
    onTestFinished(() => proxy[Symbol.dispose]());
    proxy.set(fault);
    return closing(connect(proxy.url, options));
  }

  const Account = defineNode('Account', { id: t.integer().key(), balance: t.integer(), owner: t.string().optional() });
  const Pays = defineRelationship('PAYS', { from: Account, to: Account });
  const Hooked = defineNode(
    'Hooked',
    { id: t.integer().key() },
    { hooks: { afterWrite: (q) => q.create(node('l', 'Log')) } },
  );
  const one = { id: 1, balance: 5 };
  const pair = { from: { id: 1 }, to: { id: 1 } };
  const withLog = definePlugin({
    name: 'log',
    visit: (part) =>
      part.kind === 'Query'
        ? { ...part, clauses: [...create(node('l', 'Log')).ast.clauses, ...part.clauses] }
        : undefined,
  });

  it.each<[string, Runnable, ConnectOptions?]>([
    ['a read', Account.count()],
    ['a read as text', text('MATCH (a) RETURN a')],
    ['a write that changed nothing', Account.deleteMany({ where: { id: 9 } })],
    ['an upsert', Account.upsert({ id: 2, balance: 0 })],
    ['an upsert under tenant', Account.upsert(one), { plugins: [tenant({ property: 'org', value: 'a' })] }],
    ['an update by key', Account.update({ id: 1 }, { balance: 6 })],
    ["a relationship's upsert", Pays.upsert(pair)],
    ['an index IF NOT EXISTS', createIndex({ node: 'Account', properties: ['owner'], ifNotExists: true })],
    ['what the caller vouches for', text('MERGE (:Once)'), { idempotent: true }],
  ])('sends %s again after a lost commit, and logs both attempts', async (_, query, options) => {
    await open(server).run(Account.create(one));
    const events: QueryEvent[] = [];
    const db = await struck(LOST_REPLY, { ...options, onQuery: (event) => events.push(event) });
    await db.run(query, { metadata: { job: 'a' } });
    expect(events.map(({ attempt, error, metadata }) => [attempt, error?.code, metadata])).toEqual([
      [1, 'CONNECTION_FAILED', { job: 'a' }],
      [2, undefined, { job: 'a' }],
    ]);
  });

  it.each<[string, Runnable, ConnectOptions?]>([
    ['an increment', Account.update({ id: 1 }, (a) => ({ balance: a.balance.plus(1) }))],
    ['a claim', Account.updateMany({ where: { id: 1, owner: null } }, { owner: 'Ann' })],
    ['a versioned update', Account.update(one, { balance: 6 })],
    ['a change of key', Account.update({ id: 1 }, { id: 2 })],
    ['a delete', Account.delete({ id: 1 })],
    ['an upsert with a hook', Hooked.upsert({ id: 1 })],
    ['an upsert after a write of the caller', compose(create(node('l', 'Log')), Account.upsert(one))],
    [
      'an upsert that was transformed',
      transform(Account.upsert(one), (n) => (n.kind === 'Label' ? { ...n, name: 'B' } : n)),
    ],
    ['an upsert under a plugin that adds a write', Account.upsert(one), { plugins: [withLog] }],
    ['an upsert with a new end', Pays.upsert({ from: { id: 1 }, to: Account.new({ id: 2, balance: 0 }) })],
    ['an index', createIndex({ node: 'Account', properties: ['owner'] })],
  ])('does not send %s again', async (_, query, options) => {
    await open(server).run(Account.create(one));
    const events: QueryEvent[] = [];
    const db = await struck(LOST_REPLY, { ...options, onQuery: (event) => events.push(event) });
    expect(await failure(db.all(query))).toMatchObject({ code: 'CONNECTION_FAILED', ...UNKNOWN });
    expect(events).toMatchObject([{ attempt: 1, error: { outcome: 'unknown' } }]);
  });

  it('lets no second attempt deny the first', async () => {
    await open(server).run(createConstraint({ type: 'unique', node: 'Account', properties: ['id'] }));
    const clash = (await struck(LOST_REPLY)).run(Account.create(one), { idempotent: true });
    expect(await failure(clash)).toMatchObject({ code: 'CONSTRAINT_VIOLATION', ...UNKNOWN });
    const stale = (await struck(LOST_REPLY)).one(Account.update(one, { balance: 0 }), { idempotent: true });
    expect(await failure(stale)).toMatchObject({ code: 'NO_ROWS', ...UNKNOWN });
    const refusal = new Error('It is spent.');
    const spend = async (tx: Executor) => {
      if (!(await tx.first(Account.delete({ id: 1 })))) throw refusal;
    };
    const spent = (await struck(LOST_REPLY)).transaction(spend, { idempotent: true });
    expect(await failure(spent)).toMatchObject({ cause: refusal, ...UNKNOWN });
  });

  it('does not run a transaction again for the unknown outcome of a call beside it', async () => {
    const beside = await struck(LOST_REPLY);
    expect(await failure(open(server).transaction(() => beside.run(Account.create(one))))).toMatchObject(UNKNOWN);
    expect(await countNodes(open(server), 'Account')).toBe(1);
  });

  it('runs a transaction again whose connection was lost before its commit', async () => {
    using proxy = await startFaultyProxy(server.urlWithCredentials, bolt);
    const attempts: number[] = [];
    const db = closing(connect(proxy.url, { onQuery: ({ attempt }) => attempts.push(attempt) }));
    await db.transaction(async (tx) => {
      await tx.run(Account.create(one));
      if (attempts.length > 1) return;
      proxy.cut();
      await sleep(100);
    });
    expect([attempts, await countNodes(open(server), 'Account')]).toEqual([[1, 2], 1]);
  });

  it('says that the outcome is unknown only where something was, or may be, stored', async () => {
    const db = open(server);
    const outcomeOf = async (call: Promise<unknown>) => {
      const { code, outcome } = await failure(call);
      return [code, outcome];
    };
    const batches = (body: string) => text(`UNWIND [1, 0] AS n CALL (n) { ${body} } IN TRANSACTIONS OF 1 ROW`);
    const alone = { autoCommit: true };
    expect([
      await outcomeOf(db.one(text('CREATE (:A)'), alone)),
      await outcomeOf(db.one(text('CREATE (:A)'))),
      await outcomeOf(db.one(text('MATCH (n:None) SET n.a = 1 RETURN n'), alone)),
      await outcomeOf(db.run(text('UNWIND [1, 0] AS n CREATE (:A {n: 1 / n})'), alone)),
      await outcomeOf(db.run(batches('CREATE (:A {n: 1 / n})'))),
      await outcomeOf(drain(db.stream(batches('CREATE (:A {n: 1 / n})')))),
      await outcomeOf(db.run(batches('CREATE (:A'))),
      await outcomeOf(db.run(text('CREATE (a:A)-[:R]->() WITH a DELETE a'))),
    ]).toEqual([
      ['NO_ROWS', 'unknown'],
      ['NO_ROWS', undefined],
      ['NO_ROWS', undefined],
      ['DATABASE_ERROR', undefined],
      ['DATABASE_ERROR', 'unknown'],
      ['DATABASE_ERROR', 'unknown'],
      ['SYNTAX_ERROR', undefined],
      ['CONSTRAINT_VIOLATION', undefined],
    ]);
    expect(await countNodes(db, 'A')).toBe(3);
  });

  it('ends a silent commit for a signal', async () => {
    const db = await struck({ ...LOST_REPLY, how: 'stall' });
    const aborter = new AbortController();
    const call = failure(db.run(Account.create(one), { signal: aborter.signal }));
    while ((await countNodes(open(server), 'Account')) === 0);
    aborter.abort();
    expect(await call).toMatchObject({ code: 'ABORTED', ...UNKNOWN });
  });

  it.each([false, true])('denies no write for an abort at any moment, with autoCommit %s', async (autoCommit) => {
    const db = open(server);
    const allowed: number[] = [];
    const promised: number[] = [];
    for (let part = 0; part < 120; part++) {
      const options = { autoCommit, signal: AbortSignal.timeout(part % 20) };
      const error = await db
        .run(Mark.create({ call: 'a', part }), options)
        .then(() => void promised.push(part), Object);
      if (!error || error.outcome) allowed.push(part);
    }
    const stored = (await db.all(Mark.findMany())).map(({ part }) => part);
    expect(stored).toEqual(expect.arrayContaining(promised));
    expect(allowed).toEqual(expect.arrayContaining(stored));
  });
});
