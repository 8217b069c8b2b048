import { assign, caseWhen, coalesce, defineNode, defineRelationship, exists, float, match, node } from 'cypherloom';
import { any, none, not, round, size, t, toMany, toOne, toUpper } from 'cypherloom';
import type { CypherloomError, Query } from 'cypherloom';
import type { Executor } from 'cypherloom/neo4j';
import fc from 'fast-check';

export const Item = defineNode(
  'Item',
  {
    id: t.integer().key(),
    code: t.string().optional().unique(),
    name: t.string().default('item'),
    price: t.float().optional(),
    oldPrice: t.float().optional().storedAs('old price'),
    stock: t.integer().default(1),
    tags: t.list(t.string()).optional(),
    flag: t.boolean().optional(),
    due: t.date().optional(),
    hidden: t.boolean().asLabel(),
    state: t.enum(['new', 'used']).asLabel().default('new'),
  },
  {
    associations: () => ({
      parts: toMany(Part, 'out', Item),
      whole: toOne(Part, 'in', Item),
      below: toMany(Part, 'out', Item, { hops: [1, 2] }),
      twins: toMany(Twin, 'both', Item),
    }),
  },
);
const Part = defineRelationship(
  'PART',
  { from: Item, to: Item },
  { count: t.integer(), was: t.integer().optional(), notes: t.list(t.string()).default([]) },
);
const Twin = defineRelationship(
  'TWIN',
  { from: Item, to: Item },
  { count: t.integer(), writes: t.integer().readonly().default(0) },
  { symmetric: true, hooks: { afterWrite: (query, twin) => query.set(assign(twin.writes, twin.writes.plus(1))) } },
);

type Call = Query<unknown, unknown>;
type Where = NonNullable<NonNullable<Parameters<typeof Item.count>[0]>['where']>;
type Change = Parameters<typeof Item.update>[1];
const among = <T>(...values: T[]) => fc.constantFrom(...values);
const call = <A extends unknown[]>(parts: { [K in keyof A]: fc.Arbitrary<A[K]> }, build: (...args: A) => Call) =>
  fc
    .tuple<A>(...parts)
    .map((args) => Object.assign(build(...args), { [fc.toStringMethod]: () => `\n${String(build(...args))}` }));

const id = fc.nat(4);
const fields = {
  code: among('a', 'b', null),
  name: among('', '1', 'Åsa'),
  price: among(0, 2, 2.5, null),
  stock: among(0, 3),
  tags: among([], ['a'], null),
  flag: among(true, false, null),
  due: among('2026-01-05', '2025-12-31', null),
  hidden: fc.boolean(),
  state: among<'new' | 'used'>('new', 'used'),
};
const values = fc.record({ id, ...fields }, { requiredKeys: ['id'], noNullPrototype: true });
const rows = fc.array(values, { maxLength: 3 });
const where = among<Where>(
  { hidden: false },
  { state: ['used'], price: [2, null] },
  { tags: [] },
  { name: '1', flag: null },
  (item) => item.stock.gt(0),
  (item) => item.price.lte(item.stock),
  (item) => item.flag.gt(false),
  (item) => item.hidden.gte(item.flag),
  (item) => item.due.lt('2026-01-01'),
  (item) => not(item.name.in(item.tags)),
  (item) => item.name.startsWith('it').or(item.code.isNull()),
  // Not on `code`: Neo4j 5.26 answers that from the index, and so loses the nulls. See test/print/traps.server.test.ts.
  (item) => not(item.price.in([])),
  (item) => none(item.tags, 'tag', (tag) => tag.eq(item.code)),
  (item) => size(item.tags.plus('z')).eq(2),
  (item) => exists(match(node(item).out(Part, node(Item)))),
);
// A unique field is left out: the engines may meet the rows in any order, and so clash or not.
const { code: _code, ...changeable } = fields;
const change = fc.oneof(
  fc.record(changeable, { requiredKeys: [], noNullPrototype: true }),
  among<Change>(
    (item) => ({ oldPrice: item.price, price: 50 }),
    (item) => ({ oldPrice: item.price, price: item.oldPrice }),
    (item) => ({ tags: item.tags.plus('b') }),
    (item) => ({ tags: coalesce(item.tags, []).plus(item.name).plus(['c']), name: 'tagged' }),
    (item) => ({ stock: item.stock.minus(1), flag: item.stock.gt(1), state: 'used' }),
    (item) => ({ stock: item.stock.times(7).div(2).mod(5), price: item.price.div(float(4)) }),
    (item) => ({ name: toUpper(item.name.plus('x')), flag: item.hidden, hidden: true }),
    (item) => ({ price: round(item.price.negate()), flag: any(item.tags, 'tag', (tag) => tag.neq(item.code)) }),
    (item) => ({ stock: caseWhen(item.flag, 5).else(item.stock.plus(1)) }),
  ),
);
const link = among<typeof Part>(Part, Twin as never);
const ends = fc.record({ from: fc.record({ id }), to: fc.record({ id }) }, { noNullPrototype: true });
const count = fc.record({ count: fc.nat(2) });
const links = fc.array(
  fc.tuple(ends, count).map(([pair, properties]) => ({ ...pair, properties })),
  { maxLength: 3 },
);
const linkFilter = fc.oneof(
  ends,
  id.map((id) => ({ to: { id } })),
  among<Parameters<typeof Part.deleteMany>[0]>({ where: { count: [0, 1] } }, { where: (_, from) => from.stock.gt(0) }),
);
const linkChange = among<Parameters<typeof Part.updateAll>[0]>({ count: 2 }, (r) => ({ count: r.count.plus(1) }));
const order = fc
  .tuple(among('price', 'flag', 'name', 'state', 'due'), among('asc', 'desc'))
  .map(([by, way]) => ({ [by]: way }));
const include = among<object>(
  { parts: { orderBy: 'id', include: { whole: true } } },
  { below: { orderBy: 'id' }, twins: { orderBy: { id: 'desc' }, limit: 2 } },
  {
    whole: true,
    parts: {
      orderBy: (item: never, part: never) => [item['id'], part['count'], part['was'], part['notes']],
      relationship: true,
    },
  },
);

export const calls = fc.oneof(
  call([values], (row) => Item.create(row)),
  call([rows], (all) => Item.createMany(all)),
  call([values], (row) => Item.upsert(row)),
  call([values], (row) => Item.upsert({ ...row, code: 'a' }, { by: 'code' })),
  call([values], (row) => Item.upsert({ ...row, code: undefined, name: '1' }, { by: 'name' })),
  call([rows], (all) => Item.upsertMany(all, { returning: 'count' })),
  call([rows], (all) => Item.upsertMany(all)),
  call([rows], (all) => Item.updateEach(all)),
  call([link, links], (Link, all) => Link.upsertMany(all)),
  call([rows], (all) => Item.updateEach(all, { returning: 'count' })),
  { weight: 3, arbitrary: call([id, change], (id, changes) => Item.update({ id }, changes)) },
  { weight: 3, arbitrary: call([where, change], (where, changes) => Item.updateMany({ where }, changes)) },
  call([change], (changes) => Item.updateAll(changes)),
  call([id, fc.boolean()], (id, detach) => Item.delete({ id, hidden: false }, { detach })),
  call([where], (where) => Item.deleteMany({ where: [where as never, { id: [0, 1] }], returning: 'count' })),
  call([where], (where) => Item.count({ where })),
  call([where, order], (where, orderBy) => Item.findMany({ where, orderBy, skip: 1, limit: 2 })),
  call([include, order], (include, orderBy) => Item.findMany({ include, orderBy, limit: 4 })),
  call([link, ends, count], (Link, pair, properties) => Link.create(pair, properties)),
  call([link, ends, count], (Link, pair, properties) => Link.createUnique(pair, properties)),
  call([link, ends, count], (Link, pair, properties) => Link.upsert(pair, properties, { include: { to: true } })),
  call([link, ends, count], (Link, pair, properties) => Link.upsert(pair, properties, { by: 'count' })),
  call([link, links], (Link, all) => Link.createMany(all)),
  call([link, links], (Link, all) => Link.upsertMany(all, { returning: 'count' })),
  call([link, id, values], (Link, id, row) => Link.create({ from: { id }, to: Item.new(row) }, { count: 1 })),
  call([link, linkFilter, linkChange], (Link, filter, changes) => Link.updateMany(filter, changes)),
  call([linkFilter], (filter) =>
    Part.updateMany(filter, (r) => ({ was: r.count, count: 0, notes: r.notes.plus('n') })),
  ),
  call([link, linkFilter], (Link, filter) => Link.deleteMany(filter)),
  call([link, linkFilter], (Link, filter) => Link.findMany({ ...filter, include: { from: true, to: true } })),
  call([link, linkFilter], (Link, filter) => Link.count(filter)),
);

const spelt = (value: unknown) =>
  JSON.stringify(value, (_, part) =>
    part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part,
  );

/** The rows, in their order if the call gives one; or the error's code. */
export function outcome(db: Executor, query: Call): Promise<string | string[]> {
  return db.all(query).then(
    (all) => (/\nORDER BY/.test(String(query)) ? all.map(spelt) : all.map(spelt).sort()),
    (error: CypherloomError) => error.code,
  );
}

export async function graphOf(db: Executor): Promise<string[]> {
  const nodes = await db.all<{ labels: string[] }>({
    text: 'MATCH (n) RETURN labels(n) AS labels, properties(n) AS all',
  });
  const edges = await db.all({
    text: 'MATCH (a)-[r]->(b) RETURN a.id AS a, b.id AS b, type(r) AS type, properties(r) AS all',
  });
  return [...nodes.map((each) => ({ ...each, labels: each.labels.sort() })), ...edges].map(spelt).sort();
}

export const START = [
  Item.createMany([
    { id: 0, price: 2, tags: ['a'] },
    { id: 1, flag: true, stock: 3 },
    { id: 2, hidden: true },
  ]),
  Part.createMany([0, 1].map((id) => ({ from: { id }, to: { id: id + 1 }, properties: { count: id } }))),
  Twin.create({ from: { id: 2 }, to: { id: 0 } }, { count: 1 }),
];
