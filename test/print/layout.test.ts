import { describe, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { assign, count, cypher, literal, match, node, param, query, rel, unwind, variable } from 'cypherloom';

const a = variable('a');
const b = variable('b');
const lines = (...parts: string[]) => parts.join('\n');

describe('clauses', () => {
  it("prints the design's first query", () => {
    const first = match(node('p', 'Person').out('ACTED_IN', node('m', 'Movie')))
      .where(({ p, m }) => p.prop('born').gt(1960).and(m.prop('title').startsWith('The')))
      .return(({ p, m }) => ({ name: p.prop('name'), movies: count(m) }))
      .orderBy(({ movies }) => movies.desc())
      .limit(10);
    expect(first.toCypher()).toEqual({
      text: lines(
        'MATCH (p:Person)-[:ACTED_IN]->(m:Movie)',
        'WHERE p.born > $p1 AND m.title STARTS WITH $p2',
        'RETURN p.name AS name, count(m) AS movies',
        'ORDER BY movies DESC',
        'LIMIT $p3',
      ),
      parameters: { p1: 1960n, p2: 'The', p3: 10n },
    });
  });

  it('gives each sub-clause a line, and indents each body by two spaces', () => {
    const statement = match(node('a', 'A'))
      .usingIndex('a', 'A', ['k', 'l'], { index: 'RANGE', seek: true })
      .where(c.exists(match(node(a).out(null, node('z'))).return('z')))
      .call(['a'], (sub) =>
        sub
          .merge(node('b', 'B', { k: 1 }))
          .onCreateSet(assign(b.prop('n'), 0))
          .onMatchSet(c.addLabels(b, 'Old', 'Seen'))
          .foreach([1], 'x', (outer) => outer.foreach([2], 'y', (inner) => inner.remove(b.prop('n')))),
      )
      .inTransactions({ rows: 10, onError: 'CONTINUE', status: 's' })
      .returnDistinct('*')
      .skip(1);
    expect(statement.toCypher().text).toBe(
      lines(
        'MATCH (a:A)',
        'USING RANGE INDEX SEEK a:A(k, l)',
        'WHERE EXISTS {',
        '  MATCH (a)-->(z)',
        '  RETURN z',
        '}',
        'CALL (a) {',
        '  MERGE (b:B {k: $p1})',
        '  ON CREATE SET b.n = $p2',
        '  ON MATCH SET b:Old:Seen',
        '  FOREACH (x IN $p3 |',
        '    FOREACH (y IN $p4 |',
        '      REMOVE b.n',
        '    )',
        '  )',
        '} IN TRANSACTIONS OF $p5 ROWS ON ERROR CONTINUE REPORT STATUS AS s',
        'RETURN DISTINCT *',
        'SKIP $p6',
      ),
    );
  });

  it('wraps a union of the other kind in CALL', () => {
    const one = query().return({ x: literal(1) });
    expect(c.unionAll(c.union(one, one), one).toCypher().text).toBe(
      lines(
        'CALL () {',
        '  RETURN 1 AS x',
        '  UNION',
        '  RETURN 1 AS x',
        '}',
        'RETURN x',
        'UNION ALL',
        'RETURN 1 AS x',
      ),
    );
  });

  it("leaves out an alias that is the column's own text, where the server allows", () => {
    const named = query().return({ '1 + 1': literal(1).plus(literal(1)) });
    const text = (statement: Pick<typeof named, 'toCypher'>) => statement.toCypher({ singleLine: true }).text;
    expect(text(c.union(named, named))).toBe('RETURN 1 + 1 UNION RETURN 1 + 1');
    expect(text(query().return({ l: c.collectOf(named) }))).toBe('RETURN COLLECT { RETURN 1 + 1 } AS l');
    expect(text(c.call(named).return('*'))).toBe('CALL () { RETURN 1 + 1 AS `1 + 1` } RETURN *');
    expect(text(named.next(named))).toBe('CYPHER 25 RETURN 1 + 1 AS `1 + 1` NEXT RETURN 1 + 1');
  });

  it('prints TERMINATE in place of SHOW', () => {
    expect(c.terminateTransactions('id').yield('message').return('message').toCypher().text).toBe(
      lines('TERMINATE TRANSACTIONS $p1 YIELD message', 'RETURN message'),
    );
  });

  it('quotes the whole of a dotted database name, or none of it', () => {
    const use = (name: string | string[]) => query().use(name).toCypher({ check: false }).text;
    expect([use(['a', 'b']), use(['a-1', 'b']), use('my db')]).toEqual(['USE a.b', 'USE `a-1.b`', 'USE `my db`']);
  });

  it('leaves strings, names and the strings of raw text alone when it indents or joins lines', () => {
    const statement = c.call((sub) =>
      sub.return({ 'a\n  b': literal('c\n  d'), e: cypher`'f\n  g' +\n  "h\\"\n" + \`i\nj\`` }),
    );
    const raw = (newline: string) => `'f\n  g' +${newline}"h\\"\n" + \`i\nj\``;
    expect(statement.toCypher({ check: false }).text).toBe(
      `CALL () {\n  RETURN 'c\\n  d' AS \`a\n  b\`, ${raw('\n    ')} AS e\n}`,
    );
    expect(statement.toCypher({ check: false, singleLine: true }).text).toBe(
      `CALL () { RETURN 'c\\n  d' AS \`a\n  b\`, ${raw(' ')} AS e }`,
    );
  });

  it('B17: joins labels with & only in the clause that needs it', () => {
    const statement = match(node('a', ['A', 'B']), node('b', c.labelOr('A', 'C')))
      .match(node('d', ['A', 'B']).out(rel(null, ['T', 'U']), node()))
      .return('a');
    expect(statement.toCypher().text).toBe(lines('MATCH (a:A&B), (b:A|C)', 'MATCH (d:A:B)-[:T|U]->()', 'RETURN a'));
  });
});

describe('patterns and expressions', () => {
  const link = (relationship: ReturnType<typeof rel>) => node().both(relationship, node());

  it.each<[unknown, string]>([
    [link(rel().hops(2, 2)), '()-[*2]-()'],
    [link(rel().hops(0)), '()-[*0..]-()'],
    [link(rel().hops()), '()-[*]-()'],
    [link(rel('r', 'T', { k: 1 }).hops(undefined, 3)), '()-[r:T*..3 {k: $p1}]-()'],
    [link(rel().repeat(1)), '()--+()'],
    [link(rel().repeat(2)), '()--{2,}()'],
    [node().in(null, node()).repeat(0), '(()<--())*'],
    [node(null, c.labelAnd(c.labelOr('A', 'B'), c.labelNot(c.labelAnd('C', 'D')))), '(:(A|B)&!(C&D))'],
    [c.exists(node(a).out('X', node())), 'EXISTS { (a)-[:X]->() }'],
    [a.minus(b).minus(a.minus(b)), 'a - b - (a - b)'],
    [a.or(b).and(a.and(b)), '(a OR b) AND a AND b'],
    [a.lt(b).eq(c.not(a)), '(a < b) = (NOT a)'],
    [literal(-1).negate(), '-(-1)'],
    [a.plus(b).prop('k'), '(a + b).k'],
    [a.at(literal(0)).prop('k').slice(literal(1)), 'a[0].k[1..]'],
    [literal([a.in(b)]), '[(a IN b)]'],
    [literal([literal(1).in(b)]), '[1 IN b]'],
    [cypher<number>`a + ${a.plus(b)}`.times(b), '(a + (a + b)) * b'],
    [c.mapProjection(a, 'k', '*', { l: b }), 'a {.k, .*, l: b}'],
    [c.fn('my.odd name', variable('null'), a.prop('null')), 'my.`odd name`(`null`, a.null)'],
    [variable('C:\\`'), '`C:\\u005C```'],
  ])('prints %s', (built, text) => expect(String(built)).toBe(text));
});

describe('parameters', () => {
  it('names one object once, however many there are, and equal values apart', () => {
    const all = Array.from({ length: 40 }, () => param(1));
    const { text, parameters } = query().return({ first: all, second: all }).toCypher();
    const list = `[${all.map((_, i) => `$p${i + 1}`).join(', ')}]`;
    expect(text).toBe(`RETURN ${list} AS first, ${list} AS second`);
    expect(Object.keys(parameters)).toHaveLength(40);
  });

  it('B12: steps around the names that the user or raw text has taken', () => {
    expect(
      query()
        .return({ x: [param('a'), param('b', 'p1'), cypher`$p3`, param('c')] })
        .toCypher(),
    ).toEqual({
      text: 'RETURN [$p2, $p1, $p3, $p4] AS x',
      parameters: { p2: 'a', p1: 'b', p4: 'c' },
    });
  });

  it("B16: steps around the user's variables, wherever they appear", () => {
    const statement = unwind(
      c.listComprehension([1], (item) => item),
      'x1',
    ).return('x1');
    expect(statement.toCypher().text).toBe('UNWIND [x2 IN $p1 | x2] AS x1\nRETURN x1');
  });

  it('B9: takes __proto__ as a name', () => {
    const { parameters } = query()
      .return({ x: param({ a: 1 }, '__proto__') })
      .toCypher();
    expect(Object.entries(parameters)).toEqual([['__proto__', { a: 1n }]]);
    expect(Object.getPrototypeOf(parameters)).toBe(Object.prototype);
  });
});
