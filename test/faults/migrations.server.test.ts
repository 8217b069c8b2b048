import { connect } from 'cypherloom/neo4j';
import { expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { migrateUnderFaults } from './migrations.js';
import { bolt } from './proxy.js';

describeOnOneServer('a migration whose connection fails', 'oldest', (server) => {
  it('settles each lost commit from its history, and runs each step once', { timeout: 600_000 }, async () => {
    const runs = await migrateUnderFaults({
      protocol: bolt,
      empty: () => server.wipe().then(() => server.urlWithCredentials),
      // The application's default must not repeat a step.
      open: (url) => connect(url, { idempotent: true, timeout: 5000 }),
      choose(faults) {
        const messages = faults.filter(({ when, how }) => when === 'after' && how === 'cut');
        // A PULL outside a transaction ends a statement that commits by itself.
        const isOutside = (at: number) =>
          messages.slice(0, at).findLast(({ message }) => /BEGIN|COMMIT/.test(message))?.message !== 'BEGIN';
        const commits = messages.filter(
          ({ message }, at) => message === 'COMMIT' || (message === 'PULL' && isOutside(at)),
        );
        const last = commits.findLast(({ message }) => message === 'COMMIT')!;
        return [...commits, { ...last, when: 'before' }, { ...last, how: 'stall' }];
      },
    });
    for (const run of runs)
      expect(run, JSON.stringify(run.fault)).toMatchObject({
        error: undefined,
        steps: [1, 2, 3],
        states: ['applied', 'applied'],
      });
  });
});
