import { describe, expect, it } from 'vitest';
import { create, defineNode, float, fragment, match, node, param, prepare, query, t } from 'cypherloom';
import { cypherSerializer, toMatchCypher } from 'cypherloom/testing';

expect.extend({ toMatchCypher });
expect.addSnapshotSerializer(cypherSerializer);

const people = match(node('p', 'Person', { name: 'Ann' }))
  .return('p')
  .limit(10);

describe('toMatchCypher', () => {
  it.each([
    ['MATCH (p:Person)\nRETURN p', '  match ( p : Person )   // everyone\n\treturn p;'],
    ['MATCH (`p`:`Person`) RETURN `p`.`name` AS `name`', 'MATCH (p:Person) RETURN p.name AS name'],
    ['MATCH (n) RETURN COUNT(n), toUpper(n.a) IS NOT NULL', 'match (n) return count( n ), TOUPPER(n.a) is not null'],
    ['MATCH (n) RETURN n ORDER BY n.order DESC', 'MATCH (n) RETURN n order by n.order desc'],
    ['MATCH (`match`:`Set`) RETURN `match`', 'match (match:Set) return match'],
    ['RETURN "it\'s", true', "RETURN 'it\\'s', TRUE"],
    ['RETURN $p1, $p2, $p1', 'RETURN $p7, $p3, $p7'],
    ['WHERE a.x IS NULL', 'where a.x is null'],
    [
      'CREATE INDEX by_name IF NOT EXISTS FOR (n:A) ON (n.name)',
      'create index `by_name` if not exists for (n:A) on (n.name)',
    ],
  ])('takes %j for %j', (received, expected) => {
    expect(received).toMatchCypher(expected);
    expect(expected).toMatchCypher(received);
  });

  it.each([
    ["RETURN 'a b'", "RETURN 'a  b'"],
    ["RETURN 'match'", "RETURN 'MATCH'"],
    ["RETURN '$p1'", "RETURN '$p2'"],
    ["RETURN '`a`'", "RETURN 'a'"],
    ["RETURN 'a // b'", "RETURN 'a // c'"],
    ['MATCH (n:Order) RETURN n', 'MATCH (n:ORDER) RETURN n'],
    ['MATCH ()-[:contains]->() RETURN 1', 'MATCH ()-[:CONTAINS]->() RETURN 1'],
    ['RETURN n.limit', 'RETURN n.LIMIT'],
    ['RETURN {end: 1}', 'RETURN {END: 1}'],
    ['RETURN 1 AS count', 'RETURN 1 AS COUNT'],
    ['WITH 1 AS skip, 2 AS SKIP RETURN skip', 'WITH 1 AS skip, 2 AS SKIP RETURN SKIP'],
    ['RETURN `a b`', 'RETURN `a  b`'],
    ['RETURN `null`', 'RETURN null'],
    ['RETURN apoc.text.clean(1)', 'RETURN apoc.text.CLEAN(1)'],
    ['RETURN $name', 'RETURN $Name'],
    ['RETURN $p1, $p1', 'RETURN $p1, $p2'],
    ['RETURN $p1', 'RETURN $year'],
    ['RETURN 1', 'RETURN 1.0'],
    ['MATCH (a)-->(b) RETURN a', 'MATCH (a)<--(b) RETURN a'],
    ['MATCH (a) RETURN a', 'MATCH (a) RETURN a LIMIT 1'],
    ['CREATE INDEX key FOR (n:Key) ON (n.a)', 'CREATE INDEX KEY FOR (n:Key) ON (n.a)'],
    ['CREATE INDEX ON :Key(a)', 'CREATE INDEX ON :KEY(a)'],
    ['CREATE INDEX ON :A(text)', 'CREATE INDEX ON :A(TEXT)'],
    ["RETURN 'open", "RETURN 'OPEN"],
  ])('tells %j from %j, and shows where', (received, expected) => {
    expect(received).not.toMatchCypher(expected);
    expect(expected).not.toMatchCypher(received);
    expect(toMatchCypher(received, expected).message()).toMatch(/\n[-+] /);
  });

  it('checks a query, a printed or prepared query, and a fragment', () => {
    for (const received of [people, people.toCypher(), prepare({}, () => people)()]) {
      expect(received).toMatchCypher('MATCH (p:Person {name: $p1}) RETURN p LIMIT $p2', { p1: 'Ann', p2: 10 });
    }
    expect(fragment('p').where(({ p }) => p.prop('a').gt(1))).toMatchCypher('where p.a > $p1', { p1: 1n });
  });

  it('follows the expected numbering into the parameters, and compares them only when given', () => {
    const text = 'MATCH (p:Person {name: $p2}) RETURN p LIMIT $p1';
    expect(people).toMatchCypher(text);
    expect(people).toMatchCypher(text, { p2: 'Ann', p1: 10 });
    for (const wrong of [
      { p1: 'Ann', p2: 10 },
      { p2: 'Ann' },
      { p2: 'Ann', p1: '10' },
      { p2: 'Ann', p1: 10, more: 1 },
      {},
    ]) {
      expect(people).not.toMatchCypher(text, wrong);
    }
  });

  it.each<[unknown, unknown, unknown]>([
    [[{ n: 10 }], [{ n: 10 }], [{ n: 11 }]],
    [2n ** 53n + 1n, 2n ** 53n + 1n, 2 ** 53],
    [float(4), 4, 4n],
    [4, 4n, float(4)],
    [new Date(5), new Date(5), new Date(6)],
    [new Date(5), expect.any(Date), expect.any(String)],
    [{ n: 10 }, { n: expect.any(Number) }, { n: expect.any(Number), m: null }],
    [Uint8Array.of(255), Buffer.from([255]), [255]],
    [new Set([1, 2]), new Set([1, 2]), [2, 1]],
    [{}, {}, new Date(0)],
    [null, null, undefined],
  ])('compares values by their meaning (%#)', (value, same, different) => {
    const sent = query().return({ v: param(value) });
    expect(sent).toMatchCypher('RETURN $p1 AS v', { p1: same });
    expect(sent).not.toMatchCypher('RETURN $p1 AS v', { p1: different });
  });

  it("takes a model's temporal value as its text", () => {
    const Day = defineNode('Day', { on: t.date() });
    expect(create(node(Day, { on: '2026-01-05' }))).toMatchCypher('CREATE (:Day {on: $p1})', { p1: '2026-01-05' });
  });

  it('shows a diff by clause and by parameter', () => {
    const { message } = toMatchCypher(people, 'match (p:person {name: $p1}) return p limit $p2', { p1: 'Ann', p2: 5 });
    expect(message().split('\n')).toEqual([
      'The query does not match (- expected, + received):',
      '',
      '- match (p:person {name: $p1})',
      '+ MATCH (p:Person {name: $p1})',
      '  RETURN p',
      '  LIMIT $p2',
      '',
      '  $p1 = "Ann"',
      '- $p2 = 5',
      '+ $p2 = 10',
    ]);
    expect(() => expect(people).toMatchCypher('RETURN 1')).toThrow('- RETURN 1');
  });

  it('fails on what is not a query, under .not too', () => {
    expect(() => expect(undefined).not.toMatchCypher('RETURN 1')).toThrow('checks a query');
    // @ts-expect-error The text is required.
    expect(() => expect(people).not.toMatchCypher()).toThrow('expected text');
  });
});

describe('cypherSerializer', () => {
  it('writes the text and then the parameters, with their types', () => {
    expect(query().return({ a: 4, b: float(4), c: param({ at: new Date(0), 'a b': ['x\n'] }) })).toMatchInlineSnapshot(`
      RETURN $p1 AS a, $p2 AS b, $p3 AS c
      // $p1 = 4
      // $p2 = 4.0
      // $p3 = {at: DateTime("1970-01-01T00:00:00.000Z"), "a b": ["x\\n"]}
    `);
  });

  it('indents inside other data, and leaves that data alone', () => {
    expect([match(node('p')).return('p').toCypher(), { text: 'a note' }]).toMatchInlineSnapshot(`
      [
        MATCH (p)
        RETURN p,
        {
          "text": "a note",
        },
      ]
    `);
  });
});
