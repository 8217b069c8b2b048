import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import neo4j from 'neo4j-driver';
import { describe, expect, it, onTestFinished } from 'vitest';
import { create, defineNode, float, match, merge, node, param, prepare, query, sum, t, unwind } from 'cypherloom';
import { embedded, type Runnable } from 'cypherloom/embedded';
import { parse } from 'cypherloom/parse';
import { executorContract } from 'cypherloom/testing';
import { closing, countNodes, failure, text } from '../execute/fixtures.js';

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'cypherloom-graph-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const memory = () => closing(embedded());
const add = create(node('x', 'Item'));

describe('the executor contract', () => {
  describe('in memory', () => executorContract(() => embedded()).forEach(({ name, run }) => it(name, run)));
  describe('in a folder', () =>
    executorContract(() => embedded(newFolder())).forEach(({ name, run }) => it(name, run)));
});

describe('a folder', () => {
  it('keeps what was committed, and is made if need be', async () => {
    const folder = join(newFolder(), 'a b', 'graph');
    const db = await embedded(folder);
    await db.run(add);
    await (await db.begin()).run(add);
    await db.close();
    expect(await countNodes(closing(embedded(pathToFileURL(folder))), 'Item')).toBe(1);
  });

  it('is refused while another executor has it open, or if it is a file or a URL', () => {
    const folder = newFolder();
    closing(embedded(folder));
    expect(() => embedded(folder)).toThrow('another executor has it open');
    writeFileSync(join(folder, 'notes'), 'mine');
    expect(() => embedded(join(folder, 'notes'))).toThrow('cannot be opened');
    expect(() => embedded('bolt://ann:s3cret@db.invalid')).toThrow(/^(?!.*s3cret).*cypherloom\/neo4j/);
  });

  it('is not shared by graphs in memory', async () => {
    await memory().run(add);
    expect(await countNodes(memory(), 'Item')).toBe(0);
  });
});

describe('values', () => {
  it('gives back any plain data as it was sent', async () => {
    const db = memory();
    const key = fc.oneof(
      fc.constantFrom('$date', '$duration', 'termType', 'value', 'nodes', 'edges', 'a b', 'a\\u0041', 'toString'),
      fc.stringMatching(/^[a-z]{1,3}$/),
    );
    const dates = fc.date({ noInvalidDate: true });
    const leaf = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom('2026-01-05', 'NamedNode', "'$p1'", null, true),
      fc.integer(),
      fc.double(),
      fc.uint8Array(),
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(tie('value'), { maxLength: 4 }),
        fc.dictionary(key, tie('value'), { maxKeys: 4, noNullPrototype: true }),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(value, dates, async (value, at) => {
        expect(await db.one(query().return({ value: param(value), at }))).toStrictEqual({ value, at });
      }),
      { seed: 4, numRuns: 300 },
    );
  });

  it('tells a ZONED DATETIME from text that spells one', async () => {
    const db = memory();
    const properties = { at: new Date('2026-01-05T10:30:00Z'), text: '2026-01-05T10:30:00Z' };
    expect((await db.one(create(node('n', 'Event', properties)).return('n'))).n.properties).toStrictEqual(properties);
    const later = text("MATCH (n) WHERE n.at > datetime('2026-01-05T11:00:00+01:00') RETURN [n.at] AS at");
    expect(await db.one(later, { temporals: 'iso' })).toEqual({ at: ['2026-01-05T10:30:00Z'] });
  });

  it("round-trips a model's types", async () => {
    const All = defineNode('All', {
      id: t.bigint().key(),
      price: t.float(),
      prices: t.list(t.float()),
      bytes: t.bytes(),
      json: t.json(),
      text: t.string(),
      days: t.list(t.date()),
      time: t.time(),
      localTime: t.localTime(),
      at: t.datetime(),
      zoned: t.datetime('iso'),
      local: t.localDateTime(),
      lasts: t.list(t.duration()),
    });
    const values = {
      id: 5n,
      price: 7,
      prices: [7, 0.5],
      bytes: Uint8Array.of(0, 255),
      json: { $date: '2026-01-05' },
      text: '2026-01-05',
      days: ['2026-01-05', '-0044-03-15', '+12026-01-05'],
      time: '10:30:00.120+05:45',
      localTime: '23:59:59.999999999',
      at: new Date('-000044-03-15T10:30:00.120Z'),
      zoned: '2026-01-05T10:30:00.123456-09:30',
      local: '0044-01-05T10:30:00.123',
      lasts: [
        'P1Y2M3DT4H5M6.500S' as const,
        'PT0S' as const,
        'P-1Y-2M' as const,
        'PT-1H-30M' as const,
        'P1M-2DT3S' as const,
      ],
    };
    const db = memory();
    expect(await db.one(All.create(values))).toStrictEqual(values);
    await db.run(All.upsertMany([{ ...values, id: 6n }]));
    expect(await db.one(All.find({ id: 6n }))).toStrictEqual({ ...values, id: 6n });
    expect(await db.all(text('MATCH (n) RETURN n.price / 2 AS a, n.prices[0] / 2 AS b'))).toEqual(
      [1, 2].map(() => ({ a: 3.5, b: 3.5 })),
    );
  });

  it("keeps the names that it can spell, and a user's parameter beside its own", async () => {
    const db = memory();
    for (const name of [
      'unit price',
      '名前',
      'C:\\users',
      '\\u0060',
      '$p1',
      "it's // not /* a comment",
      'constructor',
    ]) {
      const { n } = await db.one(create(node('n', name, { [name]: name })).return('n'));
      expect([n.labels, n.properties]).toEqual([[name], { [name]: name }]);
    }
    expect(
      await db.one(text('RETURN $v1 AS a, $`x y` / 8 AS b, $0 AS c, "$0\\b" AS d', { v1: 'a', 'x y': 4, 0: 'c' })),
    ).toEqual({ a: 'a', b: 0.5, c: 'c', d: '$0\b' });
    expect(Object.keys(await db.one(text('RETURN 1 AS __proto__')))).toEqual(['__proto__']);
  });
});

describe('where Grafeo alone would answer otherwise', () => {
  it.each<[string, unknown[]]>([
    ['UNWIND [] AS x RETURN sum(x) AS v', [0]],
    ['UNWIND [1, 2, 4] AS x RETURN x % 2 AS k, sum(x) AS v ORDER BY sum(x) DESC', [6, 1]],
    ['RETURN 2 ^ 3 ^ 2 AS v', [64]],
    ['OPTIONAL MATCH (n:None) RETURN n {.name} AS v', [null]],
    ['CREATE (n {a: 1}) WITH n, 2 AS b RETURN n {b, .a, c: 3} AS v', [{ a: 1, b: 2, c: 3 }]],
    ['CREATE () FINISH', []],
    ["RETURN date('2026-01-05') + duration('P1W') + duration({days: 1}) AS v", ['2026-01-13']],
    ['UNWIND [1, 2, 3] AS x RETURN percentileDisc(x, $zero) AS v', [1]],
  ])('answers %s as Neo4j does', async (source, expected) => {
    expect(
      (await memory().all(parse<{ v: unknown }>(source, source.includes('$') ? { zero: 0 } : {}))).map((row) => row.v),
    ).toEqual(expected);
  });

  it('rewrites a prepared query too', async () => {
    const total = prepare({ list: t.list(t.float()) }, ({ list }) =>
      unwind(list, 'x').return(({ x }) => ({ v: sum(x).plus(1).div(float(2)) })),
    );
    expect([await memory().one(total({ list: [] })), await memory().one(total({ list: [2] }))]).toEqual([
      { v: 0.5 },
      { v: 1.5 },
    ]);
  });

  it('gives a node beside an aggregate that has no alias', async () => {
    const db = memory();
    await db.run(parse('CREATE (:A)'));
    expect(await db.all(parse('MATCH (a) RETURN a, count(*)'))).toEqual([
      { a: expect.objectContaining({ labels: ['A'] }), 'count(*)': 1 },
    ]);
  });

  const sending = (value: unknown) => query().return({ value: param(value) });
  it.each<[Runnable, string]>([
    [parse('UNWIND [1] AS x CALL (x) { CREATE () } IN TRANSACTIONS'), 'IN TRANSACTIONS'],
    [text('UNWIND [1] AS x CALL (x) { CREATE () } IN TRANSACTIONS'), 'IN TRANSACTIONS'],
    [text('PROFILE CREATE ()'), 'PROFILE'],
    [parse('RETURN date({year: 2026, week: 2}) AS day'), '`week`'],
    [parse('RETURN duration($parts) AS time', { parts: { milliseconds: 5 } }), '`milliseconds`'],
    [parse("RETURN datetime('2026-01-05T10:00+01:00[Europe/Paris]') AS at"), 'named time zone'],
    [parse('RETURN duration.between(date(), date()) AS time'), 'duration.between'],
    [parse('UNWIND range(1, 10) AS i RETURN percentileDisc(i, 0.95) AS p'), 'percentileDisc'],
    [parse('RETURN COLLECT { MATCH (n) RETURN n } AS all'), 'COLLECT'],
    [parse('MATCH (n:A|B) RETURN n'), 'label expressions'],
    [parse('MATCH (a)-->{1,2}(b) RETURN b'), 'quantified paths'],
    [parse('RETURN randomUUID() AS id'), 'randomUUID'],
    [parse('MATCH p = shortestPath((a)-[*]-(b)) WHERE length(p) > 1 RETURN p'), 'shortest path'],
    [parse('MATCH (a) OPTIONAL MATCH (a)-->(b) WITH coalesce(b, a) AS c RETURN c'), 'column `c`'],
    [parse('MATCH (a) WITH collect(a) AS all RETURN [x IN all WHERE x.ok] AS some'), 'column `some`'],
    [create(node('n', 'A', { _id: 1 })), '`_id`'],
    [sending({ list: [JSON.parse('{"__proto__": 1}')] }), '`__proto__`'],
    [create(node('n', 'a`b')), 'backtick'],
    [sending(new neo4j.types.Point(7203, 1, 2)), 'POINT'],
    [sending(new neo4j.types.DateTime(2026, 1, 5, 0, 0, 0, 0, 3600, 'Europe/Paris')), 'named time zones'],
    [sending(new neo4j.types.DateTime(2026, 1, 5, 0, 0, 0, 1, 0)), 'microsecond'],
    [sending(new neo4j.types.Duration(0, 0, -1, 5e8)), 'negative fraction'],
  ])('refuses, and names the feature (%#)', async (query, feature) => {
    const db = memory();
    expect(await failure(db.all(query))).toMatchObject({
      code: 'UNSUPPORTED_FEATURE',
      message: expect.stringContaining(feature),
    });
    expect(await db.all(text('MATCH (n) RETURN n'))).toEqual([]);
  });

  it('refuses the options that it cannot honour', async () => {
    for (const options of [{ database: 'other' }, { impersonatedUser: 'ann' }, { temporals: 'driver' as const }]) {
      expect((await failure(memory().run(add, options))).code).toBe('UNSUPPORTED_FEATURE');
    }
  });
});

describe('transactions', () => {
  it('ends on exactly 200 when 200 increment one counter', async () => {
    const db = memory();
    await db.run(text('CREATE (:Counter {n: 0})'));
    const increment = () =>
      db.transaction(async (tx) => {
        const { n } = await tx.one<{ n: number }>(text('MATCH (c:Counter) RETURN c.n AS n'));
        await tx.run(text('MATCH (c:Counter) SET c.n = $n', { n: BigInt(n + 1) }));
      });
    await Promise.all(Array.from({ length: 200 }, increment));
    expect(await db.one(text('MATCH (c:Counter) RETURN c.n AS n'))).toEqual({ n: 200 });
  });

  it('merges one node from fifty calls at once', async () => {
    const db = memory();
    await Promise.all(Array.from({ length: 50 }, () => db.run(merge(node('x', 'Item', { id: 1 })))));
    expect(await countNodes(db, 'Item')).toBe(1);
  });

  it('rolls back on a timeout, and refuses a write under read access', async () => {
    const db = memory();
    expect((await failure(db.transaction((tx) => tx.run(add).then(() => sleep(200)), { timeout: 20 }))).code).toBe(
      'TIMEOUT',
    );
    expect((await failure(db.run(add, { access: 'read' }))).message).toContain("access: 'read'");
    expect(await countNodes(db, 'Item')).toBe(0);
  });

  it('reports a broken constraint without the value', async () => {
    const db = memory();
    await db.run(text('CREATE CONSTRAINT email FOR (u:User) REQUIRE u.email IS UNIQUE'));
    const user = text('CREATE (:User {email: toUpper($email)})', { email: 'ann@example.com' });
    await db.run(user);
    const error = await failure(db.run(user));
    expect(error).toMatchObject({ code: 'CONSTRAINT_VIOLATION', serverCode: 'G2000', query: user.text });
    expect(error.message).toMatch(/^(?!.*example).*'email'/i);
  });
});

describe('arguments', () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  it.each<[unknown, unknown, RegExp]>([
    ['RETURN 1', undefined, /Wrap text as \{ text, parameters \}/],
    [prepare({}, () => query().return({ n: 1 })), undefined, /Call a prepared query/],
    [undefined, undefined, /runs a query/],
    [node('n'), undefined, /runs a query/],
    [match(node('n')), undefined, /RETURN/],
    [text(' '), undefined, /empty/],
    [text('UNWIND range(1, $n) AS x RETURN x', { n: 3 }), undefined, /such as 10n/],
    [{ text: 'RETURN $0', parameters: [1] }, undefined, /must be an object/],
    [text('RETURN $a', { a: undefined }), undefined, /`a` is undefined/],
    [text('RETURN $a', { a: { b: cycle } }), undefined, /`a` at `b\[0\].* is a cycle/],
    [text('RETURN $name'), { name: 'Ann' }, /no option `name`/],
    [add, { timeout: -1 }, /milliseconds/],
    [add, { signal: new AbortController() }, /AbortSignal/],
  ])('refuses a wrong one with a cure (%#)', async (query, options, message) => {
    expect((await failure(memory().all(query as Runnable, options as object))).message).toMatch(message);
  });
});
