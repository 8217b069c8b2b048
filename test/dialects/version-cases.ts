import * as c from 'cypherloom';
import { fn, literal, match, node, param, query, rel, unwind, variable } from 'cypherloom';
import type { CypherText, PrintOptions } from 'cypherloom';
import { expect } from 'vitest';

export interface Cypher25Case {
  /** What the refusal names. */
  readonly feature: string;
  readonly query: { toCypher(options?: PrintOptions): CypherText };
  /** Under `cypher25`, on a single line and without the prefix. */
  readonly text: string;
  /** On `GRAPH`, with a node as its `k` and a path as its nodes. */
  readonly rows: unknown;
  /** The same under `cypher5`, if it can be translated. */
  readonly translated?: string;
}

export const GRAPH = 'CREATE (:V {k: 1, v: [0.5, 0.5]})-[:T]->(:A {k: 2})';

const N = match(node('n'));
const n = variable('n');
const give = (x: unknown) => query().return({ x });
const one = give(literal(1));
const path = node('a').out(rel().repeat(1, 3), node('b'));
const batched = unwind(literal([1]), 'x').call(['x'], (sub) => sub.merge(node('m', 'M')));
const BATCHED = 'UNWIND [1] AS x CALL (x) { MERGE (m:M) } IN';

/** Everything that only Cypher 25 can say. */
export const CYPHER_25: Cypher25Case[] = [
  {
    feature: 'FILTER',
    rows: [[1], [2]],
    query: N.filter(n.isNotNull()).return('n'),
    text: 'MATCH (n) FILTER n IS NOT NULL RETURN n',
    translated: 'MATCH (n) WITH * WHERE n IS NOT NULL RETURN n',
  },
  {
    feature: 'LET',
    rows: [[1]],
    query: query().let({ a: 1, b: 2 }).return('a'),
    text: 'LET a = $p1, b = $p2 RETURN a',
    translated: 'WITH *, $p1 AS a, $p2 AS b RETURN a',
  },
  {
    feature: 'DIFFERENT RELATIONSHIPS',
    rows: [[1], [2]],
    query: N.matchMode('DIFFERENT RELATIONSHIPS').return('n'),
    text: 'MATCH DIFFERENT RELATIONSHIPS (n) RETURN n',
    translated: 'MATCH (n) RETURN n',
  },
  {
    feature: 'TRAIL',
    rows: [[1]],
    query: match(path.mode('TRAIL')).return('a'),
    text: 'MATCH TRAIL (a)-->{1,3}(b) RETURN a',
    translated: 'MATCH (a)-->{1,3}(b) RETURN a',
  },
  {
    feature: 'count of a path selector',
    rows: [[1]],
    query: match(path.shortest(param(2))).return('a'),
    text: 'MATCH SHORTEST $p1 (a)-->{1,3}(b) RETURN a',
    translated: 'MATCH SHORTEST 2 (a)-->{1,3}(b) RETURN a',
  },
  {
    feature: 'ACYCLIC',
    rows: [[[1, 2]]],
    query: match(path.mode('ACYCLIC').shortestGroups(2).as('p')).return('p'),
    text: 'MATCH p = SHORTEST 2 ACYCLIC GROUPS (a)-->{1,3}(b) RETURN p',
  },
  {
    feature: 'REPEATABLE ELEMENTS',
    rows: [[1], [2]],
    query: N.matchMode('REPEATABLE ELEMENTS').return('n'),
    text: 'MATCH REPEATABLE ELEMENTS (n) RETURN n',
  },
  { feature: 'NEXT', rows: [[1]], query: one.next().return('x'), text: 'RETURN 1 AS x NEXT RETURN x' },
  {
    feature: 'WHEN',
    rows: [[1]],
    query: c.when(literal(true), one).else(c.union(one, one)),
    text: 'WHEN true THEN RETURN 1 AS x ELSE { RETURN 1 AS x UNION RETURN 1 AS x }',
  },
  {
    feature: 'USE before a whole union',
    rows: [[1]],
    query: query().use('neo4j').append(c.union(one, one)),
    text: 'USE neo4j { RETURN 1 AS x UNION RETURN 1 AS x }',
  },
  {
    feature: 'SEARCH',
    rows: [[expect.closeTo(1)]],
    query: match(node('n', 'V'))
      .search('n', { index: 'vectors', vector: [0.5, 0.5], limit: 2, score: 's' })
      .return('s'),
    text: 'MATCH (n:V) SEARCH n IN (VECTOR INDEX vectors FOR $p1 LIMIT $p2) SCORE AS s RETURN s',
  },
  {
    feature: 'GROUP BY',
    rows: [
      [1, 1],
      [2, 1],
    ],
    query: N.return({ k: n.prop('k'), rows: c.count() }).groupBy(n.prop('k')),
    text: 'MATCH (n) RETURN n.k AS k, count(*) AS rows GROUP BY n.k',
  },
  {
    feature: 'ON ERROR RETRY',
    rows: [],
    query: batched.inTransactions({ retry: 2, onError: 'BREAK' }),
    text: `${BATCHED} TRANSACTIONS ON ERROR RETRY FOR $p1 SECONDS THEN BREAK`,
  },
  {
    feature: 'DISJOINT BY',
    rows: [],
    query: batched.inTransactions({ concurrent: true, disjointBy: ['x'] }),
    text: `${BATCHED} CONCURRENT TRANSACTIONS DISJOINT BY (x)`,
  },
  {
    feature: 'dynamic label in a predicate',
    rows: [[2]],
    query: N.where(n.hasLabel(param('A'))).return('n'),
    text: 'MATCH (n) WHERE n:$($p1) RETURN n',
  },
  {
    feature: 'IN after WHEN',
    rows: [[2]],
    query: give(c.caseOf(literal(1)).when((v) => v.in(literal([1])), literal(2))),
    text: 'RETURN CASE 1 WHEN IN [1] THEN 2 END AS x',
  },
  {
    feature: 'SHOW among other clauses',
    rows: expect.arrayContaining([['cosh']]),
    query: c.show('FUNCTIONS').yield('name').with('name').return('name'),
    text: 'SHOW FUNCTIONS YIELD name WITH name RETURN name',
  },
  {
    feature: 'type VECTOR',
    rows: [[false]],
    query: give(literal(1).isTyped('VECTOR')),
    text: 'RETURN 1 IS :: VECTOR AS x',
  },
  {
    feature: 'interpolation',
    rows: [['{1"']],
    query: give(c.interpolate('{', literal(1), '"')),
    text: 'RETURN s"\\{{1}\\"" AS x',
  },
  { feature: 'cosh()', rows: [[expect.closeTo(1.543)]], query: give(fn('cosh', 1)), text: 'RETURN cosh($p1) AS x' },
  {
    feature: 'date() with 2',
    rows: [['2020-12-31']],
    query: give(fn('date', '31.12.2020', 'dd.MM.yyyy')),
    text: 'RETURN date($p1, $p2) AS x',
  },
  {
    feature: 'replace() with 4',
    rows: [['ba']],
    query: give(fn('replace', 'aa', 'a', 'b', 1)),
    text: 'RETURN replace($p1, $p2, $p3, $p4) AS x',
  },
];
