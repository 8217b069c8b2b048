import { defineNode, t } from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import type { Executor } from 'cypherloom/embedded';
import { dropConstraint, schemaOf } from 'cypherloom/schema';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { libraryTests } from './library.js';
import { Knows, Person } from './models.js';
import { pagingTests } from './paging.js';
import { symmetricTests } from './symmetric.js';

let db: Executor;
beforeEach(() => void (db = embedded()));
afterEach(() => db.close());

describe('the library example on the embedded executor', () => {
  libraryTests(() => db);

  it('runs as a program', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    await import('./library/main.js');
    const lines = log.mock.calls.flat();
    log.mockRestore();
    expect(lines).toEqual([
      'On the shelf: The Gilded Age, by Charles Dudley Warner and Mark Twain',
      'Ann owes Emma, due 2026-01-05',
    ]);
  });
});

it('creates, and tells a missing endpoint from a missing relationship, on the embedded executor', async () => {
  const [ann, bo, nobody] = [{ name: 'Ann' }, { name: 'Bo' }, { name: 'Nobody' }];
  expect(await db.one(Person.create({ ...ann, nick: 'A' }))).toEqual({ name: 'Ann', born: null, nick: 'A' });
  expect(await db.all(Person.createMany([bo]))).toEqual([{ name: 'Bo', born: null, nick: null }]);
  await db.run(Knows.create({ from: ann, to: bo }));
  for (const ends of [
    { from: ann, to: nobody },
    { from: nobody, to: bo },
  ]) {
    for (const write of [
      Knows.create(ends),
      Knows.createMany([{ from: bo, to: ann }, ends]),
      Knows.update(ends, { since: 1 }),
      Knows.delete(ends),
    ]) {
      await expect(db.run(write)).rejects.toMatchObject({ code: 'MISSING_ENDPOINT' });
    }
  }
  expect(await db.all(Knows.delete({ from: bo, to: ann }))).toEqual([]);
  expect(await db.all(Knows.findMany())).toEqual([{ since: 2000 }]);
});

describe('paging on the embedded executor', () => pagingTests(() => db, { numRuns: 40, seed: 11 }));
describe('a symmetric relationship on the embedded executor', () => symmetricTests(() => db));

it('leaves one relationship when 20 transactions upsert it at once', async () => {
  await db.run(Person.createMany([{ name: 'Ann' }, { name: 'Bo' }]));
  const ends = { from: { name: 'Ann' }, to: { name: 'Bo' } };
  const writes = [Knows.upsert(ends), Knows.createUnique(ends), Knows.upsertMany([ends])];
  await Promise.all(Array.from({ length: 20 }, (_, at) => db.transaction((tx) => tx.run(writes[at % 3]!))));
  expect(await db.one(Knows.count())).toEqual({ count: 1 });
});

it('has one winner when 20 transactions meet one condition at once', async () => {
  await db.run(Person.create({ name: 'Ann' }));
  const claims = Array.from({ length: 20 }, (_, born) =>
    db.transaction((tx) => tx.all(Person.updateMany({ where: { born: null } }, { born }))),
  );
  expect((await Promise.all(claims)).flat()).toEqual(await db.all(Person.findMany()));
});

it('keeps an index behind each uniqueness constraint, for as long as that stands', async () => {
  const indexed = async () => (await db.all({ text: 'SHOW INDEXES' })).map((index) => index.property).sort();
  const Item = defineNode('Item', { id: t.integer().key(), code: t.string().unique() });
  for (const command of schemaOf(Item)) await db.run(command);
  expect(await indexed()).toEqual(['code', 'id']);
  await db.run(dropConstraint('Item_code_unique'));
  expect(await indexed()).toEqual(['id']);
});

it('refuses what it would answer otherwise than Neo4j', async () => {
  const Item = defineNode('Item', { tags: t.list(t.string()), day: t.date() });
  for (const query of [
    Item.count({ where: (item) => item.tags.gt([]) }),
    Item.create({ tags: [], day: '+71753960-12-03' }),
  ])
    await expect(db.run(query)).rejects.toMatchObject({ code: 'UNSUPPORTED_FEATURE' });
});
