import { inspect } from 'node:util';
import type { SessionConfig } from 'neo4j-driver';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { create, cypher, match, node, param, query, unwind } from 'cypherloom';
import { connect, type ConnectOptions, type QueryEvent } from 'cypherloom/neo4j';
import { READING_PROCEDURES } from '../../src/ast/access.js';
import { describeOnOneServer } from '../server/servers.js';
import { bareDriver, closing, countNodes, drain, failure, MAJORS, open, text } from '../execute/fixtures.js';
import { startProxy } from './proxy.js';

const add = create(node('x', 'Item'));
const read = match(node('x', 'Item')).return('x');

describeOnOneServer('connect', 'newest', (server) => {
  beforeEach(() => server.wipe());
  afterEach(() => void vi.unstubAllEnvs());

  /** The Bolt messages that the driver sends. */
  const wiretap = () => {
    const sent: string[] = [];
    const logging: ConnectOptions['logging'] = {
      level: 'debug',
      logger: (_, line) => void (/ C: /.test(line) && sent.push(line.split(' C: ')[1]!)),
    };
    return { sent, logging };
  };

  it('reads GRAPHDB_URL first, and then the NEO4J variables', async () => {
    vi.stubEnv('NEO4J_URI', server.url);
    vi.stubEnv('NEO4J_USERNAME', server.user);
    vi.stubEnv('NEO4J_PASSWORD', server.password);
    vi.stubEnv('NEO4J_DATABASE', '');
    vi.stubEnv('GRAPHDB_URL', `${server.urlWithCredentials}/absent`);
    expect((await failure(closing(connect()).run(add))).serverCode).toMatch(/DatabaseNotFound/);
    await closing(connect({ database: 'neo4j' })).run(add);
    vi.stubEnv('GRAPHDB_URL', '');
    expect(await countNodes(closing(connect()), 'Item')).toBe(1);
  });

  it('reports a server that was never reached without retrying', async () => {
    const proxy = await startProxy(server);
    proxy.stop();
    const db = closing(connect(`bolt://127.0.0.1:${proxy.port}`, { maxTransactionRetryTime: 3_600_000 }));
    expect(await failure(db.all(read))).toMatchObject({ code: 'CONNECTION_FAILED', query: read.toCypher().text });
  });

  it('retries a query whose connection was lost', async () => {
    const proxy = await startProxy(server);
    const db = closing(connect(`bolt://127.0.0.1:${proxy.port}`, { user: server.user, password: server.password }));
    let attempts = 0;
    await db.transaction(async (tx) => {
      await tx.run(add);
      if (++attempts === 1) proxy.cut();
      await tx.run(add);
    });
    expect([attempts, await countNodes(db, 'Item')]).toEqual([2, 2]);
  });

  it('sends reads to the reader and all else to the writer, and a read waits for earlier writes', async () => {
    const used: string[] = [];
    const { sent, logging } = wiretap();
    const driver = bareDriver(server, 6, { logging });
    const watched = (name: string) => ({
      session: (config: SessionConfig) => (used.push(`${name} ${config.defaultAccessMode}`), driver.session(config)),
    });
    const db = connect({ read: watched('reader'), write: watched('writer') });
    const { bookmarks } = await db.run(add);
    expect(await db.all(read)).toHaveLength(1);
    expect(sent.findLast((line) => line.startsWith('BEGIN'))).toContain(JSON.stringify(bookmarks[0]));
    await drain(db.stream(read));
    await db.all(read.toCypher());
    await db.all(read.toCypher(), { access: 'read' });
    await db.all(query().return({ n: cypher`1` }));
    await db.transaction((tx) => tx.all(read));
    expect((await failure(db.transaction((tx) => tx.run(add), { access: 'read' }))).serverCode).toMatch(/AccessMode/);
    const [reader, writer] = ['reader READ', 'writer WRITE'];
    expect(used).toEqual([writer, reader, reader, writer, reader, writer, writer, reader]);
  });

  it('counts as reading only procedures that the server runs in read mode', async () => {
    const rows = await open(server).all<{ name: string; mode: string }>(
      text('SHOW PROCEDURES YIELD name, mode WHERE name IN $names', { names: READING_PROCEDURES }),
    );
    expect(
      rows
        .filter(({ mode }) => mode === 'READ' || mode === 'DBMS')
        .map(({ name }) => name)
        .sort(),
    ).toEqual(READING_PROCEDURES);
  });

  it("passes on metadata, bookmarks, the impersonated user and the driver's settings", async () => {
    const { sent, logging } = wiretap();
    const db = open(server, { logging, fetchSize: 7, metadata: { app: 'default' } });
    const mine = text(
      "SHOW TRANSACTIONS YIELD metaData, currentQuery WHERE currentQuery STARTS WITH 'SHOW' RETURN metaData",
    );
    expect(await db.one(mine)).toEqual({ metaData: { app: 'default' } });
    expect(await drain(db.stream(mine, { metadata: { job: 7 } }))).toEqual([{ metaData: { job: 7 } }]);
    expect(sent.find((line) => line.startsWith('PULL'))).toMatch(/"n":\D*7\b/);
    const { bookmarks } = await open(server).run(add);
    await db.all(read, { bookmarks });
    expect(sent.findLast((line) => line.startsWith('BEGIN'))).toContain(JSON.stringify(bookmarks[0]));
    expect((await failure(db.all(read, { impersonatedUser: 'someone' }))).message).toMatch(/impersonat/i);
  });

  it('prints for Memgraph under memgraph://, and runs its schema commands in auto-commit', async () => {
    const { sent, logging } = wiretap();
    const db = closing(connect(server.urlWithCredentials.replace(/^bolt/, 'memgraph'), { logging }));
    expect(db.dialect).toBe('memgraph');
    await db.run(text('SHOW INDEXES'));
    expect(sent.join()).not.toMatch(/BEGIN|ROUTE/);
    expect((await failure(db.transaction((tx) => tx.run(text('SHOW INDEXES'))))).code).toBe('NEEDS_AUTO_COMMIT');
    expect((await failure(db.run(add.finish()).then(() => db.run(query().use('neo4j').return({ n: 1 }))))).code).toBe(
      'UNSUPPORTED_FEATURE',
    );
  });

  it.each(MAJORS)('summarises counters, notifications and plans from driver %i', async (major) => {
    const db = connect(bareDriver(server, major));
    const written = await db.run(text('CREATE (:Item {n: 1})-[:R]->()'));
    expect(written.counters).toMatchObject({
      nodesCreated: 2,
      relationshipsCreated: 1,
      propertiesSet: 1,
      labelsAdded: 1,
      nodesDeleted: 0,
    });
    expect([written.plan, written.bookmarks.length]).toEqual([undefined, 1]);
    const explained = await db.run(text('EXPLAIN MATCH (n:NoSuchLabelAnywhere) RETURN n'));
    expect(explained.plan).toMatchObject({
      operatorType: expect.stringMatching(/^ProduceResults/),
      children: [expect.anything()],
    });
    expect(explained.notifications).toMatchObject([
      { code: expect.stringMatching(/UnknownLabel/), severity: 'WARNING', position: { line: 1 } },
    ]);
    expect((await db.run(read.profile())).plan).toMatchObject({ rows: 1, dbHits: expect.any(Number) });
    expect(structuredClone(explained)).toStrictEqual(explained);
  });

  it('tells errors apart by code, with the server code, the cause and the text, and no value', async () => {
    const db = open(server);
    await db.run(text('CREATE CONSTRAINT FOR (u:User) REQUIRE u.email IS UNIQUE'));
    const user = create(node('u', 'User', { email: "o'hara@example.com" }));
    await db.run(user);
    const clash = await failure(db.run(user));
    expect(clash).toMatchObject({
      code: 'CONSTRAINT_VIOLATION',
      serverCode: 'Neo.ClientError.Schema.ConstraintValidationFailed',
      query: user.toCypher().text,
      cause: { name: 'Neo4jError' },
    });
    expect(clash.message).toMatch(/`User`.*`email`/);
    expect(await failure(db.run(text('MATCH (n)\nRETRN n')))).toMatchObject({
      code: 'SYNTAX_ERROR',
      line: 2,
      column: 1,
    });
    expect((await failure(db.run(text('RETURN $absent')))).code).toBe('MISSING_PARAMETER');
    const quoting = [
      cypher`date(${'hara-text'})`,
      cypher`${param({ k: ['hara'] })} + 1`,
      cypher`date({year: 2000, month: ${98765}})`,
    ];
    const errors = await Promise.all(quoting.map((value) => failure(db.run(query().return({ value })))));
    for (const { stack } of [clash, ...errors]) expect(stack).not.toMatch(/hara|98765/);
    expect(errors.filter(({ cause }) => /hara|98765/.test(String(cause))).length).toBeGreaterThan(1);
  });

  it('reports each query to the hook, with values only on request', async () => {
    const events: QueryEvent[] = [];
    const secret = match(node('n', 'NoSuchLabelAnywhere', { key: 'hidden' })).return('n');
    const db = open(server, { onQuery: (event) => events.push(event) });
    await db.all(secret);
    await drain(db.stream(secret));
    await db.transaction((tx) => tx.run(secret));
    await failure(db.run(text('RETURN date($key)', { key: 'hidden' })));
    const event = {
      text: secret.toCypher().text,
      attempt: 1,
      rowCount: 0,
      duration: expect.any(Number),
      notifications: expect.arrayContaining([expect.objectContaining({ code: expect.stringMatching(/UnknownLabel/) })]),
    };
    expect(events).toEqual([
      event,
      event,
      event,
      expect.objectContaining({ error: { code: 'SYNTAX_ERROR', message: expect.any(String) } }),
    ]);
    expect(inspect(events, { depth: null })).not.toContain('hidden');

    await open(server, { onQuery: (event) => events.push(event), logParameters: true }).all(secret);
    expect(events.at(-1)!.parameters).toEqual({ p1: 'hidden' });
    for (const onQuery of [() => JSON.parse(''), () => Promise.reject(new Error())])
      await open(server, { onQuery }).run(add);
    expect(await countNodes(db, 'Item')).toBe(2);
  });

  it('tells the hook how many rows there were', async () => {
    const counts: number[] = [];
    const db = open(server, { onQuery: ({ rowCount }) => counts.push(rowCount) });
    const three = unwind([1, 2, 3], 'n').create(node('c', 'Counted')).return('n');
    for (const call of [db.all, db.run, db.first]) await call.call(db, three);
    await drain(db.stream(three));
    expect(counts).toEqual([3, 3, 1, 3]);
  });
});
