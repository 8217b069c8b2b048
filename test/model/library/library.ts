import type { InputOf } from 'cypherloom';
import type { Executor } from 'cypherloom/neo4j';
import { Author, Book, Borrowed, Member, Wrote } from './models.js';

export type Delivery = InputOf<typeof Book> & { authors: string[] };

/** A lending library. Each method is one query, or one transaction. */
export class Library {
  constructor(private readonly db: Executor) {}

  join(member: InputOf<typeof Member>) {
    return this.db.one(Member.upsert(member));
  }

  setPhone(email: string, phone: string | null) {
    return this.db.first(Member.update({ email }, { phone }));
  }

  /** Adds books and their authors. Stocking a book again corrects its details and keeps its history. */
  async stock(books: Delivery[]): Promise<void> {
    const credits = books.flatMap(({ isbn, authors }) => authors.map((name) => ({ from: { name }, to: { isbn } })));
    await this.db.transaction(async (tx) => {
      await tx.run(Book.upsertMany(books));
      await tx.run(Author.upsertMany(credits.map((credit) => credit.from)));
      await tx.run(Wrote.upsertMany(credits));
    });
  }

  /** A page of the books on the shelf. Pass the last book of one page to get the next. */
  shelf(limit: number, after?: { isbn: string; title: string }) {
    return this.db.all(
      Book.findMany({
        where: Book.scopes.onShelf(),
        orderBy: 'title',
        after,
        limit,
        include: { authors: { orderBy: 'name' } },
      }),
    );
  }

  /** Lends a book, or changes nothing: an unknown member fails the last step, which undoes the first. */
  lend(email: string, isbn: string, due: string) {
    return this.db.transaction(async (tx) => {
      // The condition holds at the moment of the write, so two members cannot both take the book.
      const take = Book.update({ isbn, onLoan: false }, ({ timesLent }) => ({
        onLoan: true,
        timesLent: timesLent.plus(1),
      }));
      if (!(await tx.first(take))) throw new Error(`${(await tx.one(Book.find({ isbn }))).title} is already on loan.`);
      return tx.one(Borrowed.create({ from: { email }, to: { isbn } }, { due }));
    });
  }

  giveBack(email: string, isbn: string) {
    return this.db.transaction(async (tx) => {
      await tx.one(Borrowed.delete({ from: { email }, to: { isbn } }));
      return tx.one(Book.update({ isbn }, { onLoan: false }));
    });
  }

  async overdue(today: string): Promise<string[]> {
    const loans = await this.db.all(
      Borrowed.findMany({ where: ({ due }) => due.lt(today), orderBy: 'due', include: { from: true, to: true } }),
    );
    return loans.map(({ from, to, due }) => `${from.name} owes ${to.title}, due ${due}`);
  }

  /** Removes a book that is on the shelf. */
  discard(isbn: string) {
    return this.db.first(Book.delete({ isbn, onLoan: false }));
  }
}
