import { describe, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { create, fn, literal, match, node, param, query, rel, unwind, variable } from 'cypherloom';
import type { PrintOptions } from 'cypherloom';
import { CASES } from './memgraph-cases.js';
import type { MemgraphCase } from './memgraph-cases.js';
import { refusal } from '../print/refusal.js';

const textOf = (statement: MemgraphCase['query'], options?: PrintOptions) =>
  statement.toCypher({ dialect: 'memgraph', singleLine: true, ...options }).text;
const N = match(node('n'));
const n = variable('n');
const returning = (x: unknown) => N.return({ x });
const path = node('a').out(rel('r').hops(1), node('b'));
const batched = unwind([1], 'x').call(['x'], (sub) => sub.create(node()));

describe('the memgraph dialect', () => {
  it.each(CASES)('$name', ({ query, text }) => expect(textOf(query)).toBe(text));

  it('prints no CYPHER prefix, and keeps EXPLAIN before the index hints', () => {
    const hinted = match(node('n', 'L')).usingIndex('n', 'L', 'k').return('n').options({ version: 5 }).explain();
    expect(textOf(hinted, { singleLine: false })).toBe('EXPLAIN\nUSING INDEX :L(k)\nMATCH (n:L)\nRETURN n');
  });

  it('writes its own LOAD CSV', () => {
    expect(textOf(c.loadCsv('a.csv', 'row', { headers: true, fieldTerminator: ';' }).return('row'))).toBe(
      "LOAD CSV FROM $p1 WITH HEADER DELIMITER ';' AS row RETURN row",
    );
    expect(textOf(c.loadCsv('a.csv', 'row').return('row'))).toBe('LOAD CSV FROM $p1 NO HEADER AS row RETURN row');
  });

  it('writes the size of a batch into the text', () => {
    const head = 'UNWIND $p1 AS x CALL { WITH x CREATE () } IN TRANSACTIONS OF';
    expect(textOf(batched.inTransactions({ rows: 50, onError: 'FAIL' }))).toBe(`${head} 50 ROWS`);
    expect(textOf(batched.inTransactions())).toBe(`${head} 1000 ROWS`);
  });

  it("moves a procedure's WHERE to a WITH, and always writes its brackets", () => {
    const procedures = c
      .callProcedure('mg.procedures')
      .yield('name')
      .where(({ name }) => name.eq('x'));
    expect(textOf(procedures.return('name'))).toBe(
      'CALL mg.procedures() YIELD name WITH * WHERE name = $p1 RETURN name',
    );
    expect(textOf(c.callProcedure('mg.load_all', 'implicit'))).toBe('CALL mg.load_all()');
  });

  it('takes a label from a property outside MATCH, and inlines one as a name', () => {
    expect(textOf(unwind([{ l: 'A' }], 'row').create(({ row }) => node('n', row.prop('l'))))).toBe(
      'UNWIND $p1 AS row CREATE (n:row.l)',
    );
    expect(textOf(create(node('n', param(['A', 'b c']))), { inline: true })).toBe('CREATE (n:A:`b c`)');
  });

  it('writes EXISTS in full when its pattern needs translating', () => {
    const unlabelled = N.where(c.exists(node(n, c.labelNot('A')).out(null, node()))).return('n');
    expect(textOf(unlabelled)).toBe('MATCH (n) WHERE EXISTS { MATCH (n)-->() WHERE NOT n:A } RETURN n');
  });

  it('renames the keys of a duration in a parameter', () => {
    const { parameters } = returning(c.duration({ days: 2 })).toCypher({ dialect: 'memgraph' });
    expect(parameters).toEqual({ p1: { day: 2n } });
  });

  it('passes a bare SHOW, and raw text as it is', () => {
    expect(textOf(c.show('INDEXES'))).toBe('SHOW INDEXES');
    expect(textOf(returning(c.cypher`elementId(n)`))).toBe('MATCH (n) RETURN elementId(n) AS x');
  });

  it.each<[string, MemgraphCase['query']]>([
    ['label expression', match(node(null, c.labelNot('A'))).return({ x: 1 })],
    ['label expression', match(node().out(rel('r', c.labelNot('A')), node())).return('r')],
    ['dynamic label in MATCH', N.match(node('m', n.prop('l'))).return('m')],
    ['dynamic label that is not', N.create(node('m', n))],
    ['dynamic label in a predicate', returning(n.hasLabel(param('A')))],
    ['$any()', match(node('n', c.labelAny(['A']))).return('n')],
    ['dynamic key', N.set(c.assign(n.at('k'), 1))],
    [
      'WHERE at this place',
      match(
        node().out(
          rel('r')
            .repeat(1)
            .where(({ r }) => r.isNotNull()),
          node(),
        ),
      ).return('r'),
    ],
    ['quantified or parenthesized path', match(node('a').out(null, node()).repeat(1, 2)).return('a')],
    ['path selector SHORTEST', match(path.shortest(2)).return('a')],
    ['from 0 hops', match(c.shortestPath(node('a').out(rel().hops(0), node('b')))).return('a')],
    [
      'condition on its path',
      match(c.shortestPath(path))
        .where(({ r }) => c.size(r).gt(2))
        .return('a'),
    ],
    ['REPEATABLE ELEMENTS', N.matchMode('REPEATABLE ELEMENTS').return('n')],
    ['ACYCLIC', match(node('a').out(null, node()).mode('ACYCLIC')).return('a')],
    ['EXISTS { }', returning(c.exists(match(node('a')).match(node('b'))))],
    ['inside EXISTS', N.where(c.exists(unwind([1], 'x').return('x'))).return('n')],
    ['COUNT { }', returning(c.countOf(match(node(n).out(null, node('b'))).returnDistinct('b')))],
    [
      'COLLECT { }',
      returning(
        c.collectOf(
          match(node(n).out(null, node('b')))
            .return('b')
            .limit(1),
        ),
      ),
    ],
    ['outside MATCH, WITH and RETURN', N.set(c.assign(n.prop('k'), c.countOf(node(n).out(null, node()))))],
    ['OPTIONAL CALL', N.optionalCall(['n'], (sub) => sub.return({ x: 1 })).return('x')],
    ['OPTIONAL CALL', N.optionalCallProcedure('a.b').yield('x').return('x')],
    [
      'only aggregates',
      N.call(['n'], (sub) => sub.match(node('m')).with({ k: c.count() }).return({ x: n })).return('x'),
    ],
    [
      'CALL (*) after raw text',
      query()
        .raw(c.cypher`MATCH (n)`)
        .call('*', (sub) => sub.create(node())),
    ],
    ['CONCURRENT', batched.inTransactions({ concurrent: 2 })],
    ['ON ERROR', batched.inTransactions({ onError: 'CONTINUE' })],
    ['DELETE inside', N.call(['n'], (sub) => sub.delete('n')).inTransactions()],
    [
      'second IN TRANSACTIONS',
      batched
        .inTransactions()
        .call((sub) => sub.create(node()))
        .inTransactions(),
    ],
    ['second LOAD CSV', c.loadCsv('a', 'a').loadCsv('b', 'b').return('a')],
    ['FINISH', N.finish()],
    ['NEXT', N.return('n').next().return('n')],
    ['WHEN', c.when(true, N.return('n'))],
    ['SEARCH', N.search('n', { index: 'i', vector: [1], limit: 1 }).return('n')],
    ['USE', query().use('db').return({ x: 1 })],
    ['USING SCAN', match(node('n', 'L')).usingScan('n', 'L').return('n')],
    ['SHOW', c.show('INDEXES').yield('name')],
    ['CYPHER option', N.return('n').options({ runtime: 'slotted' })],
    ['db.index.vector.queryNodes', c.callProcedure('db.index.vector.queryNodes', ['i', 1, [1]]).yield('node')],
    ['type predicate', returning(n.isTyped('NODE'))],
    ['IS NORMALIZED', returning(n.prop('s').isNormalized())],
    ['aggregate inside CASE', returning(c.caseWhen(c.count().gt(1), 1))],
    ['NaN or Infinity', returning(literal(Infinity))],
    ['duration key months', returning(c.duration({ months: 1 }))],
    ['round() with more', returning(fn('round', 1.5, 1))],
    ...[
      'stDev',
      'percentileCont',
      'nullIf',
      'time',
      'date.truncate',
      'duration.between',
      'toIntegerOrNull',
      'cosh',
    ].map((name): [string, MemgraphCase['query']] => [`${name}()`, returning(fn(name, 1))]),
  ])('refuses and names: %s', (feature, statement) => {
    const message = refusal(() => textOf(statement));
    expect(message).toMatch(/^UNSUPPORTED_FEATURE: .* in the memgraph dialect/);
    expect(message).toContain(feature);
  });
});

describe('path searches', () => {
  const through = (link: ReturnType<typeof rel>) => match(node('a').out(link, node('b'))).return('b');
  const weight = (r: c.Expr<c.RelationshipValue>) => r.prop('w');

  it('prints every path of the least weight', () => {
    expect(textOf(through(c.weightedShortest(rel(null, 'T'), { weight, all: true })))).toBe(
      'MATCH (a)-[:T *ALLSHORTEST (x1, x2 | x1.w)]->(b) RETURN b',
    );
  });

  it('prints the bounds and the properties of a breadth-first search', () => {
    expect(textOf(through(c.bfs(rel(null, 'T', { k: 1 }).hops(2))))).toBe(
      'MATCH (a)-[:T *BFS 2.. {k: $p1}]->(b) RETURN b',
    );
    expect(textOf(through(c.bfs(rel()).hops(undefined, 3)))).toBe('MATCH (a)-[*BFS ..3]->(b) RETURN b');
  });

  it.each(['neo4j', 'cypher5', 'cypher25'] as const)('are refused by %s', (dialect) => {
    expect(refusal(() => through(c.bfs(rel())).toCypher({ dialect }))).toMatch(
      /^UNSUPPORTED_FEATURE: .*\*BFS.*memgraph/,
    );
  });

  it('refuses what a search cannot hold', () => {
    expect(refusal(() => c.bfs('T' as never))).toMatch(/^INVALID_ARGUMENT: bfs\(\) takes a rel/);
    expect(refusal(() => c.bfs(rel().repeat(1)))).toMatch(/^INVALID_PATTERN/);
    expect(refusal(() => c.bfs(rel(), { where: weight } as never))).toMatch(/^INVALID_ARGUMENT: An option/);
    expect(refusal(() => c.bfs(rel(), { filter: (() => {}) as never }))).toMatch(/^UNDEFINED_VALUE: The filter/);
    expect(refusal(() => c.weightedShortest(rel(), {} as never))).toMatch(/^UNDEFINED_VALUE: The weight/);
    expect(refusal(() => textOf(through(c.weightedShortest(rel().hops(2), { weight }))))).toMatch(/A lower bound/);
    const crowded = c.weightedShortest(rel(null, 'T', { k: 1 }), { weight, filter: () => true });
    expect(refusal(() => textOf(through(crowded)))).toMatch(/Give it a total/);
  });
});
