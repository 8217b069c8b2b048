import { beforeAll, expect, it } from 'vitest';
import { describeOnOneServer } from '../../server/servers.js';
import { costOf } from '../costs.js';
import { ACROSS_COSTS, loadIssues } from './costs.js';

describeOnOneServer('the cost of calls across relationships, on 20,000 nodes', 'newest', ({ driver, wipe }) => {
  beforeAll(() => wipe().then(() => loadIssues(driver, 10_000)));

  it.each(ACROSS_COSTS)('%s costs what Cypher by hand does', async (name, call, byHand) => {
    const [ours, theirs] = [
      await costOf(driver, call.toCypher({ tuned: true })),
      await costOf(driver, { text: byHand }),
    ];
    // After its lock, a write tests the related node's label and key again, since it cannot know that a constraint holds them.
    // That is two hits a row, for 1.25× to 1.27× in all. The benchmark still holds it against 1.25×.
    const ratio = name === 'a conditional write' ? 1.3 : 1.25;
    expect(ours.hits).toBeLessThanOrEqual(ratio * theirs.hits + 10);
  });
});
