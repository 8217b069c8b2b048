import { describe, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { assign, fragment, match, node, prepare, query, t, transform, walk } from 'cypherloom';
import type { AstNode } from 'cypherloom';
import { ActedIn, Movie, Person } from './models.js';
import { expectRefusal, lines } from './text.js';

const people = match(node('p', Person));

describe('fragments', () => {
  it('gives leading sub-clauses to the clause before them', () => {
    const query = people
      .where(({ p }) => p.born.gt(1))
      .append(fragment({ p: Person }).where(({ p }) => p.born.lt(2)))
      .merge(node('m', Movie, { title: 'A' }))
      .append(fragment('m').onCreateSet(({ m }) => assign(m.prop('new'), true)))
      .return('p')
      .orderBy(({ p }) => p.name)
      .limit(1)
      .append(fragment('p').orderBy('p').limit(2));
    expect(lines(query).slice(1)).toEqual([
      'WHERE p.born > $p1 AND p.born < $p2',
      'MERGE (m:Movie {title: $p3})',
      'ON CREATE SET m.new = $p4',
      'RETURN p',
      'ORDER BY p.name, p',
      'LIMIT $p5',
    ]);
    expect(query.toCypher().parameters['p5']).toBe(2n);
  });

  it('keeps outer models, and adds those of the fragment', () => {
    const query = people
      .append(fragment('p').match(({ p }) => node(p).out(ActedIn, node('m', Movie))))
      .return(({ p, m }) => ({ v: p.name.plus(m.title) }));
    expect(lines(query).at(-1)).toBe('RETURN p.name + m.title AS v');
  });

  it('prints alone only unchecked', () => {
    const part = fragment('p').where(({ p }) => p.prop('a b').eq(1));
    expect(part.toCypher({ check: false }).text).toBe('WHERE p.`a b` = $p1');
    expect(() => part.toCypher()).toThrow(c.CypherloomError);
  });

  it('reports a variable that the outer query lacks', () => {
    expectRefusal(() => c.compose(match(node('x')), fragment('p').return('p')).toCypher(), 'UNDEFINED_VARIABLE', '`p`');
  });

  it('applies pipe always, and if only on a truthy flag', () => {
    const build = (name?: string) =>
      people.if(name, (q, given) => q.where(({ p }) => p.name.eq(given))).pipe((q) => q.return('p'));
    expect(lines(build())).toHaveLength(2);
    expect(lines(build('Ann'))[1]).toBe('WHERE p.name = $p1');
    expectRefusal(() => people.if(true, (() => {}) as never), 'UNDEFINED_VALUE', '.if()');
    expectRefusal(() => people.if(c.param(null), (q) => q), 'INVALID_ARGUMENT', 'a JavaScript value');
  });
});

describe('immutability', () => {
  it('ignores later changes to an input or to a printed result', () => {
    const data = { tags: ['a'], at: new Date(0) };
    const labels = ['A'];
    const query = c.create(node('n', labels)).set(({ n }) => c.assignProps(n, data));
    const before = query.toCypher();
    data.tags.push('b');
    data.at.setTime(1);
    labels.push('B');
    const printed = query.toCypher().parameters['p1'] as typeof data;
    printed.tags.push('c');
    printed.at.setTime(2);
    expect(query.toCypher()).toEqual(before);
    expect(before.parameters['p1']).toMatchObject({ tags: ['a'] });
  });

  it('shows a tree that is frozen at every depth, without freezing the inputs', () => {
    const list = [{ a: 1 }];
    const keys = ['name'];
    const { ast } = people.usingIndex('p', 'Person', keys).unwind(list, 'x').return('x');
    const open: unknown[] = [];
    JSON.stringify(
      ast,
      (_, value) => (Object.isFrozen(value) || open.push(value), typeof value === 'bigint' ? 0 : value),
    );
    expect(open).toEqual([]);
    expect([list, list[0], keys].some(Object.isFrozen)).toBe(false);
  });
});

describe('walk and transform', () => {
  const base = people.where(({ p }) => p.born.gt(1960).and(c.float(4).lt(5))).return('p');

  it('visits parents first, and skips children on false', () => {
    const kinds: string[] = [];
    walk(base, (node) => (kinds.push(node.kind), node.kind !== 'Binary'));
    expect(kinds).toEqual([
      'Query',
      'Match',
      'Pattern',
      'NodePattern',
      'Variable',
      'Label',
      'Binary',
      'Return',
      'ProjectionItem',
      'Variable',
    ]);
  });

  it('never walks into a value', () => {
    const kinds: string[] = [];
    walk(query().return({ v: { kind: 'Label', name: 'A' } }).ast, (node) => kinds.push(node.kind));
    expect(kinds).not.toContain('Label');
  });

  it('gives a query that still has its scope, and leaves the original alone', () => {
    const renamed = transform(people, (node) => (node.kind === 'Label' ? { ...node, name: 'a b' } : undefined));
    expect(lines(renamed.return(({ p }) => ({ n: p.name })))).toEqual(['MATCH (p:`a b`)', 'RETURN p.name AS n']);
    expect(String(people)).toBe('MATCH (p:Person)');
  });

  it('converts a new value, and keeps the type of one that only moved', () => {
    const changed = transform(base, (node) => {
      if (node.kind !== 'Parameter') return undefined;
      return node.value === 1960n
        ? { ...node, value: 1970 }
        : node.value === 4
          ? { ...node, name: 'four' }
          : c.float(6);
    });
    expect(changed.toCypher().parameters).toEqual({ p1: 1970n, four: 4, p2: 6 });
  });

  it('keeps a shared parameter and a generated name shared', () => {
    const shared = c.param(1);
    const source = query().return({ a: c.listComprehension([shared], (i) => i.plus(shared)) });
    expect(transform(source, (node) => ({ ...node }) as AstNode).toCypher()).toEqual(source.toCypher());
  });
});

describe('prepare', () => {
  const byYear = prepare(
    { year: t.integer(), share: t.float().optional(), size: t.integer() },
    ({ year, share, size }) =>
      people
        .where(({ p }) => [p.born.eq(year), p.name.in(['Ann'])])
        .return('p', { share })
        .limit(size),
  );

  it('gives the same text with new values of the declared types', () => {
    expect(byYear({ year: 1999, share: 1, size: 5 })).toStrictEqual({
      text: 'MATCH (p:Person)\nWHERE p.born = $year AND p.name IN $p1\nRETURN p, $share AS share\nLIMIT $size',
      parameters: { p1: ['Ann'], year: 1999n, share: 1, size: 5n },
    });
    expect(byYear({ year: 1, size: 0 }).parameters['share']).toBeNull();
  });

  it('shares nothing between calls', () => {
    (byYear({ year: 1, size: 1 }).parameters['p1'] as string[]).push('Bob');
    expect(byYear({ year: 1, size: 1 }).parameters['p1']).toEqual(['Ann']);
  });

  it('refuses a missing, null or wrong value by name, without showing it', () => {
    expectRefusal(() => byYear({ size: 1 } as never), 'UNDEFINED_VALUE', '`year`');
    expectRefusal(() => byYear({ year: null, size: 1 } as never), 'INVALID_VALUE', '`year`');
    expectRefusal(() => byYear({ year: 1.5, size: 1 }), 'INVALID_VALUE', '`year`');
    expectRefusal(() => byYear({ year: 1, size: -1 }), 'INVALID_PAGING', '`size`');
  });

  it('checks the query when it is prepared', () => {
    expectRefusal(() => prepare({}, () => people), 'INCOMPLETE_QUERY');
    expectRefusal(
      () => prepare({ a: t.integer() }, ({ a }) => query().return({ a, b: c.param(1, 'a') })),
      'PARAMETER_CONFLICT',
    );
  });

  it('takes __proto__, constructor and p1 as names', () => {
    const types = { ['__proto__']: t.string().optional(), constructor: t.string().optional(), p1: t.string() };
    const odd = prepare(types, (given) => query().return({ v: [given.__proto__, given.constructor, given.p1, 1] }));
    expect(Object.entries(odd({ p1: 'c' } as never).parameters).sort()).toEqual([
      ['__proto__', null],
      ['constructor', null],
      ['p1', 'c'],
      ['p2', 1n],
    ]);
    expect(Object.entries(odd({ ['__proto__']: 'a', p1: 'c' } as never).parameters)).toContainEqual(['__proto__', 'a']);
  });
});

describe('large scopes', () => {
  it('gives each of two branches its own variables', () => {
    let base = query();
    for (let i = 0; i < 100; i++) base = base.match(node(`n${i}`));
    const seen = (q: typeof base) => {
      let names: string[] = [];
      void q.where((variables) => ((names = Object.keys(variables)), c.and()));
      return names;
    };
    const [left, right] = [base.match(node('left')), base.match(node('right'))];
    expect([seen(left).at(-1), seen(right).at(-1), seen(left).at(-1), seen(base).at(-1)]).toEqual([
      'left',
      'right',
      'left',
      'n99',
    ]);
    expect(seen(right)).toHaveLength(101);
  });

  it('builds, prints, walks and transforms 100,000 clauses that use callbacks', () => {
    let long = query();
    for (let i = 0; i < 50_000; i++) {
      long = long
        .create(node(`n${i}`))
        .foreach([1], 'i', (body) =>
          body.set((all) => assign((all as never as Record<string, c.Expr>)[`n${i}`]!.prop('i'), all.i)),
        );
    }
    expect(lines(transform(long, () => undefined)).at(-2)).toBe('  SET n49999.i = i');
  });
});
