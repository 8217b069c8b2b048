import { create, elementId, graphByElementId, graphByName, node, query, rel, unwind } from 'cypherloom';
import type { Expr, Query } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_FUNCTIONS } from './catalogue.js';
import { describeOnServers } from '../../server/servers.js';
import { aggregateCases, scalarCases } from './cases.js';

const graph = create(
  node('a', 'Stop', { name: 'A' })
    .out(rel('r', 'LINE'), node('b', 'Stop', { name: 'B' }))
    .as('path'),
);
const numbers = unwind([1, 2, 2, 7, null], 'n').with('n', { absent: null });

describeOnServers('built-in functions', (server) => {
  const db = connect(server.driver);

  it.each(server.cypher25 ? ([5, 25] as const) : ([5] as const))(
    'the table holds what SHOW FUNCTIONS lists in Cypher %i',
    async (version) => {
      const { records } = await server.driver.executeQuery(`CYPHER ${version} SHOW BUILT IN FUNCTIONS YIELD name`);
      const listed = new Set(records.map((record) => String(record.get('name')).toLowerCase()));
      const ours = [...BUILT_IN_FUNCTIONS].filter(([, { versions }]) => versions.includes(version));
      expect(new Set(ours.map(([name]) => name))).toEqual(listed);
      expect(listed.size).toBe(version === 5 ? 132 : 171);
    },
  );

  async function evaluate(start: Query, call: Expr, result: unknown): Promise<void> {
    const statement = start.return({ result: call });
    if (server.cypher25 || !statement.toCypher().text.startsWith('CYPHER 25')) {
      expect(await db.one(statement)).toEqual({ result });
    } else {
      // The prefix is there for a reason: without it, the old server refuses the call too.
      const { text, parameters } = statement.toCypher();
      await expect(server.driver.executeQuery(text.replace('CYPHER 25', ''), parameters)).rejects.toMatchObject({
        code: 'Neo.ClientError.Statement.SyntaxError',
      });
    }
  }

  describe('give their result', () => {
    for (const [call, result] of scalarCases) it(String(call), () => evaluate(graph, call, result));
    for (const [call, result] of aggregateCases) it(String(call), () => evaluate(numbers, call, result));
  });

  it('graph.byElementId chooses the database in USE', async () => {
    const { id } = await db.one(graph.return(({ a }) => ({ id: elementId(a) })));
    expect(await db.one(query().use(graphByElementId(id)).return({ one: 1 }))).toEqual({ one: 1 });
  });

  it('graph.byName reaches the server, which wants a composite database for it', async () => {
    await expect(db.one(query().use(graphByName('neo4j')).return({ one: 1 }))).rejects.toThrow(/composite databases/);
  });
});
