import { count, datetime, defineNode, defineRelationship, duration, match, node, t, toMany } from 'cypherloom';
import type { Executor } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { readOnly, softDelete, tenant, withPlugins } from 'cypherloom/plugins';
import {
  createConstraint,
  createIndex,
  dropIndex,
  dropSchema,
  escapeLucene,
  fulltextSearch,
  schemaOf,
  showIndexes,
  vectorSearch,
} from 'cypherloom/schema';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { rejection } from '../model/database.js';
import { Knows, Person } from '../model/models.js';
import { pagingTests } from '../model/paging.js';
import { symmetricTests } from '../model/symmetric.js';
import { useFalkorDB } from '../server/falkordb-suite.js';

const server = (await useFalkorDB())!;
const code = async (work: Promise<unknown>) => (await rejection(work)).code;

describe.skipIf(!server)('on FalkorDB', () => {
  let db: Executor;
  beforeEach(() => void (db = server.open()));
  afterEach(() => db.close());
  const install = async (...models) => {
    for (const command of schemaOf(models)) await db.run(command);
  };
  const values = async (text: string, on = db) => (await on.all(parse(text))).map(Object.values);

  describe('paging', () => pagingTests(() => db, { numRuns: 15, seed: 11 }, true, true));
  describe('a symmetric relationship', () => symmetricTests(() => db));

  it('gives temporal values back whole, and sorts them as instants', async () => {
    const Event = defineNode('Event', {
      id: t.integer().key(),
      at: t.datetime(),
      iso: t.datetime('iso'),
      day: t.date().optional(),
      made: t.createdAt(),
    });
    const isos = [
      '2026-01-05T12:00:00.000000001+02:00[Europe/Athens]',
      '1901-01-05T10:00:00Z',
      '2026-01-05T09:00:00-03:30',
    ];
    const rows = isos.map((iso, id) => ({ id, iso, at: new Date(-1 - id), day: id ? iso.slice(0, 10) : null }));
    await db.run(Event.createMany(rows));
    const ids = async (options) => (await db.all(Event.findMany(options))).map(({ id }) => id);
    expect(await db.all(Event.findMany({ orderBy: 'id' }))).toEqual(
      rows.map((row) => ({ ...row, made: expect.any(Date) })),
    );
    expect([await ids({ orderBy: 'iso' }), await ids({ orderBy: 'at' }), await ids({ orderBy: 'day' })]).toEqual([
      [1, 0, 2],
      [2, 1, 0],
      [1, 2, 0],
    ]);
    expect(await ids({ where: (e) => [e.day.lt('2000-01-01'), e.made.gt(datetime().minus(duration('P7D')))] })).toEqual(
      [1],
    );
    expect(await values("MATCH (e {id: 1}) RETURN '>' + e.iso")).toEqual([['>1901-01-05T10:00:00.000000000Z[at Z]']]);
    expect(await code(db.all(match(node('e', Event)).return(({ e }) => ({ at: e.at.plus(duration('P1D')) }))))).toBe(
      'UNSUPPORTED_FEATURE',
    );
  });

  it('refuses a cursor on a float that has more digits than it sends', async () => {
    const Item = defineNode('Item', { id: t.integer().key(), price: t.float() });
    await db.run(Item.createMany([1 / 3, 0.5].map((price, id) => ({ id, price }))));
    const page = (after?) => db.one(Item.findMany({ orderBy: 'price', limit: 1, after }));
    expect(await code(page(await page()))).toBe('INVALID_PAGING');
  });

  it('writes nothing when one end of many is missing, or a node still has a relationship', async () => {
    const [ann, bo] = [{ name: 'Ann' }, { name: 'Bo' }];
    await db.run(Person.createMany([ann, bo]));
    const rows = [
      { from: ann, to: bo },
      { from: ann, to: { name: 'Nobody' } },
    ];
    for (const write of [
      Knows.createMany(rows),
      Knows.upsertMany(rows),
      Knows.createMany(rows, { returning: 'count' }),
    ])
      expect(await code(db.run(write))).toBe('MISSING_ENDPOINT');
    expect(await db.one(Knows.count())).toEqual({ count: 0 });
    await db.run(Knows.create(rows[0]));
    expect(await code(db.run(Person.delete(ann, { detach: false })))).toBe('CONSTRAINT_VIOLATION');
    expect(await db.one(Knows.count())).toEqual({ count: 1 });
  });

  it('has one winner when 20 clients meet one condition', async () => {
    await db.run(Person.create({ name: 'Ann' }));
    const claims = Array.from({ length: 20 }, (_, born) =>
      db.all(Person.updateMany({ where: { born: null } }, { born })),
    );
    expect((await Promise.all(claims)).flat()).toEqual(await db.all(Person.findMany()));
  });

  it('finds by an indexed string exactly, though its index does not', async () => {
    await db.run(createIndex({ node: Person, properties: 'name' }));
    await db.run(Person.createMany(['', 'a b', 'B', 'c '].map((name) => ({ name }))));
    const names = async (where) => (await db.all(Person.findMany({ where, orderBy: 'name' }))).map(({ name }) => name);
    expect(
      await Promise.all(
        [{ name: '' }, { name: ' a b' }, { name: 'c ' }, { name: 'c' }, (p) => p.name.gt('Z')].map(names),
      ),
    ).toEqual([[''], [], ['c '], [], ['a b', 'c ']]);
    for (const write of [Person.upsert({ name: 'c ' }), Person.upsertMany([{ name: 'B' }, { name: '' }])])
      expect(await code(db.run(write))).toBe('UNSUPPORTED_FEATURE');
    await db.run(Person.upsertMany([{ name: 'B' }, { name: 'd' }]));
    expect(await db.one(Person.count())).toEqual({ count: 5 });
  });

  it.each(['', ' a', 'a\n', NaN])('refuses %j in a unique property, which would crash the server', async (name) => {
    const unique = (target) => db.run(createConstraint({ type: 'unique', ...target, properties: 'name' }));
    await db.run(parse("CREATE (:Person {name: 'a'})-[:R]->(:Other {name: $name})", { name }));
    await install(Person);
    await unique({ relationship: 'R' });
    expect(await code(unique({ node: 'Other' }))).toBe('UNSUPPORTED_FEATURE');
    const graph = () => values('MATCH (a)-[r]->(b) RETURN a, r, b, COUNT { () }');
    const before = await graph();
    for (const text of [
      'CREATE (:Person {name: $name})',
      'CREATE (:Person $map)',
      'CREATE ()-[:R {name: $name}]->()',
      'CREATE (n {name: $name}) SET n:Person',
      'UNWIND [$map] AS row MERGE (:Person {name: row.name})',
      'FOREACH (row IN [$map] | MERGE (:Person {name: row.name}))',
      'CALL () { MERGE (:Person {name: $name}) }',
      'MERGE (n:Person {born: 1}) ON CREATE SET n.name = $name',
      'MATCH (n:Person), (o:Other) SET n = o',
      'MATCH (n:Person) FOREACH (row IN [$map] | SET n += row)',
      'MATCH ()-[r]->(o) SET r.name = o.name',
      'MATCH (o:Other) SET o:Person',
    ])
      expect(await code(db.run(parse(text, { name, map: { name } }))), text).toBe('UNSUPPORTED_FEATURE');
    expect(await graph()).toEqual(before);
    await db.run(parse('MATCH (o:Other) SET o.name = $name CREATE (:Other {name: $name})', { name }));
    expect(await code(db.run(Person.create({ name: 'a' })))).toBe('CONSTRAINT_VIOLATION');
  });

  it.each([
    [
      'UNWIND [1, 2, 3] AS x MERGE (n:A) ON CREATE SET n.first = x ON MATCH SET n.last = x RETURN x, n.first, n.last',
      [
        [1, 1, 3],
        [2, 1, 3],
        [3, 1, 3],
      ],
    ],
    [
      'CREATE (a), (b) WITH * UNWIND [1, 1, 1] AS x MERGE (a)-[r:R {x: x}]->(b) ON MATCH SET r.n = coalesce(r.n, 0) + 1 RETURN count(*), max(r.n)',
      [[3, 2]],
    ],
    ['CALL () { MERGE (:A) } CALL () { WITH 1 AS x RETURN x } MATCH (n) RETURN x, count(n)', [[1, 1]]],
    [
      'CREATE (n) WITH n UNWIND [1, 2] AS x FOREACH (y IN [10, 20] | SET n.last = x + y) RETURN x, n.last',
      [
        [1, 22],
        [2, 22],
      ],
    ],
    [
      `CREATE (a {x: 0}), (b {x: 0}) WITH a, b UNWIND [[a, b], [b, a]] AS pair WITH pair[0] AS own, pair[1] AS other
       FOREACH (_ IN [1] | SET own.x = 1) FOREACH (_ IN [1] | SET own.seen = other.x) RETURN own.seen`,
      [[1], [1]],
    ],
    ['CREATE (a)-[:NEW]->() WITH a MATCH (a)-[r:NEW]->() RETURN type(r)', [['NEW']]],
    [
      'UNWIND [0, 9223372036854775807, -9223372036854775807, 0.0 / 0.0, 0.5] AS x RETURN x ORDER BY x',
      [[1n - 2n ** 63n], [0], [0.5], [2n ** 63n - 1n], [NaN]],
    ],
    ['UNWIND [1, 2, 3] AS x WITH x LIMIT 2 WHERE x > 1 RETURN x', [[2]]],
    ['CREATE (n {x: 0}) SET n.x = 1 WITH n WHERE n.x = 1 RETURN n.x', [[1]]],
    ['CREATE (a)-[:R]->(b), (a)-[:R]->(b) WITH a MATCH (a)-->() RETURN count(*), COUNT { (a)-->() }', [[2, 2]]],
    [
      "RETURN 'abc' =~ 'a.', 'abc' =~ 'a.*', toString(2.0), toString(0.25), toFloat('0.1'), round(-2.5)",
      [[false, true, '2.0', '0.25', 0.1, -2]],
    ],
  ])("gives Neo4j's rows for %s", async (text, rows) => expect(await values(text)).toEqual(rows));

  it.each(['MERGE (:A {x: x})', 'MATCH (n {x: x}) DELETE n'])(
    'refuses %s in a CALL, which would run for one row alone',
    async (body) =>
      expect(await code(db.run(parse(`UNWIND [1, 2] AS x CALL (x) { ${body} }`)))).toBe('UNSUPPORTED_FEATURE'),
  );

  it.each(['upsertMany', 'updateEach'] as const)(
    'gives a repeated key the labels of its last row, in %s',
    async (call) => {
      const Item = defineNode('Item', { id: t.integer().key(), state: t.enum(['new', 'used']).asLabel() });
      await db.run(Item.create({ id: 1, state: 'new' }));
      await db.run(
        Item[call](
          [
            { id: 1, state: 'used' },
            { id: 1, state: 'new' },
          ],
          { returning: 'count' },
        ),
      );
      expect(await values('MATCH (n) RETURN n:New, n:Used')).toEqual([[true, false]]);
    },
  );

  it('keeps a value that is set beside the label under which it is unique', async () => {
    await db.run(createConstraint({ type: 'unique', node: 'A', properties: 'k' }));
    await db.run(parse('CREATE ({k: 1})'));
    expect(await values('MATCH (n) SET n.k = 2, n:A RETURN n.k')).toEqual([[2]]);
  });

  it('has dropped an index when the call ends, though the server rebuilds the others', async () => {
    await db.run({ text: 'UNWIND range(1, 20000) AS a CREATE (:A {a: a})' });
    for (const name of ['a', 'b']) await db.run(createIndex({ name, node: 'A', properties: name }));
    await db.run(dropIndex('b'));
    expect(await db.all({ text: 'CALL db.indexes() YIELD properties' })).toEqual([{ properties: ['a'] }]);
  });

  it('keeps indexes and constraints by name, and shares what they have in common', async () => {
    const names = async () => (await db.all(showIndexes())).map(({ name }) => name);
    await db.run(createIndex({ name: 'ab', node: 'A', properties: ['a', 'b'] }));
    await db.run({ text: 'CREATE INDEX a IF NOT EXISTS FOR (n:A) ON (n.a)' });
    expect(await code(db.run(createIndex({ name: 'a', node: 'B', properties: 'a' })))).toBe('DATABASE_ERROR');
    await db.run(dropIndex('ab'));
    expect([await names(), await db.all({ text: 'CALL db.indexes() YIELD properties' })]).toEqual([
      ['a'],
      [{ properties: ['a'] }],
    ]);
    await db.run({ text: 'CREATE (:A {b: 1}), (:A {b: 1})' });
    expect(await code(db.run(createConstraint({ type: 'unique', node: 'A', properties: 'b' })))).toBe('DATABASE_ERROR');
    await db.run(createConstraint({ type: 'exists', node: 'A', properties: 'b' }));
    expect(await code(db.run({ text: 'CREATE (:A)' }))).toBe('CONSTRAINT_VIOLATION');
    expect(await dropSchema(db)).toHaveLength(2);
    expect([await names(), await db.all({ text: 'CALL db.constraints()' })]).toEqual([[], []]);
  });

  it("searches by text and by vector, with Neo4j's hits and a vector's score", async () => {
    const Film = defineNode('Film', { title: t.string().key(), plot: t.vector(2).optional() });
    await db.run(createIndex({ name: 'titles', type: 'fulltext', node: Film, properties: 'title' }));
    await db.run(createIndex({ name: 'plots', type: 'vector', node: Film, properties: 'plot', dimensions: 2 }));
    await db.run(
      Film.createMany([{ title: 'The Matrix', plot: [1, 0] }, { title: 'AC/DC', plot: [0, 1] }, { title: 'Up' }]),
    );
    const hits = (search) => db.all(search.return(({ node, score }) => ({ title: node.title, score })));
    const titles = async (text) =>
      (await hits(fulltextSearch('titles', text, { node: Film }))).map(({ title }) => title).sort();
    expect([
      await titles(escapeLucene('the (dc) -x')),
      await titles('matr*'),
      await titles('the AND up'),
      await titles(escapeLucene('')),
    ]).toEqual([['AC/DC', 'The Matrix'], ['The Matrix'], [], []]);
    expect(await code(titles('title:up~'))).toBe('UNSUPPORTED_FEATURE');
    expect(await hits(vectorSearch('plots', [1, 0], { node: Film }))).toEqual([
      { title: 'The Matrix', score: 1 },
      { title: 'AC/DC', score: 0.5 },
    ]);
    expect(await code(hits(vectorSearch('absent', [1, 0], { node: Film })))).toBe('DATABASE_ERROR');
  });

  it('keeps tenants apart, hides what is softly deleted, and reads only', async () => {
    const User = defineNode(
      'User',
      { name: t.string().key() },
      { associations: () => ({ friends: toMany(Likes, 'out', User) }) },
    );
    const Likes = defineRelationship('LIKES', { from: User, to: User });
    const [acme, rival] = ['acme', 'rival'].map((value) => withPlugins(db, tenant({ property: 'org', value })));
    for (const each of [acme, rival]) {
      await each.run(User.upsertMany([{ name: 'a' }, { name: 'b' }]));
      await each.run(Likes.create({ from: { name: 'a' }, to: { name: 'b' } }));
    }
    await db.run({
      text: "MATCH (a {org: 'acme', name: 'b'}), (b {org: 'rival', name: 'a'}) CREATE (a)-[:LIKES]->(b), (b)-[:LIKES]->(a)",
    });
    expect(await acme.all(User.findMany({ orderBy: 'name', include: { friends: true } }))).toEqual([
      { name: 'a', friends: [{ name: 'b' }] },
      { name: 'b', friends: [] },
    ]);
    expect(await values('MATCH (a)-[*..4]-(b) RETURN a.name, b.name, COUNT { (b)--() } ORDER BY a.name', acme)).toEqual(
      [
        ['a', 'b', 1],
        ['b', 'a', 1],
      ],
    );
    const soft = withPlugins(acme, softDelete({ property: 'goneAt', labels: ['User'] }));
    await soft.run(User.delete({ name: 'a' }));
    const total = match(node('u', User)).return({ n: count() });
    expect([await soft.one(total), await rival.one(total), await db.one(total)]).toEqual([
      { n: 1 },
      { n: 2 },
      { n: 4 },
    ]);
    const reader = withPlugins(db, readOnly());
    expect([await reader.one(total), await code(reader.run(User.deleteAll()))]).toEqual([
      { n: 4 },
      'REFUSED_BY_PLUGIN',
    ]);
  });
});
