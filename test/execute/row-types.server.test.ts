import { coalesce, defineNode, duration, match, node, t } from 'cypherloom';
import { expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { open } from './fixtures.js';

describeOnOneServer('a row and its type', 'oldest', (server) => {
  it('gives text for a datetime that is computed from one that is text', async () => {
    const db = open(server);
    const Event = defineNode('Event', { at: t.datetime('iso'), end: t.datetime('iso').optional() });
    await db.run(Event.create({ at: '2026-01-05T10:00:00+02:00' }));
    const day = duration('P1D');
    const row: Record<string, string | null> = await db.one(
      match(node('e', Event)).return(({ e }) => ({
        later: e.at.plus(day),
        twice: e.at.minus(day).minus(day),
        swapped: day.plus(e.at),
        either: coalesce(e.end, e.at.plus(day)).plus(day),
      })),
    );
    expect(Object.values(row)).toEqual([6, 3, 6, 7].map((date) => `2026-01-0${date}T10:00:00+02:00`));
  });
});
