import { caseWhen, countOf, fn, listComprehension, literal, match, node, not, query, variable } from 'cypherloom';
import type { Expr, Query } from 'cypherloom';
import { parse, parseScript, toSource } from 'cypherloom/parse';
import { describe, expect, it } from 'vitest';
import { Reader } from '../../src/parse/reader.js';
import { parseToAst } from '../../src/parse/statement.js';

const tooMuch = expect.objectContaining({ code: 'LIMIT_EXCEEDED' });
const nested = (open: string, core: string, close: string, depth: number) =>
  open.repeat(depth) + core + close.repeat(depth);

const NESTINGS: [name: string, text: (depth: number) => string][] = [
  ['brackets', (depth) => `RETURN ${nested('(', '1', ')', depth)}`],
  ['lists', (depth) => `RETURN ${nested('[', '1', ']', depth)}`],
  ['maps', (depth) => `RETURN ${nested('{a: ', '1', '}', depth)}`],
  ['calls', (depth) => `RETURN ${nested('f(', '1', ')', depth)}`],
  ['NOT', (depth) => `RETURN ${nested('NOT ', 'a', '', depth)}`],
  ['properties', (depth) => `RETURN ${nested('', 'a', '.b', depth)}`],
  ['CASE', (depth) => `RETURN ${nested('CASE WHEN ', 'a', ' THEN 1 END', depth)}`],
  ['comprehensions', (depth) => `RETURN ${nested('[x IN ', 'a', ' WHERE x | x]', depth)}`],
  ['lists that look like comprehensions', (depth) => `RETURN ${nested('[x IN ', 'a', ', 1]', depth)}`],
  ['patterns', (depth) => `RETURN ${nested('({a: ', '1', '})-->()', depth)}`],
  ['maps that look like patterns', (depth) => `RETURN ${nested('({a: ', '1', '})--1', depth / 2)}`],
  ['EXISTS', (depth) => `RETURN ${nested('EXISTS { MATCH (n) WHERE a OR b AND ', 'a', ' }', depth)}`],
  ['CALL', (depth) => nested('CALL () { ', 'FINISH', ' }', depth)],
  ['FOREACH', (depth) => nested('FOREACH (x IN l | ', 'CREATE ()', ')', depth)],
  ['braces', (depth) => nested('{ ', 'FINISH', ' }', depth)],
  ['paths', (depth) => `MATCH ${nested('(', '(a)', ')', depth)}`],
  ['labels', (depth) => `MATCH (a:${nested('!', 'A', '', depth)})`],
  ['types', (depth) => `RETURN a :: ${nested('LIST<', 'INT', '>', depth - 1)}`],
];

const LENGTHS: [name: string, text: (length: number) => string][] = [
  ['clauses', (length) => 'MATCH (a) '.repeat(length)],
  ['OR terms', (length) => `RETURN ${'a = 1 OR '.repeat(length)}a`],
  ['subtractions of brackets', (length) => `RETURN ${'(a)--(1) - '.repeat(length)}a`],
  ['steps of a pattern', (length) => `RETURN [(a)${'-[:T]->(b)'.repeat(length)}]`],
  ['comparisons', (length) => `RETURN ${'a < '.repeat(length)}a`],
  ['labels', (length) => `RETURN [x IN l WHERE x:A${'|B'.repeat(length)}]`],
  ['namespaces', (length) => `RETURN ${'a.'.repeat(length)}f()`],
  ['branches', (length) => `${'RETURN 1 AS a UNION '.repeat(length)}RETURN 1 AS a`],
];

/** How often the parser looks at a token: a measure of its time that does not depend on the machine. */
function looksPerCharacter(text: string): number {
  let looks = 0;
  const { tokenAt } = Reader.prototype;
  Reader.prototype.tokenAt = function (index) {
    looks++;
    return tokenAt.call(this, index);
  };
  try {
    parseToAst(text);
  } finally {
    Reader.prototype.tokenAt = tokenAt;
  }
  return looks / text.length;
}

describe('nesting', () => {
  it.each(NESTINGS)('reads 500 levels of %s, in linear time', (_, text) => {
    expect(looksPerCharacter(text(500))).toBeLessThan(1.5 * looksPerCharacter(text(50)));
  });

  it.each(NESTINGS)('refuses 504 and 100,000 levels of %s', (_, text) => {
    for (const depth of [504, 100_000]) expect(() => parse(text(depth))).toThrow(tooMuch);
  });

  const deepen = (step: (inner: Expr) => Expr) => (depth: number) => {
    let value: Expr = variable('a');
    for (let level = 0; level < depth; level++) value = step(value);
    return query().return({ value });
  };

  it.each<[string, (depth: number) => Query<unknown>]>([
    ['negations', deepen((inner) => inner.negate())],
    ['NOT', deepen((inner) => not(inner))],
    ['subtractions', deepen((inner) => variable('a').minus(inner))],
    ['calls', deepen((inner) => fn('f', inner))],
    ['lists', deepen((inner) => literal([inner, 1]))],
    ['CASE', deepen((inner) => caseWhen(inner, literal(1)))],
    ['comprehensions', deepen((inner) => listComprehension(inner, 'x', (x) => x))],
    ['subqueries', deepen((inner) => countOf(match(node('n')).where(inner)))],
  ])('reads, and writes as source, the deepest %s that the builder prints', (_, build) => {
    let depth = 505;
    let text: string | undefined;
    while (text === undefined) {
      try {
        text = String(build(--depth));
      } catch (error) {
        expect(error).toEqual(tooMuch);
      }
    }
    expect(depth).toBeGreaterThan(200);
    expect(String(parse(text))).toBe(text);
    expect(toSource(parse(text))).toContain('export default');
  });

  it('refuses chains of comparisons that would double the text at each level', () => {
    expect(String(parse(`RETURN ${nested('(0 < ', 'a', ' < 1)', 3)} AS v`)).match(/\ba\b/g)).toHaveLength(8);
    expect(() => parse(`RETURN ${nested('(0 < ', 'a', ' < 1)', 60)}`)).toThrow(tooMuch);
  });
});

describe('length', () => {
  it.each(LENGTHS)('reads 100,000 %s, in linear time', (_, text) => {
    expect(looksPerCharacter(text(100_000))).toBeLessThan(1.5 * looksPerCharacter(text(100)));
  });

  it.each(LENGTHS.slice(0, 2))('writes 100,000 %s as source', (_, text) => {
    expect(toSource(parse(text(100_000))).split('\n').length).toBeGreaterThan(100_000);
  });

  it('refuses a list of 15.8 MB before it fills the heap', () => {
    expect(() => parse(`RETURN [${'1,'.repeat(7_900_000)}1] AS a`)).toThrow(tooMuch);
  });

  it('reads 16 MB and refuses more', () => {
    const text = `RETURN '${'a'.repeat(16 * 2 ** 20 - 14)}' AS a`;
    expect(parse(text).ast.clauses).toHaveLength(1);
    expect(() => parse(`${text} `)).toThrow(tooMuch);
    expect(() => parseScript(`${text} `)).toThrow(tooMuch);
  });
});

it('reads and prints a string of five million escapes', () => {
  const text = `RETURN '${'a\\n'.repeat(5_000_000)}' AS v`;
  expect(parse(text).toCypher().text === text).toBe(true);
});
