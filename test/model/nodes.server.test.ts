import { assign, defineNode, inBatches, node, t } from 'cypherloom';
import { expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { emptyDatabase, rejection } from './database.js';
import { Directed, Movie, Person, Post } from './models.js';

describeOnOneServer('node models', 'newest', (server) => {
  const { db, raw } = emptyDatabase(server);
  const people = [{ name: 'Ann', born: 1970 }, { name: 'Bo', born: 1980 }, { name: 'Cy' }];
  const names = (rows: { name: string }[]) => rows.map((row) => row.name);
  const labels = async (slug: string) =>
    await raw('MATCH (n {slug: $slug}) UNWIND labels(n) AS label RETURN label ORDER BY label', { slug });

  it('filters by values, null, arrays, callbacks and scopes', async () => {
    await db.run(Person.createMany(people));
    const found = async (where: NonNullable<Parameters<typeof Person.count>[0]>['where']) =>
      names(await db.all(Person.findMany({ where, orderBy: 'name' })));
    expect(await found({ born: 1970 })).toEqual(['Ann']);
    expect(await found({ born: null })).toEqual(['Cy']);
    expect(await found({ born: [1980, null] })).toEqual(['Bo', 'Cy']);
    expect(await found({ born: [] })).toEqual([]);
    expect(await found((p) => p.born.lt(1975).or(p.name.eq('Cy')))).toEqual(['Ann', 'Cy']);
    expect(await found([Person.scopes.bornAfter(1960), { name: ['Bo', 'Cy'] }])).toEqual(['Bo']);
    expect(await found(Person.scopes.unborn())).toEqual(['Cy']);
    expect(await db.one(Person.count({ where: Person.scopes.bornAfter(1960) }))).toEqual({ count: 2 });
    expect(
      names(
        await db.all(
          Person.findMany()
            .orderBy(({ name }) => name.desc())
            .limit(2),
        ),
      ),
    ).toEqual(['Cy', 'Bo']);
  });

  it('takes the other fields of a key as conditions, so that a version can guard an update', async () => {
    const post = await db.one(Post.create({ slug: 'a' }));
    expect(await db.all(Post.find(post))).toEqual([post]);
    expect(await db.first(Post.update({ slug: 'a', views: 0 }, (p) => ({ views: p.views.plus(1) })))).toMatchObject({
      views: 1,
    });
    expect(await db.first(Post.update({ slug: 'a', views: 0 }, { views: 9 }))).toBeUndefined();
  });

  it('updates and deletes by filter, and everything only by its own call', async () => {
    await db.run(Person.createMany(people));
    expect(
      await db.one(Person.updateMany({ where: { born: [1970, 1980] }, returning: 'count' }, { nick: 'x' })),
    ).toEqual({ count: 2 });
    expect(names(await db.all(Person.deleteMany({ where: { nick: null } })))).toEqual(['Cy']);
    expect(await db.all(Person.updateAll({ born: null }))).toMatchObject([
      { born: null, nick: 'x' },
      { born: null, nick: 'x' },
    ]);
    await db.run(Directed.create({ from: { name: 'Ann' }, to: Movie.new({ title: 'Heat' }) }));
    expect((await rejection(db.run(Person.delete({ name: 'Ann' }, { detach: false })))).code).toBe(
      'CONSTRAINT_VIOLATION',
    );
    expect(await db.one(Person.deleteAll({ returning: 'count' }))).toEqual({ count: 2 });
    expect(await raw('MATCH (n) RETURN n.title')).toEqual(['Heat']);
  });

  it('sets, clears, filters and reads a field that is stored as a label', async () => {
    expect(await db.one(Post.create({ slug: 'a', archived: true }))).toMatchObject({ archived: true, status: 'draft' });
    expect(await labels('a')).toEqual(['Archived', 'Draft', 'Post', 'Stamped']);
    expect(await db.one(Post.update({ slug: 'a' }, { archived: false, status: 'live' }))).toMatchObject({
      archived: false,
      status: 'live',
    });
    expect(await labels('a')).toEqual(['Post', 'Published', 'Stamped']);
    expect(
      await db.all(Post.createMany([{ slug: 'b', status: 'in_review', archived: true }, { slug: 'c' }])),
    ).toMatchObject([
      { status: 'in_review', archived: true },
      { status: 'draft', archived: false },
    ]);
    expect(
      await db.all(
        Post.upsertMany([
          { slug: 'b', archived: false },
          { slug: 'd', status: 'live' },
        ]),
      ),
    ).toMatchObject([
      { status: 'in_review', archived: false },
      { status: 'live', archived: false },
    ]);
    expect(await labels('d')).toEqual(['Post', 'Published', 'Stamped']);
    await db.run(Post.upsert({ slug: 'c', archived: true, status: 'live' }));
    expect(await labels('c')).toEqual(['Archived', 'Post', 'Published', 'Stamped']);
    const slugs = async (options: Parameters<typeof Post.count>[0]) =>
      (await db.all(Post.findMany({ ...options, orderBy: 'slug' }))).map((post) => post.slug);
    expect(await slugs({ where: { archived: false, status: 'live' } })).toEqual(['a', 'd']);
    expect(await slugs({ where: { status: ['draft', 'in_review'] } })).toEqual(['b']);
    expect(await slugs({ where: (post) => post.archived.and(post.status.eq('live')) })).toEqual(['c']);
    expect(await raw('MATCH (n) WHERE n.archived IS NOT NULL OR n.status IS NOT NULL RETURN n')).toEqual([]);
  });

  it('gives a model the labels and properties of what it extends', async () => {
    const Actor = defineNode(['Actor', 'Artist'], { agent: t.string() }, { extends: Person });
    await db.run(Actor.create({ name: 'Ann', nick: 'A', agent: 'Bo' }));
    await db.run(Person.create({ name: 'Bo' }));
    expect(await raw('MATCH (n:Actor:Artist:Person) RETURN n.`nick name`')).toEqual(['A']);
    expect(names(await db.all(Person.findMany({ orderBy: 'name' })))).toEqual(['Ann', 'Bo']);
    expect(names(await db.all(Actor.findMany()))).toEqual(['Ann']);
  });

  it('upserts by a unique field without changing the key that it finds', async () => {
    let made = 0;
    const Account = defineNode('Account', {
      id: t
        .integer()
        .key()
        .default(() => ++made),
      email: t.string().unique(),
      plan: t.string().optional(),
    });
    expect(await db.one(Account.upsert({ email: 'a', plan: 'free' }, { by: 'email' }))).toEqual({
      id: 1,
      email: 'a',
      plan: 'free',
    });
    expect(await db.one(Account.upsert({ id: 9, email: 'a' }, { by: 'email' }))).toEqual({
      id: 1,
      email: 'a',
      plan: 'free',
    });
    expect(
      await db.all(
        Account.upsertMany(
          [
            { email: 'a', plan: null },
            { email: 'b', id: 7 },
          ],
          { by: 'email' },
        ),
      ),
    ).toEqual([
      { id: 1, email: 'a', plan: null },
      { id: 7, email: 'b', plan: null },
    ]);
    expect(await db.one(Account.find({ email: 'b' }))).toMatchObject({ id: 7 });
  });

  it("runs hooks in the same query, a parent's first, and keeps the rows as they are", async () => {
    const Page = defineNode(
      'Page',
      { path: t.string().key(), edits: t.integer().readonly().default(0) },
      {
        hooks: {
          beforeWrite: (values) => ({ ...values, path: values.path?.toLowerCase() }),
          afterWrite: (query, page) => query.set(assign(page.edits, page.edits.plus(1))),
        },
      },
    );
    const Wiki = defineNode(
      'Wiki',
      {},
      {
        extends: Page,
        hooks: {
          afterWrite: (query, page, operation) =>
            query
              .where(page.edits.gt(1))
              .unwind([1, 2], 'copy')
              .create(node(page).out('LOGGED', node(null, 'Log', { operation }))),
        },
      },
    );
    expect(await db.all(Wiki.create({ path: '/A' }))).toEqual([{ path: '/a', edits: 1 }]);
    expect(await db.all(Wiki.update({ path: '/a' }, {}))).toEqual([{ path: '/a', edits: 2 }]);
    expect(await db.all(Wiki.upsertMany([{ path: '/A' }, { path: '/B' }]))).toEqual([
      { path: '/a', edits: 3 },
      { path: '/b', edits: 1 },
    ]);
    expect(await raw('MATCH (n:Log) RETURN n.operation ORDER BY n.operation')).toEqual([
      'update',
      'update',
      'upsert',
      'upsert',
    ]);
  });

  it.each([
    [undefined],
    [{ born: 'asc' }],
    [{ born: 'desc' }],
    [[{ nick: 'desc' }, { born: 'asc' }]],
    [{ name: 'desc' }],
  ] as const)('pages by key and by offset through ties and nulls, ordered by %j', async (orderBy) => {
    const all = Array.from({ length: 14 }, (_, i) => ({
      name: `p${(i * 5) % 14}`,
      born: i % 3 || null,
      nick: i % 2 ? 'x' : null,
    }));
    await db.run(Person.createMany(all));
    const whole = await db.all(Person.findMany({ orderBy, limit: 100 }));
    const byKey: typeof whole = [];
    const byOffset: typeof whole = [];
    for (let skip = 0; skip < 18; skip += 3) {
      byKey.push(...(await db.all(Person.findMany({ orderBy, after: byKey.at(-1), limit: 3 }))));
      byOffset.push(...(await db.all(Person.findMany({ orderBy, skip, limit: 3 }))));
    }
    expect(new Set(names(whole)).size).toBe(14);
    expect(byKey).toEqual(whole);
    expect(byOffset).toEqual(whole);
  });

  it("pages by the server's timestamp, also after the cursor's own row is deleted", async () => {
    for (const slugs of [['d', 'a'], ['c'], ['e', 'b']]) await db.run(Post.createMany(slugs.map((slug) => ({ slug }))));
    expect(await raw('MATCH (n) RETURN DISTINCT n.createdAt.nanosecond % 1000000 = 0')).toEqual([true]);
    const whole = await db.all(Post.findMany({ orderBy: 'createdAt', limit: 9 }));
    await db.run(Post.delete({ slug: whole[0]!.slug }));
    for (const [place, after] of whole.entries()) {
      expect(await db.all(Post.findMany({ orderBy: 'createdAt', after }))).toEqual(whole.slice(place + 1));
    }
  });

  it('updates each row by a read-only key, which it never writes', async () => {
    let made = 0;
    const Task = defineNode('Task', {
      id: t
        .integer()
        .key()
        .readonly()
        .default(() => ++made),
      note: t.string().optional(),
    });
    await db.run(Task.createMany([{ note: 'a' }, { note: 'b' }]));
    const rows = [{ id: 1, note: null }, { id: 2 }, { id: 3, note: 'c' }];
    expect(await db.all(Task.updateEach(rows))).toEqual([
      { id: 1, note: null },
      { id: 2, note: 'b' },
    ]);
    expect(() => Task.upsertMany(rows)).toThrow('read-only');
  });

  it('leaves one node after 50 concurrent upserts of one key under a uniqueness constraint', async () => {
    await raw('CREATE CONSTRAINT one_post FOR (n:Post) REQUIRE n.slug IS UNIQUE');
    try {
      const upsert = (i: number) =>
        i % 2 ? Post.upsert({ slug: 'a', title: `${i}` }) : Post.upsertMany([{ slug: 'a', title: `${i}` }]);
      const rows = await Promise.all(Array.from({ length: 50 }, (_, i) => db.one(upsert(i))));
      expect(rows.map((row) => row.title)).toEqual(Array.from({ length: 50 }, (_, i) => `${i}`));
      expect(new Set(rows.map((row) => row.createdAt.getTime())).size).toBe(1);
      expect(await db.one(Post.count())).toEqual({ count: 1 });
    } finally {
      await raw('DROP CONSTRAINT one_post');
    }
  });

  it('writes an async iterable in batches', async () => {
    async function* source() {
      for (let born = 0; born < 25; born++) yield { name: `p${born}`, born };
    }
    const stored: number[] = [];
    const onProgress = async () => stored.push((await db.one(Person.count())).count);
    expect(await inBatches(source(), (batch) => db.run(Person.createMany(batch)), { size: 10, onProgress })).toEqual({
      rows: 25,
      batches: 3,
    });
    expect(stored).toEqual([10, 20, 25]);
  });

  it('takes no rows, and a model with no properties', async () => {
    expect(await db.all(Post.createMany([]))).toEqual([]);
    expect(await db.one(Post.upsertMany([], { returning: 'count' }))).toEqual({ count: 0 });
    const Marker = defineNode('Marker');
    expect(await db.one(Marker.create({}))).toEqual({});
    expect(await db.all(Marker.deleteAll())).toEqual([{}]);
  });
});
