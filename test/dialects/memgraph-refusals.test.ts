import { match, node } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { fulltextSearch } from 'cypherloom/schema';
import { describe, expect, it } from 'vitest';

const text = (query) => query.toCypher({ dialect: 'memgraph', singleLine: true }).text;

describe("what Memgraph's source says that it refuses", () => {
  it.each([
    ['MATCH (n) WHERE n.flag > false RETURN n', 'MATCH (n) WHERE toInteger(n.flag) > toInteger(false) RETURN n'],
    [
      'MATCH ()-[r]->(n) WHERE r:A|B AND n:C RETURN n',
      "MATCH ()-[r]->(n) WHERE (type(r) = 'A' OR type(r) = 'B') AND n:C RETURN n",
    ],
    [
      'MATCH (n) RETURN n.a AS a, count(*) AS c ORDER BY count(*) DESC, n.a + 1',
      'MATCH (n) RETURN n.a AS a, count(*) AS c ORDER BY c DESC, a + 1',
    ],
    ['MATCH ()-[r]->() MATCH (a)-[r]->() RETURN a', 'MATCH ()-[r]->() MATCH (a)-[x1]->() WHERE x1 = r RETURN a'],
    [
      'MATCH (a) CALL (a) { SET a.x = 1 } MATCH (b) RETURN b',
      'MATCH (a) CALL { WITH a SET a.x = 1 } WITH * MATCH (b) RETURN b',
    ],
    ['RETURN reverse([1, 2]) AS a', 'RETURN reduce(x1 = [], x2 IN [1, 2] | [x2] + x1) AS a'],
  ])('rewrites %s', (given, printed) => expect(text(parse(given))).toBe(printed));

  it.each([
    'UNWIND $rows AS row MERGE (n:$(row.label))',
    'RETURN datetime({epochMillis: 1}) AS a',
    "RETURN size('é') AS a",
    'MATCH (n) RETURN n.a AS a, count(*) AS c ORDER BY sum(n.b)',
  ])('refuses %s', (given) =>
    expect(() => text(parse(given))).toThrow(expect.objectContaining({ code: 'UNSUPPORTED_FEATURE' })),
  );

  it('limits a text search with a clause, for each row that comes', () => {
    const search = fulltextSearch('i', 'a', { dialect: 'memgraph', limit: 5 });
    const call = 'CALL text_search.search_all($p1, $p2) YIELD node, score';
    expect(text(search.return('node'))).toBe(`${call} WITH node, score ORDER BY score DESC LIMIT $p3 RETURN node`);
    expect(text(match(node('a')).append(search).return('a'))).toBe(
      `MATCH (a) CALL { WITH a ${call} RETURN node, score ORDER BY score DESC LIMIT $p3 } RETURN a`,
    );
  });
});
