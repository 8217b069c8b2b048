import { embedded } from 'cypherloom/embedded';
import type { Executor } from 'cypherloom/embedded';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { libraryTests } from './library.js';
import { Knows, Person } from './models.js';

let db: Executor;
beforeEach(() => void (db = embedded()));
afterEach(() => db.close());

describe('the library example on the embedded executor', () => {
  libraryTests(() => db);

  it('runs as a program', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    await import('../../docs/examples/library/main.js');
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
