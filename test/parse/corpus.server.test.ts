import { parse, toSource } from 'cypherloom/parse';
import type { CypherText } from 'cypherloom';
import { beforeAll, expect, it } from 'vitest';
import { outcomeOf, planOf } from '../conformance/outcome.js';
import { printedBy } from '../conformance/road.js';
import { describeOnServers } from '../server/servers.js';
import { corpus, graph, graphFor25, parameters } from './corpus.js';

describeOnServers('the corpus, through parse and toSource', (server) => {
  beforeAll(async () => {
    for (const statement of [...graph, ...(server.cypher25 ? graphFor25 : []), 'CALL db.awaitIndexes()']) {
      await server.driver.executeQuery(statement);
    }
  });

  async function planned({ text, parameters }: CypherText): Promise<string> {
    const session = server.driver.session();
    try {
      const { summary } = await session.run(`EXPLAIN ${text.replace(/\b(?:EXPLAIN|PROFILE)\b/, '')}`, parameters);
      return planOf(summary.plan || expect.unreachable());
    } finally {
      await session.close();
    }
  }

  async function ran(query: CypherText, ordered: boolean) {
    // The server plans CALL … IN TRANSACTIONS only outside a transaction.
    if (query.text.includes('EXPLAIN')) return undefined;
    const session = server.driver.session();
    try {
      const result = (await session.beginTransaction()).run(query);
      return outcomeOf(await result.keys(), await result, { ordered });
    } finally {
      await session.close();
    }
  }

  const queries = corpus.filter(({ cypher25 }) => server.cypher25 || !cypher25);

  it.each(queries)('keeps the plan and the rows of $rules: $text', async ({ text }) => {
    const original = { text, parameters };
    const printed = printedBy(toSource(parse(text, parameters)));
    const ordered = /RETURN[^}]*ORDER BY[^}]*$/.test(text);
    expect(await ran(printed, ordered)).toEqual(await ran(original, ordered));
    expect(await planned(printed)).toBe(await planned(original));
  });

  it.each(queries)('keeps the rows with lifted literals of $rules: $text', async ({ text }) => {
    const lifted = printedBy(toSource(parse(text, parameters, { liftLiterals: true })));
    expect(await ran(lifted, false)).toEqual(await ran({ text, parameters }, false));
  });
});
