import { defineNode, defineRelationship, t, toMany, toOne } from 'cypherloom';
import type { CypherloomError, Executor, PropertyType, Query } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import { tenant, withPlugins } from 'cypherloom/plugins';
import { schemaOf } from 'cypherloom/schema';
import { withRollback } from 'cypherloom/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { describeOnServers } from '../server/servers.js';
import { rejection } from './database.js';

const among = <T>(...values: T[]) => fc.constantFrom(...values);
const TYPES: [PropertyType<never, never>, unknown[]][] = [
  [t.integer(), [-1, 0, 1, 2]],
  [t.string(), ['', 'a', 'Ｃ', '😀']],
  [t.float(), [-0.5, 1, Infinity, NaN]],
  [t.datetime(), [-1, 0, 1, 5].map((time) => new Date(time))],
  [t.date(), ['0044-03-15', '2026-01-05', '2026-01-06', '2027-01-01']],
  [t.boolean(), [true, false, true, false]],
] as never;

/** A node model and a relationship model, whose types the calls below cannot know. */
const worlds = fc
  .record({
    type: among(...TYPES),
    optional: fc.boolean(),
    composite: fc.boolean(),
    symmetric: fc.boolean(),
    labelled: fc.boolean(),
  })
  .map(({ type: [type, values], optional, composite, symmetric, labelled }) => {
    const value = (optional ? type.optional() : type).index() as never;
    const Item = defineNode(
      'Item',
      {
        group: composite ? t.string().key() : t.string().optional(),
        id: t.integer().key(),
        value,
        stock: t.integer().default(1).storedAs('in stock'),
        hidden: labelled ? t.boolean().asLabel() : t.boolean().optional(),
      },
      { associations: () => ({ near: toMany(Link, 'out', Item), owner: toOne(Link, 'in', Item) }) },
    );
    const Link = defineRelationship(
      'LINK',
      { from: Item, to: Item },
      { id: t.integer().key(), value, note: t.string().optional() },
      { symmetric },
    );
    const key = (id: number) => ({ id, ...(composite && { group: `g${id % 3}` }) });
    const valueAt = (at: number) => (optional && at % 5 === 4 ? null : values[at % 4]);
    return { Item, Link, key, valueAt };
  });

type World = typeof worlds extends fc.Arbitrary<infer Each> ? Each : never;
type Call = Query<unknown, unknown>;

function callsOn({ Item, Link, key, valueAt }: World): fc.Arbitrary<Call> {
  const id = fc.nat(9);
  const way = among('asc', 'desc');
  const orderBy = fc.oneof(
    fc.constant(undefined),
    way.map((value) => ({ value })),
    way.map((each) => ({ group: each, id: each })),
    way.map((id) => ({ id })),
  );
  const cursor = id.map((at) => ({ group: null, ...key(at), value: valueAt(at) }));
  const paging = { limit: among(0, 1, 3, 20, undefined), skip: among(undefined, undefined, 2) };
  const where = among<unknown>(undefined, undefined, { stock: 1 }, { id: [1, 2, 3] }, (n: never) =>
    (n['id'] as { gt(n: number): unknown }).gt(2),
  );
  const include = among<unknown>(
    undefined,
    { near: { orderBy: { value: 'desc', id: 'asc' } }, owner: true },
    { near: { limit: 2, include: { owner: true } } },
    { near: { orderBy: 'id', limit: 1, relationship: true } },
  );
  const ends = fc.record({ from: id.map(key), to: id.map(key) }, { requiredKeys: [], noNullPrototype: true });
  const pair = fc.record({ from: id.map(key), to: id.map(key) }, { noNullPrototype: true });
  const more = fc.record({ stock: fc.nat(2), hidden: fc.boolean() }, { requiredKeys: [] });
  const rows = fc.array(
    fc.tuple(fc.nat(12), more).map(([at, rest]) => ({ ...key(at), value: valueAt(at + 1), ...rest })),
    { maxLength: 4 },
  );
  const links = fc.array(
    fc.tuple(pair, among({}, { note: 'x' }, { note: null })).map(([both, rest]) => ({
      ...both,
      properties: { id: 100 + both.from.id * 10 + both.to.id, value: valueAt(1), ...rest },
    })),
    { maxLength: 3 },
  );
  return fc.oneof(
    {
      weight: 6,
      arbitrary: fc
        .record({ orderBy, where, include, after: fc.option(cursor, { freq: 3 }), ...paging })
        .map((options) => Item.findMany({ ...options } as never)),
    },
    {
      weight: 2,
      arbitrary: fc
        .tuple(fc.oneof(fc.constant({}), ends), way, fc.option(id), paging.limit)
        .map(([filter, value, at, limit]) =>
          Link.findMany({
            ...filter,
            orderBy: { value },
            limit,
            after: at === null ? null : { id: at, value: valueAt(at) },
            include: { to: true },
          } as never),
        ),
    },
    { weight: 2, arbitrary: ends.map((filter) => Link.count(filter as never)) },
    pair.map((both) => Link.find(both as never)),
    rows.map((all) => Item.upsertMany(all as never)),
    rows.map((all) => Item.updateEach(all as never)),
    links.map((all) => Link.upsertMany(all as never)),
  ) as fc.Arbitrary<Call>;
}

const spelt = (value: unknown) =>
  JSON.stringify(value, (_, part) =>
    typeof part === 'number'
      ? String(part)
      : part?.constructor === Object
        ? Object.fromEntries(Object.entries(part).sort())
        : part,
  );

function outcome(db: Executor, call: Call, under: (tx: Executor) => Executor) {
  return withRollback(db, async (tx) => {
    const rows = (await under(tx).all(call)).map(spelt);
    const graph = await tx.all({
      text: 'MATCH (n) OPTIONAL MATCH (n)-[r]->(m) RETURN labels(n), properties(n), properties(r), m.id',
    });
    return { rows: /\nORDER BY/.test(String(call)) ? rows : rows.sort(), graph: graph.map(spelt).sort() };
  }).catch((error: CypherloomError) => (error.code === 'INVALID_PAGING' ? error.code : Promise.reject(error)));
}

describeOnServers('tuned model queries', ({ driver, wipe, turn }) => {
  const [tuned, released] = [connect(driver), connect(driver, { tuned: false })];

  it.each(
    fc
      .sample(worlds, { seed: 15, numRuns: 10 })
      .map((world, at) => [at, world] as const)
      .filter(([at]) => at % turn.of === turn.at),
  )('give the rows and leave the graph that the released text does, for models %i', async (at, world) => {
    const { Item, Link, key, valueAt } = world;
    const hasTenant = at % 3 === 2;
    const under = (db: Executor) =>
      withPlugins(db, hasTenant ? [tenant({ property: 'org', value: 'a', leadsIndexes: true })] : []);
    await wipe();
    // One world has no index at all, which no tuned text may need.
    if (at)
      for (const command of schemaOf([Item, Link], { tenant: hasTenant ? 'org' : undefined }))
        await released.run(command);
    await released.run({ text: 'CALL db.awaitIndexes()' });
    const all = Array.from({ length: 10 }, (_, id) => id);
    await under(released).run(
      Item.createMany(all.map((id) => ({ ...key(id), value: valueAt(id), stock: id % 2 })) as never),
    );
    await under(released).run(
      Link.createMany(
        all.map((id) => ({
          from: key(id % 4),
          to: key((id * id) % 7),
          properties: { id, value: valueAt(id) },
        })) as never,
      ),
    );
    // The same type also joins other nodes, which the counts that the server keeps do not tell apart.
    if (at % 2)
      await released.run({ text: 'MATCH (n:Item {id: 1}) CREATE (n)-[:LINK]->(:Other), (:Other)-[:LINK]->(n)' });

    let differing = 0;
    for (const call of fc.sample(callsOn(world), { seed: at, numRuns: 22 })) {
      const { text } = call.toCypher({ tuned: true });
      differing += Number(text !== call.toCypher().text);
      expect(await outcome(tuned, call, under), text).toEqual(await outcome(released, call, under));
    }
    expect(differing).toBeGreaterThan(7);
  });

  it('leave a node that lacks its sort key out of a page, and still refuse it in a whole list', async () => {
    await wipe();
    const Item = defineNode('Item', { id: t.integer().key() });
    await released.run({ text: 'CREATE (:Item {id: 1}), (:Item)' });
    expect(await tuned.all(Item.findMany({ limit: 5 }))).toEqual([{ id: 1 }]);
    expect((await rejection(released.all(Item.findMany({ limit: 5 })))).code).toBe('STORED_DATA_MISMATCH');
    expect((await rejection(tuned.all(Item.findMany({ orderBy: 'id' })))).code).toBe('STORED_DATA_MISMATCH');
    expect(await tuned.one(Item.count({ where: { id: null } }))).toEqual({ count: 1 });
  });
});
