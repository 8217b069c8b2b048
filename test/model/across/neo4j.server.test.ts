import { decodeRows } from 'cypherloom/neo4j';
import { beforeAll, describe, expect, it } from 'vitest';
import { describeOnServers } from '../../server/servers.js';
import { emptyDatabase } from '../database.js';
import { READS, WRITES } from './cases.js';
import { acrossTests, play } from './suite.js';

describeOnServers('across relationships', (server) => {
  beforeAll(() => server.wipe());
  const { db } = emptyDatabase(server);
  acrossTests(() => db);

  describe('on a bare driver, which commits before the rows are decoded', () => {
    it.each([...READS, ...WRITES])('$name', async (each) => {
      const refusal = await play(db, each, async (query) => {
        const { text, parameters } = query.toCypher();
        return decodeRows(query, (await server.driver.executeQuery(text, parameters)).records);
      });
      expect(refusal).toBeUndefined();
    });
  });
});
