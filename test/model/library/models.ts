import { defineGroup, defineNode, defineRelationship, t, toMany, toOne } from 'cypherloom';

const Stamped = defineGroup([], { createdAt: t.createdAt(), updatedAt: t.updatedAt() });

export const Author = defineNode(
  'Author',
  { name: t.string().key() },
  { associations: () => ({ books: toMany(Wrote, 'out', Book) }) },
);

export const Book = defineNode(
  'Book',
  {
    isbn: t
      .string()
      .key()
      .validate((isbn) => /^\d{13}$/.test(isbn) || 'must have 13 digits'),
    title: t.string().index(),
    published: t.integer().optional(),
    timesLent: t.integer().default(0),
    onLoan: t.boolean().asLabel(),
  },
  {
    extends: Stamped,
    naming: 'snake_case',
    scopes: { onShelf: { onLoan: false } },
    associations: () => ({ authors: toMany(Wrote, 'in', Author), borrower: toOne(Borrowed, 'in', Member) }),
  },
);

export const Member = defineNode(
  'Member',
  { email: t.string().key(), name: t.string(), phone: t.string().optional() },
  {
    extends: Stamped,
    naming: 'snake_case',
    hooks: { beforeWrite: (values) => ({ ...values, name: values.name?.trim() }) },
    associations: () => ({ loans: toMany(Borrowed, 'out', Book) }),
  },
);

export const Wrote = defineRelationship('WROTE', { from: Author, to: Book });
export const Borrowed = defineRelationship('BORROWED', { from: Member, to: Book }, { due: t.date() });
