import { embedded } from 'cypherloom/embedded';
import { Library } from './library.js';

const db = embedded();
const library = new Library(db);

await library.join({ email: 'ann@example.org', name: 'Ann' });
await library.stock([
  { isbn: '0000000000001', title: 'Emma', published: 1815, authors: ['Jane Austen'] },
  { isbn: '0000000000002', title: 'The Gilded Age', published: 1873, authors: ['Mark Twain', 'Charles Dudley Warner'] },
]);
await library.lend('ann@example.org', '0000000000001', '2026-01-05');

for (const { title, authors } of await library.shelf(10)) {
  console.log(`On the shelf: ${title}, by ${authors.map((author) => author.name).join(' and ')}`);
}
for (const reminder of await library.overdue('2026-02-01')) console.log(reminder);
await db.close();
