import { defineNode, defineRelationship, t, toMany } from 'cypherloom';
import type { Executor } from 'cypherloom/neo4j';
import { beforeEach, expect, it } from 'vitest';

const User = defineNode(
  'User',
  { name: t.string().key(), city: t.string().optional() },
  { associations: () => ({ friends: toMany(Friend, 'out', User) }) },
);
const Friend = defineRelationship('FRIEND', { from: User, to: User }, { since: t.integer() }, { symmetric: true });
const [ann, bo, cy] = [{ name: 'Ann' }, { name: 'Bo' }, { name: 'Cy' }];

/** `open` gives an executor on an empty graph. */
export function symmetricTests(open: () => Executor): void {
  let db: Executor;
  const years = async (query: ReturnType<typeof Friend.deleteAll>) =>
    (await db.all(query)).map((row) => row.since).sort();
  beforeEach(async () => {
    db = open();
    await db.run(User.createMany([{ ...ann, city: 'Oslo' }, { ...bo, city: 'Oslo' }, cy]));
    await db.run(Friend.create({ from: ann, to: bo }, { since: 1 }));
    await db.run(Friend.create({ from: cy, to: ann }, { since: 2 }));
    await db.run(Friend.create({ from: cy, to: cy }, { since: 3 }));
  });

  it('finds, updates, upserts and deletes by the two ends in either order', async () => {
    const back = { from: bo, to: ann };
    expect(await db.one(Friend.find(back, { include: { from: true } }))).toMatchObject({ since: 1, from: bo });
    expect(await db.all(Friend.update(back, (friend) => ({ since: friend.since.plus(3) })))).toEqual([{ since: 4 }]);
    expect(await db.all(Friend.createUnique(back, { since: 9 }))).toEqual([{ since: 4 }]);
    expect(await db.all(Friend.upsert(back, { since: 5 }))).toEqual([{ since: 5 }]);
    expect(await db.all(Friend.delete(back))).toEqual([{ since: 5 }]);
    expect(await years(Friend.findMany())).toEqual([2, 3]);
  });

  it('upserts both orders in one call as one', async () => {
    const rows = [
      { from: bo, to: cy, properties: { since: 4 } },
      { from: cy, to: bo, properties: { since: 5 } },
    ];
    await db.run(Friend.upsertMany(rows));
    expect(await years(Friend.findMany())).toEqual([1, 2, 3, 5]);
  });

  it('lists and counts each once, whichever end a filter names', async () => {
    expect(await db.one(Friend.count())).toEqual({ count: 3 });
    expect(await years(Friend.findMany({ from: ann }))).toEqual([1, 2]);
    expect(await years(Friend.findMany({ to: cy }))).toEqual([2, 3]);
    expect(await years(Friend.findMany({ where: (_, from) => from.city.eq('Oslo') }))).toEqual([1, 2]);
    expect(await db.one(Friend.count({ where: (_, from, to) => from.name.neq(to.name) }))).toEqual({ count: 2 });
  });

  it('writes each once, where both ends pass the filter', async () => {
    const later = Friend.updateMany({ where: (_, __, to) => to.city.eq('Oslo') }, (r) => ({ since: r.since.plus(10) }));
    expect(await years(later)).toEqual([11, 12]);
    expect(await years(Friend.updateAll((r) => ({ since: r.since.plus(10) })))).toEqual([13, 21, 22]);
    expect(await years(Friend.deleteAll())).toEqual([13, 21, 22]);
  });

  it('lists each once between nodes that have no key', async () => {
    const Local = defineNode('User', { city: t.string() });
    const Near = defineRelationship('FRIEND', { from: Local, to: Local }, { since: t.integer() }, { symmetric: true });
    expect(await db.all(Near.find({ from: { city: 'Oslo' }, to: { city: 'Oslo' } }))).toEqual([{ since: 1 }]);
  });

  it('loads an association in both directions', async () => {
    const { friends } = await db.one(User.find(ann, { include: { friends: { orderBy: 'name' } } }));
    expect(friends.map((friend) => friend.name)).toEqual(['Bo', 'Cy']);
  });
}
