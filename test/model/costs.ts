import { defineNode, defineRelationship, t, toMany, toOne } from 'cypherloom';
import type { Query } from 'cypherloom';
import { schemaOf } from 'cypherloom/schema';
import type { Driver } from 'neo4j-driver';

export const User = defineNode(
  'User',
  {
    id: t.integer().key(),
    name: t.string(),
    rank: t.integer().index(),
    score: t.float().index(),
    seenAt: t.datetime().index(),
    level: t.integer().optional().index(),
    note: t.string().optional(),
  },
  { associations: () => ({ follows: toMany(Follows, 'out', User), home: toOne(LivesIn, 'out', Place) }) },
);
const Place = defineNode('Place', { country: t.string().key(), code: t.integer().key(), name: t.string() });
const Follows = defineRelationship(
  'FOLLOWS',
  { from: User, to: User },
  { since: t.integer().index(), note: t.string().optional() },
);
const LivesIn = defineRelationship('LIVES_IN', { from: User, to: Place });

/** Every user follows user 0, user 1 follows every user, and each follows the next. `more` goes into each node. */
export async function loadCosts(driver: Driver, size: number, tenant?: string): Promise<void> {
  const session = driver.session();
  const more = tenant ? ", org: 'acme'" : '';
  const user = (name: string, id: string) => `(${name}:User {id: ${id}${more}})`;
  const each = (body: string) =>
    session.run(`UNWIND range(0, ${size - 1}) AS i CALL (i) { ${body} } IN TRANSACTIONS OF 10000 ROWS`);
  for (const command of schemaOf([User, Place, Follows], { tenant })) await session.run(command.toCypher());
  await each(`CREATE (:User {id: i, name: 'u' + i, rank: i * 7919 % ${size} / 2, score: i * 0.5, seenAt: datetime({epochSeconds: i}),
    level: CASE WHEN i % 2 = 0 THEN i END${more}})-[:LIVES_IN]->(:Place {country: 'c' + i % 10, code: i, name: 'p' + i${more}})`);
  await session.run('CALL db.prepareForReplanning()');
  await each(`MATCH ${user('u', 'i')} WHERE i > 1 MATCH ${user('star', '0')} MATCH ${user('fan', '1')} MATCH ${user('before', 'i - 1')}
    CREATE (u)-[:FOLLOWS {since: 3 * i}]->(star), (fan)-[:FOLLOWS {since: 3 * i + 1}]->(u), (u)-[:FOLLOWS {since: 3 * i + 2}]->(before)`);
  await session.run('CALL db.prepareForReplanning()');
  await session.close();
}

const fieldsOf = (names: string) => (v: string) =>
  names
    .split(' ')
    .map((name) => `${v}.${name} AS ${name}`)
    .join(', ');
const [user, place, follows] = ['id name rank score seenAt level note', 'country code name', 'since note'].map(
  fieldsOf,
) as [ReturnType<typeof fieldsOf>, ...ReturnType<typeof fieldsOf>[]];
const users = (where: string, order: string, paging = 'LIMIT 20') =>
  `MATCH (n:User) WHERE ${where} RETURN ${user('n')} ORDER BY ${order} ${paging}`;
const places = (where: string, order = 'n.country, n.code') =>
  `MATCH (n:Place) WHERE ${where} RETURN ${place!('n')} ORDER BY ${order} LIMIT 20`;
const between = (a: number, b: number) =>
  `MATCH (a:User {id: ${a}}), (b:User {id: ${b}}) WITH a, b SKIP 0 MATCH (a)-[r:FOLLOWS]->(b)`;
const pair = (a: number, b: number) => ({ from: { id: a }, to: { id: b } });
const page = (options: Parameters<typeof User.findMany>[0]) => User.findMany({ limit: 20, ...options });
const AS_MAP = '{.id, .name, .rank, .score, .seenAt, .level, .note}';

const ids = Array.from({ length: 500 }, (_, id) => id + 10);
const whole = (id: number) => ({ id, name: 'x', rank: 1, score: 0.5, seenAt: new Date(0) });
const SET_WHOLE = "n.name = 'x', n.rank = 1, n.score = 0.5, n.seenAt = datetime({epochMillis: 0})";
const EACH = 'UNWIND range(10, 509) AS id';
const COUNTED = 'RETURN count(*) AS count';

/** Each call, with the cheapest Cypher that we could write for the same rows. None costs more on a larger graph. */
export const COSTS: [name: string, call: Query<unknown, unknown>, byHand: string][] = [
  ['find by key', User.find({ id: 7 }), `MATCH (n:User {id: 7}) RETURN ${user('n')}`],
  ['first page, by key', page({}), users('n.id IS NOT NULL', 'n.id')],
  ['first page, by key descending', page({ orderBy: { id: 'desc' } }), users('n.id IS NOT NULL', 'n.id DESC')],
  ['a page after skip', page({ skip: 100 }), users('n.id IS NOT NULL', 'n.id', 'SKIP 100 LIMIT 20')],
  ['next page, by key', page({ after: { id: 500 } }), users('n.id > 500', 'n.id')],
  ['first page, by an indexed property', page({ orderBy: 'rank' }), users('n.rank IS NOT NULL', 'n.rank, n.id')],
  [
    'next page, by an indexed property descending',
    page({ orderBy: { rank: 'desc' }, after: { rank: 300, id: 5 } }),
    users('n.rank <= 300 AND (n.rank < 300 OR n.id > 5)', 'n.rank DESC, n.id'),
  ],
  [
    'next page, by a float',
    page({ orderBy: 'score', after: { score: 50, id: 100 } }),
    users('n.score >= 50.0 AND (n.score > 50.0 OR n.id > 100)', 'n.score, n.id'),
  ],
  [
    'next page, by a datetime',
    page({ orderBy: 'seenAt', after: { seenAt: new Date(100_000), id: 100 } }),
    users(
      'n.seenAt >= datetime({epochSeconds: 100}) AND (n.seenAt > datetime({epochSeconds: 100}) OR n.id > 100)',
      'n.seenAt, n.id',
    ),
  ],
  ['first page, by an optional property', page({ orderBy: 'level' }), users('n.level IS NOT NULL', 'n.level, n.id')],
  [
    'first page, by an optional property descending',
    page({ orderBy: { level: 'desc' } }),
    users('n.id IS NOT NULL AND n.level IS NULL', 'n.id'),
  ],
  [
    'next page, among nulls',
    page({ orderBy: 'level', after: { level: null, id: 501 } }),
    users('n.id > 501 AND n.level IS NULL', 'n.id'),
  ],
  [
    'a filtered page',
    page({ where: (n) => n.name.endsWith('7') }),
    users("n.id IS NOT NULL AND n.name ENDS WITH '7'", 'n.id'),
  ],
  [
    'a page of a few keys',
    page({ where: { id: [5, 900] }, orderBy: 'rank' }),
    users('n.id IN [5, 900]', 'n.rank, n.id'),
  ],
  [
    'first page, by a composite key',
    Place.findMany({ limit: 20 }),
    places('n.country IS NOT NULL AND n.code IS NOT NULL'),
  ],
  [
    'next page, by a composite key',
    Place.findMany({ limit: 20, after: { country: 'c3', code: 503 } }),
    places("n.country = 'c3' AND n.code > 503"),
  ],
  [
    'next page, by a composite key descending',
    Place.findMany({ limit: 20, orderBy: { country: 'desc', code: 'desc' }, after: { country: 'c3', code: 503 } }),
    places("n.country = 'c3' AND n.code < 503", 'n.country DESC, n.code DESC'),
  ],
  [
    'a page with includes',
    User.findMany({ limit: 20, after: { id: 10 }, include: { follows: { orderBy: 'id' }, home: true } }),
    `MATCH (n:User) WHERE n.id > 10 WITH n ORDER BY n.id LIMIT 20
     RETURN ${user('n')}, COLLECT { MATCH (n)-[:FOLLOWS]->(m:User) RETURN m ${AS_MAP} ORDER BY m.id } AS follows,
       head([(n)-[:LIVES_IN]->(p:Place) | p {.country, .code, .name}]) AS home`,
  ],
  ['count', User.count(), `MATCH (:User) ${COUNTED}`],
  [
    'a page of relationships, by an indexed property',
    Follows.findMany({ orderBy: 'since', limit: 20 }),
    `MATCH (:User)-[r:FOLLOWS]->(:User) WHERE r.since IS NOT NULL RETURN ${follows!('r')} ORDER BY r.since LIMIT 20`,
  ],
  ['count of relationships', Follows.count(), `MATCH ()-[:FOLLOWS]->() ${COUNTED}`],
  [
    "count of a hub's relationships out",
    Follows.count({ from: { id: 1 } }),
    'MATCH (a:User {id: 1}) RETURN COUNT { (a)-[:FOLLOWS]->() } AS count',
  ],
  [
    "count of a hub's relationships in",
    Follows.count({ to: { id: 0 } }),
    'MATCH (a:User {id: 0}) RETURN COUNT { ()-[:FOLLOWS]->(a) } AS count',
  ],
  ...(
    [
      ['from', 1, 7],
      ['to', 7, 0],
    ] as const
  ).flatMap(([side, a, b]): typeof COSTS => [
    [`find, ${side} a hub`, Follows.find(pair(a, b)), `${between(a, b)} RETURN ${follows!('r')}`],
    [`count, ${side} a hub`, Follows.count(pair(a, b)), `${between(a, b)} ${COUNTED}`],
    [
      `update, ${side} a hub`,
      Follows.update(pair(a, b), { note: 'x' }),
      `${between(a, b)} SET r.note = 'x' RETURN ${follows!('r')}`,
    ],
    [
      `delete, ${side} a hub`,
      Follows.delete(pair(a, b)),
      `${between(a, b)} SET r += {} WITH r, ${follows!('r')} DELETE r RETURN since, note`,
    ],
    [
      `upsert, ${side} a hub`,
      Follows.upsert(pair(a, b), { since: 1 }),
      `MATCH (a:User {id: ${a}}), (b:User {id: ${b}}) MERGE (a)-[r:FOLLOWS]->(b) SET r.since = 1 RETURN ${follows!('r')}`,
    ],
  ]),
  [
    'upsertMany of 500 rows',
    User.upsertMany(ids.map(whole), { returning: 'count' }),
    `${EACH} MERGE (n:User {id: id}) SET ${SET_WHOLE} ${COUNTED}`,
  ],
  [
    'updateEach of 500 rows',
    User.updateEach(
      ids.map((id) => ({ id, note: 'x' })),
      { returning: 'count' },
    ),
    `${EACH} MATCH (n:User {id: id}) SET n.note = 'x' ${COUNTED}`,
  ],
  [
    'updateEach of rows with different fields',
    User.updateEach(
      ids.map((id) => (id % 2 ? { id, note: 'x' } : { id, name: 'x' })),
      { returning: 'count' },
    ),
    `${EACH} MATCH (n:User {id: id}) SET n += CASE id % 2 WHEN 1 THEN {note: 'x'} ELSE {name: 'x'} END ${COUNTED}`,
  ],
  [
    'upsertMany of 500 relationships to a hub',
    Follows.upsertMany(
      ids.map((id) => ({ ...pair(id, 0), properties: { since: 1 } })),
      { returning: 'count' },
    ),
    `UNWIND [id IN range(10, 509) | [id, 0]] AS ends MATCH (a:User {id: ends[0]}) MATCH (b:User {id: ends[1]})
     MERGE (a)-[r:FOLLOWS]->(b) SET r.since = 1 ${COUNTED}`,
  ],
];

type Profiled = { dbHits: number; children: Profiled[] };
const hitsIn = ({ dbHits, children }: Profiled): number => children.reduce((sum, child) => sum + hitsIn(child), dbHits);

/** Runs some text on the bare driver, under PROFILE, and rolls it back. */
export async function costOf(driver: Driver, { text, parameters = {} }: { text: string; parameters?: object }) {
  const session = driver.session();
  const tx = await session.beginTransaction();
  try {
    const { records, summary } = await tx.run(`PROFILE ${text}`, parameters);
    return { hits: hitsIn(summary.profile as Profiled), rows: records.map((record) => record.toObject()) };
  } finally {
    await session.close();
  }
}
