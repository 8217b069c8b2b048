import * as core from 'cypherloom';
import { parse, parseScript, toSource } from 'cypherloom/parse';
import * as schema from 'cypherloom/schema';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { COMMANDS, LEGACY_COMMANDS, PARAMETERS } from './corpus.js';

function evaluate(source: string): unknown {
  const module = { exports: { default: undefined } };
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs' });
  new Function('module', 'require', code)(module, (name: string) => (name === 'cypherloom' ? core : schema));
  return module.exports.default;
}
const rebuilt = (source: string) => (evaluate(source) as schema.SchemaCommand).toCypher();

describe('reading schema commands', () => {
  it.each(COMMANDS)('reads %s, and writes source that builds it', (text, printed = text) => {
    const command = parse(text, PARAMETERS);
    expect(command.toCypher().text).toBe(printed);
    expect(rebuilt(toSource(command))).toEqual(command.toCypher());
  });

  it.each(LEGACY_COMMANDS)('upgrades %s only when asked', (old, modern) => {
    expect(parse(old, {}, { legacy: true }).toCypher().text).toBe(modern);
    expect(() => parse(old)).toThrow(/Neo4j 5 removed .*legacy/);
  });

  it('writes source as a person would', () => {
    const text =
      "CREATE VECTOR INDEX v FOR (n:A) ON n.e OPTIONS {indexConfig: {`vector.dimensions`: 3, `vector.similarity_function`: 'cosine'}}";
    expect(toSource(parse(text))).toBe(`import { createIndex } from 'cypherloom/schema';

export default createIndex({
  name: 'v',
  type: 'vector',
  node: 'A',
  properties: ['e'],
  dimensions: 3,
  metric: 'cosine',
});
`);
  });

  it('prepares a command whose parameters have no values', () => {
    const prepared = evaluate(toSource(parse('DROP INDEX $name IF EXISTS'))) as (values: object) => unknown;
    expect(prepared({ name: 'i' })).toEqual({ text: 'DROP INDEX $name IF EXISTS', parameters: { name: 'i' } });
  });

  it('tells commands from queries in a script', () => {
    const kinds = parseScript('CREATE INDEX FOR (n:A) ON n.a; CREATE index = (a); DROP CONSTRAINT c').map(
      ({ ast }) => ast.kind,
    );
    expect(kinds).toEqual(['CreateIndex', 'Query', 'DropConstraint']);
  });

  it.each([
    ['CREATE INDEX FOR (n:A) ON (m.a)', /column 28: Variable `m` is not defined/],
    ['CREATE INDEX FOR (n:A|B) ON (n.a)', /Expected '\)'/],
    ['CREATE TEXT INDEX FOR (n:A) ON (n.a, n.b)', /covers one property/],
    ['CREATE CONSTRAINT FOR (n:A) REQUIRE n.a IS REL KEY', /does not fit a node/],
    ['CREATE CONSTRAINT FOR (n:A) REQUIRE n.a IS NULL', /Expected UNIQUE, KEY/],
    ['DROP INDEX ON :A(a)', /no faithful upgrade.*SHOW INDEXES/],
    ['DROP CONSTRAINT ON (n:A) ASSERT n.a IS UNIQUE', /no faithful upgrade.*SHOW CONSTRAINTS/],
  ])('refuses %s', (text, message) => {
    expect(() => parse(text, {}, { legacy: true })).toThrow(message);
  });

  it('keeps any name through printing, reading and source', () => {
    const name = fc.oneof(
      fc.constantFrom('IF', 'FOR', 'ON', 'EXISTS', 'OPTIONS', 'null', '__proto__', '\\u0060', '$x'),
      fc.string({ unit: 'binary', minLength: 1 }).filter((text) => !text.includes('\0')),
    );
    fc.assert(
      fc.property(name, name, name, fc.boolean(), (a, b, c, flag) => {
        for (const command of [
          schema.createIndex({ name: a, node: b, properties: c, variable: a, ifNotExists: flag, options: { [b]: c } }),
          schema.createConstraint({
            name: a,
            type: 'unique',
            relationship: b,
            properties: c,
            variable: c,
            ifNotExists: flag,
          }),
          schema.dropIndex(a, { ifExists: flag }),
        ]) {
          expect(parse(String(command)).toCypher()).toEqual(command.toCypher());
          expect(rebuilt(toSource(parse(String(command))))).toEqual(command.toCypher());
        }
      }),
      { seed: 7, numRuns: 100 },
    );
  });
});
