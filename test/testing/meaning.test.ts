import { count, float, listComprehension, match, node, transform } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { toEqualCypher } from 'cypherloom/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import recipes from '../cookbook/recipes.json' with { type: 'json' };

expect.extend({ toEqualCypher });

describe('toEqualCypher', () => {
  it('holds a ported query against its old text', () => {
    const ported = match(node('p', 'Person', { born: 1960, name: 'Ann' }).out('ACTED_IN', node('m')))
      .where(({ m }) => [m.prop('year').in([1, -2]), m.prop('rating').gt(float(4))])
      .return(({ p, m }) => ({
        'p.name': p.prop('name'),
        n: count(m),
        tags: listComprehension(p.prop('tags'), { map: (tag) => tag }),
      }))
      .orderBy(({ n }) => n.asc())
      .limit(5);
    const old = `match (p:Person {name: $name, born: 1960})-[:ACTED_IN]->(film)
      where film.year in [$first, -2] and (film.rating > 4.0)
      return p.name, COUNT(film) as n, [t IN p.tags | t] as tags order by n limit $limit;`;
    expect(ported).toEqualCypher(old, { name: 'Ann', first: 1, limit: 5 });
    expect(ported).not.toEqualCypher(old, { name: 'Ann', first: 1 });
    expect(() => expect(ported).toEqualCypher(old, { name: 'Bo', first: 1, limit: 5 })).toThrow(
      /\$name = "Bo"[^]*"Ann"/,
    );
  });

  it.each([
    [
      'MATCH (a) WITH a.x AS x CALL (x) { RETURN x + 1 AS y } RETURN y AS z',
      'MATCH (b) WITH b.x AS c CALL (c) { RETURN c + 1 AS d } RETURN d AS z',
    ],
    ['RETURN [x IN [1] | x] AS a, [x IN [2] | x] AS b', 'RETURN [y IN [1] | y] AS a, [z IN [2] | z] AS b'],
    ['MATCH (a) RETURN a.x AS x, count(*) AS n ORDER BY a.x', 'MATCH (b) RETURN b.x AS x, count(*) AS n ORDER BY b.x'],
    ['RETURN $a AND ($b AND $a) AS x', 'RETURN $b AND $c AND $b AS x'],
    ['CREATE INDEX i FOR (n:A) ON (n.a)', 'create index i for (n:A) on (n.a)'],
  ])('takes %s for %s', (one, other) => expect(one).toEqualCypher(other));

  it.each([
    ['MATCH (a) RETURN a', 'MATCH (b) RETURN b'],
    ['MATCH (a)-->(b) RETURN *', 'MATCH (b)-->(a) RETURN *'],
    ['MATCH (a)-->(b) RETURN a AS x', 'MATCH (a)-->(b) RETURN b AS x'],
    ['MATCH (a)-->(b) DELETE a', 'MATCH (a)-->(a) DELETE a'],
    ['MATCH (a) MATCH (a) DELETE a', 'MATCH (a) MATCH (b) DELETE b'],
    ['MATCH (a), (b) WHERE (a)-->() FINISH', 'MATCH (a), (b) WHERE (b)-->() FINISH'],
    ['MATCH (a), (b) CALL (a) { DELETE a }', 'MATCH (a), (b) CALL (b) { DELETE b }'],
    ['MATCH (a), (b) RETURN a {b} AS x', 'MATCH (a), (c) RETURN a {c} AS x'],
    [
      'MATCH (a), (b) RETURN a.x AS x, b.x AS y, count(*) AS n ORDER BY a.x',
      'MATCH (a), (b) RETURN a.x AS x, b.x AS y, count(*) AS n ORDER BY b.x',
    ],
    ['RETURN 1 AS a, 2 AS b UNION RETURN 3 AS a, 4 AS b', 'RETURN 1 AS a, 2 AS b UNION RETURN 3 AS b, 4 AS a'],
    ['RETURN [x IN [1] | [y IN [2] | x]] AS a', 'RETURN [x IN [1] | [y IN [2] | y]] AS a'],
    ['CALL db.labels() YIELD label', 'CALL db.labels() YIELD label AS name'],
    ['RETURN 1 AS a', 'RETURN 1.0 AS a'],
    ['RETURN 1.0 AS a', 'RETURN 1 AS a'],
    ['RETURN 1 - (2 - 3) AS a', 'RETURN 1 - 2 - 3 AS a'],
    ['RETURN $a + $a AS x', 'RETURN $a + $b AS x'],
  ])('tells %s from %s', (one, other) => expect(one).not.toEqualCypher(other));

  const mutations = {
    Binary: (node) => ({ ...node, operator: node.operator === '=' ? '<>' : '=' }),
    RelationshipPattern: (node) => ({ ...node, direction: node.direction === 'out' ? 'in' : 'out' }),
    SortItem: (node) => ({ ...node, direction: node.direction === 'DESC' ? undefined : 'DESC' }),
    Label: (node) => ({ ...node, name: `${node.name}s` }),
    Property: (node) => ({ ...node, key: `${node.key}s` }),
    Literal: (node) => ({ ...node, value: node.value === 77n ? 78n : 77n }),
    Parameter: (node) => ({ kind: 'Parameter', value: node.value === 77n ? 78n : 77n }),
  };

  it('never passes a changed operator, direction, label, key or value', () => {
    fc.assert(
      fc.property(fc.constantFrom(...recipes), fc.nat(), ({ query, parameters }, pick) => {
        const parsed = parse(query, parameters);
        expect(parse(query, parameters, { liftLiterals: true })).toEqualCypher(query, parameters);
        let places = 0;
        void transform(parsed, (node) => void (places += Number(node.kind in mutations)));
        fc.pre(places > 0);
        let left = pick % places;
        const changed = transform(parsed, (node) =>
          node.kind in mutations && left-- === 0 ? mutations[node.kind](node) : undefined,
        );
        expect(changed).not.toEqualCypher(query, parameters);
      }),
      { seed: 16, numRuns: 400 },
    );
  });
});
