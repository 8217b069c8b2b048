import type { CypherloomError } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { softDelete, tenant, withPlugins, type Plugin } from 'cypherloom/plugins';
import { describe, expect, it } from 'vitest';
import { emptyDatabase } from '../model/database.js';
import { describeOnServers } from '../server/servers.js';

// A DELETE without DETACH is checked at its commit, and the judge of the generated queries takes none that fails there.

const acme = { property: 'org', value: 'acme' };
const soft = softDelete({ property: 'goneAt', labels: ['Gone', 'Doc'] });
const VIEWS: Record<string, Plugin[]> = {
  tenant: [tenant(acme)],
  'tenant with shared labels': [tenant({ ...acme, shared: ['Country', 'City'] })],
  softDelete: [soft],
  'tenant and softDelete': [tenant(acme), soft],
  'shared labels and softDelete': [tenant({ ...acme, shared: ['Country', 'City'] }), soft],
};

// Two of them have so many relationships that the server stores those in another way.
const OWN = `CREATE (a:Own {id: 1, org: 'acme'})-[:R]->(b:Own {id: 2, org: 'acme'})-[:R]->(c:Own {id: 3, org: 'acme'})
  FOREACH (each IN range(1, 60) | CREATE (c)-[:R]->(a))`;
const HIDDEN = `CREATE (h:Gone {org: 'rival', goneAt: 1}) WITH h MATCH (n:Own) CREATE (n)-[:X]->(h), (h)-[:X]->(n)`;

const SUCCEED = [
  'MATCH (a) OPTIONAL MATCH (a)-[r]-() DELETE a WITH r DELETE r',
  'MATCH (a)-[r]-(b) DELETE a DELETE b DELETE r',
  'MATCH (a)-[r]-(b) DELETE r, a WITH r, b DETACH DELETE b DELETE r',
  'MATCH p = ()-->() DELETE p',
];
const FAIL = [
  'MATCH (a) DELETE a',
  'MATCH (a {id: 1}), (b {id: 2}), (c {id: 3}) DELETE a DELETE b DELETE c',
  'MATCH (a) WITH collect(a) AS all FOREACH (each IN all | DELETE each)',
  'MATCH (a) CALL (a) { DELETE a }',
];

describeOnServers('DELETE in a view', (server) => {
  const { db, raw } = emptyDatabase(server);

  async function outcomeOf(text: string, plugins: Plugin[]) {
    await raw('MATCH (n) DETACH DELETE n');
    await raw(OWN);
    if (plugins.length) await raw(HIDDEN);
    const error = await withPlugins(db, ...plugins)
      .run(parse(text))
      .then(
        () => undefined,
        ({ code, message }: CypherloomError) => (/still has relationships/.test(message) ? code : message),
      );
    const left = await raw(
      'MATCH (n:Own) RETURN [toString(n.id), toString(COUNT { (n)-[:R]-() })] AS node ORDER BY node',
    );
    if (plugins.length) expect(await raw('MATCH (h:Gone) RETURN h.org')).toEqual(['rival']);
    return { error, left };
  }

  describe.each([...SUCCEED, ...FAIL])('%s', (text) => {
    it('ends as it does on a graph with nothing hidden', async () => {
      const expected = await outcomeOf(text, []);
      expect(expected.error).toBe(FAIL.includes(text) ? 'CONSTRAINT_VIOLATION' : undefined);
      for (const [name, plugins] of Object.entries(VIEWS))
        expect.soft(await outcomeOf(text, plugins), name).toEqual(expected);
    });
  });

  it.each([
    'MATCH (a {id: 1}) DETACH DELETE a WITH a MATCH (a)--(b) DETACH DELETE b RETURN count(*) AS n',
    'MATCH (a {id: 1}) DETACH DELETE a RETURN COUNT { (a)--() } + size([(a)--(b) | b]) AS n',
    'MATCH (a {id: 1}) FOREACH (each IN [a] | DETACH DELETE each) WITH a WHERE (a)--() RETURN count(*) AS n',
    'MATCH (a {id: 1}) UNWIND [1, 2] AS i CALL (a) { MATCH (a)-->(b) DETACH DELETE a RETURN b } RETURN count(*) - 1 AS n',
  ])('finds no relationship of a node that it has just marked or deleted: %s', async (text) => {
    for (const [label, plugins] of [
      ['Doc', []],
      ['Doc', [soft]],
      ['Own', [soft]],
      ['Doc', [tenant(acme), soft]],
    ] as const) {
      await raw('MATCH (n) DETACH DELETE n');
      await raw(`CREATE (:${label} {id: 1, org: 'acme'})-[:R]->(:Own {id: 2, org: 'acme'})`);
      expect(await withPlugins(db, ...plugins).all(parse(text))).toEqual([{ n: 0 }]);
      expect(await raw('MATCH (n {id: 2}) RETURN n.org')).toEqual(['acme']);
    }
  });

  it('unlinks a node of no tenant, which has no property and no label, as a deleted one has none', async () => {
    await raw("CREATE ({org: 'acme'})-[:R]->()");
    await withPlugins(db, tenant(acme)).run(parse('MATCH (n) DELETE n'));
    expect(await raw('MATCH (n) RETURN properties(n)')).toEqual([{}]);
  });
});
