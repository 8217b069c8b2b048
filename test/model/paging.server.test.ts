import { beforeAll, describe } from 'vitest';
import { describeOnServers } from '../server/servers.js';
import { emptyDatabase } from './database.js';
import { pagingTests } from './paging.js';

describeOnServers('paging', (server) => {
  const { db, raw } = emptyDatabase(server);
  const runs = { numRuns: 10 / server.turn.of, seed: 11 + server.turn.at };
  describe('with no index', () => pagingTests(() => db, runs));

  // An index has comparisons of its own.
  describe('with an index', () => {
    beforeAll(async () => {
      await raw('CREATE INDEX FOR (n:Item) ON n.value');
      await raw('CALL db.awaitIndexes()');
    });
    pagingTests(() => db, runs, true);
  });
});
