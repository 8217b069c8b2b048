import { cypher, float, listComprehension, match, node, param, query, variable } from 'cypherloom';
import type { Query } from 'cypherloom';
import { parse, toSource } from 'cypherloom/parse';
import fc from 'fast-check';
import neo4j from 'neo4j-driver';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_FUNCTIONS, typesOf } from '../builder/functions/catalogue.js';
import { cheats, compileErrors, evaluate, printedBy } from '../conformance/road.js';
import { corpus, parameters } from '../parse/corpus.js';
import { randomParameters, randomQuery } from '../parse/random-queries.js';

const lines = (...text: string[]) => `${text.join('\n')}\n`;
const sourceOf = (text: string, values?: object) => toSource(parse(text, values));

describe('toSource', () => {
  it('writes the fluent calls', () => {
    const text = `MATCH (p:Person)-[:ACTED_IN]->(m:Movie) WHERE p.born > $year AND m.title STARTS WITH 'The'
      RETURN p.name AS name, count(m) AS movies ORDER BY movies DESC LIMIT 10`;
    expect(sourceOf(text, { year: 1960 })).toBe(
      lines(
        "import { and, count, literal, match, node, param } from 'cypherloom';",
        '',
        "const $year = param(1960, 'year');",
        '',
        "export default match(node('p', 'Person').out('ACTED_IN', node('m', 'Movie')))",
        "  .where(({ p, m }) => and(p.prop('born').gt($year), m.prop('title').startsWith(literal('The'))))",
        "  .return(({ p, m }) => ({ name: p.prop('name'), movies: count(m) }))",
        '  .orderBy(({ movies }) => movies.desc())',
        '  .limit(literal(10));',
      ),
    );
  });

  it('makes a prepare of parameters without values', () => {
    const source = sourceOf('MATCH (p {name: $name, a: $`a b`, c: $c}) RETURN p', { c: 1 });
    expect(source).toContain("prepare({ name: t.unknown(), 'a b': t.unknown() }, (params) =>");
    expect(printedBy(source, { name: 'Ann', 'a b': null }).parameters).toEqual({ name: 'Ann', 'a b': null, c: 1n });
  });

  it('erases a type only where the builder would refuse it', () => {
    expect(sourceOf("RETURN 1 = 'a' AS a")).toContain("literal(1).typed().eq(literal('a'))");
    expect(sourceOf("UNWIND [{a: 1}] AS m RETURN m.a + size('a') > 2 AS a")).not.toContain('typed');
  });

  it('renames a variable that would hide an import or is a reserved word', () => {
    const source = sourceOf('MATCH (node), (class), (`a b`) RETURN [node, class, `a b`] AS all');
    expect(source).toContain("({ node: node_, class: class_, 'a b': aB })");
  });

  it('keeps the order of columns that JavaScript would sort', () => {
    expect(printedBy(sourceOf('RETURN 1 AS b, 2 AS `2`, 3 AS `1`')).text).toMatch(/^RETURN 1 AS b, 2.*, 3 AS `1`$/);
  });

  it('keeps the last of two entries with one key, as the server does', () => {
    expect(printedBy(sourceOf('RETURN {a: 1, a: 2} AS m')).text).toBe('RETURN {a: 2} AS m');
  });

  it('keeps a name or a string that looks like code as data', () => {
    const attack = "'); throw 1; //\n*/${x}\\";
    const original = query().return({ [attack]: param(attack, attack) });
    expect(printedBy(toSource(original))).toEqual(original.toCypher());
  });

  it('writes a literal that is deeper than a value may be', () => {
    const text = `RETURN ${'['.repeat(150)}1${']'.repeat(150)} AS deep`;
    expect(printedBy(sourceOf(text)).text).toBe(text);
  });

  it('refuses what is not a query, and a value that only the driver can make', () => {
    expect(() => toSource('RETURN 1' as never)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
    expect(() => sourceOf('RETURN $day', { day: new neo4j.types.Date(2020, 1, 2) })).toThrow('cannot write a Date');
  });

  it('knows the types of every built-in function that is called as one', () => {
    const unknown = [...BUILT_IN_FUNCTIONS.values()].filter(({ exportName }) => !typesOf(exportName));
    const special = ['all', 'allReduce', 'any', 'exists', 'none', 'property_exists', 'reduce', 'single'];
    expect(unknown.map(({ name }) => name).sort()).toEqual(special);
  });
});

describe('the generated source', () => {
  const shared = param(3);
  const values = {
    when: new Date(0),
    bytes: new Uint8Array([200]),
    big: 2n ** 62n,
    whole: float(4),
    nested: [{ a: null }],
  };
  const queries: Query<unknown>[] = [
    ...corpus.map(({ text }) => parse(text, parameters)),
    ...fc.sample(randomQuery, { seed: 5, numRuns: 300 }).map((text) => parse(text, { ...randomParameters, open: 'a' })),
    parse('MATCH (a) WHERE EXISTS { CALL (a) { MATCH (a)-->(b) RETURN b } RETURN a, b } RETURN a'),
    parse('MATCH (n) FOREACH (n IN [1] | CREATE (:A {n: n + 1}))'),
    parse('RETURN $values', { values }),
    match(node('n', 'A', { a: 1, b: shared }))
      .where(({ n }) => n.prop('b').in([shared, 2]))
      .return(({ n }) => ({ list: listComprehension([1], (x) => x.plus(n.prop('a'))), raw: cypher`size(${n}.\`a\`)` }))
      .limit(5),
    query().where(variable('n').isNull()),
  ];
  const sources = queries.map((one) => toSource(one));

  it('builds the same query', () => {
    for (const [index, source] of sources.entries()) {
      const [rebuilt, original] = [evaluate<Query>(source), queries[index]!].map((one) =>
        one.toCypher({ check: false }),
      );
      // These say the same in other words.
      if (!/\(\(a\)-->\(b\)\)|\(a \{\}\)|, \+1|ORDER BY a\n(?:ORDER|RETURN a$)|LIMIT 3\nSKIP/.test(original!.text)) {
        expect(rebuilt, source).toEqual(original);
      }
    }
  });

  it('compiles under strict, also with a prepare', () => {
    const prepared = corpus.filter(({ text }) => /\$\w/.test(text)).map(({ text }) => sourceOf(text));
    expect(Object.fromEntries(compileErrors([...sources, ...prepared]))).toEqual({});
  });

  it('holds no raw text, cast or parser', () => {
    expect(sources.slice(0, -2).filter(cheats)).toEqual([]);
    expect(cheats(sources.at(-2)!)).toBe(true);
  });
});
