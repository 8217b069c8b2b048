import { defineNode, prepare, query, t, valueType } from 'cypherloom';
import type { EntityOf, InputOf, Query } from 'cypherloom';
import fc from 'fast-check';
import neo4j from 'neo4j-driver';
import neo4j5 from 'neo4j-driver-5';
import { connect } from 'cypherloom/neo4j';
import { expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { KINDS, name } from './arbitraries.js';
import { emptyDatabase } from './database.js';

const randomField = fc
  .tuple(name, fc.constantFrom(...KINDS), fc.boolean(), fc.boolean())
  .chain(([name, kind, optional, renamed]) =>
    fc.record({
      name: fc.constant(name),
      kind: fc.constant(kind),
      optional: fc.constant(optional),
      renamed: fc.constant(renamed),
      value: optional ? fc.option(kind.values) : kind.values,
    }),
  );

const Item = defineNode('Item', {
  shelf: t.string().key(),
  slot: t.integer().key(),
  note: t.string().optional().storedAs('note text'),
  stock: t.integer().default(5),
  size: t.enum(['small', 'large']).optional().asLabel(),
  sold: t.boolean().asLabel(),
});
type Item = EntityOf<typeof Item>;

const key = fc.record({ shelf: fc.constantFrom('a', 'b'), slot: fc.nat(1) });
const note = fc.constantFrom('x', '', null);
const size = fc.constantFrom('small', 'large', null);
const changes = fc.record(
  {
    note: fc.option(note, { nil: undefined }),
    stock: fc.option(fc.nat(2), { nil: undefined }),
    size,
    sold: fc.boolean(),
  },
  { requiredKeys: [] },
);
const row = fc.tuple(key, changes).map(([key, changes]): InputOf<typeof Item> => ({ ...key, ...changes }));
const where = fc.oneof(
  fc.record({ note }),
  fc.record({ size: fc.array(size, { maxLength: 2 }) }),
  fc.record({ stock: fc.array(fc.constantFrom(0, 1, 5), { maxLength: 2 }), sold: fc.boolean() }),
);
const calls = [
  'create',
  'createMany',
  'upsert',
  'upsertMany',
  'update',
  'updateMany',
  'updateEach',
  'delete',
  'deleteMany',
  'find',
  'findMany',
] as const;
const step = fc.record({
  call: fc.constantFrom(...calls),
  key,
  changes,
  where,
  rows: fc.uniqueArray(row, { minLength: 1, maxLength: 3, selector: idOf }),
});
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

function idOf({ shelf, slot }: { shelf: string; slot: number }): string {
  return `${shelf}${slot}`;
}

/** Does a step on the map, and gives the model's query for it with the rows that it must return. */
function apply(items: Map<string, Item>, { call, key, changes, where, rows }: Step): [Query<unknown, Item>, Item[]] {
  const put = (values: InputOf<typeof Item>): Item => {
    const given = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
    const item = { note: null, stock: 5, size: null, sold: false, ...items.get(idOf(values)), ...given } as Item;
    items.set(idOf(item), item);
    return item;
  };
  const change = ({ shelf, slot }: Item) => put({ shelf, slot, ...changes });
  const drop = (item: Item) => (items.delete(idOf(item)), item);
  const keyed = [...items.values()].filter((item) => idOf(item) === idOf(key));
  const filtered = [...items.values()].filter((item) =>
    Object.entries(where).every(([field, wanted]) =>
      ([wanted].flat() as unknown[]).includes(item[field as keyof Item]),
    ),
  );
  const fresh = rows.filter((values) => !items.has(idOf(values)));
  if (call === 'create' && fresh[0]) return [Item.create(fresh[0]), [put(fresh[0])]];
  if (call === 'createMany') return [Item.createMany(fresh), fresh.map(put)];
  if (call === 'upsert') return [Item.upsert(rows[0]!), [put(rows[0]!)]];
  if (call === 'upsertMany') return [Item.upsertMany(rows), rows.map(put)];
  if (call === 'update') return [Item.update(key, changes), keyed.map(change)];
  if (call === 'updateMany') return [Item.updateMany({ where }, changes), filtered.map(change)];
  if (call === 'updateEach') return [Item.updateEach(rows), rows.filter((values) => !fresh.includes(values)).map(put)];
  if (call === 'delete') return [Item.delete(key), keyed.map(drop)];
  if (call === 'deleteMany') return [Item.deleteMany({ where }), filtered.map(drop)];
  return call === 'findMany' ? [Item.findMany({ where }), filtered] : [Item.find(key), keyed];
}

describeOnOneServer('properties of models', 'oldest', (server) => {
  const { db, raw } = emptyDatabase(server);

  it('finds what was created, for random models and values', async () => {
    const fields = fc.uniqueArray(randomField, { minLength: 1, maxLength: 8, selector: (field) => field.name });
    await fc.assert(
      fc.asyncProperty(
        name,
        fields,
        fc.constantFrom('create', 'createMany', 'upsert', 'upsertMany'),
        async (label, fields, call) => {
          await raw('MATCH (n) DELETE n');
          const properties = fields.map(({ name, kind, optional, renamed }) => {
            const type = optional ? kind.type.optional() : kind.type;
            return [name, renamed ? type.storedAs(`stored ${name}`) : type];
          });
          const Model = defineNode(label, {
            ...(Object.fromEntries(properties) as object),
            'the key': t.integer().key(),
          });
          const values = { ...Object.fromEntries(fields.map((field) => [field.name, field.value])), 'the key': 1 };
          const write = {
            create: () => Model.create(values),
            createMany: () => Model.createMany([values]),
            upsert: () => Model.upsert(values),
            upsertMany: () => Model.upsertMany([values]),
          }[call]();
          const entries = new Map(Object.entries(values));
          expect(new Map(Object.entries(await db.one(write)))).toEqual(entries);
          expect(new Map(Object.entries(await db.one(Model.find({ 'the key': 1 }))))).toEqual(entries);
        },
      ),
      { seed: 6, numRuns: 60 },
    );
  });

  it.each([
    ['driver 6', () => neo4j.driver(server.url, neo4j.auth.basic(server.user, server.password))],
    [
      'driver 6 with bigints',
      () => neo4j.driver(server.url, neo4j.auth.basic(server.user, server.password), { useBigInt: true }),
    ],
    ['driver 5', () => neo4j5.driver(server.url, neo4j5.auth.basic(server.user, server.password))],
  ])('stores every type as its Cypher type through a bare %s, and reads it back', async (_, open) => {
    const driver = open() as ReturnType<typeof neo4j.driver>;
    const Model = defineNode('All', {
      id: t.integer().key(),
      ...(Object.fromEntries(KINDS.map((kind, i) => [`k${i}`, kind.type])) as object),
    });
    const rows = fc
      .sample(fc.record(Object.fromEntries(KINDS.map((kind, i) => [`k${i}`, kind.values]))), { seed: 6, numRuns: 100 })
      .map((values, id) => ({ id, ...values }));
    try {
      const { text, parameters } = Model.createMany(rows, { returning: 'count' }).toCypher();
      await driver.executeQuery(text, parameters);
      expect(await connect(driver).all(Model.findMany({ orderBy: 'id' }))).toEqual(rows);
    } finally {
      await driver.close();
    }
    for (const [i, kind] of KINDS.entries()) {
      for (const type of await raw('MATCH (n) RETURN DISTINCT valueType(n[$key])', { key: `k${i}` }))
        expect(type).toMatch(kind.stored);
    }
  });

  it.runIf(server.cypher25)('sends a native vector as a VECTOR, and reads it back', async () => {
    const types = { a: t.vector(2, { native: 'FLOAT32' }), b: t.vector(1, { native: 'INTEGER64' }) };
    const echo = prepare(types, ({ a, b }) => query().return({ a, b, types: [valueType(a), valueType(b)] }), {
      dialect: 'cypher25',
    });
    const values = { a: new Float32Array([0.1, 2]), b: new BigInt64Array([2n ** 60n]) };
    expect(await db.one(echo(values))).toEqual({
      ...values,
      types: ['VECTOR<FLOAT32 NOT NULL>(2) NOT NULL', 'VECTOR<INTEGER NOT NULL>(1) NOT NULL'],
    });
  });

  it('gives each temporal text the meaning that the server gives it', async () => {
    const makers = {
      date: t.date(),
      localtime: t.localTime(),
      time: t.time(),
      localdatetime: t.localDateTime(),
      datetime: t.datetime('iso'),
      duration: t.duration(),
    };
    const texts = {
      date: ['0000-02-29', '-0001-12-31', '-0400-02-29', '+999999999-12-31', '-999999999-01-01'],
      localtime: ['T23:59', '00:00:00,5', '12:00:00.000000001'],
      time: ['10:00+0130', '10:00-02', '10:00:01.25-00:45'],
      localdatetime: ['-0044-03-15T12:00', '1969-12-31T23:59:59.999999999'],
      datetime: [
        '2026-10-25T02:30+01:00[Europe/Stockholm]',
        '2026-10-25T02:30+02:00[Europe/Stockholm]',
        '0001-01-01T00:00-03:30',
      ],
      duration: ['P1.5Y', 'P1.5W', 'P-1.5D', 'PT1.5H', 'PT0.25M', 'PT-0.000000001S', 'P14M40DT100H', 'PT0S'],
    };
    for (const [maker, type] of Object.entries(makers)) {
      const Model = defineNode('Moment', { text: t.string(), value: type as ReturnType<typeof t.date> });
      await db.run(Model.createMany(texts[maker as keyof typeof texts].map((text) => ({ text, value: text }))));
      const verdicts = await raw(
        `MATCH (n) WITH n, [n.text, n.value = ${maker}(n.text)] AS verdict DELETE n RETURN verdict`,
      );
      expect(new Map(verdicts as [string, boolean][])).toEqual(
        new Map(texts[maker as keyof typeof texts].map((text) => [text, true])),
      );
    }
  });

  it('agrees with a map in memory, for random sequences of calls', async () => {
    const sorted = (items: Iterable<Item>) => [...items].sort((a, b) => idOf(a).localeCompare(idOf(b)));
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 20 }), async (steps) => {
        await raw('MATCH (n) DELETE n');
        const items = new Map<string, Item>();
        for (const each of steps) {
          const [query, expected] = apply(items, each);
          expect(sorted(await db.all(query))).toEqual(sorted(expected));
          expect(sorted(await db.all(Item.findMany()))).toEqual(sorted(items.values()));
        }
        expect(await db.one(Item.count())).toEqual({ count: items.size });
      }),
      { seed: 6, numRuns: 20 },
    );
  });
});
