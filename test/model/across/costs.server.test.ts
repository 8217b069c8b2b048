import { beforeAll, expect, it } from 'vitest';
import { describeOnOneServer } from '../../server/servers.js';
import { costOf } from '../costs.js';
import { ACROSS_COSTS, loadIssues } from './costs.js';

describeOnOneServer('the cost of calls across relationships, on 20,000 nodes', 'newest', ({ driver, wipe }) => {
  beforeAll(() => wipe().then(() => loadIssues(driver, 10_000)));

  it.each(ACROSS_COSTS)('%s costs what Cypher by hand does', async (_, call, byHand) => {
    const [ours, theirs] = [
      await costOf(driver, call.toCypher({ tuned: true })),
      await costOf(driver, { text: byHand }),
    ];
    expect(ours.hits).toBeLessThanOrEqual(1.25 * theirs.hits + 10);
  });
});
