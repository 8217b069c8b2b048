import * as c from 'cypherloom';
import { assign, caseOf, caseWhen, collectOf, count, countOf, exists, labelAnd, labelAny, labelNot } from 'cypherloom';
import { labelOr, literal, match, node, param, query, rel, union, unionAll, unwind, variable } from 'cypherloom';
import type { CypherText, PrintOptions } from 'cypherloom';

export interface MemgraphCase {
  readonly name: string;
  readonly query: { toCypher(options?: PrintOptions): CypherText };
  /** Under `memgraph`, on a single line. */
  readonly text: string;
  /** On `GRAPH`. */
  readonly rows: unknown[][];
  /** The translation is Memgraph's own syntax, or means something else to Neo4j. */
  readonly native?: true;
  /** Neo4j has no such query. */
  readonly memgraphOnly?: true;
}

export const GRAPH = `CREATE (a:P:Q {n: 'a', v: 1}), (b:P {n: 'b', v: 2}), (c:R {n: 'c', v: 3}),
  (a)-[:T {w: 1}]->(b), (b)-[:T {w: 2}]->(c), (a)-[:U {w: 9}]->(c)`;

const A = match(node('a', 'Q'));
const PEOPLE = match(node('a', 'P'));
const one = (value: number) => query().return({ x: literal(value) });

export const CASES: MemgraphCase[] = [
  {
    name: 'moves WHERE out of a pattern',
    query: match(
      node('a')
        .where(({ a }) => a.prop('v').lt(3))
        .out(
          rel('r').where(({ r }) => r.prop('w').eq(2).or(r.prop('w').eq(9))),
          node('b'),
        ),
    )
      .where(({ a }) => a.prop('v').gt(1))
      .return(({ b }) => ({ n: b.prop('n') })),
    text: 'MATCH (a)-[r]->(b) WHERE a.v < $p1 AND (r.w = $p2 OR r.w = $p3) AND a.v > $p4 RETURN b.n AS n',
    rows: [['c']],
  },
  {
    name: 'moves WHERE out of the pattern of a comprehension',
    query: A.return(({ a }) => ({
      x: c.patternComprehension(
        node(a).out(
          null,
          node('b').where(({ b }) => b.prop('v').eq(3)),
        ),
        ({ b }) => b.prop('n'),
      ),
    })),
    text: 'MATCH (a:Q) RETURN [(a)-->(b) WHERE b.v = $p1 | b.n] AS x',
    rows: [[['c']]],
  },
  {
    name: 'keeps :A:B and :A|B in a node pattern',
    query: match(node('a', ['P', 'Q']), node('b', labelOr('Q', 'R'))).return({ x: count() }),
    text: 'MATCH (a:P:Q), (b:Q|R) RETURN count(*) AS x',
    rows: [[2]],
    native: true,
  },
  {
    name: 'turns other label expressions into conditions',
    query: match(node('a', labelAnd(labelOr('P', 'R'), labelNot('Q'), labelAny())))
      .return(({ a }) => ({ n: a.prop('n') }))
      .orderBy('n'),
    text: 'MATCH (a) WHERE (a:P OR a:R) AND NOT a:Q AND size(labels(a)) > 0 RETURN a.n AS n ORDER BY n',
    rows: [['b'], ['c']],
  },
  {
    name: 'writes a dynamic label as a parameter',
    query: match(node('a', param('R'))).return(({ a }) => ({ n: a.prop('n') })),
    text: 'MATCH (a:$p1) RETURN a.n AS n',
    rows: [['c']],
    native: true,
  },
  {
    name: 'turns a quantified relationship into hops',
    query: A.match(({ a }) => node(a).out(rel(null, 'T').repeat(undefined, 2), node('b'))).return({ x: count() }),
    text: 'MATCH (a:Q) MATCH (a)-[:T*0..2]->(b) RETURN count(*) AS x',
    rows: [[3]],
  },
  {
    name: 'turns shortestPath into BFS',
    query: match(c.shortestPath(node('a', 'Q').out(rel('r').hops(1, 5), node('b', 'R')))).return(({ r }) => ({
      x: c.size(r),
    })),
    text: 'MATCH (a:Q)-[r *BFS 1..5]->(b:R) RETURN size(r) AS x',
    rows: [[1]],
    native: true,
  },
  {
    name: 'turns allShortestPaths into a search with unit weights',
    query: match(c.allShortestPaths(node('a', 'Q').out(rel('r', 'T').hops(1, 5), node('b', 'R')))).return(({ r }) => ({
      x: c.size(r),
    })),
    text: 'MATCH (a:Q)-[r:T *ALLSHORTEST 5 (x1, x2 | 1)]->(b:R) RETURN size(r) AS x',
    rows: [[2]],
    native: true,
  },
  {
    name: 'searches breadth first, with a filter',
    query: match(node('a', 'Q').out(c.bfs(rel('r'), { filter: (r) => r.prop('w').lt(5) }), node('b', 'R'))).return(
      ({ r }) => ({ x: c.size(r) }),
    ),
    text: 'MATCH (a:Q)-[r *BFS (x1, x2 | x1.w < $p1)]->(b:R) RETURN size(r) AS x',
    rows: [[2]],
    memgraphOnly: true,
  },
  {
    name: 'searches by weight, with a total and a filter',
    query: match(
      node('a', 'Q').out(
        c.weightedShortest(rel().hops(1, 4), {
          weight: (r) => r.prop('w'),
          total: 'w',
          filter: (_, n) => n.prop('v').gt(0),
        }),
        node('b', 'R'),
      ),
    ).return('w'),
    text: 'MATCH (a:Q)-[*WSHORTEST 4 (x1, x2 | x1.w) w (x3, x4 | x4.v > $p1)]->(b:R) RETURN w',
    rows: [[3]],
    memgraphOnly: true,
  },
  {
    name: 'keeps EXISTS in the WHERE of a MATCH, short only without new variables',
    query: PEOPLE.where(({ a }) => [exists(node(a).out('U', node())), exists(node(a).out('T', node('b')))]).return(
      ({ a }) => ({ n: a.prop('n') }),
    ),
    text: 'MATCH (a:P) WHERE EXISTS { (a)-[:U]->() } AND EXISTS { MATCH (a)-[:T]->(b) } RETURN a.n AS n',
    rows: [['a']],
  },
  {
    name: 'turns EXISTS elsewhere, COUNT and COLLECT into comprehensions',
    query: A.return(({ a }) => ({
      e: c.not(exists(node(a).in(null, node()))),
      n: countOf(node(a).out(null, node())).plus(1),
      l: collectOf(match(node(a).out('T', node('b'))).return(({ b }) => ({ n: b.prop('n') }))),
    })),
    text: 'MATCH (a:Q) RETURN NOT size([(a)<--() | 1]) > 0 AS e, size([(a)-->() | 1]) + $p1 AS n, [(a)-[:T]->(b) | b.n] AS l',
    rows: [[true, 3, ['b']]],
  },
  {
    name: 'takes EXISTS out of a CASE',
    query: PEOPLE.where(({ a }) => caseWhen(exists(node(a).out('U', node())), false).else(true)).return(({ a }) => ({
      n: a.prop('n'),
    })),
    text: 'MATCH (a:P) WHERE CASE WHEN size([(a)-[:U]->() | 1]) > 0 THEN $p1 ELSE $p2 END RETURN a.n AS n',
    rows: [['b']],
  },
  {
    name: 'imports with WITH, and carries an import past a later WITH',
    query: A.call(['a'], (sub, { a }) =>
      sub
        .match(node(a).out('T', node('b')))
        .with('b')
        .return(({ b }) => ({ x: a.prop('v').plus(b.prop('v')) })),
    ).return('x'),
    text: 'MATCH (a:Q) CALL { WITH a MATCH (a)-[:T]->(b) WITH b, a RETURN a.v + b.v AS x } RETURN x',
    rows: [[3]],
  },
  {
    name: 'lists the variables of CALL (*), in every branch of a union',
    query: unwind([1], 'k')
      .with('k')
      .unwind([2], 'm')
      .call('*', unionAll(query().return({ x: variable('k') }), query().return({ x: variable('m') })))
      .return('x')
      .orderBy('x'),
    text: 'UNWIND $p1 AS k WITH k UNWIND $p2 AS m CALL { WITH k, m RETURN k AS x UNION ALL WITH k, m RETURN m AS x } RETURN x ORDER BY x',
    rows: [[1], [2]],
  },
  {
    name: 'pages a whole union',
    query: union(one(1), one(2))
      .orderBy(({ x }) => x.desc())
      .limit(1),
    text: 'CALL { RETURN 1 AS x UNION RETURN 2 AS x } RETURN x ORDER BY x DESC LIMIT $p1',
    rows: [[2]],
  },
  {
    name: 'puts WITH between OPTIONAL MATCH and MATCH',
    query: A.optionalMatch(node('z', 'Z')).unwind([1], 'k').match(node('b', 'R')).return({ x: count() }),
    text: 'MATCH (a:Q) OPTIONAL MATCH (z:Z) UNWIND $p1 AS k WITH * MATCH (b:R) RETURN count(*) AS x',
    rows: [[1]],
  },
  {
    name: 'puts WITH after a write, with a column of its own when nothing is in scope',
    query: c
      .merge(node(null, 'R'))
      .match(node('a', 'Q'))
      .set(({ a }) => assign(a.prop('v'), 1))
      .match(node('b', 'P'))
      .return({ x: count() }),
    text: 'MERGE (:R) WITH 1 AS _row MATCH (a:Q) SET a.v = $p1 WITH * MATCH (b:P) RETURN count(*) AS x',
    rows: [[2]],
  },
  {
    name: 'turns LET, FILTER and a standalone ORDER BY into WITH',
    query: query()
      .let({ k: literal(1) })
      .unwind([3, 1, 2], 'x')
      .filter(({ x, k }) => x.gt(k))
      .unwind([0], 'y')
      .orderBy('x')
      .limit(1)
      .return('x'),
    text: 'WITH 1 AS k UNWIND $p1 AS x WITH * WHERE x > k UNWIND $p2 AS y WITH * ORDER BY x LIMIT $p3 RETURN x',
    rows: [[2]],
  },
  {
    name: 'drops FINISH after a write, and NODETACH',
    query: match(node('z', 'Z')).nodetachDelete('z').finish(),
    text: 'MATCH (z:Z) DELETE z',
    rows: [],
  },
  {
    name: 'spells out an extended CASE',
    query: unwind([1, 3, 9], 'k').return(({ k }) => ({
      x: caseOf(k)
        .when(1, 2, 'low')
        .when((v) => v.gt(5), 'high')
        .else('mid'),
    })),
    text: 'UNWIND $p1 AS k RETURN CASE WHEN k = $p2 OR k = $p3 THEN $p4 WHEN k > $p5 THEN $p6 ELSE $p7 END AS x',
    rows: [['low'], ['mid'], ['high']],
  },
  {
    name: 'brackets the operands of predicates and of ^',
    query: unwind([2], 'k').return(({ k }) => ({
      a: k.plus(1).in(param([3]).concat([4])),
      b: k.negate().isNull(),
      c: k.pow(3).pow(2),
      d: k.negate().pow(2),
      e: param([{ v: 7 }])
        .at(0)
        .prop('v'),
    })),
    text: 'UNWIND $p1 AS k RETURN (k + $p2) IN ($p3 + $p4) AS a, (-k) IS NULL AS b, (k ^ $p5) ^ $p6 AS c, (-k) ^ $p7 AS d, ($p8[$p9]).v AS e',
    rows: [[true, false, 64, 4, 7]],
  },
  {
    name: 'translates elementId',
    query: A.return(({ a }) => ({ x: c.elementId(a).isNotNull() })),
    text: 'MATCH (a:Q) RETURN toString(id(a)) IS NOT NULL AS x',
    rows: [[true]],
  },
  {
    name: 'gives timestamp() in milliseconds',
    query: query().return({ x: literal(1e14).div(c.timestamp()).gt(literal(10)) }),
    text: 'RETURN 100000000000000 / (timestamp() / 1000) > 10 AS x',
    rows: [[true]],
    native: true,
  },
  {
    name: 'makes the keys of a duration singular',
    query: unwind([2], 'k').return(({ k }) => ({
      x: c.duration({ hours: k }).eq(c.duration(literal({ minutes: 120 }))),
    })),
    text: 'UNWIND $p1 AS k RETURN duration({hour: k}) = duration({minute: 120}) AS x',
    rows: [[true]],
    native: true,
  },
  {
    name: 'writes numbers, strings and names that its lexer reads',
    query: query().return({
      a: literal(1e21),
      b: literal(-(2n ** 63n)).lt(literal(0)),
      c: literal("it's \\\n"),
      d: literal({ false: 1, 'C:\\temp': 2 }).prop('false'),
    }),
    text: "RETURN 1e21 AS a, (-9223372036854775807 - 1) < 0 AS b, 'it\\'s \\\\\\n' AS c, {`false`: 1, `C:\\temp`: 2}.`false` AS d",
    rows: [[1e21, true, "it's \\\n", 1]],
  },
];
