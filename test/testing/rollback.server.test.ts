import { expect, it } from 'vitest';
import { withRollback } from 'cypherloom/testing';
import { countNodes, open, text } from '../execute/fixtures.js';
import { describeOnOneServer } from '../server/servers.js';

describeOnOneServer('withRollback', 'oldest', (server) => {
  it('keeps tests that run side by side apart, and leaves nothing behind', async () => {
    const db = open(server);
    const test = () =>
      withRollback(db, async (tx) => {
        await tx.transaction((inner) => inner.run(text('CREATE (:Item)')));
        return countNodes(tx, 'Item');
      });
    expect(await Promise.all([test(), test(), test()])).toEqual([1, 1, 1]);
    expect(await countNodes(db, 'Item')).toBe(0);
  });
});
