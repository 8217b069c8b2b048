import { defineNode, defineRelationship, t, type Executor } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import { parse } from 'cypherloom/parse';
import { readOnly, softDelete, tenant, withPlugins } from 'cypherloom/plugins';
import { fulltextSearch, schemaOf, vectorSearch } from 'cypherloom/schema';
import { beforeAll, describe, expect, it } from 'vitest';
import { ask } from '../../docs/examples/tracker/ask.js';
import { emptyDatabase, rejection } from '../model/database.js';
import { race } from '../server/races.js';
import { describeOnServers } from '../server/servers.js';

const tenantOf = (value: string, more = {}) => tenant({ property: 'org', value, ...more });
const soft = softDelete({ property: 'goneAt', labels: ['Doc'] });
const column = async (db: Executor, text: string, values?: object) =>
  (await db.all(parse(text, values))).map((row) => Object.values(row as object)[0]);

const Doc = defineNode('Doc', { id: t.integer().key(), title: t.string().optional() });
const Country = defineNode('Country', { code: t.string().key() });
const About = defineRelationship('ABOUT', { from: Doc, to: Country });

describeOnServers('tenant', (server) => {
  const { db, raw } = emptyDatabase(server);
  const [acme, rival] = ['acme', 'rival'].map((name) => withPlugins(db, tenantOf(name))) as [Executor, Executor];
  const sharing = withPlugins(db, tenantOf('acme', { shared: 'Country' }));
  beforeAll(async () => {
    for (const command of schemaOf([Doc, Country], { tenant: { property: 'org', shared: 'Country' } }))
      await db.run(command);
  });

  it.each([
    'MATCH p = shortestPath((a:From)-[*]->(b:To))',
    'MATCH p = allShortestPaths((a:From)-[*]-(b:To))',
    'MATCH p = ANY SHORTEST (a:From)-->+(b:To)',
    'MATCH p = SHORTEST 1 (a:From)-[*]->(b:To)',
    'MATCH p = ANY (a:From) (()-->())+ (b:To)',
    'MATCH (a:From), (b:To) WITH shortestPath((a)-[*]->(b)) AS p',
  ])('finds the shortest path within the tenant: %s', async (text) => {
    await raw(`CREATE (a:From {org: 'acme'})-[:R]->({org: 'rival'})-[:R]->(b:To {org: 'acme'}), (a)-[:R]->()-[:R]->(b),
      (a)-[:R]->({org: 'acme'})-[:R]->({org: 'acme'})-[:R]->(b)`);
    for (const each of [acme, sharing]) expect(await column(each, `${text} RETURN length(p)`)).toEqual([3]);
  });

  it.each([
    'MATCH (n) WHERE date(n.secret) IS NULL',
    'MATCH (n) WHERE n.secret',
    'MATCH (n WHERE 1 / n.zero = 1)',
    'MATCH (n) WITH n WHERE 1 / n.zero = 1',
    'MATCH (n) MATCH (m {zero: 1 / n.zero})',
    'MATCH ()-[r]->() WHERE 1 / r.zero = 1',
    'MATCH ()-[rs*1..2]->() WHERE all(r IN rs WHERE 1 / r.zero = 1)',
    'MATCH (n) WHERE EXISTS { UNWIND [date(n.secret)] AS x RETURN x }',
  ])("lets no error show another tenant's data: %s", async (text) => {
    await raw(
      `CREATE (a {org: 'rival', secret: 'the plan', zero: 0})-[:R {zero: 0}]->(a), ({org: 'acme', secret: null})-[:R {zero: 0}]->(a)`,
    );
    await expect(db.all(parse(`${text} RETURN 1`))).rejects.toThrow();
    for (const each of [acme, sharing])
      await expect(each.all(parse(`${text} RETURN 1`))).resolves.toBeInstanceOf(Array);
  });

  it('lets two tenants use one key, and keeps a map from moving a node', async () => {
    for (const each of [acme, rival, acme]) await each.run(Doc.upsert({ id: 1 }));
    expect((await rejection(acme.run(Doc.create({ id: 1 })))).code).toBe('CONSTRAINT_VIOLATION');
    for (const operator of ['=', '+='])
      await acme.run(
        parse(`UNWIND $maps AS map MATCH (d:Doc) SET d ${operator} map`, {
          maps: [
            { id: 1, org: 'rival' },
            { id: 1, org: null },
          ],
        }),
      );
    expect(await raw('MATCH (d) RETURN d.org ORDER BY d.org')).toEqual(['acme', 'rival']);
  });

  it('shows shared nodes to all, and lets none change them', async () => {
    await raw(
      `CREATE (:Country {code: 'BE'})-[:NEXT_TO]->(c:Country {code: 'NL', org: 'acme'})<-[:ABOUT]-(:Doc {id: 9, org: 'rival'})`,
    );
    const sharedGraph = () =>
      raw('MATCH (c:Country) RETURN [labels(c), properties(c), [(c)-[r]-(:Country) | properties(r)]] ORDER BY c.code');
    const before = await sharedGraph();
    await sharing.run(About.create({ from: Doc.new({ id: 1 }), to: { code: 'NL' } }));
    await sharing.run(About.upsert({ from: { id: 1 }, to: { code: 'BE' } }));
    expect(await column(sharing, 'MATCH (:Country)--(d:Doc) RETURN d.id')).toEqual([1, 1]);
    for (const text of [
      'MATCH (n) SET n.x = 1, n:Seen, n += {y: 1}',
      'MATCH (n) REMOVE n.code',
      'MATCH ()-[r]->() SET r.x = 1, startNode(r).z = 1',
      'MATCH (n) WITH {it: n} AS box WITH box.it AS it SET it.x = 2',
      "MERGE (n {code: 'NL'}) ON MATCH SET n.x = 1, n = {y: 1}, n:Seen",
      'MATCH (a), (b) CREATE (a)-[:NEW]->(b)',
      'MATCH (a), (b) FOREACH (x IN [1] | MERGE (a)-[:NEWER]->(b))',
    ])
      await sharing.run(parse(text));
    expect(await raw('MATCH (d:Doc:Seen) RETURN [d.org, toString(d.x)]')).toEqual([['acme', '2']]);
    await sharing.run(parse('MATCH p = ()--() DETACH DELETE p'));
    await sharing.run(parse('MATCH (n) DETACH DELETE n'));
    expect(await sharedGraph()).toEqual(before);
    expect(await raw('MATCH (d:Doc)-->(:Country) RETURN d.org')).toEqual(['rival']);
  });

  it('commits the DELETE of a node that only another tenant links to', async () => {
    await raw(
      `CREATE (:Doc {id: 1, org: 'acme'})<-[:R]-({org: 'rival'}), (:Doc {id: 2, org: 'acme'})<-[:R]-({org: 'acme'})`,
    );
    expect(await acme.all(Doc.delete({ id: 1 }, { detach: false }))).toHaveLength(1);
    await expect(acme.all(Doc.delete({ id: 2 }, { detach: false }))).rejects.toThrow();
    expect(await raw('MATCH (n) RETURN n.org ORDER BY n.org')).toEqual(['acme', 'acme', 'rival']);
  });

  it.each([
    ['MATCH (d:Doc {id: 7}) RETURN d', "MATCH (d:Doc {org: 'acme', id: 7}) RETURN d"],
    ['MATCH (d:Doc {id: 7})-->(e) RETURN e', "MATCH (d:Doc {org: 'acme', id: 7})-->(e {org: 'acme'}) RETURN e"],
    [
      'MATCH (d:Doc {id: 7})-[*1..5]-(e) WHERE e.id % 2 = 0 RETURN e.id',
      "MATCH p = (d:Doc {org: 'acme', id: 7})-[*1..5]-(e) WHERE all(n IN nodes(p) WHERE n.org = 'acme') AND e.id % 2 = 0 RETURN e.id",
    ],
    [
      'UNWIND range(1, 50) AS id MERGE (d:Doc {id: id}) SET d.x = 1',
      "UNWIND range(1, 50) AS id MERGE (d:Doc {org: 'acme', id: id}) SET d.x = 1",
    ],
  ])('costs what a filter by hand does, on the index: %s', async (text, byHand) => {
    await raw(`UNWIND ['acme', 'rival'] AS org UNWIND range(1, 300) AS id CREATE (:Doc {org: org, id: id})`);
    await raw(
      `UNWIND ['acme', 'rival'] AS org MATCH (a:Doc), (b:Doc {org: org, id: a.id + 1}) CREATE (a)-[:NEXT]->(b)`,
    );
    await raw('CALL db.prepareForReplanning()');
    const costOf = async (executor: Executor, query: string) => {
      const { plan } = await executor.run(parse(`PROFILE ${query}`));
      const steps = [plan!];
      for (const step of steps) steps.push(...step.children);
      return {
        hits: steps.reduce((sum, { dbHits }) => sum + dbHits!, 0),
        operators: steps.map((step) => step.operatorType).join(),
      };
    };
    const [ours, theirs] = [await costOf(acme, text), await costOf(db, byHand)];
    expect(ours.hits).toBeLessThanOrEqual(1.25 * theirs.hits);
    expect(ours.operators).toMatch(/NodeUniqueIndexSeek|MergeUniqueNode/);
  });
});

describeOnServers('searches in a view', ({ driver, cypher25 }) => {
  const db = connect(driver);
  beforeAll(async () => {
    const options =
      "OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'euclidean', `vector.quantization.enabled`: false}}";
    for (const text of [
      // The 300 best hits are hidden.
      `UNWIND range(1, 310) AS id WITH id, [toFloat(id), 0.0] AS v, 'apple' + reduce(s = '', i IN range(1, id / 300 * (id - 299) * 9) | s + ' x') AS text
       CREATE (d:Doc {id: id, v: v, text: text, org: CASE WHEN id > 300 THEN 'acme' ELSE 'rival' END, goneAt: CASE WHEN id <= 300 THEN 1 END})
       CREATE (d)-[:CITES {id: id, v: v, text: text}]->(d)`,
      `${cypher25 ? 'CYPHER 25 ' : ''}CREATE VECTOR INDEX near FOR (d:Doc) ON d.v ${cypher25 ? 'WITH [d.org] ' : ''}${options}`,
      `CREATE VECTOR INDEX nearLink FOR ()-[r:CITES]-() ON r.v ${options}`,
      'CREATE FULLTEXT INDEX words FOR (d:Doc) ON EACH [d.text]',
      'CREATE FULLTEXT INDEX linkWords FOR ()-[r:CITES]-() ON EACH [r.text]',
      'CALL db.awaitIndexes()',
    ])
      await db.run({ text });
  });

  describe.each([
    ['tenant', tenantOf('acme')],
    ['tenant with shared labels', tenantOf('acme', { shared: 'Country' })],
    ['softDelete', soft],
  ])('%s', (_, plugin) => {
    const view = withPlugins(db, plugin);
    const idsOf = (rows: object[]) => rows.map((row) => Object.values(row)[0].properties.id);

    it('gives the best hits in view', async () => {
      expect(idsOf(await view.all(vectorSearch('near', [0, 0], { limit: 3 })))).toEqual([301, 302, 303]);
      expect(idsOf(await view.all(vectorSearch('nearLink', [0, 0], { limit: 2, relationship: true })))).toEqual([
        301, 302,
      ]);
      expect(await view.all(vectorSearch('near', [0, 0], { limit: 50 }))).toHaveLength(10);
      expect(idsOf(await view.all(fulltextSearch('words', 'apple', { skip: 1, limit: 2 })))).toEqual([302, 303]);
      expect(idsOf(await view.all(fulltextSearch('linkWords', 'apple', { limit: 1, relationship: true })))).toEqual([
        301,
      ]);
    });

    it("searches for each row, and applies the user's WHERE to the hits", async () => {
      const search = "CALL db.index.vector.queryNodes('near', 2, [x, 0.0]) YIELD node AS d WHERE d.id <> 302";
      expect(await column(view, `UNWIND [0.0, 999.0] AS x ${search} RETURN d.id`)).toEqual([301, 310, 309]);
    });

    it.runIf(cypher25)('keeps SEARCH in view', async () => {
      const search =
        'MATCH (d:Doc) SEARCH d IN (VECTOR INDEX near FOR [0.0, 0.0] LIMIT 3) SCORE AS s WHERE d.id <> 302';
      expect(await column(view, `${search} RETURN d.id ORDER BY s DESC`)).toEqual([301, 303]);
      const links = 'MATCH ()-[r:CITES]->() SEARCH r IN (VECTOR INDEX nearLink FOR [0.0, 0.0] LIMIT 1)';
      expect(await column(view, `${links} RETURN r.id`)).toEqual([301]);
    });
  });

  it('reads no further than its bound', async () => {
    const bounded = withPlugins(db, tenantOf('acme', { searchLimit: 100 }));
    expect(await bounded.all(vectorSearch('near', [0, 0], { limit: 3 }))).toEqual([]);
  });
});

describeOnServers('softDelete and readOnly', (server) => {
  const { db, raw } = emptyDatabase(server);
  const view = withPlugins(db, soft);

  it('keeps a marked node and its relationships, and hides both', async () => {
    await raw("CREATE (:Doc {id: 1})-[:ABOUT]->(:Country {code: 'NL'})");
    expect(await view.all(Doc.delete({ id: 1 }))).toEqual([{ id: 1, title: null }]);
    expect([await view.one(Doc.count()), await view.one(About.count())]).toEqual([{ count: 0 }, { count: 0 }]);
    expect(await raw('MATCH (d:Doc)-->() RETURN d.goneAt <= datetime()')).toEqual([true]);
  });

  it('gives a node to one of the clients that delete it, and updates none that was marked meanwhile', async () => {
    await raw('CREATE (:Doc {id: 1}), (:Doc {id: 2})');
    const deletes = Array.from({ length: 4 }, () => () => view.all(Doc.delete({ id: 1 })));
    expect((await race(server.driver, 'MATCH (d:Doc {id: 1}) SET d += {}', deletes)).flat()).toHaveLength(1);
    const update = () => view.all(Doc.update({ id: 2 }, { title: 'late' }));
    expect(await race(server.driver, 'MATCH (d:Doc {id: 2}) SET d.goneAt = 1', [update])).toEqual([[]]);
    expect(await raw('MATCH (d:Doc) RETURN d.title')).toEqual([null, null]);
  });

  it('runs in read mode, so that the server refuses a write that was allowed unseen', async () => {
    const plugin = readOnly({ allow: ['text'] });
    const write = { text: 'CREATE (:Doc)' };
    for (const reader of [withPlugins(db, plugin), connect(server.driver, { plugins: [plugin] })]) {
      await expect(reader.run(write, { access: 'write' })).rejects.toThrow(/read access mode/);
      await expect(reader.transaction((tx) => tx.run(write))).rejects.toThrow(/read access mode/);
    }
    expect(await raw('MATCH (n) RETURN n')).toEqual([]);
  });

  it("ends Cypher from outside at the example's timeout", async () => {
    const endless = 'UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN max(a + b)';
    expect((await rejection(ask(db, 'acme', endless, { timeout: 100 }))).code).toBe('TIMEOUT');
  });

  it("applies plugins inside the user's own transaction", async () => {
    await raw('CREATE (:Doc {id: 1, goneAt: 1})');
    const session = server.driver.session();
    const found = await session.executeRead((tx) => connect(tx, { plugins: [soft] }).all(Doc.findMany()));
    await session.close();
    expect(found).toEqual([]);
  });
});
