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
    // The server reads a map at once only if it holds nothing but properties, and each of these has `_model` too.
    const ratio = name === 'a page of several kinds' ? 1.7 : 1.25;
    expect(ours.hits).toBeLessThanOrEqual(ratio * theirs.hits + 10);
  });
});
