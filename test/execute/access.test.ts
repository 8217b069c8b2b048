import { describe, expect, it } from 'vitest';
import { cypher, query } from 'cypherloom';
import { mayWrite } from '../../src/ast/access.js';
import { autoCommitReason } from '../../src/execute/statements/access.js';
import { parseToAst } from '../../src/parse/statement.js';

describe('reading or writing', () => {
  it.each([
    'MATCH (n:Create {set: 1}) RETURN "DELETE" AS merge',
    'MATCH (n) CALL (n) { MATCH (n)--(m) RETURN m } RETURN m UNION RETURN 1 AS m',
    'CALL db.labels()',
    "CALL db.index.fulltext.queryNodes('i', 'a') YIELD node RETURN node",
    'SHOW INDEXES',
  ])('only reads: %s', (text) => expect(mayWrite(parseToAst(text))).toBe(false));

  it.each([
    'CREATE ()',
    'MERGE (n:A)',
    'MATCH (n) SET n.a = 1',
    'MATCH (n) REMOVE n:A',
    'MATCH (n) DETACH DELETE n',
    'FOREACH (x IN [1] | CREATE ())',
    'RETURN 1 AS a UNION CALL () { CALL () { CREATE () } } RETURN 2 AS a',
    "CALL db.createLabel('A')",
    'CALL my.procedure()',
  ])('may write: %s', (text) => expect(mayWrite(parseToAst(text))).toBe(true));

  it('takes raw text for a write', () => expect(mayWrite(query().return({ n: cypher`1` }).ast)).toBe(true));
});

describe('auto-commit', () => {
  it.each([
    'CALL { CREATE () } IN TRANSACTIONS',
    'call (x) {}in /* a */ 3 concurrent\ntransactions',
    'CALL {} IN $n CONCURRENT TRANSACTIONS OF 1 ROW',
  ])('is needed by %s', (text) => expect(autoCommitReason(text, 'neo4j')).toContain('IN TRANSACTIONS'));

  it.each([
    "RETURN '} IN TRANSACTIONS'",
    'RETURN 1 // } IN TRANSACTIONS',
    'RETURN 1 AS `} IN TRANSACTIONS`',
    'UNWIND [x IN transactions] AS y RETURN y',
    'SHOW TRANSACTIONS',
    'CREATE INDEX FOR (n:A) ON (n.a)',
    'WITH [] AS transactions RETURN {a: 1} IN transactions',
  ])('is not needed by %s', (text) => expect(autoCommitReason(text, 'neo4j')).toBeUndefined());

  it("is needed by Memgraph's commands, and not by its writes", () => {
    const needed = [
      'CREATE INDEX ON :A(a)',
      '// first\ncreate global edge index on :(a)',
      'DROP CONSTRAINT ON (n:A) ASSERT n.a IS UNIQUE',
      'SHOW INDEX INFO',
      'PROFILE MATCH (n) RETURN n',
      'USING PERIODIC COMMIT 10 CREATE ()',
    ];
    for (const text of needed) expect([text, autoCommitReason(text, 'memgraph')]).toEqual([text, expect.any(String)]);
    for (const text of ['CREATE (index:INDEX)', 'CREATE index = ()'])
      expect(autoCommitReason(text, 'memgraph')).toBeUndefined();
  });
});
