import { parse } from 'cypherloom/parse';
import { expect, it } from 'vitest';

it.each([
  'MATCH (n {a: lost}) RETURN n',
  'MATCH (n:$(lost)) RETURN n',
  'MATCH (n WHERE lost) RETURN n',
  'MATCH ((a WHERE lost)-->(b))+ RETURN a',
  'RETURN reduce(a = lost, x IN [1] | a) AS r',
  'RETURN reduce(a = 0, x IN [1] | lost) AS r',
  'MATCH (n) RETURN [(n)-->(m) WHERE lost | m] AS r',
  'MATCH (n) RETURN [(n)-->(m) | lost] AS r',
  'RETURN {a: lost} AS r',
  'RETURN CASE WHEN true THEN lost END AS r',
  'RETURN 1 + 2 + lost AS r',
  'MATCH (n) SET n += lost',
  'LOAD CSV FROM lost AS line RETURN line',
  'CALL db.awaitIndexes(lost)',
  'RETURN 1 AS a LIMIT lost',
  'MATCH (n) RETURN count(*) AS c GROUP BY lost',
  'LET a = lost RETURN a',
])('finds the undeclared variable in %s', (text) => {
  expect(() => parse(text).toCypher()).toThrow(/Variable `lost` is not in scope/);
});

it.each([
  ['MATCH p = () MATCH (p) RETURN p', 'VARIABLE_KIND_CONFLICT'],
  ['MATCH ()-[r]->() WITH r AS x MATCH (x) RETURN x', 'VARIABLE_KIND_CONFLICT'],
  ['WITH {a: 1} AS x MATCH (x) RETURN x', 'VARIABLE_KIND_CONFLICT'],
  [
    'CALL () { MATCH ()-[x]->() RETURN x UNION MATCH ()-[x]->() RETURN x } MATCH (x) RETURN x',
    'VARIABLE_KIND_CONFLICT',
  ],
  ['MATCH (n) RETURN n.a AS a, n.b + count(*) AS c', 'MISPLACED_AGGREGATE'],
  ['MATCH (n), (m) RETURN m, n.a + count(*) AS c', 'MISPLACED_AGGREGATE'],
  ['MATCH (n) RETURN DISTINCT n.a AS a ORDER BY n.b', 'UNDEFINED_VARIABLE'],
  ['CREATE ((a)-[:R]->(b))+', 'INVALID_PATTERN'],
])('refuses %s', (text, code) => {
  expect(() => parse(text).toCypher()).toThrow(expect.objectContaining({ code }));
});

it('lists what * stands for inside EXISTS, and nowhere else', () => {
  const text =
    'MATCH (a) CALL (*) { RETURN 1 AS x } WITH * WHERE EXISTS { MATCH (b) CALL (*) { RETURN 2 AS y } RETURN y } RETURN a';
  expect(parse(text).toCypher({ singleLine: true }).text).toBe(text.replace('(b) CALL (*)', '(b) CALL (b, a, x)'));
});
