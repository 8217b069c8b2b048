import { cypher, fn, literal, match, node, param, prepare, query, t, toLower, variable } from 'cypherloom';
import type { Executor, Query } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { definePlugin, readOnly, softDelete, tenant, withPlugins, type Plugin } from 'cypherloom/plugins';
import { createIndex, schemaOf } from 'cypherloom/schema';
import { recordingExecutor } from 'cypherloom/testing';
import { describe, expect, it } from 'vitest';
import { ActedIn, Person, Studio } from '../model/models.js';

const tenantOf = (value: string, more = {}) => tenant({ property: 'org', value, ...more });
const acme = tenantOf('acme');
const sharing = tenantOf('acme', { shared: ['Country'] });
const soft = softDelete({ property: 'goneAt', labels: ['Post'] });
const REFUSED = expect.objectContaining({ code: 'REFUSED_BY_PLUGIN' });

const under = (text: string, ...plugins: Plugin[]) =>
  parse(text).toCypher({ plugins, singleLine: true }).text.replaceAll('$_tenant_org', '$T');

describe('tenant', () => {
  it.each([
    ['MATCH (a)-->() RETURN a', 'MATCH (a {org: $T})-->({org: $T}) RETURN a'],
    ['MATCH (a) OPTIONAL MATCH (a)-->(b) RETURN b', 'MATCH (a {org: $T}) OPTIONAL MATCH (a)-->(b {org: $T}) RETURN b'],
    ['MATCH (a) WITH 1 AS x MATCH (a) RETURN a', 'MATCH (a {org: $T}) WITH 1 AS x MATCH (a {org: $T}) RETURN a'],
    ["MATCH (a {org: 'rival'}) RETURN a", "MATCH (a {org: 'rival'}) WHERE a.org = $T RETURN a"],
    [
      'MATCH (a)-[*]->(b) RETURN *',
      'MATCH _v1 = (a {org: $T})-[*]->(b {org: $T}) WHERE all(x1 IN nodes(_v1) WHERE x1.org = $T) RETURN a, b',
    ],
    [
      'MATCH (_v1)-[*]->() RETURN _v1',
      'MATCH _v_1 = (_v1 {org: $T})-[*]->({org: $T}) WHERE all(x1 IN nodes(_v_1) WHERE x1.org = $T) RETURN _v1',
    ],
    [
      'MATCH p = ANY SHORTEST (a)-->+(b) RETURN p',
      'MATCH p = SHORTEST 1 (a {org: $T})(()-->({org: $T}))+(b {org: $T}) RETURN p',
    ],
    [
      'MATCH (a) CALL { WITH a RETURN 1 AS x UNION MATCH (a) RETURN 2 AS x } RETURN x',
      'MATCH (a {org: $T}) CALL { WITH a RETURN 1 AS x UNION MATCH (a {org: $T}) RETURN 2 AS x } RETURN x',
    ],
    [
      'MATCH (a) WHERE date(a.day) > date() AND a.x = 1 RETURN a',
      'MATCH (a {org: $T}) WHERE CASE WHEN a IS NULL OR a.org = $T THEN date(a.day) END > date() AND a.x = 1 RETURN a',
    ],
    ['MATCH (a)-[*0..1]->(b) RETURN b', 'MATCH (a {org: $T})-[*0..1]->(b {org: $T}) RETURN b'],
    [
      'MATCH p = (a)-[*2..1]->() RETURN a',
      'MATCH p = (a {org: $T})-[*2..1]->({org: $T}) WHERE all(x1 IN nodes(p) WHERE x1.org = $T) RETURN a',
    ],
    ['CREATE (a)-[:R]->(:B), (a)-[:R]->(a)', 'CREATE (a {org: $T})-[:R]->(:B {org: $T}), (a)-[:R]->(a)'],
    ['MATCH (a) FOREACH (x IN [1] | CREATE (a))', 'MATCH (a {org: $T}) FOREACH (x IN [1] | CREATE (a {org: $T}))'],
    ["MERGE (a:A {id: 1, org: 'acme'})", 'MERGE (a:A {org: $T, id: 1})'],
    ['MATCH (a) SET a = {x: 1}', 'MATCH (a {org: $T}) SET a = {org: $T, x: 1}'],
    ['UNWIND $rows AS m MATCH (a) SET a += m', 'UNWIND $rows AS m MATCH (a {org: $T}) SET a += m {.*, org: $T}'],
    ['MATCH ()-[r]->() SET r.org = 1', 'MATCH ({org: $T})-[r]->({org: $T}) SET r.org = 1'],
  ])('prints %s', (text, printed) => {
    expect(under(text, acme)).toBe(printed);
  });

  it.each([
    "MATCH (a) SET a.org = 'rival'",
    'MATCH (a) SET a.org = null',
    "MATCH (a) SET a['org'] = 'rival'",
    "MATCH (a) SET a += {org: 'rival'}",
    "MERGE (a:A) ON MATCH SET a.org = 'rival'",
    "UNWIND $list AS a FOREACH (x IN [1] | SET a.org = 'acme')",
    'MATCH (a) REMOVE a.org',
    'MATCH (a) SET a[a.key] = 1',
    'MATCH (a) REMOVE a[$key]',
    "CREATE ({org: 'rival'})",
    'CALL db.labels()',
    'MATCH (a) CALL apoc.path.expand(a) YIELD path RETURN path',
    'MATCH (a) RETURN [x IN [1] | apoc.node.degree(a)]',
    'MATCH (a) RETURN apoc.text.join([(a)-->(b) | b.x])',
    'MATCH (a) RETURN a ORDER BY degree(a)',
    'MATCH (a:$(some.label())) RETURN a',
    'CREATE ({x: some.thing()})',
    'SHOW TRANSACTIONS',
    'MATCH (a) RETURN $_tenant_org',
  ])('refuses %s', (text) => {
    expect(() => under(text, acme)).toThrow(REFUSED);
  });

  it.each([
    'CREATE (:Country)',
    "MERGE (:Country {code: 'NL'})",
    'MATCH (c:Country) SET c.x = 1',
    'MATCH (c:Country) DETACH DELETE c',
    'MATCH (a) SET a:Country',
    'MATCH (a) REMOVE a:Country',
    "MATCH (a) SET a:$(['Country'])",
    'MATCH (a) SET a:$(a.label)',
    'MATCH (a) CREATE (:$(a.label))',
    'MATCH (a:Country), (b:Country) CREATE (a)-[:NEXT_TO]->(b)',
  ])('refuses %s, where Country is shared', (text) => {
    expect(() => under(text, sharing)).toThrow(REFUSED);
  });

  it.each([undefined, null, NaN, ['a'], {}])('throws for the value %j', (value) => {
    expect(() => tenant({ property: 'org', value: value as never })).toThrow(/value/);
  });

  it('refuses a second tenant for one property, and takes one for another', async () => {
    const all = prepare({}, () => match(node('a')).return('a'));
    const db = withPlugins(recordingExecutor(), acme);
    await db.all(all());
    await withPlugins(db, tenantOf('acme')).all(all());
    await expect(withPlugins(db, tenantOf('rival')).all(all())).rejects.toEqual(REFUSED);
    expect(under('MATCH (a) RETURN a', acme, tenant({ property: 'region', value: 1 }))).toBe(
      'MATCH (a {region: $_tenant_region, org: $T}) RETURN a',
    );
  });

  it('takes a long query, and refuses too deep a query without overflowing', () => {
    let long: Query<unknown> = query();
    for (let i = 0; i < 5000; i++) long = long.match(node(`n${i}`));
    expect(
      long
        .finish()
        .toCypher({ plugins: [acme] })
        .text.split('$_tenant_org'),
    ).toHaveLength(5001);
    const nested = (depth: number) =>
      `MATCH (a) WHERE ${'EXISTS { MATCH (a)-->() WHERE '.repeat(depth)}true${' }'.repeat(depth)} RETURN a`;
    expect(under(nested(200), acme).split('$T')).toHaveLength(202);
    let deep = match(node('a')).return({ x: 1 }) as Query<unknown>;
    for (let i = 0; i < 5000; i++)
      deep = query()
        .call([], () => deep)
        .return({ y: 1 });
    expect(() => deep.toCypher({ plugins: [acme] })).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
  });
});

describe.each([
  ['tenant', (allow?: string[]) => tenantOf('acme', { allow })],
  ['softDelete', (allow?: string[]) => softDelete({ property: 'goneAt', labels: 'Post', allow })],
  ['readOnly', (allow?: string[]) => readOnly({ allow })],
])('%s fails closed', (_, make) => {
  it.each([
    ['raw', query().return({ x: cypher`1` })],
    ['raw', cypher`RETURN 1`],
    ['text', { text: 'RETURN 1' }],
    ['my.function', query().return({ x: fn('my.function') })],
    ['my.*', parse('CALL my.procedure()')],
  ])('until it allows %s', async (name, runnable) => {
    const db = recordingExecutor();
    await expect(withPlugins(db, make()).run(runnable)).rejects.toEqual(REFUSED);
    await expect(withPlugins(db, make(['other'])).run(runnable)).rejects.toEqual(REFUSED);
    expect(db.queries).toEqual([]);
    await withPlugins(db, make([name])).run(runnable);
    expect(db.queries).toHaveLength(1);
  });
});

describe('readOnly', () => {
  it.each([
    'CREATE ()',
    'MATCH (a) CALL (a) { MERGE (b) } RETURN a',
    'RETURN 1 AS x UNION MATCH (a) SET a.x = 1 RETURN 1 AS x',
    'MATCH (a) FOREACH (x IN [] | DELETE a)',
    'MATCH (a) REMOVE a:A',
    "LOAD CSV FROM 'file:///a.csv' AS line RETURN line",
    "TERMINATE TRANSACTIONS 'a'",
    'SHOW SETTINGS',
    "CALL db.createLabel('A')",
    'DROP INDEX a',
  ])('refuses %s', (text) => {
    expect(() => under(text, readOnly())).toThrow(REFUSED);
  });

  it.each(['MATCH (a) RETURN toUpper(a.x) AS x', 'SHOW INDEXES', 'CALL db.labels()'])('passes %s as it is', (text) => {
    expect(under(text, readOnly())).toBe(text);
  });
});

describe('softDelete', () => {
  it('marks in place of DELETE, and keeps the first time', () => {
    expect(under('MATCH (p:Post) DETACH DELETE p', soft)).toBe(
      'MATCH (p:Post) WHERE p.goneAt IS NULL SET p.goneAt = coalesce(p.goneAt, datetime())',
    );
  });

  it('gives one text in either order with tenant', () => {
    const text = 'MATCH (n) DELETE n';
    expect(under(text, acme, soft)).toBe(under(text, soft, acme));
  });
});

describe('the mechanism', () => {
  const everyone = match(node('a')).return('a');
  const stamped = (db: ReturnType<typeof recordingExecutor>) =>
    db.queries.map(({ parameters }) => parameters._tenant_org);

  it('reaches every call, transaction and stream, and leaves the executor behind it alone', async () => {
    const db = recordingExecutor(() => [{ a: 1 }]);
    const scoped = withPlugins(db, acme);
    await scoped.all(everyone);
    await scoped.first(Person.findMany());
    await scoped.one(parse('MATCH (a) RETURN a'));
    await scoped.run(prepare({}, () => everyone)());
    for await (const row of scoped.stream(everyone)) void row;
    await scoped.transaction((tx) => tx.transaction((inner) => inner.all(everyone)));
    const tx = await scoped.begin();
    await tx.all(everyone);
    await tx.commit();
    await db.transaction((plain) => withPlugins(plain, acme).all(everyone));
    await scoped.close();
    await db.all(everyone);
    expect(stamped(db)).toEqual([...Array(8).fill('acme'), undefined]);
    await expect(scoped.run(createIndex({ node: 'A', properties: ['x'] }))).rejects.toEqual(REFUSED);
  });

  it("works on a user's own executor", async () => {
    const own = { dialect: 'neo4j', all: async (given: Query) => [given.toCypher().text] };
    for (const runnable of [everyone, prepare({}, () => everyone)()])
      expect(await withPlugins(own as unknown as Executor, acme).all(runnable)).toEqual([
        'MATCH (a {org: $_tenant_org})\nRETURN a',
      ]);
  });

  it('prints a prepared query once for each shape, with the values of each call', async () => {
    let printings = 0;
    const counting = definePlugin({
      name: 'counting',
      shape: '',
      visit: ({ kind }) => void (kind === 'Query' && printings++),
    });
    const byName = prepare({ name: t.string() }, ({ name }) => Person.findMany({ where: (p) => p.name.eq(name) }));
    const db = recordingExecutor([], { plugins: [counting] });
    for (const name of ['a', 'b', 'c']) await withPlugins(db, tenantOf(name)).all(byName({ name }));
    expect(db.queries.map(({ parameters }) => parameters)).toEqual(
      ['a', 'b', 'c'].map((name) => ({ _tenant_org: name, name })),
    );
    expect(printings).toBe(1);
    await withPlugins(db, sharing).all(byName({ name: 'd' }));
    expect(printings).toBe(2);
  });

  it('prints again where the result rests on more than a shape', async () => {
    const db = recordingExecutor();
    const create = prepare({}, () => query().create(node('a', 'A', { org: 'acme' })));
    await withPlugins(db, acme).run(create());
    await expect(withPlugins(db, tenantOf('rival')).run(create())).rejects.toEqual(REFUSED);

    let limit = 0;
    const changing = definePlugin({
      name: 'changing',
      visit: ({ kind }) => (kind === 'Literal' ? literal(++limit) : undefined),
    });
    const one = prepare({}, () => query().return({ x: literal(0) }));
    for (let i = 0; i < 2; i++) await withPlugins(db, changing).run(one());
    expect(db.queries.slice(1).map(({ text }) => text)).toEqual(['RETURN 1 AS x', 'RETURN 2 AS x']);
  });

  it("keeps a prepared query's argument from standing in for the tenant", async () => {
    const sly = prepare({ _tenant_org: t.string() }, () => everyone);
    const db = recordingExecutor();
    await withPlugins(db, acme).all(sly({ _tenant_org: 'rival' }));
    expect(stamped(db)).toEqual(['acme']);
  });

  it("takes what the builder makes from a visitor, and guards that too, whatever the plugins' order", () => {
    const widening = definePlugin({
      name: 'widening',
      visit(each, { clause, variables }) {
        if (each.kind === 'Property' && clause?.kind === 'Return' && variables.has('a'))
          return toLower(variable('a').prop(each.key));
        return each.kind === 'Unwind' ? match(node('b')).with('*', { x: param(1) }) : undefined;
      },
    });
    expect(under('MATCH (a) UNWIND [1] AS x RETURN a.name AS name', acme, widening)).toBe(
      'MATCH (a {org: $T}) MATCH (b {org: $T}) WITH *, $p1 AS x RETURN toLower(a.name) AS name',
    );
  });

  it.each([[acme], [[tenant]], [[undefined]]])('refuses plugins that are no list of plugins (%#)', (plugins) => {
    expect(() => everyone.toCypher({ plugins: plugins as never })).toThrow(/plugins/);
    expect(() => recordingExecutor([], { plugins: plugins as never })).toThrow(/plugins/);
  });
});

it('schemaOf makes the keys of nodes unique for each tenant, except those of shared ones', () => {
  expect(schemaOf([Person, Studio, ActedIn], { tenant: { property: 'org', shared: ['Studio'] } }).map(String)).toEqual([
    'CREATE CONSTRAINT Person_org_name_unique IF NOT EXISTS FOR (n:Person) REQUIRE (n.org, n.name) IS UNIQUE',
    'CREATE CONSTRAINT Studio_country_code_unique IF NOT EXISTS FOR (n:Studio) REQUIRE (n.country, n.code) IS UNIQUE',
    'CREATE INDEX Person_org_index IF NOT EXISTS FOR (n:Person) ON (n.org)',
  ]);
});
