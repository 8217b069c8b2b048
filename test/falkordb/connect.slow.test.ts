import { create, node, param, query, unwind } from 'cypherloom';
import { connect } from 'cypherloom/falkordb';
import { executorContract } from 'cypherloom/testing';
import { FalkorDB } from 'falkordb';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { selfSignedCertificate, startProxy } from '../engines/proxy.js';
import { rejection } from '../model/database.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { startFalkorDB } from '../server/falkordb.js';

const server = (await useFalkorDB())!;
const code = async (work: Promise<unknown>) => (await rejection(work)).code;
const ONE = { text: 'RETURN 1 AS n' };
const COUNT = { text: 'MATCH (n) RETURN count(n) AS n' };
const SLOW = 'UNWIND range(1, 3000) AS a UNWIND range(1, 1000) AS b WITH count(*) AS n';

describe.skipIf(!server)('FalkorDB', () => {
  it.each(executorContract(() => server.open(), { lacks: ['transactions'] }))('$name', ({ run }) => run());

  it("takes the user's own client, and leaves it open", async () => {
    const client = await FalkorDB.connect({ url: server.url });
    onTestFinished(() => client.close());
    const db = connect(client, { graph: 'own' });
    await db.run(create(node('a', 'A', { big: 2n ** 63n - 1n })));
    expect(await db.one({ text: 'MATCH (a) RETURN a.big AS big' })).toEqual({ big: 2n ** 63n - 1n });
    await db.close();
    expect((await client.selectGraph('own').query(COUNT.text)).data).toEqual([{ n: 1 }]);
    expect(() => connect(client)).toThrow('name the graph');
  });

  it('reads GRAPHDB_URL, and speaks TLS under falkors://', async () => {
    vi.stubEnv('GRAPHDB_URL', server.graph());
    onTestFinished(() => void vi.unstubAllEnvs());
    await using plain = connect();
    expect(await plain.one(ONE)).toEqual({ n: 1 });
    const tls = selfSignedCertificate();
    const url = `falkors://default:test-password@localhost:${(await startProxy(server, { tls })).port}/secure`;
    await using trusting = connect(url, { tls: { ca: tls.cert, family: 4 } });
    expect(await trusting.one(ONE)).toEqual({ n: 1 });
    await using wary = connect(url, { tls: { family: 4 } });
    expect(await code(wary.one(ONE))).toBe('CONNECTION_FAILED');
  });

  it.each([
    'falkor://user:secret@host:1',
    'redis://user:secret@host/g',
    'falkor://user:secret@host:x/g',
    'falkor://host/g?secret',
  ])('refuses the URL %s without showing it', (url) =>
    expect(() => connect(url)).toThrow(
      expect.objectContaining({ code: 'INVALID_CONFIGURATION', message: expect.not.stringContaining('secret') }),
    ),
  );

  it("gives Neo4j's codes for a wrong password, a timeout and a missing parameter", async () => {
    await using wrong = connect(server.graph().replace('test-password', 'wrong'));
    expect(await code(wrong.one(ONE))).toBe('AUTHENTICATION_FAILED');
    await using db = server.open();
    expect(await code(db.all({ text: `${SLOW} RETURN n` }, { timeout: 1 }))).toBe('TIMEOUT');
    expect(await code(db.all({ text: 'RETURN $a' }))).toBe('MISSING_PARAMETER');
    expect(await code(db.run({ text: 'CREATE ()' }, { access: 'read' }))).toBe('DATABASE_ERROR');
  });

  it('rolls back a write that times out, where the server is set to stop one, and notices a cut-off result', async () => {
    const limited = await startFalkorDB({ module: ['TIMEOUT_MAX', '60000', 'RESULTSET_SIZE', '5'] });
    onTestFinished(limited.stop);
    await using db = connect(`${limited.url}/g`);
    expect(await code(db.run({ text: `CREATE () WITH 1 AS one ${SLOW} CREATE ()` }, { timeout: 20 }))).toBe('TIMEOUT');
    expect(await db.one(COUNT)).toEqual({ n: 0 });
    expect(await code(db.all(unwind([1, 2, 3, 4, 5, 6], 'n').return('n')))).toBe('LIMIT_EXCEEDED');
  });

  it('never sends a write again after a lost connection, and connects anew for the next call', async () => {
    const proxy = await startProxy(server);
    const url = server.graph();
    await using db = connect(url.replace(`:${server.port}`, `:${proxy.port}`));
    await db.run(ONE);
    const client = await FalkorDB.connect({ url: server.url });
    onTestFinished(() => client.close());
    const redis = await client.connection;
    const lost = rejection(db.run({ text: `${SLOW} CREATE ()` }));
    while (!(await redis.info('clients')).includes('blocked_clients:1'));
    proxy.cut();
    expect(await lost).toMatchObject({ code: 'CONNECTION_FAILED', message: expect.stringContaining('not known') });
    // Writes take turns, so this one waits for the first.
    await db.run({ text: 'MATCH (n:None) DELETE n' });
    expect(await db.one(COUNT)).toEqual({ n: 1 });
    proxy.stop();
    expect(await code(db.one(ONE))).toBe('CONNECTION_FAILED');
  });

  const pieces = [
    'a',
    ' ',
    "'",
    '"',
    '\\',
    '\\u0060',
    '$p0',
    '=',
    ':',
    ',',
    '{',
    '}',
    ')',
    ']',
    '//',
    '/*',
    ';',
    '\n',
    '\r',
    'é',
    '😀',
    'CYPHER ',
    '__proto__',
    'null',
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''));

  it("keeps users' text as text, in every name, key and value", async () => {
    await fc.assert(
      fc.asyncProperty(texts, fc.boolean(), async (text, inline) => {
        await using db = server.open();
        const [value, entry] = [`${text}\``, (item: unknown) => Object.fromEntries([[text, item]])];
        const built = create(node(text, text, entry(value)).out(text, node('other')))
          .with(text)
          .match(node(text).out(text, node()).as('path'))
          .return('path', (all) => entry(all[text].prop(text)), { map: param(entry([entry(value)]), text) });
        const row = await db.one(inline ? built.toCypher({ dialect: 'falkordb', inline }) : built);
        expect([row[text], row.map]).toEqual([value, entry([entry(value)])]);
        expect(row.path).toMatchObject({
          nodes: [{ labels: [text], properties: entry(value) }, {}],
          relationships: [{ type: text }],
        });
        expect(await db.one(COUNT)).toEqual({ n: 2 });
      }),
      { seed: 17, numRuns: 300 },
    );
  });

  it.each([
    [{ 'a`b': 1 }, 'UNSUPPORTED_FEATURE'],
    [{ '': 1 }, 'UNSUPPORTED_FEATURE'],
    ['a\0b', 'INVALID_VALUE'],
    ['2026-01-05T10:00:00.000000000Z[at Z]', 'INVALID_VALUE'],
    [new Uint8Array(1), 'UNSUPPORTED_FEATURE'],
    [new Date('+010000-01-01T00:00:00Z'), 'UNSUPPORTED_FEATURE'],
  ])('refuses the value %j, which it would change', async (value, expected) => {
    await using db = server.open();
    expect(await code(db.all(query().return({ value: param(value) })))).toBe(expected);
  });

  it('keeps 64-bit integers and special floats, in reads and writes', async () => {
    await using db = server.open();
    const value = [
      -(2n ** 63n),
      2n ** 63n - 1n,
      2n ** 53n + 1n,
      Number.MAX_SAFE_INTEGER,
      NaN,
      Infinity,
      -Infinity,
      -0,
      1e21,
      1.5e-7,
    ];
    expect(await db.one(query().return({ value: param(value) }))).toEqual({ value });
    expect((await db.one(create(node('a', { value })).return('a'))).a.properties).toEqual({ value });
  });

  it('reads the right names after another client has deleted the graph', async () => {
    const url = server.graph();
    await using db = connect(url);
    const client = await FalkorDB.connect({ url: server.url });
    onTestFinished(() => client.close());
    for (const name of ['first', 'second']) {
      expect((await db.one(create(node('a', name, { [name]: 1 })).return('a'))).a).toMatchObject({
        labels: [name],
        properties: { [name]: 1 },
      });
      await client.selectGraph(url.split('/').at(-1)!).delete();
    }
  });
});
