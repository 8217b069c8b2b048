import { describe, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { assign, count, literal, match, node, query, rel, variable } from 'cypherloom';
import { ActedIn, Movie, Person } from './models.js';
import { expectRefusal, lines } from './text.js';

const n = match(node('n'));

describe('reading', () => {
  it('prints the first query as the README shows it', () => {
    const first = match(node('p', 'Person').out('ACTED_IN', node('m', 'Movie')))
      .where(({ p, m }) => p.prop('born').gt(1960).and(m.prop('title').startsWith('The')))
      .return(({ p, m }) => ({ name: p.prop('name'), movies: count(m) }))
      .orderBy(({ movies }) => movies.desc())
      .limit(10);
    expect(first.toCypher()).toStrictEqual({
      text: [
        'MATCH (p:Person)-[:ACTED_IN]->(m:Movie)',
        'WHERE p.born > $p1 AND m.title STARTS WITH $p2',
        'RETURN p.name AS name, count(m) AS movies',
        'ORDER BY movies DESC',
        'LIMIT $p3',
      ].join('\n'),
      parameters: { p1: 1960n, p2: 'The', p3: 10n },
    });
  });

  it('gives a model its labels and getters', () => {
    const query = match(node('p', Person))
      .optionalMatch(({ p }) => node(p).out(ActedIn, node('m', Movie)))
      .return(({ p, m }) => ({ name: p.name, title: m.title }));
    expect(lines(query)).toEqual([
      'MATCH (p:Person)',
      'OPTIONAL MATCH (p)-[:ACTED_IN]->(m:Movie)',
      'RETURN p.name AS name, m.title AS title',
    ]);
  });

  it('keeps the model of a variable that a later pattern names again', () => {
    const query = match(node('p', Person))
      .match(node('p').out())
      .return(({ p }) => ({ name: p.name }));
    expect(lines(query).at(-1)).toBe('RETURN p.name AS name');
  });

  it('prints hints between the pattern and WHERE', () => {
    const query = match(node('a', 'A').out('R', node('b', 'B')))
      .where(({ a }) => a.prop('x').eq(1))
      .usingIndex('a', 'A', 'x', { index: 'RANGE', seek: true })
      .usingScan('b', 'B')
      .usingJoin('a')
      .finish();
    expect(lines(query).slice(1)).toEqual([
      'USING RANGE INDEX SEEK a:A(x)',
      'USING SCAN b:B',
      'USING JOIN ON a',
      'WHERE a.x = $p1',
      'FINISH',
    ]);
  });

  it('refuses a hint without its MATCH', () => {
    expectRefusal(() => n.with('n').usingJoin('n'), 'CLAUSE_ORDER', 'MATCH');
  });

  it('prints USE, LOAD CSV and the prefixes', () => {
    const load = query()
      .use('my db')
      .loadCsv('file:///a.csv', 'row', { headers: true, fieldTerminator: ';' })
      .return('row');
    expect(lines(load)).toEqual([
      'USE `my db`',
      "LOAD CSV WITH HEADERS FROM $p1 AS row FIELDTERMINATOR ';'",
      'RETURN row',
    ]);
    const prefixed = n.return('n').profile().options({ version: 5, runtime: 'slotted' });
    expect(lines(prefixed).join(' ')).toBe('CYPHER 5 runtime=slotted PROFILE MATCH (n) RETURN n');
  });

  it('prints SEARCH and declares its score', () => {
    const query = n.search('n', { index: 'plots', vector: [0.5, 1.5], limit: 3, score: 's' }).return('s');
    expect(lines(query).join(' ')).toBe(
      'CYPHER 25 MATCH (n) SEARCH n IN (VECTOR INDEX plots FOR $p1 LIMIT $p2) SCORE AS s RETURN s',
    );
  });
});

describe('projecting', () => {
  it('takes names, a star and objects in any mix', () => {
    const query = match(node('a').out(null, node('b')))
      .withDistinct('a', ({ b }) => ({ n: count(b) }), { one: 1 })
      .returnDistinct('*', ({ n }) => [{ twice: n.times(2) }]);
    expect(lines(query).slice(1)).toEqual([
      'WITH DISTINCT a, count(b) AS n, $p1 AS one',
      'RETURN DISTINCT *, n * $p2 AS twice',
    ]);
  });

  it('adds keys with a second orderBy, and replaces with a second skip or limit', () => {
    const query = n
      .return('n')
      .orderBy('n')
      .limit(1)
      .skip(2)
      .orderBy(({ n }) => n.prop('a').asc())
      .limit(3)
      .skip(4);
    expect(query.toCypher()).toEqual({
      text: 'MATCH (n)\nRETURN n\nORDER BY n, n.a ASC\nSKIP $p1\nLIMIT $p2',
      parameters: { p1: 4n, p2: 3n },
    });
  });

  it('filters after paging, or pages after filtering, in the order of the calls', () => {
    const positive = variable('n').prop('a').gt(literal(0));
    expect(lines(n.with('n').limit(1).where(positive).finish()).slice(1, -1)).toEqual([
      'WITH n',
      'LIMIT $p1',
      'WHERE n.a > 0',
    ]);
    expect(lines(n.with('n').where(positive).limit(1).finish()).slice(1, -1)).toEqual([
      'WITH n',
      'WHERE n.a > 0',
      'LIMIT $p1',
    ]);
  });

  it('lets the ORDER BY of a RETURN see the variables before it', () => {
    const query = n.return(({ n }) => ({ a: n.prop('a') })).orderBy(({ n, a }) => [n.prop('b'), a]);
    expect(lines(query).at(-1)).toBe('ORDER BY n.b, a');
  });

  it('gives plain JavaScript the scope error for a variable that WITH dropped', () => {
    const dropped = match(node('p', Person))
      .with(({ p }) => ({ name: p.name }))
      .with('name');
    const query = dropped.return((variables) => ({ born: (variables as never as { p: { born: unknown } }).p.born }));
    expectRefusal(() => query.toCypher(), 'UNDEFINED_VARIABLE', '`p`', 'RETURN');
    expect(lines(dropped.return((variables) => ({ ...variables }))).at(-1)).toBe('RETURN name');
  });

  it('asks for a name for an expression', () => {
    expectRefusal(
      () => n.return((({ n }: never) => count(n)) as never),
      'INVALID_ARGUMENT',
      'a name for each expression',
    );
  });

  it('prints LET, FILTER and NEXT', () => {
    const query = n
      .let(({ n }) => ({ a: n.prop('a') }))
      .filter(({ a }) => a.isNotNull())
      .return('a')
      .next()
      .return(({ a }) => ({ list: c.collect(a) }));
    expect(lines(query)).toEqual([
      'CYPHER 25',
      'MATCH (n)',
      'LET a = n.a',
      'FILTER a IS NOT NULL',
      'RETURN a',
      'NEXT',
      'RETURN collect(a) AS list',
    ]);
  });
});

describe('writing', () => {
  it('prints every form of SET, REMOVE and DELETE', () => {
    const query = match(node('n'), node('m'))
      .set(({ n, m }) => [
        assign(n.prop('a'), 1),
        assign(n.at(m.prop('key')), null),
        c.assignProps(n, { b: 2 }),
        c.replaceProps(m, { c: n.prop('c') }),
      ])
      .set(({ n, m }) => c.addLabels(n, 'A', m.prop('label')))
      .remove(({ n, m }) => [n.prop('a'), n.at(m.prop('key')), c.removeLabels(n, ['A', 'B'])])
      .delete('n')
      .nodetachDelete(({ m }) => m)
      .detachDelete('n', 'm');
    expect(lines(query).slice(1)).toEqual([
      'SET n.a = $p1, n[m.key] = $p2, n += $p3, m = {c: n.c}',
      'SET n:A:$(m.label)',
      'REMOVE n.a, n[m.key], n:A:B',
      'DELETE n',
      'NODETACH DELETE m',
      'DETACH DELETE n, m',
    ]);
  });

  it('never takes a removal for an assignment, or the reverse', () => {
    expectRefusal(() => n.set(({ n }) => c.removeLabels(n, 'A') as never), 'INVALID_ARGUMENT', 'SET');
    expectRefusal(() => n.remove(({ n }) => c.addLabels(n, 'A') as never), 'INVALID_ARGUMENT', 'REMOVE');
  });

  it('leaves undefined out of data being written', () => {
    const query = c
      .create(node('n', 'A', { a: 1, b: undefined }))
      .set(({ n }) => c.assignProps(n, { c: undefined, d: null }));
    expect(query.toCypher()).toEqual({
      text: 'CREATE (n:A {a: $p1})\nSET n += $p2',
      parameters: { p1: 1n, p2: { d: null } },
    });
  });

  it('encodes values by the model, in patterns, operands and assignments', () => {
    const Item = c.defineNode('Item', { qty: c.t.integer(), price: c.t.float() });
    const query = match(node('i', Item, { price: 4 }))
      .where(({ i }) => [i.price.in([5]), i.qty.gt(2.5)])
      .set(({ i }) => [assign(i.price, 6), c.assignProps(i, { qty: 3, price: 7 })]);
    expect(query.toCypher().parameters).toEqual({ p1: 4, p2: [5], p3: 2.5, p4: 6, p5: { qty: 3n, price: 7 } });
    expectRefusal(() => node('i', Item, { qty: 'x' as never }), 'INVALID_VALUE', 'Item.qty');
    expectRefusal(() => node('i', Item, { nope: 1 } as never), 'INVALID_ARGUMENT', '`nope`');
  });

  it('encodes an explicit parameter or literal by the model too, under one name', () => {
    const Item = c.defineNode('Item', { price: c.t.float(), was: c.t.float(), day: c.t.date() });
    const price = c.param(4, 'price');
    const query = match(node('i', Item, { day: literal('2020-01-05') })).set(({ i }) => [
      assign(i.price, price),
      assign(i.was, price),
    ]);
    expect(query.toCypher()).toEqual({
      text: "MATCH (i:Item {day: date('2020-01-05')})\nSET i.price = $price, i.was = $price",
      parameters: { price: 4 },
    });
  });

  it('indents nested FOREACH bodies', () => {
    const query = c.foreach([[1]], 'row', (body) =>
      body.foreach(
        ({ row }) => row,
        'i',
        (inner) => inner.create(({ i }) => node(null, 'A', { i })),
      ),
    );
    expect(lines(query)).toEqual([
      'FOREACH (row IN $p1 |',
      '  FOREACH (i IN row |',
      '    CREATE (:A {i: i})',
      '  )',
      ')',
    ]);
  });
});

describe('nesting', () => {
  it('keeps imports in scope through a WITH of the subquery', () => {
    const query = match(node('p', Person))
      .optionalCall(['p'], (sub) => sub.with({ one: 1 }).return(({ p, one }) => ({ next: p.born.plus(one) })))
      .return('next');
    expect(lines(query).slice(1)).toEqual([
      'OPTIONAL CALL (p) {',
      '  WITH $p1 AS one',
      '  RETURN p.born + one AS next',
      '}',
      'RETURN next',
    ]);
  });

  it('prints IN TRANSACTIONS with its options', () => {
    const query = n
      .call(['n'], (sub) => sub.detachDelete('n'))
      .inTransactions({ rows: 10, concurrent: 2, onError: 'BREAK', status: 's' })
      .return('s');
    expect(lines(query).at(-2)).toBe('} IN $p1 CONCURRENT TRANSACTIONS OF $p2 ROWS ON ERROR BREAK REPORT STATUS AS s');
  });

  it('calls a procedure, renames and filters what it yields', () => {
    const query = c
      .callProcedure('db.x', [1])
      .yield('a', { b: 'field' })
      .where(({ a, b }) => a.eq(b))
      .return('a');
    expect(lines(query).join(' ')).toBe('CALL db.x($p1) YIELD a, field AS b WHERE a = b RETURN a');
  });

  it('points a procedure name given to call() to callProcedure()', () => {
    expectRefusal(() => c.call('db.labels' as never), 'INVALID_ARGUMENT', 'callProcedure');
  });

  it('flattens a union of unions of the same kind', () => {
    const one = query().return({ v: literal(1) });
    expect(lines(c.unionAll(c.unionAll(one, one), one)).join(' ')).toBe(
      'RETURN 1 AS v UNION ALL RETURN 1 AS v UNION ALL RETURN 1 AS v',
    );
  });

  it('prints WHEN branches', () => {
    const branch = (v: number) => query().return({ v: literal(v) });
    const text = c
      .when(literal(false), branch(1))
      .when(literal(true), branch(2))
      .else(branch(3))
      .toCypher({ singleLine: true }).text;
    expect(text).toBe('CYPHER 25 WHEN false THEN RETURN 1 AS v WHEN true THEN RETURN 2 AS v ELSE RETURN 3 AS v');
  });

  it('refuses a prefix on a nested query instead of dropping it', () => {
    expectRefusal(() => c.call(n.detachDelete('n').explain()), 'CLAUSE_ORDER', 'EXPLAIN');
  });
});

describe('patterns', () => {
  it.each([
    [node(), '()'],
    [node(null, ['A', 'B']), '(:A:B)'],
    [node(Person, { name: 'Ann' }), '(:Person {name: $p1})'],
    [node('n', c.labelAnd(c.labelOr('A', 'B'), c.labelNot(c.labelAny()))), '(n:(A|B)&!%)'],
    [node('n', variable('l')).out(c.labelAny(variable('ts'))), '(n:$(l))-[:$any(ts)]->()'],
    [node('a').in(['A', 'B'], node('b')).both(), '(a)<-[:A|B]-(b)--()'],
    [node('a').out('R', node('b').in('S', node('c'))), '(a)-[:R]->(b)<-[:S]-(c)'],
    [node('a').out('R', node('b')).hops(1, 3).as('p'), 'p = (a)-[:R*1..3]->(b)'],
    [
      node('a')
        .where(({ a }) => a.prop('ok'))
        .out(
          rel('r')
            .where(({ r }) => r.prop('ok'))
            .repeat(1, 2),
        ),
      '(a WHERE a.ok)-[r WHERE r.ok]->{1,2}()',
    ],
    [
      node('s')
        .followedBy(
          node('a')
            .out(null, node('b'))
            .where(({ a, b }) => a.neq(b))
            .repeat(2, 4),
        )
        .followedBy(node('e')),
      '(s)((a)-->(b) WHERE a <> b){2,4}(e)',
    ],
    [node('a').out(rel().repeat(1), node('b')).shortest(2).as('p'), 'p = SHORTEST 2 (a)-->+(b)'],
    [node('a').out(rel().repeat(0), node('b')).shortestGroups(), 'SHORTEST 1 GROUPS (a)-->*(b)'],
    [c.shortestPath(node('a').both(rel().hops(), node('b'))).as('p'), 'p = shortestPath((a)-[*]-(b))'],
  ])('prints %s', (pattern, text) => {
    expect(String(pattern)).toBe(text);
  });

  it('refuses an empty list of types, which would match every type', () => {
    expectRefusal(() => node().out([], node()), 'INVALID_ARGUMENT', 'at least one type');
  });

  it.each([-1, 1.5, NaN, '1] DELETE n //'])('refuses %s hops', (bound) => {
    expectRefusal(() => rel().hops(bound as number), 'INVALID_ARGUMENT', 'whole numbers');
  });
});
