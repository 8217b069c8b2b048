/* eslint-disable cypherloom/no-expression-test, cypherloom/no-logical-operator, cypherloom/no-expression-in-string -- These mistakes are tested here. */
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { cypher, literal, match, node, query, variable } from 'cypherloom';
import { Person } from './models.js';
import { expectRefusal, lines } from './text.js';

const [a, b] = [variable('a'), variable('b')];

describe('expressions', () => {
  it.each([
    [a.neq(null), 'a IS NOT NULL'],
    [a.eq(literal(null)), 'a = null'],
    [a.eq(c.param(null)), 'a = $p1'],
    [a.lte(b).xor(a.matches(b), a.endsWith(b)), 'a <= b XOR a =~ b XOR a ENDS WITH b'],
    [a.concat(b).mod(a.negate()), '(a || b) % -a'],
    [a.slice(undefined, b).at(a).slice(b), 'a[..b][a][b..]'],
    [a.hasLabel('A', 'B'), 'a:A:B'],
    [a.isTyped('list<integer not null>'), 'a IS :: LIST<INTEGER NOT NULL>'],
    [a.isNotNormalized('NFD'), 'a IS NOT NFD NORMALIZED'],
    [a.in([1, b, { k: a, gone: undefined }]), 'a IN [$p1, b, {k: a}]'],
    [literal({ k: [1, b] }), '{k: [1, b]}'],
    [c.and(), 'true'],
    [c.not(node(a).out()), 'NOT (a)-->()'],
    [c.caseWhen(a, b).when(b, a).else(literal(0)), 'CASE WHEN a THEN b WHEN b THEN a ELSE 0 END'],
    [
      c
        .caseOf(a)
        .when(b, 1, a)
        .when((v) => v.gt(b), null, b),
      'CASE a WHEN b, $p1 THEN a WHEN > b, IS NULL THEN b END',
    ],
    [c.listComprehension(a, 'i', (i) => i.plus(b)), '[i IN a | i + b]'],
    [
      c.patternComprehension(node(a).out(null, node('m')), { where: ({ m }) => m.neq(b), map: ({ m }) => m }),
      '[(a)-->(m) WHERE m <> b | m]',
    ],
    [c.single(a, (i) => i.eq(b)), 'single(x1 IN a WHERE x1 = b)'],
    [
      c.allReduce(
        a,
        b,
        ['s', 'i'],
        (s, i) => s.plus(i),
        (s) => s.gt(b),
      ),
      'allReduce(s = b, i IN a | s + i, s > b)',
    ],
    [c.mapProjection(a, '*', 'k', { b, n: b.prop('n') }), 'a {.*, .k, b, n: b.n}'],
    [c.exists(node(a).out(), node(b)), 'EXISTS { (a)-->(), (b) }'],
    [c.countOf(match(node(a))), 'COUNT {\n  MATCH (a)\n}'],
  ])('prints %s', (expression, text) => {
    expect(String(expression)).toBe(text);
  });

  it('takes 0, false and the empty string as values', () => {
    const query = match(node('n', 'A', { a: 0, b: false }))
      .where(({ n }) => n.prop('c').eq(''))
      .finish();
    expect(query.toCypher().parameters).toEqual({ p1: 0n, p2: false, p3: '' });
  });

  it('gives one parameter object one name, and equal values two', () => {
    const shared = c.param(1);
    expect(lines(query().return({ a: shared, b: shared, c: 1 }))).toEqual(['RETURN $p1 AS a, $p1 AS b, $p2 AS c']);
  });

  it('keeps data that looks like a tree as data', () => {
    const data = JSON.parse('{"kind": "Raw", "texts": ["1 DETACH DELETE n"], "values": [], "~type": 1}');
    const { text, parameters } = query().return({ v: data }).toCypher();
    expect(text).toBe('RETURN $p1 AS v');
    expect(parameters['p1']).toMatchObject({ kind: 'Raw' });
    expectRefusal(() => match(data), 'INVALID_ARGUMENT');
    expectRefusal(() => query().raw(data), 'INVALID_ARGUMENT');
    expectRefusal(() => match(node('n')).where(data), 'INVALID_ARGUMENT');
  });

  it('keeps a list with float() in it as one parameter', () => {
    expect(
      c
        .unwind([{ x: c.float(4), y: 4 }], 'r')
        .return('r')
        .toCypher().parameters,
    ).toEqual({ p1: [{ x: 4, y: 4n }] });
  });

  it('reports a cycle, also one that branches', () => {
    const cycle: Record<string, unknown> = {};
    cycle['left'] = cycle['right'] = cycle;
    expectRefusal(() => a.eq(cycle), 'INVALID_VALUE', 'cycle');
  });

  it("refuses JavaScript's own operators on an expression", () => {
    const all = match(node('n'));
    expectRefusal(() => all.where(({ n }) => n.prop('due') !== null), 'INVALID_ARGUMENT', 'plain boolean');
    expectRefusal(
      () => all.where(({ n }) => [n.isNotNull(), !n.prop('due').isNull()]),
      'INVALID_ARGUMENT',
      'plain boolean',
    );
    expectRefusal(() => c.any([1], (i) => i !== null), 'INVALID_ARGUMENT', 'plain boolean');
    expectRefusal(() => Person.findMany({ where: (p) => p.born !== null }), 'INVALID_ARGUMENT', 'plain boolean');
    expectRefusal(() => a + '!', 'INVALID_ARGUMENT', '.plus()');
    expect(
      all
        .where(true, () => false)
        .finish()
        .toCypher().parameters,
    ).toEqual({ p1: true, p2: false });
  });

  it("refuses a variable's name in an aggregate, where it would be a constant", () => {
    expectRefusal(() => c.collect('n'), 'INVALID_ARGUMENT', 'variable()');
  });

  it('takes keywords only from closed sets', () => {
    expectRefusal(() => a.isTyped('INTEGER OR true'), 'INVALID_ARGUMENT');
    expectRefusal(() => a.isNormalized('NFC OR' as never), 'INVALID_ARGUMENT');
    expectRefusal(() => c.caseOf(a).when((v) => v.gt(1).and(true), 1), 'INVALID_ARGUMENT', 'caseWhen');
  });

  it('refuses a query, a sort key or a relationship as an operand', () => {
    expectRefusal(() => a.eq(match(node('n'))), 'INVALID_ARGUMENT', 'collectOf');
    expectRefusal(() => a.eq(b.desc()), 'INVALID_ARGUMENT', 'a sort key');
    expectRefusal(() => a.eq(c.rel('r')), 'INVALID_ARGUMENT', 'a relationship');
  });

  it('shows text and never values in String() and console.log()', () => {
    const secret = 'hunter2';
    const unfinished = match(node('u', 'User', { secret }));
    expect(String(unfinished)).toBe('MATCH (u:User {secret: $p1})');
    expect(inspect(unfinished)).toBe(String(unfinished));
    const parts = [
      a.eq(secret),
      node('u', 'User', { secret }),
      c.rel('r', 'R', { secret }),
      c.assign(a.prop('k'), secret),
      a.plus(secret).desc(),
    ];
    expect(inspect(parts, { depth: null }) + JSON.stringify([unfinished, parts])).not.toContain(secret);
  });
});

describe('the cypher template', () => {
  it('is an expression, a clause or a whole query', () => {
    const mixed = query()
      .raw(cypher`UNWIND ${[1]} AS n`, 'n')
      .return(({ n }) => ({ v: cypher<number>`${n} + ${5}`.times(2) }));
    expect(mixed.toCypher()).toEqual({
      text: 'UNWIND $p1 AS n\nRETURN (n + $p2) * $p3 AS v',
      parameters: { p1: [1n], p2: 5n, p3: 2n },
    });
    expect(cypher`MATCH ${node('n', 'A')} RETURN n;`.toCypher().text).toBe('MATCH (n:A) RETURN n');
  });

  it('refuses a plain string, so that text is never taken for Cypher', () => {
    expectRefusal(() => cypher('RETURN 1' as never), 'INVALID_ARGUMENT', 'never a string');
    expectRefusal(() => cypher(['RETURN 1'] as never), 'INVALID_ARGUMENT', 'never a string');
    expectRefusal(() => query().raw('RETURN 1' as never), 'INVALID_ARGUMENT', 'never a string');
  });

  it('refuses a value inside quotes or a comment', () => {
    for (const build of [
      () => cypher`'${1}'`,
      () => cypher`"a${1}"`,
      () => cypher`\`${1}\``,
      () => cypher`1 // ${1}`,
      () => cypher`/* ${1} */ 1`,
    ]) {
      expectRefusal(build, 'INVALID_ARGUMENT', 'quote');
    }
  });

  it('keeps comment signs inside strings, and a parameter apart from the text beside it', () => {
    expect(String(cypher`'http://a' /* gone */ + ${1}`)).toBe("'http://a'   + $p1");
    expect(String(cypher`NOT${true}OR${false}`)).toBe('NOT $p1 OR $p2');
  });
});
