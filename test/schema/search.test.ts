import { defineNode, match, node, t, variable } from 'cypherloom';
import { createIndex, escapeLucene, fulltextSearch, vectorSearch } from 'cypherloom/schema';
import { describe, expect, it } from 'vitest';

const Film = defineNode('Film', { title: t.string().storedAs('name'), plot: t.vector(2) });

describe('searches', () => {
  it("binds a full-text search's hits to their model", () => {
    const index = createIndex({ name: 'titles', type: 'fulltext', node: Film, properties: 'title' });
    const query = fulltextSearch(index, 'up', { node: Film, as: 'f', limit: 3 }).return(({ f }) => ({
      title: f.title,
    }));
    expect(query.toCypher()).toEqual({
      text: 'CALL db.index.fulltext.queryNodes($p1, $p2, $p3) YIELD node AS f, score\nRETURN f.name AS title',
      parameters: { p1: 'titles', p2: 'up', p3: { limit: 3n } },
    });
  });

  it('sends a vector as floats, and follows other clauses', () => {
    expect(vectorSearch('v', [1, 0.5]).toCypher().parameters).toEqual({ p1: 'v', p2: 10n, p3: [1, 0.5] });
    const query = match(node('f', Film))
      .append(vectorSearch('v', variable('f', Film).plot))
      .return('node');
    expect(query.toCypher().text).toBe(
      'MATCH (f:Film)\nCALL db.index.vector.queryNodes($p1, $p2, f.plot) YIELD node, score\nRETURN node',
    );
  });

  it("calls Memgraph's procedures only when asked", () => {
    const dialect = 'memgraph';
    expect(vectorSearch('v', [1], { relationship: true, dialect }).return('score').toCypher({ dialect }).text).toBe(
      'CALL vector_search.search_edges($p1, $p2, $p3) YIELD edge AS relationship, similarity AS score\nRETURN score',
    );
    expect(fulltextSearch('f', 'up', { limit: 2, dialect }).return('node').toCypher({ dialect }).text).toBe(
      'CALL text_search.search_all($p1, $p2) YIELD node, score\nWITH node, score\nORDER BY score DESC\nLIMIT $p3\nRETURN node',
    );
    expect(() => fulltextSearch('f', 'up').return('node').toCypher({ dialect })).toThrow(/memgraph/);
  });

  it('refuses bad input', () => {
    expect(() => vectorSearch('v', [1, NaN])).toThrow(/finite numbers/);
    expect(() => vectorSearch('v', [1], { limit: 0 })).toThrow(/whole number from 1/);
    expect(() => fulltextSearch('f', undefined as never)).toThrow(/undefined/);
  });

  it('escapes every operator of Lucene', () => {
    expect(escapeLucene('AC/DC OR C++ ANDROID title:"x*"')).toBe('AC\\/DC \\OR C\\+\\+ ANDROID title\\:\\"x\\*\\"');
    expect(escapeLucene(' ')).toBe('""');
  });
});
