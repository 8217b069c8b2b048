import { defineNode, defineRelationship, match, node, t, toMany } from 'cypherloom';
import { expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { emptyDatabase, rejection } from './database.js';
import { ActedIn, Directed, Movie, Person, Post, Studio } from './models.js';
import { failedFields, refusal } from './refusal.js';

describeOnOneServer('traps of models', 'newest', (server) => {
  const { db, raw } = emptyDatabase(server);

  it('M1: a write with an empty filter or an incomplete key throws', async () => {
    await db.run(
      Studio.createMany([
        { country: 'SE', code: 1 },
        { country: 'SE', code: 2 },
      ]),
    );
    expect(refusal(() => Studio.deleteMany({ where: {} })).code).toBe('EMPTY_FILTER');
    expect(refusal(() => Person.delete({ name: undefined } as never)).code).toBe('UNDEFINED_VALUE');
    expect(failedFields(() => Studio.delete({ country: 'SE' } as never))).toEqual(['code']);
    expect(await db.all(Studio.delete({ country: 'SE', code: 1 }))).toEqual([{ country: 'SE', code: 1 }]);
    expect(await db.all(Studio.findMany())).toEqual([{ country: 'SE', code: 2 }]);
  });

  it('M2: an object in a filter is a wrong value, never an operator', async () => {
    const body = JSON.parse('{ "name": { "gt": "" } }');
    expect(failedFields(() => Person.findMany({ where: body }))).toEqual(['name']);
    expect(failedFields(() => Person.find(body))).toEqual(['name']);
    expect(failedFields(() => Person.deleteMany({ where: body }))).toEqual(['name']);
    const Note = defineNode('Note', { name: t.json() });
    await db.run(Note.createMany([{ name: 'text' }, body]));
    expect(await db.all(Note.findMany({ where: body }))).toEqual([body]);
  });

  it('M3: whole numbers are stored as INTEGER and FLOAT by their property, singly and in bulk', async () => {
    const Line = defineNode('Line', {
      id: t.string().key(),
      qty: t.integer(),
      price: t.float(),
      steps: t.list(t.float()),
    });
    const values = { qty: 3, price: 4, steps: [1, 2] };
    await db.run(Line.create({ id: 'create', ...values }));
    await db.run(Line.upsert({ id: 'upsert', ...values }));
    await db.run(Line.createMany([{ id: 'createMany', ...values }]));
    await db.run(Line.upsertMany([{ id: 'upsertMany', ...values }]));
    await db.run(Line.create({ id: 'update', qty: 1, price: 0.5, steps: [] }));
    await db.run(Line.update({ id: 'update' }, values));
    const session = server.driver.session();
    await session.run(Line.createMany([{ id: 'bare', ...values }]).toCypher());
    await session.close();
    expect(await raw('MATCH (n:Line) RETURN [valueType(n.qty), valueType(n.price), valueType(n.steps)]')).toEqual(
      Array(6).fill(['INTEGER NOT NULL', 'FLOAT NOT NULL', 'LIST<FLOAT NOT NULL> NOT NULL']),
    );
  });

  it('M4: null removes a property, and undefined leaves it', async () => {
    await db.run(Person.create({ name: 'Ann', nick: 'A', born: 1970 }));
    expect(await db.one(Person.update({ name: 'Ann' }, { nick: undefined }))).toEqual({
      name: 'Ann',
      nick: 'A',
      born: 1970,
    });
    expect(await db.one(Person.update({ name: 'Ann' }, { nick: null }))).toEqual({
      name: 'Ann',
      nick: null,
      born: 1970,
    });
    expect(await raw('MATCH (n) UNWIND keys(n) AS key RETURN key ORDER BY key')).toEqual(['born', 'name']);
  });

  it('M5: an upsert keeps the created timestamp and the defaulted fields of an existing node', async () => {
    let made = 0;
    const Ticket = defineNode('Ticket', { token: t.integer().default(() => ++made) }, { extends: Post });
    await db.run(Ticket.upsert({ slug: 'a' }));
    await db.run(Ticket.update({ slug: 'a' }, { views: 7, status: 'live', archived: true }));
    await raw("MATCH (n) SET n.createdAt = datetime('2001-01-01T00:00Z'), n.updatedAt = n.createdAt");
    const kept = { createdAt: new Date('2001-01-01T00:00Z'), views: 7, token: 1, status: 'live', archived: true };
    const single = await db.one(Ticket.upsert({ slug: 'a', title: 'One' }));
    expect(single).toMatchObject({ ...kept, title: 'One' });
    expect(single.updatedAt.getUTCFullYear()).toBeGreaterThan(2001);
    const [old, added] = await db.all(Ticket.upsertMany([{ slug: 'a', title: 'Two' }, { slug: 'b' }]));
    expect(old).toMatchObject({ ...kept, title: 'Two' });
    expect(added).toMatchObject({
      views: 0,
      token: made,
      status: 'draft',
      archived: false,
      createdAt: added!.updatedAt,
    });
  });

  it('M6: temporal strings are checked strictly', async () => {
    const Event = defineNode('Event', {
      day: t.date().optional(),
      at: t.time().optional(),
      local: t.localTime().optional(),
    });
    for (const day of ['2026-02-31', '20260-01-05', '2026-001-05'])
      expect(failedFields(() => Event.create({ day }))).toEqual(['day']);
    for (const time of ['T01::.2', '10:00Z0100', '10:00+123']) {
      expect(failedFields(() => Event.create({ at: time, local: time }))).toEqual(['at', 'local']);
    }
    for (const day of ['-0044-03-15', '+12026-01-05']) {
      expect((await db.one(Event.create({ day }))).day).toBe(day);
      expect(await raw('MATCH (n) WHERE n.day = date($day) RETURN toString(n.day)', { day })).toEqual([day]);
    }
  });

  it('M7: P1.5D is one day and twelve hours', async () => {
    const Task = defineNode('Task', { lasts: t.duration() });
    expect(await db.one(Task.create({ lasts: 'P1.5D' }))).toEqual({ lasts: 'P1DT12H' });
    expect(await raw('MATCH (n) RETURN n.lasts = duration({ days: 1, hours: 12 })')).toEqual([true]);
    expect(failedFields(() => Task.create({ lasts: 'P1.5M' }))).toEqual(['lasts']);
  });

  it('M8: two included lists under a limit multiply nothing', async () => {
    await db.run(Person.createMany([{ name: 'Ann' }, { name: 'Bo' }, { name: 'Cy' }]));
    await db.run(Movie.createMany([{ title: 'A' }, { title: 'B' }, { title: 'C' }]));
    const link = (name: string, title: string) => ({ from: { name }, to: { title }, properties: { roles: [] } });
    await db.run(
      ActedIn.createMany([link('Ann', 'A'), link('Ann', 'A'), link('Ann', 'B'), link('Bo', 'B'), link('Bo', 'C')]),
    );
    await db.run(Directed.createMany(['A', 'C'].map((title) => ({ from: { name: 'Bo' }, to: { title } }))));
    const rows = await db.all(
      Person.findMany({ limit: 2, include: { movies: { orderBy: 'title' }, directed: { orderBy: 'title' } } }),
    );
    expect(
      rows.map((row) => [row.name, row.movies.map((movie) => movie.title), row.directed.map((movie) => movie.title)]),
    ).toEqual([
      ['Ann', ['A', 'B'], []],
      ['Bo', ['B', 'C'], ['A', 'C']],
    ]);
  });

  it('M9: a renamed property has its stored name in the text and its declared name in the row', async () => {
    await raw(
      `CREATE (:Person {name: 'Ann', \`nick name\`: 'A'})-[:ACTED_IN {roles: [], fee_usd: 2.0}]->(:Movie {title: 'Heat', release_year: 1995})`,
    );
    const query = Person.findMany({
      where: { nick: 'A' },
      orderBy: 'nick',
      include: {
        movies: {
          where: { releaseYear: 1995 },
          orderBy: 'releaseYear',
          relationship: true,
          include: { cast: { where: (p) => p.nick.eq('A') } },
        },
      },
    });
    expect(query.toCypher().text).not.toMatch(/\.(nick|releaseYear|fee)\b/);
    const ann = { name: 'Ann', born: null, nick: 'A' };
    expect(await db.all(query)).toEqual([
      {
        ...ann,
        movies: [{ relationship: { roles: [], fee: 2 }, node: { title: 'Heat', releaseYear: 1995, cast: [ann] } }],
      },
    ]);
    const projected = match(node('m', Movie)).return('m', ({ m }) => ({ releaseYear: m.releaseYear }));
    expect(await db.one(projected)).toMatchObject({ releaseYear: 1995, m: { properties: { releaseYear: 1995 } } });
  });

  it('M10: stored data that breaks the model is an error that names the model and the property', async () => {
    await raw(
      `CREATE (:Person {name: 'Ann', born: 'secret'})-[:ACTED_IN]->(:Movie {title: 'Heat'}), (:Studio {country: 'SE'})`,
    );
    const ends = { from: { name: 'Ann' }, to: { title: 'Heat' } };
    const cases = [
      [Person.findMany(), 'Person.born'],
      [Movie.findMany({ include: { cast: true } }), 'Person.born'],
      [Studio.findMany(), 'Studio.code'],
      [ActedIn.find(ends), 'ACTED_IN.roles'],
      [ActedIn.update(ends, { fee: 1 }), 'ACTED_IN.roles'],
    ] as const;
    for (const [query, origin] of cases) {
      const error = await rejection(db.all<unknown>(query));
      expect(error.code).toBe('STORED_DATA_MISMATCH');
      expect(error.message).toContain(origin);
      expect(error.message).not.toContain('secret');
    }
  });

  it.each([
    ['M11', ['desc', 'in', 'as', 'labels', 'type']],
    ['B9', ['__proto__', 'constructor', 'toString', 'then', 'prop', 'kind']],
    [
      "the model's own names",
      ['_n', '_n2', '_r', '_row', '_from', '_missing', 'count', 'values', 'where', 'from', 'to', 'found'],
    ],
  ])('%s: properties named %j work like any other', async (_, names) => {
    const each = <T>(value: T): Record<string, T> => Object.fromEntries(names.map((name) => [name, value]));
    const properties = each(t.string().optional()) as { desc: ReturnType<ReturnType<typeof t.string>['optional']> };
    const Odd = defineNode(
      'Odd',
      { id: t.integer().key(), ...properties },
      { associations: () => ({ next: toMany(Link, 'out', Odd) }) },
    );
    const Link = defineRelationship('LINK', { from: Odd, to: Odd }, properties);
    const entries = (row: object) => Object.entries(row).filter(([name]) => names.includes(name));
    const expectAll = (row: object, value: string | null) =>
      expect(new Map(entries(row))).toEqual(new Map(Object.entries(each(value))));

    expectAll(await db.one(Odd.create({ id: 0 })), null);
    expectAll(await db.one(Odd.create({ id: 1, ...each('a') })), 'a');
    expectAll(await db.one(Odd.createMany([{ id: 2, ...each('b') }])), 'b');
    expectAll(await db.one(Odd.upsertMany([{ id: 3, ...each('c') }])), 'c');
    expectAll(await db.one(Odd.update({ id: 3 }, each('d'))), 'd');
    const ends = { from: { id: 1 }, to: { id: 2 } };
    expectAll(await db.one(Link.createMany([{ ...ends, properties: each('e') }])), 'e');
    expectAll(await db.one(Link.update(ends, each('f'))), 'f');
    const found = await db.one(
      Odd.findMany({ where: each('a'), orderBy: each('desc'), limit: 1, include: { next: { orderBy: each('asc') } } }),
    );
    expectAll(found.next[0]!, 'b');
    const name = names[0] as 'desc';
    const ordered = await db.all(
      Odd.findMany({ where: (odd) => odd[name].in(['a', 'b']), orderBy: (odd) => odd[name].desc() }),
    );
    expect(ordered.map((row) => row.id)).toEqual([2, 1]);
    expectAll(await db.one(Link.delete(ends)), 'f');
    expectAll(await db.one(Odd.delete({ id: 3 })), 'd');
  });
});
