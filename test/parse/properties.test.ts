import { CypherloomError, literal, match, node, param, query, rel } from 'cypherloom';
import type { Query } from 'cypherloom';
import { parse, parseScript, toSource } from 'cypherloom/parse';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { tokenize } from '../../src/parse/lexer.js';
import { evaluate } from '../conformance/road.js';
import { corpus } from './corpus.js';
import { randomQuery } from './random-queries.js';

const seed = 5;
const texts = corpus.map(({ text }) => text);
const tokensOf = (text: string) => tokenize(text).map(({ start, end }) => text.slice(start, end));

/** The tree, without the marks that only say how its text was written. */
const meaningOf = ({ ast }: Query<unknown>) =>
  JSON.stringify(ast, (key, value) =>
    key === 'unaliased' ? undefined : typeof value === 'bigint' ? `${value}n` : value,
  );

const awkward = fc.oneof(
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 6 }).filter((text) => !text.includes('\0')),
  fc.string({ unit: fc.constantFrom(...'`\'"\\u0060${}*/;\n\r\u2028 a1'), minLength: 1, maxLength: 8 }),
  fc.constantFrom(
    '__proto__',
    'constructor',
    'node',
    'class',
    'null',
    'WHERE',
    'is',
    'all',
    'case',
    'not',
    's',
    '*',
    '0',
  ),
);

const named = fc.tuple(awkward, awkward, awkward, awkward, awkward).map(([name, label, key, column, text]) =>
  match(node(name, label, { [key]: literal(text) }).out(rel(null, label), node()))
    .where((variables) => variables[name]!.prop(key).eq(param(text, key)))
    .return((variables) => ({ [column]: literal({ [key]: variables[name] }) })),
);

describe('parsing what we print', () => {
  it('gives the same tree, for random queries', () => {
    fc.assert(
      fc.property(randomQuery, (text) => {
        const first = parse(String(parse(text)));
        expect(String(first)).toBe(String(parse(text)));
        expect(meaningOf(parse(first.toCypher({ check: false, singleLine: true }).text))).toBe(meaningOf(first));
      }),
      { seed, numRuns: 1000 },
    );
  });

  it.each(['neo4j', 'cypher25'] as const)('gives the same text, for the corpus in the %s dialect', (dialect) => {
    for (const text of texts.filter((one) => !/CYPHER 5/.test(one))) {
      const printed = parse(text).toCypher({ dialect }).text;
      expect(parse(printed).toCypher({ dialect }).text).toBe(printed);
    }
  });

  it('B8: gives the same query, and the same source, whatever its names and strings hold', () => {
    fc.assert(
      fc.property(named, (built) => {
        const printed = built.toCypher();
        const parsed = parse(printed.text, printed.parameters);
        expect(parsed.toCypher()).toEqual(printed);
        expect(evaluate<Query>(toSource(parsed)).toCypher()).toEqual(printed);
      }),
      { seed, numRuns: 300 },
    );
  });

  it('B10: gives the same value', () => {
    const scalar = fc.oneof(
      fc.double(),
      fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
      fc.string({ unit: 'binary' }),
    );
    fc.assert(
      fc.property(scalar, (value) => {
        const built = query().return({ value });
        const lifted = parse(built.toCypher({ inline: true }).text, {}, { liftLiterals: true });
        expect(lifted.toCypher()).toEqual(built.toCypher());
      }),
      { seed, numRuns: 1000 },
    );
  });
});

describe('any text', () => {
  function survives(text: string, legacy: boolean): void {
    try {
      for (const statement of parseScript(text, {}, { legacy })) {
        toSource(statement);
        void statement.toCypher();
      }
    } catch (error) {
      if (!(error instanceof CypherloomError)) throw error;
      if (error.code === 'SYNTAX_ERROR') expect(error.line).toBeGreaterThan(0);
    }
  }

  const token = fc.constantFrom(...new Set(texts.flatMap(tokensOf)));
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(token, { maxLength: 2 }));

  it.each<[string, fc.Arbitrary<string>]>([
    ['random characters', fc.string({ unit: 'binary' })],
    ['random tokens', fc.array(token).map((tokens) => `RETURN ${tokens.join(' ')}`)],
    ['a query cut short', fc.tuple(fc.constantFrom(...texts), fc.nat(200)).map(([text, end]) => text.slice(0, end))],
    [
      'a mutated query',
      fc.tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 2 })).map(([text, edits]) => {
        const tokens = tokensOf(text);
        for (const [at, removed, added] of edits) tokens.splice(at % tokens.length, removed, ...added);
        return tokens.join(' ');
      }),
    ],
  ])('is read or gets a CypherloomError: %s', (_, text) => {
    fc.assert(fc.property(text, fc.boolean(), survives), { seed, numRuns: 4000 });
  });
});
