import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineNode, defineRelationship, t, type Executor } from 'cypherloom';
import { connect } from 'cypherloom/falkordb';
import { migrateUp, migrationStatus, unlockMigrations } from 'cypherloom/migrate';
import { parse } from 'cypherloom/parse';
import { createConstraint, createIndex, dropIndex } from 'cypherloom/schema';
import { FalkorDB } from 'falkordb';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { closing, drain, failure, text } from '../execute/fixtures.js';
import { redis, startFaultyProxy } from '../faults/proxy.js';
import { folderWith } from '../migrate/project.js';
import { installFalkorDB } from '../server/falkordb-install.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { startFalkorDB, type FalkorServer } from '../server/falkordb.js';
import { freePort } from '../server/launcher.js';

const [image, limited] = [(await useFalkorDB('image'))!, (await useFalkorDB('limited'))!];
const Item = defineNode('Item', { id: t.integer().key(), seen: t.boolean().optional() });
const Next = defineRelationship('NEXT', { from: Item, to: Item });
const items = (length: number) => Array.from({ length }, (_, id) => ({ id }));
const indexNames = async (db: Executor) => (await db.all(text('SHOW INDEXES'))).map(({ name }) => name);
const keyOf = (url: string) => url.split('/').at(-1)!;
const SLOW = 'UNWIND range(1, 2000) AS a UNWIND range(1, 1000) AS b WITH count(*) AS n';

async function adminOf({ url }: FalkorServer) {
  const connection = await closing(await FalkorDB.connect({ url })).connection;
  return (...words: string[]) => connection.sendCommand(words) as Promise<string & string[]>;
}

async function start(options: Parameters<typeof startFalkorDB>[0]) {
  const server = await startFalkorDB(options);
  onTestFinished(server.stop);
  return server;
}

describe.skipIf(!image).each([
  ["with the image's settings", image],
  ['as a limited user', limited],
])('FalkorDB %s', (_, server) => {
  it('waits out a full queue, and resolves every write that it stored', async () => {
    const attempts: number[] = [];
    const db = closing(server.open({ maxConnectionPoolSize: 150, onQuery: ({ attempt }) => attempts.push(attempt) }));
    await db.run(Item.create({ id: -1 }));
    // Writes take turns, so these fill the queue behind the slow one.
    const slow = db.run(text(`${SLOW} CREATE (:Slow)`));
    const create = (id: number) => text(`CREATE (i:Item {id: ${id}}) RETURN i`);
    const rows = await Promise.all(
      items(150).map(({ id }) => (id % 2 ? db.all(create(id)) : drain(db.stream(create(id))))),
    );
    await slow;
    expect(rows).toMatchObject(items(150).map((properties) => [{ i: { labels: ['Item'], properties } }]));
    expect(await db.one(Item.count())).toEqual({ count: 151 });
    expect(Math.max(...attempts)).toBeGreaterThan(1);
  });

  it('gives all the rows of a built write, and refuses any other result that is cut', async () => {
    const db = closing(server.open());
    await db.run(createIndex({ node: 'Item', properties: ['id'] }));
    expect(await db.all(Item.createMany(items(10_001)))).toEqual(items(10_001).map((row) => ({ ...row, seen: null })));
    expect(await db.all(Item.updateAll({ seen: true }))).toHaveLength(10_001);
    await db.run(Next.createMany(items(10_001).map((end) => ({ from: end, to: end }))));

    const cut = { code: 'LIMIT_EXCEEDED' };
    for (const read of [Item.findMany(), Item.findMany({ limit: 10_001 }), text('MATCH (i) RETURN i.id')]) {
      expect(await failure(db.all(read))).toMatchObject(cut);
      expect(await db.first(read)).toBeDefined();
    }
    expect(await failure(drain(db.stream(Item.findMany())))).toMatchObject(cut);
    expect(await db.all(Item.findMany({ limit: 10_000 }))).toHaveLength(10_000);
    expect(await db.all(text('MATCH (i) RETURN i.id LIMIT 10000'))).toHaveLength(10_000);

    const write = text('MATCH (i) SET i.seen = NOT i.seen RETURN i.id');
    expect(await failure(db.all(write))).toMatchObject({ ...cut, outcome: 'unknown' });
    await db.run(write);
    expect(await db.all(Item.deleteAll())).toHaveLength(10_001);
  });

  it('keeps names in the graph, where a copy and a delete of all nodes leave them', async () => {
    const url = server.graph();
    const db = closing(connect(url));
    await db.run(createIndex({ name: 'by "id"', node: 'Item', properties: ['id', 'seen'] }));
    await db.run(text('MATCH (n) DETACH DELETE n'));
    const admin = await adminOf(server);
    await admin('GRAPH.COPY', keyOf(url), 'copy');
    expect(await indexNames(closing(connect(`${server.url}/copy`)))).toEqual(['by "id"']);
    expect(await db.all(text('SHOW CONSTRAINTS'))).toEqual([]);
    await db.run(dropIndex('by "id"'));
    expect([await indexNames(db), await db.all(text('CALL db.constraints()'))]).toEqual([[], []]);
  });

  it('answers for a graph that does not exist', async () => {
    const db = closing(server.open());
    expect([await db.one(Item.count()), await db.one(text('RETURN 1 AS n'))]).toEqual([{ count: 0 }, { n: 1 }]);
  });
});

describe.skipIf(!image)('FalkorDB', () => {
  it('creates nothing for a read of a misspelt graph', async () => {
    const server = await start({});
    const db = closing(connect(`${server.url}/mvoies`));
    for (const read of [Item.findMany(), text('MATCH (n) RETURN n'), text('CALL db.indexes()'), text('SHOW INDEXES')])
      expect(await db.all(read)).toEqual([]);
    await migrationStatus(db, { folders: folderWith({ '1_a.cypher': 'CREATE ()' }) });
    expect(await (await adminOf(server))('KEYS', '*')).toEqual([]);
  });

  it('opens the names in the hash of 0.2.0, and moves one into the graph when it is made again', async () => {
    const url = image.graph();
    const [db, admin] = [closing(connect(url)), await adminOf(image)];
    const hash = `cypherloom:schema:{${keyOf(url)}}`;
    for (const name of ['a', 'b']) {
      await admin('GRAPH.QUERY', keyOf(url), `CREATE INDEX FOR (n:Item) ON (n.${name})`);
      await admin(
        'HSET',
        hash,
        name,
        JSON.stringify({ name, type: 'range', entity: 'node', label: 'Item', properties: [name] }),
      );
    }
    expect(await indexNames(db)).toEqual(['a', 'b']);
    await db.run(createIndex({ name: 'a', node: 'Item', properties: ['a'], ifNotExists: true }));
    await db.run(dropIndex('b'));
    expect(await admin('HKEYS', hash)).toEqual(['a']);
    await admin('DEL', hash);
    expect(await indexNames(db)).toEqual(['a']);
  });

  it('leaves no socket open for a limited user, whether or not the password is right', async () => {
    const admin = await adminOf(limited);
    for (const url of [limited.graph(), limited.graph().replace('test-password', 'wrong')]) {
      await using db = connect(url);
      for (let tries = 0; tries < 3; tries++) await db.all(Item.count()).catch(() => {});
    }
    await vi.waitFor(async () => expect(await admin('INFO', 'clients')).toContain('connected_clients:1\r'), 10_000);
  });

  it('takes a timeout above TIMEOUT_MAX, as the migration lock gives', async () => {
    const db = closing(connect(`${(await start({ module: ['TIMEOUT_MAX', '3000'] })).url}/g`));
    const deadLock = text("CREATE (:SchemaMigrationState {id: 'lock', owner: 'gone', expires: 0})");
    await db.run(deadLock, { timeout: 60_000 });
    expect(await unlockMigrations(db)).toBe(true);
    await db.run(deadLock);
    expect(await migrateUp(db, { folders: folderWith({ '1_a.cypher': 'CREATE ()' }), lockTimeout: 0 })).toHaveLength(1);
  });

  it('bounds the scan before a unique constraint by the timeout', async () => {
    const db = closing(connect(`${(await start({})).url}/g`));
    await db.run(text('UNWIND range(1, 200000) AS n CREATE (:Item {id: toString(n)})'));
    const unique = createConstraint({ type: 'unique', node: 'Item', properties: ['id'] });
    const error = await failure(db.run(unique, { timeout: 20 }));
    expect([error.code, error.outcome, await db.all(text('CALL db.constraints()'))]).toEqual([
      'TIMEOUT',
      undefined,
      [],
    ]);
  });

  it('reads the names of a stored write on a new connection, if the first is lost', async () => {
    using proxy = await startFaultyProxy(image.graph(), redis);
    const db = closing(connect(proxy.url));
    proxy.set({ message: 'GRAPH.RO_QUERY', occurrence: 1, when: 'before', how: 'cut' });
    expect(await db.one(text('CREATE (i:Item) RETURN i'))).toMatchObject({ i: { labels: ['Item'] } });
    expect(proxy.hasStruck).toBe(true);
  });

  it('refuses a cluster, by URL and by client', async () => {
    const bus = String(await freePort());
    const server = await start({ redis: () => ['--cluster-enabled', 'yes', '--cluster-port', bus] });
    const node = await closing(await FalkorDB.connect({ url: image.url })).connection;
    const member = node.duplicate({ url: server.url.replace('falkor', 'redis') });
    onTestFinished(() => member.destroy());
    // The makers' client of a cluster lends the connection of one of its nodes.
    const client = { connection: member.connect(), selectGraph() {} };
    for (const db of [connect(`${server.url}/g`), connect(client, { graph: 'g' })])
      expect(await failure(closing(db).all(Item.count()))).toMatchObject({ code: 'UNSUPPORTED_FEATURE' });
  });

  it("follows a sentinel to its master, and outlives that master's death", async () => {
    const master = await start({});
    const port = await freePort();
    const settings = join(folderWith({}), 'sentinel.conf');
    const lines = [
      'bind 127.0.0.1',
      `port ${port}`,
      'requirepass test-password',
      `sentinel monitor m 127.0.0.1 ${master.port} 1`,
    ];
    writeFileSync(settings, [...lines, 'sentinel auth-pass m test-password', ''].join('\n'));
    const sentinel = spawn((await installFalkorDB('4.16.3')).redis, [settings, '--sentinel'], { stdio: 'ignore' });
    onTestFinished(() => void sentinel.kill('SIGKILL'));
    const db = closing(connect(`falkor://default:test-password@127.0.0.1:${port}/g`));
    await vi.waitFor(() => db.run(Item.create({ id: 1 })), 10_000);
    await master.kill();
    expect(await failure(db.all(Item.count()))).toMatchObject({ code: 'CONNECTION_FAILED' });
    await master.restart();
    expect(await db.one(Item.count())).toEqual({ count: 0 });
  });

  it.each(['4.16.3', '4.22.1'] as const)('matches a fixed length beside one step on %s', async (version) => {
    const db = closing(connect(`${(await start({ version })).url}/g`));
    await db.run(parse('CREATE ({n: 1})-[:L]->()-[:L]->()-[:L]->({n: 4})'));
    for (const pattern of ['(a)-[:L*2]->()-[:L]->(c)', '(a)-[:L]->()-[:L*2]->(c)', '(a)-[:L*1]->()-[:L*2]->(c)'])
      expect(await db.all(parse(`MATCH ${pattern} RETURN a.n AS a, c.n AS c`))).toEqual([{ a: 1, c: 4 }]);
  });
});
