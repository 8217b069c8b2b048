import { literal, query } from 'cypherloom';
import { expect, it } from 'vitest';

const printed = (name: string, value: unknown, dialect: 'neo4j' | 'memgraph' = 'neo4j') =>
  query()
    .return({ [name]: literal(value) })
    .toCypher({ dialect }).text;

it("keeps one dialect's spelling of a name from the other, whichever comes first", () => {
  for (const name of ['a\\b', 'c\\d']) {
    const dialects = name[0] === 'a' ? (['neo4j', 'memgraph'] as const) : (['memgraph', 'neo4j'] as const);
    for (const dialect of [...dialects, ...dialects])
      expect(printed(name, 1, dialect)).toBe(
        `RETURN 1 AS \`${name[0]}${dialect === 'neo4j' ? '\\u005C' : '\\'}${name[2]}\``,
      );
  }
  expect(printed('kShortest', 1, 'memgraph')).toBe('RETURN 1 AS `kShortest`');
});

it.each([
  [true, 'true'],
  [1e21, '1e21'],
  [1.5e-7, '1.5e-7'],
  [new Date(0), "datetime('1970-01-01T00:00:00.000Z')"],
])('writes %j', (value, text) => expect(printed('x', value)).toBe(`RETURN ${text} AS x`));

it('refuses a lone surrogate in a string', () => {
  expect(() => printed('x', '\uD800')).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
});
