import { expect, it } from 'vitest';
import { Borrowed } from './library/models.js';
import { describeOnOneServer } from '../server/servers.js';
import { emptyDatabase } from './database.js';
import { EMMA, libraryTests, stocked } from './library.js';

describeOnOneServer('the library example', 'oldest', (server) => {
  const { db } = emptyDatabase(server);
  libraryTests(() => db);

  it('lends a book once when ten ask at the same time', async () => {
    const library = await stocked(db);
    const results = await Promise.allSettled(
      Array.from({ length: 10 }, () => library.lend('ann@example.org', EMMA, '2026-01-05')),
    );
    expect(results.filter((result) => result.status === 'fulfilled')).toHaveLength(1);
    expect(await db.one(Borrowed.count())).toEqual({ count: 1 });
  });
});
