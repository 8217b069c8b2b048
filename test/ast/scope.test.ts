import { call, match, node, transform, variable } from 'cypherloom';
import type { NodeContext, Query } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { describe, expect, it } from 'vitest';

describe('every user of scope', () => {
  it('keeps what RETURN * exports from a subquery, for memgraph', () => {
    const query = call([], (sub) => sub.match(node('b')).return('*'))
      .filter(({ b }) => b.isNotNull())
      .return('b');
    expect(query.toCypher({ dialect: 'memgraph', singleLine: true }).text).toBe(
      'CALL { MATCH (b) RETURN * } WITH * WHERE b IS NOT NULL RETURN b',
    );
  });

  it('keeps what a subquery returns, under USING PERIODIC COMMIT', () => {
    const old = "USING PERIODIC COMMIT LOAD CSV FROM 'f' AS l CALL { RETURN 1 AS one } CREATE (:A {x: one})";
    const { text } = parse(old, {}, { legacy: true }).toCypher({ singleLine: true });
    expect(text).toMatch(
      /^LOAD CSV FROM 'f' AS l CALL .*RETURN 1 AS one.* CREATE \(:A \{x: one\}\) \} IN TRANSACTIONS$/,
    );
  });
});

describe("transform's context", () => {
  /** The context of the literal 7. */
  function at(text: string): NodeContext {
    const found: NodeContext[] = [];
    void transform(parse(text) as Query, (each, context) => {
      if (each.kind === 'Literal' && each.value === 7n) found.push(context);
    });
    expect(found).toHaveLength(1);
    return found[0]!;
  }

  it.each([
    ['MATCH (a)-[r]->(b) WHERE a.x = 7 RETURN a', 'a r b'],
    ['MATCH (a), (b) WITH a AS c RETURN 7', 'c'],
    ['MATCH (a), (b) WITH a AS c, 7 AS d RETURN c', 'a b'],
    ['MATCH (a), (b) WITH a AS c WHERE c.x = 7 RETURN c', 'a b c'],
    ['MATCH (a), (b) WITH DISTINCT a AS c WHERE c.x = 7 RETURN c', 'c'],
    ['MATCH (a), (b) CALL (a) { WITH 1 AS x RETURN 7 AS y } RETURN y', 'a x'],
    ['MATCH (a) CALL { MATCH (b) RETURN * } RETURN 7', 'a b'],
    ['MATCH (a) CALL { RETURN 7 AS y } RETURN y', ''],
    ['MATCH (a) CALL { WITH a RETURN 1 AS y UNION RETURN 7 AS y } RETURN y', ''],
    ['MATCH (a) RETURN [x IN [1] | x + 7]', 'a x'],
    ['MATCH (a) RETURN [x IN [7] | x]', 'a'],
    ['MATCH (a) WHERE EXISTS { MATCH (a)-->(b) WHERE b.x = 7 } RETURN a', 'a b'],
    ['MATCH (a) FOREACH (x IN [1] | SET a.x = 7)', 'a x'],
    ['MATCH (a) RETURN 1 AS x UNION MATCH (b) RETURN 7 AS x', 'b'],
    ['MATCH (a) RETURN a AS b NEXT RETURN 7', 'b'],
  ])('has the variables of %s', (text, names) => {
    expect([...at(text).variables].join(' ')).toBe(names);
  });

  it('has the ancestors from the root down, and the innermost clause', () => {
    const { ancestors, clause } = at('MATCH (a) FOREACH (x IN [1] | SET a.x = 7)');
    expect(ancestors.map(({ kind }) => kind)).toEqual(['Query', 'Foreach', 'Query', 'Set', 'SetProperty']);
    expect(clause?.kind).toBe('Set');
  });

  it('changes a shared node by the place where it stands', () => {
    const name = variable('a').prop('name');
    const query = match(node('a')).where(name.isNotNull()).return({ name });
    const changed = transform(query, (each, { clause }) =>
      each.kind === 'Property' && clause?.kind === 'Return' ? { ...each, key: 'alias' } : undefined,
    );
    expect(changed.toCypher({ singleLine: true }).text).toBe(
      'MATCH (a) WHERE a.name IS NOT NULL RETURN a.alias AS name',
    );
  });
});
