// What queries cost under `tenant`, beside the same queries filtered by hand. The tests and the benchmark share it.
import { defineNode, defineRelationship, t, type Query } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { tenant, type Plugin } from 'cypherloom/plugins';
import { schemaOf } from 'cypherloom/schema';
import type { Driver } from 'neo4j-driver';

const User = defineNode('User', { id: t.integer().key(), name: t.string(), rank: t.integer().index() });
const Follows = defineRelationship('FOLLOWS', { from: User, to: User }, { since: t.integer().index(), w: t.integer() });
const Country = defineNode('Country', { code: t.string().key() });

/** One tenant with `size` users, and 200 with 30 each. A user follows the next four of its tenant. */
export async function loadTenants(driver: Driver, size: number): Promise<void> {
  const session = driver.session();
  const tenancy = { property: 'org', shared: 'Country' };
  for (const command of schemaOf([User, Follows, Country], { tenant: tenancy })) await session.run(command.toCypher());
  const everyone = `UNWIND range(0, 200) AS t
    WITH CASE t WHEN 0 THEN 'big' ELSE 't' + t END AS org, CASE t WHEN 0 THEN ${size} ELSE 30 END AS size
    UNWIND range(0, size - 1) AS id`;
  await session.run(`${everyone} CREATE (:User {org: org, id: id, name: 'u' + id, rank: id * 7 % size})`);
  await session.run("CREATE (:Country {code: 'se'})");
  await session.run('CALL db.awaitIndexes()');
  await session.run('CALL db.prepareForReplanning()');
  await session.run(`${everyone} CALL (org, size, id) {
    MATCH (a:User {org: org, id: id}) UNWIND range(1, 4) AS w MATCH (b:User {org: org, id: (id + w) % size})
    CREATE (a)-[:FOLLOWS {since: 4 * id + w, w: w}]->(b) } IN TRANSACTIONS OF 5000 ROWS`);
  await session.run('CALL db.prepareForReplanning()');
  await session.close();
}

const USER = 'n.id AS id, n.name AS name, n.rank AS rank';
const under = (value: string, shared?: string) => tenant({ property: 'org', value, shared, leadsIndexes: true });

type Cost = [name: string, plugin: Plugin, query: Query<unknown, unknown>, byHand: string];

function costsOf(org: string): Cost[] {
  const own = `org: '${org}'`;
  const page = (where: string, order: string) =>
    `MATCH (n:User {${own}}) WHERE ${where} RETURN ${USER} ORDER BY n.org, ${order} LIMIT 10`;
  const start = (more = '') => `MATCH p = (:User {${more}id: 1})`;
  const costs: Cost[] = [
    ['a count', under(org), User.count(), `MATCH (n:User {${own}}) RETURN count(*) AS count`],
    [
      'an unindexed filter',
      under(org),
      User.findMany({ where: { name: 'u7' } }),
      `MATCH (n:User {${own}, name: 'u7'}) RETURN ${USER}`,
    ],
    ['a first page', under(org), User.findMany({ limit: 10 }), page('n.id IS NOT NULL', 'n.id')],
    ['a next page', under(org), User.findMany({ limit: 10, after: { id: 9 } }), page('n.id > 9', 'n.id')],
    [
      'a page by an index',
      under(org),
      User.findMany({ orderBy: 'rank', limit: 10 }),
      page('n.rank IS NOT NULL', 'n.rank, n.id'),
    ],
    [
      'a first page beside shared',
      under(org, 'Country'),
      User.findMany({ limit: 10 }),
      page('n.id IS NOT NULL', 'n.id'),
    ],
    ['a count beside shared', under(org, 'Country'), User.count(), `MATCH (n:User {${own}}) RETURN count(*) AS count`],
    [
      'a page of relationships',
      under(org),
      Follows.findMany({ orderBy: 'since', limit: 10 }),
      `MATCH (:User {${own}})-[r:FOLLOWS]->(:User {${own}}) RETURN r.since AS since, r.w AS w ORDER BY r.since LIMIT 10`,
    ],
    [
      'a path with a condition on its relationships',
      under(org),
      parse(`${start()}-[:FOLLOWS*1..10]->() WHERE all(r IN relationships(p) WHERE r.w = 1) RETURN count(*) AS total`),
      `${start(`${own}, `)}-[:FOLLOWS*1..10]->() WHERE all(r IN relationships(p) WHERE r.w = 1)
        AND all(n IN nodes(p) WHERE n.org = '${org}') RETURN count(*) AS total`,
    ],
    [
      'a path with a condition on its nodes',
      under(org),
      parse(`${start()}-[:FOLLOWS*1..5]->() WHERE none(n IN nodes(p) WHERE n.id IN [3, 4]) RETURN count(*) AS total`),
      `${start(`${own}, `)}-[:FOLLOWS*1..5]->() WHERE none(n IN nodes(p) WHERE n.id IN [3, 4])
        AND all(n IN nodes(p) WHERE n.org = '${org}') RETURN count(*) AS total`,
    ],
    [
      'a path of any length, which only its condition ends',
      under(org),
      parse(`${start()}-[:FOLLOWS*]->() WHERE none(n IN nodes(p) WHERE n.id >= 9) RETURN count(*) AS total`),
      `${start(`${own}, `)}-[:FOLLOWS*]->() WHERE none(n IN nodes(p) WHERE n.id >= 9)
        AND all(n IN nodes(p) WHERE n.org = '${org}') RETURN count(*) AS total`,
    ],
    [
      'a quantified path with a condition',
      under(org),
      parse(`${start()}-[r:FOLLOWS WHERE r.w < 3]->{1,6}() RETURN count(*) AS total`),
      `${start(`${own}, `)} (()-[r:FOLLOWS WHERE r.w < 3]->({${own}})){1,6} () RETURN count(*) AS total`,
    ],
  ];
  return costs.map(([name, ...rest]) => [`${name}, for ${org === 'big' ? 'the big' : 'a small'} tenant`, ...rest]);
}

export const TENANT_COSTS = [...costsOf('t7'), ...costsOf('big')];
