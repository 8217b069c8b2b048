import { beforeAll, expect, it } from 'vitest';
import { judge, play, REGIMES, stageOn, type Trial } from '../../plugins/judge.js';
import { describeOnOneServer } from '../../server/servers.js';
import { emptyDatabase } from '../database.js';
import { READS, WRITES } from './cases.js';
import { GRAPH } from './models.js';

const names = [
  'Issue',
  'Label',
  'Tag',
  'Comment',
  'IN_PROJECT',
  'LABELLED',
  'TAGGED',
  'ABOUT',
  'REPLY',
  'MEMBER',
  'VOTED',
];

// Beside a hidden copy of the graph, in which every key stands again, each call gives the same rows and the same graph.
describeOnOneServer('calls across relationships, under the plugins', 'newest', (server) => {
  beforeAll(() => server.wipe());
  emptyDatabase(server);
  const stage = stageOn(server.driver, server);

  it.each([...READS, ...WRITES].filter(({ error }) => !error))('$name', async ({ query }) => {
    const trial: Trial = { setup: [{ text: GRAPH }], queries: [query], names, anyListOrder: true };
    const expected = await play(stage, trial);
    for (const regime of ['tenant with shared labels', 'softDelete', 'tenant and softDelete'] as const)
      expect(await judge(stage, trial, REGIMES[regime], expected), regime).toEqual({ is: 'same' });
  });
});
