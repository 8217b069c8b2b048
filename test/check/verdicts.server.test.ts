import { CypherloomError } from 'cypherloom';
import { expect, it } from 'vitest';
import { checkQuery } from '../../src/check/index.js';
import { parseToAst } from '../../src/parse/statement.js';
import { describeOnServers } from '../server/servers.js';
import { randomQueries } from './random-queries.js';
import { accepted, refused } from './verdicts.js';

function refusalOf(text: string): CypherloomError | undefined {
  try {
    checkQuery(parseToAst(text));
  } catch (error) {
    if (error instanceof CypherloomError) return error;
    throw error;
  }
}

describeOnServers('the checks beside a server', (server) => {
  /** The queries that the server plans, in any of its versions of Cypher. */
  async function planned(texts: readonly string[]): Promise<string[]> {
    const session = server.driver.session();
    const found = new Set<string>();
    for (const text of texts) {
      for (const version of server.cypher25 ? [5, 25] : [5]) {
        if (found.has(text)) continue;
        try {
          await session.run(`CYPHER ${version} EXPLAIN ${text}`);
          found.add(text);
        } catch (error) {
          if (!String((error as { code?: string }).code).startsWith('Neo.')) throw error;
        }
      }
    }
    await session.close();
    return [...found];
  }

  it.runIf(server.cypher25)('the server accepts every query of the accepted list', async () => {
    expect(await planned(accepted)).toEqual(accepted);
  });

  it('the server refuses every query of the refused list', async () => {
    expect(await planned(Object.values(refused).flat())).toEqual([]);
  });

  it('the server refuses every random query that the check refuses', async () => {
    const texts = randomQueries(3, 800).filter((text) => text.length < 170);
    const refusals = texts.filter((text) => {
      const refusal = refusalOf(text);
      // Neo4j 5.26 plans a misplaced count(*), and fails at the first row that reaches it.
      return refusal && (server.cypher25 || !refusal.message.includes('count() is misplaced'));
    });
    expect(refusals.length).toBeGreaterThan(texts.length / 4);
    expect(refusals.length).toBeLessThan(texts.length * 0.75);
    expect(await planned(refusals)).toEqual([]);
  });
});
