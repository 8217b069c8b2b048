import { count, defineNode, match, node, prepare, rel, t, toUpper } from 'cypherloom';
import { executorContract } from 'cypherloom/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { modest, open } from './third-party.js';

describeOnOneServer('a third-party engine', 'newest', ({ url, user, password, wipe }) => {
  describe('keeps the executor contract', () => {
    for (const { name, run } of executorContract(() => open(url, user, password))) it(name, run);
  });

  it('gets models and prepared queries in its own dialect', async () => {
    await wipe();
    const sent: string[] = [];
    const db = open(url, user, password, sent);
    onTestFinished(() => db.close());
    const Event = defineNode('Event', { name: t.string().key(), at: t.datetime() });
    const event = { name: 'launch', at: new Date(5) };
    expect(await db.one(Event.upsert(event))).toEqual(event);
    const shout = prepare({ name: t.string() }, ({ name }) =>
      match(node('e', Event, { name })).return(({ e }) => ({ loud: toUpper(e.name), n: count() })),
    );
    expect(await db.all(shout({ name: 'launch' }))).toEqual([{ loud: 'LAUNCH', n: 1 }]);
    expect(sent.at(-1)).toBe('MATCH (e:Event {name: $name})\nRETURN upper(e.name) AS loud, count(1) AS n');
  });

  it('refuses a feature that its dialect lacks, with its cure', () => {
    const path = match(node('a').out(rel().repeat(1, 2), node('b'))).return('b');
    expect(() => path.toCypher({ dialect: modest })).toThrow(
      'A quantified relationship is not supported in the modest dialect. Use hops.',
    );
  });
});
