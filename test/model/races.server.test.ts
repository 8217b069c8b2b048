import { assign, cypher, defineNode, defineRelationship, fn, match, node, t } from 'cypherloom';
import type { Query } from 'cypherloom';
import { beforeAll, describe, expect, it } from 'vitest';
import { Library } from './library/library.js';
import { race } from '../server/races.js';
import { describeOnServers } from '../server/servers.js';
import { emptyDatabase, rejection } from './database.js';
import { EMMA, stocked } from './library.js';

const Seat = defineNode('Seat', {
  id: t.integer().key(),
  version: t.integer().default(1),
  owner: t.string().optional(),
  was: t.integer().optional(),
  sold: t.boolean().asLabel(),
});
const Holds = defineRelationship('HOLDS', { from: Seat, to: Seat }, { stock: t.integer(), tag: t.string().optional() });
const ends = { from: { id: 1 }, to: { id: 2 } };

const GRAPH = 'CREATE (:Seat {id: 1, version: 1})-[:HOLDS {stock: 2}]->(:Seat {id: 2, version: 7})';
const SEAT = 'MATCH (s:Seat {id: 1})';
const LINK = 'MATCH ()-[r:HOLDS]->()';
const LOCK_SEAT = `${SEAT} SET s.held = true REMOVE s.held`;
const LOCK_LINK = `${LINK} SET r.held = true REMOVE r.held`;

describeOnServers('forced races', (server) => {
  const { db, raw } = emptyDatabase(server);
  const { driver } = server;
  const bare = async (query: Query<unknown, unknown>) => {
    const { text, parameters } = query.toCypher();
    return (await driver.executeQuery(text, parameters)).records.map((record) => record.toObject());
  };
  const stored = async (text: string) => (await db.all<{ value: unknown }>({ text })).map((row) => row.value);
  const seats = () => stored('MATCH (s:Seat) RETURN properties(s) AS value ORDER BY s.id');
  const links = () => stored(`${LINK} RETURN properties(r) AS value ORDER BY r.stock`);
  const times = <T>(count: number, rival: (index: number) => Promise<T>) =>
    Array.from({ length: count }, (_, index) => () => rival(index));

  describe.each([
    ['no constraint', ''],
    ['a constraint', 'CREATE CONSTRAINT FOR (s:Seat) REQUIRE s.id IS UNIQUE'],
  ])('through a bare driver, with %s', (_, constraint) => {
    beforeAll(async () => {
      await server.wipe();
      if (constraint) await raw(constraint);
    });

    it.each<[string, () => Query<unknown, unknown>]>([
      ['update by a version', () => Seat.update({ id: 1, version: 1 }, { version: 2 })],
      ['update by a label', () => Seat.update({ id: 1, sold: false }, { sold: true })],
      ['updateMany by null', () => Seat.updateMany({ where: { id: 1, owner: null } }, { owner: 'Ann' })],
      ['updateMany by a callback', () => Seat.updateMany({ where: (s) => s.version.lt(2) }, { version: 2 })],
      ['delete', () => Seat.delete({ id: 1 })],
      ['deleteMany', () => Seat.deleteMany({ where: { version: 1 } })],
    ])('%s has one winner', async (_, write) => {
      await raw(GRAPH);
      const rows = await race(
        driver,
        LOCK_SEAT,
        times(3, () => bare(write())),
      );
      expect(rows.flat()).toHaveLength(1);
    });

    it('deleteAll counts each node for one caller', async () => {
      await raw('CREATE (:Seat {id: 1, version: 1})');
      const rows = await race(
        driver,
        LOCK_SEAT,
        times(3, () => bare(Seat.deleteAll({ returning: 'count' }))),
      );
      expect(
        rows
          .flat()
          .map((row) => Number(row.count))
          .sort(),
      ).toEqual([0, 0, 1]);
    });

    it('computes from the value that the lock protects, in another property too', async () => {
      await raw(GRAPH);
      const write = Seat.update({ id: 1 }, (s) => ({ was: s.version, version: 9 }));
      await race(driver, `${SEAT} SET s.version = 5`, [() => bare(write)]);
      expect((await seats())[0]).toEqual({ id: 1, version: 9, was: 5 });
    });

    it('gives a deleted node as the last writer left it, and spares one that no longer passes', async () => {
      await raw(GRAPH);
      const [[row], none] = (await race(driver, `${SEAT} SET s.version = 5`, [
        () => bare(Seat.deleteMany({ where: { id: 1, version: [1, 5] } })),
        () => bare(Seat.delete({ id: 1, version: 1 })),
      ])) as [Record<string, unknown>[], unknown[]];
      expect([Number(row!.version), none]).toEqual([5, []]);
    });

    it("passes over a node that has lost the model's label", async () => {
      await raw(GRAPH);
      await race(driver, `${SEAT} REMOVE s:Seat SET s:Kept`, [() => bare(Seat.delete({ id: 1 }))]);
      expect(await stored('MATCH (k:Kept) RETURN k.id AS value')).toEqual([1]);
    });

    it('upsert and updateEach by another field leave a node that no longer has that value', async () => {
      await raw("CREATE (:Seat {id: 1, version: 1, owner: 'Ann'}), (:Seat {id: 2, version: 1, owner: 'Bo'})");
      await race(driver, "MATCH (s:Seat) SET s.owner = 'Cy'", [
        () => bare(Seat.upsert({ id: 3, owner: 'Ann', version: 3 }, { by: 'owner' })),
        () => bare(Seat.updateEach([{ owner: 'Bo', version: 4 }], { by: 'owner' })),
      ]);
      expect(await seats()).toEqual([
        { id: 1, version: 1, owner: 'Cy' },
        { id: 2, version: 1, owner: 'Cy' },
        { id: 3, version: 3, owner: 'Ann' },
      ]);
    });

    it('sells no more than the stock on a relationship', async () => {
      await raw(GRAPH);
      const sell = Holds.update({ ...ends, where: (r) => r.stock.gt(0) }, (r) => ({ stock: r.stock.minus(1) }));
      const rows = await race(
        driver,
        LOCK_LINK,
        times(4, () => bare(sell)),
      );
      expect([rows.flat().length, await links()]).toEqual([2, [{ stock: 0 }]]);
    });

    it.each<[string, () => Query<unknown, unknown>]>([
      ['updateMany', () => Holds.updateMany({ where: { tag: null } }, { tag: 'mine' })],
      ['delete', () => Holds.delete(ends)],
      ['deleteAll', () => Holds.deleteAll()],
    ])("a relationship's %s has one winner", async (_, write) => {
      await raw(GRAPH);
      expect(
        (
          await race(
            driver,
            LOCK_LINK,
            times(3, () => bare(write())),
          )
        ).flat(),
      ).toHaveLength(1);
    });

    it("holds a condition on a relationship's end", async () => {
      await raw(GRAPH);
      const write = Holds.updateMany({ where: (_, from) => from.version.eq(1) }, { stock: 0 });
      await race(driver, `${SEAT} SET s.version = 2 WITH s ${LOCK_LINK}`, [() => bare(write)]);
      expect(await links()).toEqual([{ stock: 2 }]);
    });

    it("a relationship's upsert by a property leaves one that no longer has that value", async () => {
      await raw(`${GRAPH} WITH 1 AS one ${LINK} SET r.tag = 'a'`);
      const write = Holds.upsert(ends, { tag: 'a', stock: 9 }, { by: 'tag' });
      await race(driver, `${LINK} SET r.tag = 'b'`, [() => bare(write)]);
      expect(await links()).toEqual([
        { stock: 2, tag: 'b' },
        { stock: 9, tag: 'a' },
      ]);
    });
  });

  describe('a call by key alone, on an executor', () => {
    const DELETE = `${SEAT} DETACH DELETE s`;
    const inBegun = async <R>(query: Query<unknown, R>) => {
      await using tx = await db.begin();
      const rows = await tx.all(query);
      await tx.commit();
      return rows;
    };

    it.each<[string, () => Query<unknown, unknown>]>([
      ['update', () => Seat.update({ id: 1 }, { owner: 'Ann', sold: true })],
      ['updateEach', () => Seat.updateEach([{ id: 1, owner: 'Ann' }])],
      ['updateAll', () => Seat.updateAll({ owner: 'Ann' })],
    ])('%s gives no row for a node that is deleted while it waits', async (_, write) => {
      await raw('CREATE (:Seat {id: 1, version: 1})');
      expect(await race(driver, DELETE, [() => db.all(write())])).toEqual([[]]);
    });

    it.each([
      ['deleted', DELETE, []],
      ['given another key', `${SEAT} SET s.id = 5`, [{ id: 5, version: 4 }]],
    ])('upsert creates its node again when that is %s', async (_, rival, others) => {
      const upserts = [
        () => db.run(Seat.upsert({ id: 1, owner: 'Ann', sold: true })),
        () => db.run(Seat.upsertMany([{ id: 1, owner: 'Ann' }], { returning: 'count' })),
        () => db.transaction((tx) => tx.run(Seat.upsert({ id: 1, owner: 'Ann' }))),
        () => inBegun(Seat.upsertMany([{ id: 1, owner: 'Ann' }])),
      ];
      for (const upsert of upserts) {
        await raw('MATCH (s:Seat) DETACH DELETE s');
        await raw('CREATE (:Seat {id: 1, version: 4})');
        await race<unknown>(driver, rival, [upsert]);
        expect(await seats()).toEqual([{ id: 1, version: 1, owner: 'Ann' }, ...others]);
      }
    });

    it("a relationship's update gives no row, and its upsert a new one, after a delete", async () => {
      await raw(GRAPH);
      const rows = await race(driver, `${LOCK_LINK} DELETE r`, [
        () => db.all(Holds.updateAll({ tag: 'lost' })),
        () => db.all(Holds.update(ends, { tag: 'lost' })),
      ]);
      expect(rows).toEqual([[], []]);
      for (const run of [(query: Query<unknown, unknown>) => db.all(query), inBegun]) {
        await db.run(Holds.upsert(ends, { stock: 1, tag: 'old' }));
        await race(driver, `${LOCK_LINK} DELETE r`, [() => run(Holds.upsert(ends, { stock: 3 }))]);
        expect(await links()).toEqual([{ stock: 3 }]);
      }
    });

    it('reports an endpoint that is deleted while it waits as missing', async () => {
      await raw('CREATE (:Seat {id: 1, version: 1}), (:Seat {id: 2, version: 1})');
      const errors = await race(driver, DELETE, [
        () => rejection(db.run(Holds.create(ends, { stock: 1 }))),
        () => rejection(db.run(Holds.upsertMany([{ ...ends, properties: { stock: 1 } }]))),
      ]);
      expect(errors.map((error) => error.code)).toEqual(['MISSING_ENDPOINT', 'MISSING_ENDPOINT']);
    });
  });

  describe('the lock', () => {
    it('fires no hook, moves no time, counts nothing and leaves nothing on a row that lost', async () => {
      const Audited = defineNode(
        'Seat',
        { id: t.integer().key(), version: t.integer(), at: t.updatedAt().optional(), hooked: t.boolean().optional() },
        { hooks: { afterWrite: (query, seat) => query.set(assign(seat.hooked, true)) } },
      );
      await raw(GRAPH);
      const [summary] = await race(driver, `${SEAT} SET s.version = 2`, [
        () => db.run(Audited.update({ id: 1, version: 1 }, { version: 3 })),
      ]);
      expect([summary!.counters.propertiesSet, (await seats())[0]]).toEqual([0, { id: 1, version: 2 }]);
    });

    it('comes before a hook that reads, where the call itself sets nothing', async () => {
      const Copied = defineNode(
        'Seat',
        { id: t.integer().key(), version: t.integer().default(1), was: t.integer().optional() },
        { hooks: { afterWrite: (query, seat) => query.set(assign(seat.was, seat.version)) } },
      );
      await raw(GRAPH);
      for (const [version, write] of [Copied.update({ id: 1 }, {}), Copied.upsert({ id: 1 })].entries()) {
        await race(driver, `${SEAT} SET s.version = ${version + 5}`, [() => bare(write)]);
        expect((await seats())[0]).toMatchObject({ was: version + 5 });
      }
    });

    it('tests a random condition once', async () => {
      await raw('UNWIND range(1, 2000) AS id CREATE (:Seat {id: id, version: 1})');
      const half = Seat.deleteMany({ where: () => fn('rand').lt(0.5), returning: 'count' });
      // A second test would pass 500, and 750 is eleven standard deviations from either.
      expect((await db.one(half)).count).toBeGreaterThan(750);
    });

    it('keeps the variables of a query that the call is appended to', async () => {
      await raw(GRAPH);
      const copy = match(node('other', 'Seat', { id: 2 })).pipe((query) =>
        query.append(Seat.update({ id: 1, version: 1 }, () => ({ was: cypher<number>`other.version` }))),
      );
      expect(await db.one(copy)).toMatchObject({ was: 7 });
    });

    it("runs createUnique's hook for the one caller that creates", async () => {
      const Counted = defineRelationship(
        'HOLDS',
        { from: Seat, to: Seat },
        { stock: t.integer().default(0) },
        { hooks: { afterWrite: (query, link) => query.set(assign(link.stock, link.stock.plus(1))) } },
      );
      await raw('CREATE (:Seat {id: 1, version: 1}), (:Seat {id: 2, version: 1})');
      await race(
        driver,
        LOCK_SEAT,
        times(3, () => bare(Counted.createUnique(ends))),
      );
      expect(await links()).toEqual([{ stock: 1 }]);
    });
  });

  it('leaves one symmetric relationship when two clients upsert the two orders', async () => {
    const Beside = defineRelationship('HOLDS', { from: Seat, to: Seat }, { stock: t.integer() }, { symmetric: true });
    await raw('CREATE (:Seat {id: 1, version: 1}), (:Seat {id: 2, version: 1})');
    await race(driver, 'MATCH (s:Seat) SET s.version = 2', [
      () => bare(Beside.upsert(ends, { stock: 1 })),
      () => bare(Beside.upsert({ from: ends.to, to: ends.from }, { stock: 1 })),
    ]);
    expect(await links()).toEqual([{ stock: 1 }]);
  });

  it('never discards a book that is being lent, in the library example', async () => {
    await stocked(db);
    const lend = `MATCH (b:Book {isbn: '${EMMA}'}) SET b:OnLoan`;
    expect(await race(driver, lend, [() => new Library(db).discard(EMMA)])).toEqual([undefined]);
  });
});
