import type * as Main from 'cypherloom';
import type * as Schema from 'cypherloom/schema';

type Printable = { toCypher(options?: Main.PrintOptions): Main.CypherText };

/** Each kind of model call and of schema command, for one build. */
export function modelCalls(c: typeof Main, schema: typeof Schema): Record<string, () => Printable> {
  const { t, defineNode, defineRelationship, toMany, toOne } = c;
  const Movie = defineNode('Movie', { title: t.string().key(), plot: t.vector(2).optional().index() });
  const Person = defineNode(
    'Person',
    {
      name: t.string().key(),
      born: t.integer().optional().index(),
      mail: t.string().optional().unique().storedAs('e mail'),
      rank: t.float().default(1),
      archived: t.boolean().asLabel(),
      createdAt: t.createdAt(),
      updatedAt: t.updatedAt(),
    },
    {
      scopes: { bornAfter: (person, year: number) => person.born.gt(year) },
      associations: () => ({
        movies: toMany(ActedIn, 'out', Movie),
        best: toOne(ActedIn, 'out', Movie),
        network: toMany(Knows, 'both', Person, { hops: [1, 2] }),
      }),
    },
  );
  const Studio = defineNode(
    'Studio',
    { country: t.string().key(), code: t.integer().key(), size: t.integer() },
    { hooks: { afterWrite: (query, studio) => query.merge(c.node(studio).out('IN', c.node('l', 'Log'))) } },
  );
  const ActedIn = defineRelationship(
    'ACTED_IN',
    { from: Person, to: Movie },
    { role: t.string().key(), fee: t.float().optional() },
  );
  const Knows = defineRelationship('KNOWS', { from: Person, to: Person });
  const Funded = defineRelationship('FUNDED', { from: [Person, Studio], to: 'any' }, { at: t.createdAt() });

  const [ann, studio] = [{ name: 'Ann' }, { country: 'NZ', code: 1 }];
  const pair = { from: ann, to: { title: 'Up' } };
  const count = { returning: 'count' } as const;
  const link = { ...pair, properties: { role: 'lead' } };
  const commands = schema.schemaOf([Person, Movie, Studio, ActedIn], { enterprise: true });
  return {
    find: () => Person.find(ann),
    'find by a unique field': () => Person.find({ mail: 'a' }),
    'find with includes': () =>
      Person.find(ann, {
        include: {
          movies: { relationship: true, where: (_, r) => r.fee.gt(1), orderBy: 'title', skip: 1, limit: 2 },
          best: true,
          network: { orderBy: { born: 'desc' }, include: { movies: true } },
        },
      }),
    findMany: () => Person.findMany({ where: [{ born: [1, null], archived: false }, Person.scopes.bornAfter(2)] }),
    'findMany with a page of includes': () =>
      Person.findMany({ orderBy: 'born', skip: 1, limit: 2, include: { movies: true } }),
    'findMany after a row': () => Person.findMany({ orderBy: { born: 'desc' }, limit: 2, after: { ...ann, born: 1 } }),
    'findMany after a composite key': () => Studio.findMany({ limit: 2, after: studio }),
    count: () => Person.count({ where: { archived: true } }),
    create: () => Person.create({ ...ann, archived: true }),
    'create with a hook': () => Studio.create({ ...studio, size: 1 }),
    createMany: () => Person.createMany([ann], count),
    upsert: () => Person.upsert({ ...ann, born: null, archived: false }),
    'upsert by another field': () => Person.upsert({ ...ann, born: 1 }, { by: 'born' }),
    upsertMany: () => Person.upsertMany([ann]),
    'upsertMany by a unique field': () => Person.upsertMany([{ ...ann, mail: 'a' }], { by: 'mail', ...count }),
    'upsertMany of whole rows': () => Studio.upsertMany([{ ...studio, size: 1 }]),
    update: () => Person.update(ann, { born: 1, archived: true }),
    'update of nothing': () => Movie.update({ title: 'Up' }, {}),
    'update on a condition': () => Person.update({ ...ann, born: 1 }, { born: 2 }),
    'update from the old value': () => Person.update(ann, (p) => ({ rank: p.rank.plus(1) })),
    updateMany: () => Person.updateMany({ where: { born: 1 }, ...count }, { born: 2 }),
    updateEach: () => Person.updateEach([{ ...ann, born: 1 }]),
    updateAll: () => Person.updateAll({ born: 1 }),
    delete: () => Person.delete(ann, { detach: false }),
    deleteMany: () => Person.deleteMany({ where: { born: 1 } }),
    deleteAll: () => Person.deleteAll(count),
    'relationship create': () => ActedIn.create(pair, link.properties, { include: { to: true } }),
    'relationship create with a new end': () =>
      Funded.create({ from: Studio.new({ ...studio, size: 1 }), to: Person.ref(ann) }),
    'relationship createUnique': () => ActedIn.createUnique(pair, link.properties),
    'relationship upsert': () => ActedIn.upsert(pair, { role: 'lead', fee: 1 }),
    'relationship createMany': () => ActedIn.createMany([link], count),
    'relationship upsertMany': () => ActedIn.upsertMany([link], { include: { from: true } }),
    'relationship find': () => ActedIn.find({ ...pair, where: { fee: null } }),
    'relationship findMany': () =>
      ActedIn.findMany({ from: ann, orderBy: 'fee', limit: 1, after: { role: 'a', fee: 1 } }),
    'relationship findMany of any ends': () => Funded.findMany({ include: { from: true } }),
    'relationship count': () => Knows.count({ to: ann }),
    'relationship update': () => ActedIn.update(pair, { fee: 1 }),
    'relationship updateMany': () => ActedIn.updateMany({ from: ann, where: { fee: 1 } }, { fee: 2 }),
    'relationship updateAll': () => ActedIn.updateAll({ fee: 1 }),
    'relationship delete': () => ActedIn.delete(pair),
    'relationship deleteMany': () => ActedIn.deleteMany({ where: { fee: 1 } }),
    'relationship deleteAll': () => Knows.deleteAll(),
    fulltextSearch: () => schema.fulltextSearch('i', 'a', { node: Movie, limit: 1 }).return('node'),
    vectorSearch: () => schema.vectorSearch('i', [1, 0], { relationship: true, dialect: 'memgraph' }).return('score'),
    ...Object.fromEntries(commands.map((command, at) => [`schema command ${at}`, () => command])),
    dropIndex: () => schema.dropIndex(commands.at(-1)!, { ifExists: true }),
  };
}
