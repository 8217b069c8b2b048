import { parse } from 'cypherloom/parse';
import { describe, expect, it } from 'vitest';

const printed = (text: string) => parse(text).toCypher({ dialect: 'falkordb', singleLine: true }).text;

describe('the falkordb dialect', () => {
  it.each([
    [
      'tests an indexed equality again',
      'MATCH (n:A {id: 1}) RETURN n',
      'MATCH (n:A) WHERE n.id = 1 AND coalesce(n.id) = 1 RETURN n',
    ],
    [
      'keeps two relationships of a pattern apart',
      'MATCH (a)-[:R]->()-[:R]->(c) RETURN c',
      'MATCH (a)-[_r:R]->()-[_r2:R]->(c) WHERE id(_r) >= 0 AND id(_r2) >= 0 AND _r2 <> _r RETURN c',
    ],
    [
      'takes a variable-length relationship from its path',
      'MATCH (a)-[r:R*1..2]->(b) RETURN r',
      'MATCH _path = (a)-[:R*1..2]->(b) WITH a, b, _path, relationships(_path)[0..size(relationships(_path)) - 0] AS r RETURN r',
    ],
    ['moves a label expression into the condition', 'MATCH (n:A|B) RETURN n', 'MATCH (n) WHERE n:A OR n:B RETURN n'],
    [
      'reads a type that the statement creates by its name',
      'CREATE ()-[:R]->() WITH 1 AS x MATCH ()-[r:R]->() RETURN r',
      "CREATE ()-[:R]->() WITH 1 AS x WITH x AS _as WITH _as AS x MATCH ()-[r]->() WHERE id(r) >= 0 AND type(r) IN ['R'] RETURN r",
    ],
    [
      'keeps a condition behind a LIMIT',
      'MATCH (n) WITH n LIMIT 1 WHERE n.ok RETURN n',
      'MATCH (n) WITH n LIMIT 1 WITH n AS _as WITH _as AS n WITH n, n.ok AS _ok WHERE _ok RETURN n',
    ],
    [
      'writes before LIMIT 0',
      'CREATE (n) RETURN n LIMIT 0',
      'CREATE (n) WITH n WITH n, false AS _ok WHERE _ok RETURN n',
    ],
    [
      'lifts a subquery into a CALL',
      'MATCH (n) RETURN COUNT { (n)-->() } AS c',
      'MATCH (n) CALL { WITH n MATCH (n)-[_r]->() WHERE id(_r) >= 0 RETURN count(*) AS _value } RETURN _value AS c',
    ],
    [
      'imports by WITH',
      'MATCH (n) CALL (n) { RETURN n.a AS a } RETURN a',
      'MATCH (n) CALL { WITH n RETURN n.a AS a } RETURN a',
    ],
    [
      'spells out LET and FILTER',
      'LET a = 1 FILTER a = 1 RETURN a',
      'WITH 1 AS a WITH a, a = 1 AS _ok WHERE _ok RETURN a',
    ],
    ['ends FINISH with a write of nothing', 'MATCH (n) FINISH', 'MATCH (n) FOREACH (_item IN [] | DELETE _item)'],
    [
      'fails DELETE of a connected node',
      'MATCH (n) DELETE n',
      "MATCH (n) WITH n, CASE WHEN typeOf(n) = 'Node' THEN n END AS _node, CASE WHEN typeOf(n) <> 'Node' THEN n END AS _other DELETE _other WITH n, _node, vec.euclideanDistance(vecf32(range(1, CASE WHEN indegree(_node) + outdegree(_node) > 0 THEN 13 ELSE 1 END)), vecf32([1])) = 0 AS _ok WHERE _ok DELETE _node",
    ],
    [
      'tests what MERGE found',
      'MERGE (n:A {id: 1})',
      'MERGE (n:A {id: 1}) WITH n, vec.euclideanDistance(vecf32(range(1, CASE WHEN n.id <> 1 THEN 14 ELSE 1 END)), vecf32([1])) = 0 AS _ok WHERE _ok FOREACH (_item IN [] | DELETE _item)',
    ],
    [
      'merges once for rows that are alike',
      'UNWIND [1] AS k MERGE (:A {id: k})',
      'UNWIND [1] AS k WITH collect([k]) AS _rows UNWIND [_at2 IN range(0, size(_rows) - 1) | _rows[_at2] + [_at2]] AS _row WITH _row[0] AS k, _row[1] AS _number WITH k AS _key, 1 AS _key2, collect([k, _number]) AS _group WITH _group, _group[0][0] AS k, _group[0][1] AS _number MERGE (:A {id: k}) WITH k, _group UNWIND range(0, size(_group) - 1) AS _at WITH _at, _group[_at][0] AS k, _group[_at][1] AS _number ORDER BY abs(_number) FOREACH (_item IN [] | DELETE _item)',
    ],
    [
      'replaces the properties where two are removed',
      'MATCH (n) REMOVE n.a, n.b',
      'MATCH (n) SET n = properties(n) + {a: null, b: null}',
    ],
    [
      'lets an assignment see the one before',
      'MATCH (n), (m) SET n.a = 1, m.b = n.a',
      'MATCH (n), (m) SET n.a = 1 WITH n, m SET m.b = n.a',
    ],
    [
      'keeps the order of rows through FOREACH',
      'MATCH (n) FOREACH (x IN [1] | SET n.a = x)',
      'MATCH (n) CALL { WITH n UNWIND [1] AS x SET n.a = x }',
    ],
    [
      'sorts by a key that cannot overflow',
      'MATCH (n) RETURN n ORDER BY n.a',
      "MATCH (n) RETURN n ORDER BY CASE WHEN typeOf(n.a) IN ['Date', 'Datetime'] THEN toStringOrNull(n.a) WHEN typeOf(n.a) = 'Float' AND n.a <> n.a THEN (1.0 / 0.0) WHEN typeOf(n.a) IN ['Integer', 'Float'] THEN toFloatOrNull(n.a) ELSE n.a END, CASE WHEN typeOf(n.a) = 'Float' AND n.a <> n.a THEN null WHEN typeOf(n.a) IN ['Integer', 'Float'] THEN n.a ELSE 0 END",
    ],
    [
      'compares dates as text',
      'MATCH (n) RETURN n.a < n.b AS v',
      "MATCH (n) RETURN CASE WHEN typeOf(n.a) IN ['Date', 'Datetime'] THEN toStringOrNull(n.a) ELSE n.a END < CASE WHEN typeOf(n.b) IN ['Date', 'Datetime'] THEN toStringOrNull(n.b) ELSE n.b END AS v",
    ],
    [
      'matches a regular expression whole',
      "MATCH (n) RETURN n.a =~ 'a' AS v",
      "MATCH (n) RETURN CASE WHEN CASE WHEN typeOf(n.a) = 'String' THEN n.a END IS NULL OR 'a' IS NULL THEN null ELSE size(string.matchRegEx(CASE WHEN typeOf(n.a) = 'String' THEN n.a END, '\\\\A(?:' + 'a' + ')\\\\z')) > 0 END AS v",
    ],
    [
      'lets null equal nothing in CASE',
      'MATCH (n) RETURN CASE n.a WHEN n.b THEN 1 END AS v',
      'MATCH (n) RETURN CASE WHEN n.a = n.b THEN 1 END AS v',
    ],
    [
      'projects null as null',
      'MATCH (n) RETURN n {.a} AS v',
      'MATCH (n) RETURN CASE WHEN n IS NULL THEN null ELSE n {.a} END AS v',
    ],
    [
      'renames and spells out functions',
      'MATCH (n) RETURN upper(n.a) AS a, elementId(n) AS b, isNaN(n.a) AS c, round(n.a) AS d, nullIf(n.a, 1) AS e',
      'MATCH (n) RETURN toUpper(n.a) AS a, toString(id(n)) AS b, n.a <> n.a AS c, floor(n.a + 0.5) AS d, CASE WHEN n.a = 1 THEN null ELSE n.a END AS e',
    ],
    [
      'writes a FLOAT with its own digits',
      'MATCH (n) RETURN toString(n.a) AS v',
      "MATCH (n) RETURN CASE WHEN typeOf(n.a) = 'Float' THEN toJSON(CASE WHEN typeOf(n.a) = 'Float' THEN n.a ELSE 0 END) + CASE WHEN size(string.matchRegEx(toJSON(CASE WHEN typeOf(n.a) = 'Float' THEN n.a ELSE 0 END), '^-?\\\\d+$')) > 0 THEN '.0' ELSE '' END ELSE toString(n.a) END AS v",
    ],
    [
      'refuses to shift a stored ZONED DATETIME',
      "MATCH (n) RETURN n.a + duration('P1D') AS v",
      "MATCH (n) RETURN [n.a + duration('P1D'), vec.euclideanDistance(vecf32(range(1, CASE WHEN typeOf(n.a) = 'String' THEN 15 ELSE 1 END)), vecf32([1])) = 0][0] AS v",
    ],
    ['sends a deep list as a parameter', 'RETURN [[[1]]] AS v', 'RETURN $p1 AS v'],
    [
      'sorts a full-text search by its score',
      "CALL db.index.fulltext.queryNodes('i', 'a') YIELD node RETURN node",
      "CALL { CALL db.idx.fulltext.queryNodes($_index_fulltext_node_label, $_index_fulltext_node_words) YIELD node AS _hit, score AS _score WITH _hit, _score ORDER BY CASE WHEN typeOf(_score) IN ['Date', 'Datetime'] THEN toStringOrNull(_score) WHEN typeOf(_score) = 'Float' AND _score <> _score THEN (1.0 / 0.0) WHEN typeOf(_score) IN ['Integer', 'Float'] THEN toFloatOrNull(_score) ELSE _score END DESC, CASE WHEN typeOf(_score) = 'Float' AND _score <> _score THEN null WHEN typeOf(_score) IN ['Integer', 'Float'] THEN _score ELSE 0 END DESC RETURN _hit AS node } RETURN node",
    ],
  ])('%s', (_, before, after) => {
    expect(printed(before)).toBe(after);
  });

  const merges = (count: number) =>
    Array.from({ length: count }, (_, at) => `MERGE (a${at}:A {id: ${at}}) SET a${at}.x = ${at}`).join(' ');
  const conversions = (count: number) => `WITH 1 AS x RETURN ${'toString('.repeat(count)}x${')'.repeat(count)} AS v`;

  it.each([
    ['MERGE clauses', merges, 100],
    ['nested conversions', conversions, 6],
  ])('prints %s in text that grows in line with the query', (_, query, size) => {
    expect(printed(query(4 * size)).length).toBeLessThan(4 * printed(query(size)).length);
  });

  it('refuses a call that lacks its argument', () => {
    expect(() => printed('RETURN toFloat() AS v')).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
  });
});
