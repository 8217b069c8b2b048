import type { Executor } from 'cypherloom/neo4j';
import { expect, it } from 'vitest';
import { Library } from './library/library.js';
import { Author, Book, Member, Wrote } from './library/models.js';

export const [EMMA, PERSUASION, GILDED] = ['0000000000001', '0000000000002', '0000000000003'];

export async function stocked(db: Executor): Promise<Library> {
  const library = new Library(db);
  await library.join({ email: 'ann@example.org', name: ' Ann ' });
  await library.stock([
    { isbn: EMMA, title: 'Emma', authors: ['Jane Austen'] },
    { isbn: PERSUASION, title: 'Persuasion', authors: ['Jane Austen'] },
    { isbn: GILDED, title: 'The Gilded Age', authors: ['Mark Twain', 'Charles Dudley Warner'] },
  ]);
  return library;
}

/** The worked application's tests. `open` gives an executor on an empty graph. */
export function libraryTests(open: () => Executor): void {
  it('creates, reads, updates and deletes', async () => {
    const db = open();
    const library = await stocked(db);
    expect(await library.setPhone('ann@example.org', '555')).toMatchObject({ name: 'Ann', phone: '555' });
    expect(await library.setPhone('ann@example.org', null)).toMatchObject({ phone: null });
    expect(await library.setPhone('bo@example.org', '555')).toBeUndefined();
    const page = await library.shelf(2);
    expect(page.map((book) => book.title)).toEqual(['Emma', 'Persuasion']);
    expect(await library.shelf(2, page.at(-1))).toMatchObject([
      { authors: [{ name: 'Charles Dudley Warner' }, { name: 'Mark Twain' }] },
    ]);
    await library.stock([{ isbn: EMMA, title: 'Emma', published: 1815, authors: ['Jane Austen'] }]);
    expect(await db.one(Book.find({ isbn: EMMA }))).toMatchObject({ published: 1815, createdAt: page[0]!.createdAt });
    expect(await library.discard(PERSUASION)).toMatchObject({ title: 'Persuasion' });
    expect([await db.one(Author.count()), await db.one(Book.count()), await db.one(Wrote.count())]).toEqual([
      { count: 3 },
      { count: 2 },
      { count: 3 },
    ]);
  });

  it('lends a book and takes it back', async () => {
    const db = open();
    const library = await stocked(db);
    expect(await library.lend('ann@example.org', EMMA, '2026-01-05')).toEqual({ due: '2026-01-05' });
    await expect(library.lend('ann@example.org', EMMA, '2026-01-06')).rejects.toThrow('Emma is already on loan.');
    expect(await library.discard(EMMA)).toBeUndefined();
    expect(await library.overdue('2026-01-05')).toEqual([]);
    expect(await library.overdue('2026-01-06')).toEqual(['Ann owes Emma, due 2026-01-05']);
    expect(await db.one(Member.findMany({ include: { loans: { include: { borrower: true } } } }))).toMatchObject({
      loans: [{ title: 'Emma', borrower: { name: 'Ann' } }],
    });
    expect(await library.giveBack('ann@example.org', EMMA)).toMatchObject({ onLoan: false, timesLent: 1 });
  });

  it('undoes a loan to someone who is not a member', async () => {
    const db = open();
    const library = await stocked(db);
    await expect(library.lend('bo@example.org', EMMA, '2026-01-05')).rejects.toMatchObject({
      code: 'MISSING_ENDPOINT',
    });
    expect(await db.one(Book.find({ isbn: EMMA }))).toMatchObject({ onLoan: false, timesLent: 0 });
  });
}
