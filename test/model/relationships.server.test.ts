import { assign, defineRelationship, node, t } from 'cypherloom';
import { beforeEach, expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { emptyDatabase, rejection } from './database.js';
import { ActedIn, Directed, Funded, Knows, Mentions, Movie, Person, Post, Studio } from './models.js';

describeOnOneServer('relationship models', 'oldest', (server) => {
  const { db, raw } = emptyDatabase(server);
  const [ann, bo, cy, nobody] = [{ name: 'Ann' }, { name: 'Bo' }, { name: 'Cy' }, { name: 'Nobody' }];
  const [heat, ran, up] = [{ title: 'Heat' }, { title: 'Ran' }, { title: 'Up' }];
  const links = () =>
    raw(
      'MATCH (a)-[r]->(b) WITH coalesce(a.name, a.country, a.title) + " " + type(r) + " " + coalesce(b.title, b.name, b.slug) AS link RETURN link ORDER BY link',
    );
  const names = (rows: { name: string }[]) => rows.map((row) => row.name);

  beforeEach(async () => {
    await db.run(Person.createMany([ann, bo, cy]));
    await db.run(Movie.createMany([heat, ran, up]));
  });

  // Neo4j 5.26 passes over some of them in a plain `MATCH ()-[r]->() DELETE r`.
  it('deletes every relationship that the same transaction has created', async () => {
    for (const call of [Knows.deleteAll(), Knows.deleteMany({ from: ann })]) {
      await db.transaction(async (tx) => {
        await tx.run(Knows.createMany(Array.from({ length: 12 }, (_, at) => ({ from: ann, to: at % 2 ? bo : cy }))));
        await tx.run(call);
      });
      expect(await links()).toEqual([]);
    }
  });

  it('creates, finds, updates and deletes', async () => {
    const ends = { from: ann, to: heat };
    expect(await db.one(ActedIn.create(ends, { roles: ['Eady'], fee: 4 }))).toEqual({ roles: ['Eady'], fee: 4 });
    await db.run(ActedIn.create(ends, { roles: ['Extra'] }));
    await db.run(ActedIn.create({ from: bo, to: heat }, { roles: ['Neil'] }));
    expect(await db.all(ActedIn.find(ends))).toHaveLength(2);
    expect(await db.all(ActedIn.update({ ...ends, where: { roles: ['Eady'] } }, { fee: null }))).toEqual([
      { roles: ['Eady'], fee: null },
    ]);
    expect(await db.all(ActedIn.updateMany({ from: bo }, { fee: 1 }))).toEqual([{ roles: ['Neil'], fee: 1 }]);
    const paid = await db.all(
      ActedIn.findMany({
        to: heat,
        where: (acted, person) => acted.fee.gt(0).and(person.name.eq('Bo')),
        include: { from: true },
      }),
    );
    expect(paid).toEqual([{ roles: ['Neil'], fee: 1, from: { name: 'Bo', born: null, nick: null } }]);
    expect(await db.all(ActedIn.delete(ends))).toHaveLength(2);
    expect(await db.one(ActedIn.count({ to: heat }))).toEqual({ count: 1 });
    expect(await db.all(ActedIn.updateAll((acted) => ({ fee: acted.fee.times(2) })))).toEqual([
      { roles: ['Neil'], fee: 2 },
    ]);
    expect(await db.all(ActedIn.deleteMany({ where: { fee: 3 } }))).toEqual([]);
    await db.run(ActedIn.deleteAll());
    expect(await links()).toEqual([]);
  });

  it('leaves an existing relationship alone in createUnique, and changes it in upsert', async () => {
    const ends = { from: ann, to: bo };
    expect(await db.one(Knows.createUnique(ends, { since: 1999 }))).toEqual({ since: 1999 });
    expect(await db.one(Knows.createUnique(ends, { since: 2020 }))).toEqual({ since: 1999 });
    expect(await db.one(Knows.upsert(ends))).toEqual({ since: 1999 });
    expect(await db.one(Knows.upsert(ends, { since: 2020 }))).toEqual({ since: 2020 });
    expect(await db.all(Knows.upsertMany([ends, { from: bo, to: ann }]))).toEqual([{ since: 2020 }, { since: 2000 }]);
    expect(await db.one(Knows.createUnique(ends, { since: 1 }, { by: 'since' }))).toEqual({ since: 1 });
    expect(await links()).toEqual(['Ann KNOWS Bo', 'Ann KNOWS Bo', 'Bo KNOWS Ann']);
  });

  it('leaves one relationship after concurrent calls of createUnique', async () => {
    await Promise.all(Array.from({ length: 20 }, () => db.one(Knows.createUnique({ from: ann, to: bo }))));
    expect(await links()).toEqual(['Ann KNOWS Bo']);
  });

  it('gives a relationship timestamps and a generated key', async () => {
    let made = 0;
    const Rated = defineRelationship(
      'RATED',
      { from: Person, to: Movie },
      {
        id: t
          .integer()
          .key()
          .default(() => ++made),
        stars: t.integer(),
        at: t.createdAt(),
      },
    );
    await db.run(Rated.createMany([heat, ran, up].map((to) => ({ from: ann, to, properties: { stars: 3 } }))));
    const first = await db.one(Rated.findMany({ orderBy: 'stars', limit: 1 }));
    expect(await db.one(Rated.upsert({ from: ann, to: heat }, { stars: 3 }))).toEqual(first);
    expect(await db.all(Rated.findMany({ orderBy: 'stars', after: first }))).toEqual(
      [2, 3].map((id) => ({ id, stars: 3, at: first.at })),
    );
  });

  it("runs a relationship's hooks, but not for a missing endpoint", async () => {
    const Saw = defineRelationship(
      'SAW',
      { from: Person, to: Movie },
      { times: t.integer().readonly().default(0) },
      {
        hooks: {
          afterWrite: (query, saw, operation) =>
            query.set(assign(saw.times, saw.times.plus(1))).create(node(null, 'Log', { operation })),
        },
      },
    );
    expect(await db.all(Saw.upsertMany([{ from: ann, to: heat }]))).toEqual([{ times: 1 }]);
    expect(await db.all(Saw.update({ from: ann, to: heat }, {}))).toEqual([{ times: 2 }]);
    const { text, parameters } = Saw.update({ from: nobody, to: heat }, {}).toCypher();
    await raw(text, parameters);
    expect(await raw('MATCH (n:Log) RETURN n.operation ORDER BY n.operation')).toEqual(['update', 'upsert']);
  });

  it('creates either endpoint with the relationship, singly and in bulk', async () => {
    const made = await db.one(
      Mentions.create(
        { from: Movie.new({ title: 'Jaws' }), to: Post.new({ slug: 'a', archived: true }) },
        {},
        { include: { from: true, to: true } },
      ),
    );
    expect(made.from).toEqual({ title: 'Jaws', releaseYear: null });
    expect(made.to.labels.toSorted()).toEqual(['Archived', 'Draft', 'Post', 'Stamped']);
    await db.run(
      Mentions.createMany(['b', 'c'].map((slug) => ({ from: heat, to: Post.new({ slug, status: 'live' }) }))),
    );
    expect(await db.one(Post.count({ where: { status: 'live', views: 0 } }))).toEqual({ count: 2 });
    expect(await links()).toEqual(['Heat MENTIONS b', 'Heat MENTIONS c', 'Jaws MENTIONS a']);
  });

  it('takes any of several models at an end, and finds only those', async () => {
    await db.run(Funded.create({ from: Person.ref(ann), to: heat }));
    await db.run(Funded.create({ from: Studio.new({ country: 'SE', code: 1 }), to: heat }));
    await raw("MATCH (m {title: 'Heat'}) CREATE (:Bank {name: 'Bank'})-[:FUNDED]->(m)");
    expect(await db.one(Funded.count())).toEqual({ count: 2 });
    expect(await db.all(Funded.deleteMany({ to: heat }))).toEqual([{}, {}]);
    expect(await links()).toEqual(['Bank FUNDED Heat']);
  });

  it('fails every write whose endpoint is missing, in every call of the executor, and writes nothing', async () => {
    await db.run(Knows.create({ from: ann, to: bo }));
    const rows = [
      { from: bo, to: cy },
      { from: bo, to: nobody },
    ];
    const writes = [
      Knows.create({ from: nobody, to: Person.new({ name: 'New' }) }),
      Knows.createUnique({ from: ann, to: nobody }),
      Knows.upsert({ from: nobody, to: ann }),
      Knows.createMany(rows),
      Knows.createMany(rows, { returning: 'count' }),
      Knows.upsertMany(rows),
      Knows.update({ from: ann, to: nobody }, { since: 1 }),
      Knows.update({ from: nobody, to: bo }, { since: 1 }),
      Knows.delete({ from: nobody, to: bo }),
      Knows.deleteMany({ to: nobody }),
    ];
    for (const write of writes) {
      for (const run of [db.run, db.all, db.first, db.one] as ((query: unknown) => Promise<unknown>)[]) {
        const error = await rejection(run.call(db, write));
        expect(error.code).toBe('MISSING_ENDPOINT');
        expect(error.message).not.toContain('Nobody');
      }
    }
    expect(await db.all(Knows.findMany())).toEqual([{ since: 2000 }]);
    expect(await db.one(Person.count())).toEqual({ count: 3 });
    expect(await db.all(Knows.update({ from: bo, to: cy }, { since: 1 }))).toEqual([]);
    expect(await db.all(Knows.delete({ from: bo, to: cy }))).toEqual([]);
  });

  it('finds a missing endpoint that the rows of parallel relationships or duplicate nodes would hide', async () => {
    await db.run(
      Knows.createMany([
        { from: ann, to: bo },
        { from: ann, to: bo },
      ]),
    );
    const rows = [
      { from: ann, to: bo },
      { from: ann, to: nobody },
    ];
    expect((await rejection(db.run(Knows.upsertMany(rows)))).code).toBe('MISSING_ENDPOINT');
    expect((await rejection(db.run(Knows.upsertMany(rows, { returning: 'count' })))).code).toBe('MISSING_ENDPOINT');
    await db.run(Person.create(bo));
    expect((await rejection(db.run(Knows.createMany(rows)))).code).toBe('MISSING_ENDPOINT');
    expect((await rejection(db.run(Knows.create(rows[0]!)))).code).toBe('TOO_MANY_ROWS');
    expect(await db.one(Knows.count())).toEqual({ count: 2 });
  });

  it('shows a bare driver no row for a missing endpoint, or one that names it', async () => {
    const bare = async ({ text, parameters }: { text: string; parameters: object }) =>
      (await server.driver.executeQuery(text, parameters)).records.map((record) => record.toObject());
    expect(await bare(Knows.create({ from: nobody, to: Person.new({ name: 'New' }) }).toCypher())).toEqual([]);
    expect(
      await bare(
        Knows.createMany([
          { from: bo, to: cy },
          { from: bo, to: nobody },
        ]).toCypher(),
      ),
    ).toEqual([]);
    expect(await bare(Knows.delete({ from: bo, to: nobody }).toCypher())).toEqual([{ since: null, _missing: 'to' }]);
    expect(await links()).toEqual([]);
    expect(await db.one(Person.count())).toEqual({ count: 3 });
    expect(await db.all(Funded.createMany([]))).toEqual([]);
  });

  it('includes one node or null, both directions, several types and a variable length', async () => {
    await db.run(
      Knows.createMany([
        { from: ann, to: bo },
        { from: bo, to: ann },
        { from: bo, to: cy },
      ]),
    );
    await db.run(
      Directed.createMany([
        { from: bo, to: heat },
        { from: ann, to: heat },
      ]),
    );
    await db.run(ActedIn.createMany([heat, ran].map((to) => ({ from: ann, to, properties: { roles: [] } }))));
    const movies = await db.all(Movie.findMany({ orderBy: 'title', include: { director: true } }));
    expect(movies.map((movie) => movie.director && movie.director.name)).toEqual(['Ann', null, null]);
    const found = await db.one(
      Person.find(ann, { include: { friends: true, network: { orderBy: 'name' }, credits: { orderBy: 'title' } } }),
    );
    expect(names(found.friends)).toEqual(['Bo']);
    expect(names(found.network)).toEqual(['Ann', 'Bo', 'Cy']);
    expect(found.credits.map((movie) => movie.title)).toEqual(['Heat', 'Ran']);
    const { credits } = await db.one(Person.find(ann, { include: { credits: { relationship: true, where: heat } } }));
    expect(credits.map((credit) => credit.relationship.type).sort()).toEqual(['ACTED_IN', 'DIRECTED']);
  });

  it('filters, orders and limits an include for each parent, at each level', async () => {
    const fees = [
      [ann, heat, 1],
      [ann, ran, 3],
      [ann, up, 2],
      [bo, ran, 5],
      [cy, ran, 0],
      [cy, up, 4],
    ] as const;
    await db.run(ActedIn.createMany(fees.map(([from, to, fee]) => ({ from, to, properties: { roles: [], fee } }))));
    const rows = await db.all(
      Person.findMany({
        orderBy: { name: 'desc' },
        include: {
          movies: {
            relationship: true,
            orderBy: (_, acted) => acted.fee.desc(),
            limit: 2,
            include: { cast: { where: (_, acted) => acted.fee.gt(0), orderBy: { name: 'desc' }, skip: 1 } },
          },
        },
      }),
    );
    expect(
      rows.map(({ name, movies }) => [
        name,
        movies.map(({ relationship, node }) => [node.title, relationship.fee, names(node.cast)]),
      ]),
    ).toEqual([
      [
        'Cy',
        [
          ['Up', 4, ['Ann']],
          ['Ran', 0, ['Ann']],
        ],
      ],
      ['Bo', [['Ran', 5, ['Ann']]]],
      [
        'Ann',
        [
          ['Ran', 3, ['Ann']],
          ['Up', 2, ['Ann']],
        ],
      ],
    ]);
  });
});
