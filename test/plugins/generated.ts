import type { Runnable } from 'cypherloom/neo4j';
import { parse } from 'cypherloom/parse';
import fc from 'fast-check';
import { expect } from 'vitest';
import { ActedIn, Knows, Movie, Person } from '../model/models.js';
import { judge, play, REGIMES, type Regime, type Stage, type Trial } from './judge.js';

const one = fc.constantFrom;
const filled = (form: string, parts: Record<string, fc.Arbitrary<string>>) =>
  fc.record(parts).map((values) => form.replace(/<(\w+)>/g, (_, name: string) => values[name]!));

const step = one(
  '-->',
  '<--',
  '--',
  '-[:KNOWS]->',
  '-[*1..2]->',
  '<-[*0..2]-',
  '-[:KNOWS*2]-',
  '-[*1..2]->()-[*1..2]-',
);
const quantified = one('-->{1,2}', '-[:KNOWS]-{2}', ' (()-->(:Person)){0,2} ', ' ((i)-->(j) WHERE i.born < j.born)+ ');
const end = one('(b)', '(b:Person)', '(b:Person|Movie)', '(b {born: 2})', '(b WHERE b.born % 2 = 0)');
const start = one('(a)', '(a:Person)', "(a {name: 'p0'})");

export const READS = [
  'MATCH <start><any><end> RETURN *',
  'MATCH <start><any>() WITH DISTINCT * RETURN count(*) AS n',
  'MATCH <start> OPTIONAL MATCH (a)<any><end> WITH *, count(*) AS n RETURN a, b, n',
  'MATCH <start> WHERE (a)<step>() RETURN a',
  'MATCH <start> WHERE NOT (a)<step>(:Movie) RETURN a',
  'MATCH <start> OPTIONAL MATCH (a)-->(m:Movie) RETURN a, exists((m)<step>()) AS linked',
  'MATCH <start> RETURN a, [(a)<step><end> | b.name] AS names',
  'MATCH <start> RETURN a, COUNT { (a)<any>() } AS n, COLLECT { MATCH (a)<any><end> RETURN b } AS all',
  'MATCH <start> RETURN [x IN [a] | size([(x)<step>() | 1])] AS sizes ORDER BY COUNT { (a)--() }, a.name',
  'MATCH <start> CALL (a) { MATCH (a)<any><end> RETURN b } RETURN a, b',
  'MATCH <start> CALL () { MATCH (m:Movie)<any><end> RETURN * } RETURN *',
  'MATCH <start> CALL { WITH a MATCH (a)<step>(b) RETURN b UNION MATCH (a) RETURN a AS b } RETURN b',
  'MATCH <start> CALL () { MATCH (a) RETURN count(a) AS n } RETURN n',
  'MATCH <start> WITH collect(a) AS list UNWIND list AS x MATCH (x)<any><end> RETURN x, b',
  'MATCH <start>, <end> WHERE a <> b MATCH p = allShortestPaths((a)-[*..5]-(b)) RETURN p',
  'MATCH <start>, <end> WHERE a <> b RETURN a, b, length(shortestPath((a)-[*..5]->(b))) AS hops',
  'MATCH p = SHORTEST 2 GROUPS <start><quantified><end> RETURN p',
  'MATCH p = ALL SHORTEST <start>-[*2..4]-<end> RETURN p',
  'MATCH ()-[r]->() RETURN type(r) AS type, count(*) AS n',
  'MATCH p = <start>-[*1..4]-() WHERE all(r IN relationships(p) WHERE r.since = 2000) RETURN p',
  'MATCH p = <start>-[*]->() WHERE none(n IN nodes(p) WHERE n.born = 3) RETURN count(*) AS n',
  'MATCH <start>-[r WHERE r.since = 2000]->+<end> RETURN a, b, size(r) AS hops',
];
const WRITES = [
  'MATCH <start>-[r:KNOWS]->() DELETE r',
  "MERGE (a:Person {name: 'p1'}) ON MATCH SET a.n = 1 ON CREATE SET a.n = 0",
  "FOREACH (name IN ['p1', 'new'] | MERGE (a:Person {name: name}) MERGE (b:Movie {title: name}))",
  'MATCH (a:Movie) REMOVE a:Movie WITH a DETACH DELETE a',
  'MATCH <start><step><end> SET a.seen = true, b:Seen',
  'MATCH (a:Person) SET a = {name: a.name, born: a.born, links: COUNT { (a)<any>() }}',
  'MATCH (a:Person) WITH a, {born: 9} AS changes SET a += changes REMOVE a.name',
  'MATCH <start> MERGE (a)-[r:KNOWS]->(b:Person {born: 2}) ON CREATE SET r.made = true ON MATCH SET b.met = true, b:Met RETURN a.name AS name',
  "UNWIND ['p1', 'new', 'new'] AS name MERGE (a:Person {name: name}) ON CREATE SET a.n = 0 ON MATCH SET a.n = coalesce(a.n, 0) + 1",
  "FOREACH (name IN ['p1', 'new', 'new'] | MERGE (a:Person {name: name}) SET a.n = coalesce(a.n, 0) + 1 CREATE (a)-[:MADE]->())",
  'MATCH <start><step><end> DETACH DELETE b',
  'MATCH <start> OPTIONAL MATCH (a)-[r]-() DELETE a, r',
  'MATCH (a) OPTIONAL MATCH (a)-[r]-() DELETE a WITH r DELETE r',
  'MATCH p = <start>-->(:Movie) WITH collect(p) AS paths UNWIND paths AS each DETACH DELETE each',
  'MATCH <start> WITH {it: a} AS box DETACH DELETE box.it',
  "MATCH (a {name: 'p0'}), (m {title: 'm4'}) DETACH DELETE a, m WITH a, m MATCH (a)--(b) SET b.met = COUNT { (m)--() }",
];
const CYPHER_25 = [
  'MATCH (a:Movie) MATCH (b:$(labels(a))) RETURN a, b',
  'MATCH <start> (()-[r]->()){1,3} <end> WHERE allReduce(s = 0, x IN r | s + 1, s < 3) RETURN a, b',
  'MATCH <start> RETURN a NEXT MATCH (a)<any><end> RETURN * NEXT RETURN count(*) AS n',
  'MATCH <start> RETURN a AS x NEXT MATCH (a) RETURN x, count(a) AS n',
  'MATCH <start> FILTER EXISTS { (a)<any><end> } LET n = COUNT { (a)<any>() } RETURN a, n',
  'WHEN COUNT { () } > 6 THEN RETURN -1 AS n ELSE MATCH <start><any>() RETURN count(*) AS n',
  'MATCH <start> CALL (a) { WHEN a.born > 1 THEN MATCH (a)<any>(b) RETURN b ELSE MATCH (b:Movie) RETURN b } RETURN a, b',
  'MATCH REPEATABLE ELEMENTS <start>--{2}<end> RETURN a, b',
  'MATCH p = ACYCLIC <start>--{1,3}<end> RETURN p',
  'MATCH <start> OPTIONAL CALL (a) { MATCH (a)<any>(b:Movie) RETURN b } RETURN a, b',
  'MATCH <start> SET a.x = 1 NEXT MATCH (a) RETURN count(*) AS n',
  "MATCH (a:$any(['Person', 'Movie']))-[:$('KNOWS')]->(b) WHERE b:$('Person') RETURN a, b",
];

const name = one('p0', 'p1', 'p2', 'nobody');
const MODEL_CALLS: fc.Arbitrary<Runnable> = fc.tuple(name, name).chain(([name, other]) =>
  one<Runnable>(
    Person.find({ name }, { include: { network: { include: { movies: { relationship: true } } }, friends: true } }),
    Person.findMany({ orderBy: 'born', limit: 2, after: { name, born: 0 }, include: { movies: { limit: 1 } } }),
    Movie.findMany({ include: { cast: true, director: true } }),
    Person.count({ where: { name: [name, other] } }),
    Person.create({ name: `${name}+` }),
    Person.upsert({ name, born: 7 }),
    Person.upsertMany([{ name, born: 7 }, { name: other }]),
    Person.updateMany({ where: (p) => p.born.gt(0) }, (p) => ({ born: p.born.plus(1) })),
    Person.updateEach([{ name, born: 7 }]),
    Person.update({ name }, { born: 7 }),
    Person.delete({ name }),
    Person.deleteAll(),
    Knows.findMany({ include: { from: true, to: true } }),
    Knows.count({ from: { name } }),
    Knows.upsert({ from: { name: 'p0' }, to: { name: 'p3' } }, { since: 1 }),
    Knows.update({ from: { name: 'p0' }, to: { name: 'p1' } }, { since: 1 }),
    Knows.deleteMany({ from: { name: 'p0' } }),
    ActedIn.createMany([{ from: { name: 'p0' }, to: Movie.new({ title: name }), properties: { roles: [] } }]),
  ),
);

const graph = fc
  .uniqueArray(fc.tuple(fc.nat(3), fc.nat(5)), { minLength: 3, maxLength: 7, selector: String })
  .map((links) => {
    const nodes = [0, 1, 2, 3].map((at) => `(n${at}:Person {name: 'p${at}', born: ${at}})`);
    const joins = links.map(
      ([a, b]) => `(n${a})-[:${b < 4 ? 'KNOWS {since: 2000}' : "ACTED_IN {roles: ['x']}"}]->(n${b})`,
    );
    return `CREATE ${[...nodes, "(n4:Movie {title: 'm4'}), (n5:Movie {title: 'm5'})", ...joins].join(', ')}`;
  });

/** So many queries of each form, on seeded graphs. Further `forms` and `calls` follow the common ones. */
export function trialsOf(seed: number, rounds: number, forms: readonly string[] = [], calls: Runnable[] = []): Trial[] {
  const parts = { start, end, step, quantified, any: fc.oneof(step, quantified) };
  const texts = [...READS, ...WRITES, ...forms].flatMap((form, at) =>
    fc.sample(filled(form, parts), { seed: 100 * seed + at, numRuns: rounds }),
  );
  const graphs = fc.sample(graph, { seed, numRuns: 3 });
  return [...texts.map((text) => parse(text) as Runnable), ...calls].map((query, at) => ({
    setup: [{ text: graphs[at % 3]! }],
    queries: [query],
    names: ['Person', 'Movie', 'KNOWS', 'ACTED_IN'],
    anyListOrder: true,
  }));
}

/** Judges every form of query, and model calls. It gives how many verdicts were of each kind. */
export async function judgeGenerated(db: Stage, regime: keyof typeof REGIMES, cypher25: boolean, rounds: number) {
  const seed = Object.keys(REGIMES).indexOf(regime);
  const calls = fc.sample(MODEL_CALLS, { seed, numRuns: 18 * rounds });
  const counts = { same: 0, refused: 0, changed: 0, leak: 0, unrunnable: [] as string[] };
  for (const trial of trialsOf(seed, rounds, cypher25 ? CYPHER_25 : [], calls)) {
    const [query] = trial.queries;
    const expected = await play(db, trial).catch(
      (error: Error) => void counts.unrunnable.push(`${query}: ${error.message}`),
    );
    if (!expected) continue;
    const { own, ...unstamped } = REGIMES[regime] as Regime;
    const verdict = await judge(db, trial, regime === 'no plugin' ? unstamped : { own, ...unstamped }, expected);
    counts[verdict.is]++;
    if (regime !== 'no plugin' && (verdict.is === 'changed' || verdict.is === 'leak'))
      expect.soft(`${verdict.is}: ${verdict.detail}`, String(query)).toBeUndefined();
  }
  return counts;
}
