import neo4j from 'neo4j-driver';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CASES, GRAPH } from './memgraph-cases.js';
import { rowsOf } from '../print/rows.js';

// Such as bolt://user:password@127.0.0.1:7687. The suite wipes that server.
const address = process.env.CYPHERLOOM_TEST_MEMGRAPH_URL;

if (!address) {
  const notice = 'SKIPPED: the memgraph dialect on a Memgraph server. Set CYPHERLOOM_TEST_MEMGRAPH_URL to run it.';
  process.stderr.write(`${notice}\n`);
  it.skip(notice, () => {});
} else {
  describe('the memgraph dialect on a Memgraph server', () => {
    const { protocol, host, username, password } = new URL(address);
    const driver = neo4j.driver(
      `${protocol.replace('memgraph', 'bolt')}//${host}`,
      neo4j.auth.basic(decodeURIComponent(username), decodeURIComponent(password)),
    );
    beforeAll(async () => {
      await rowsOf(driver, 'MATCH (n) DETACH DELETE n');
      await rowsOf(driver, GRAPH);
    });
    afterAll(() => driver.close());

    it.each(CASES)('$name', async ({ query, rows }) => {
      expect(await rowsOf(driver, query.toCypher({ dialect: 'memgraph' }))).toEqual(rows);
      expect(await rowsOf(driver, query.toCypher({ dialect: 'memgraph', inline: true }))).toEqual(rows);
    });
  });
}
