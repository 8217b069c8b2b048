import { CypherloomError, call, count, node, transform, walk } from 'cypherloom';
import type { RowOf } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { describe, expect, expectTypeOf, it } from 'vitest';

const reprinted = (text: string) => parse(text).toCypher({ singleLine: true, check: false }).text;
const expression = (text: string) => reprinted(`RETURN ${text} AS v`).replace(/^(?:CYPHER 25 )?RETURN | AS v$/g, '');

function errorOf(text: string): CypherloomError {
  try {
    void parse(text);
  } catch (error) {
    if (error instanceof CypherloomError) return error;
    throw error;
  }
  return expect.unreachable(`${text} was read`);
}

describe('a parsed query', () => {
  it('takes more clauses, whose callbacks see its variables', () => {
    const query = parse('match (p:Person {city: $city})', { city: 'Oslo', unused: 1 })
      .where(({ p }) => p.prop('age').gte(18))
      .optionalMatch(({ p }) => node(p).out('KNOWS', node('f')))
      .return('p', ({ f }) => ({ friends: count(f) }));
    expect(query.toCypher()).toEqual({
      text: 'MATCH (p:Person {city: $city})\nWHERE p.age >= $p1\nOPTIONAL MATCH (p)-[:KNOWS]->(f)\nRETURN p, count(f) AS friends',
      parameters: { city: 'Oslo', p1: 18n },
    });
  });

  it('B1: brackets its own OR before another condition', () => {
    const query = parse<unknown, 'n'>('MATCH (n) WHERE n.a OR n.b').where(({ n }) => n.prop('c'));
    expect(String(query)).toBe('MATCH (n)\nWHERE (n.a OR n.b) AND n.c');
  });

  it('takes ordering and paging after its RETURN, and the row type that the caller states', () => {
    const query = parse<{ name: string }>('MATCH (n) RETURN n.name AS name LIMIT 100').orderBy('name').limit(5);
    expect(String(query)).toBe('MATCH (n)\nRETURN n.name AS name\nORDER BY name\nLIMIT $p1');
    expectTypeOf<RowOf<typeof query>>().toEqualTypeOf<{ name: string }>();
  });

  it('can be a subquery, whose rows the outer query filters', () => {
    const query = call(parse('MATCH (n) RETURN n.a AS a'))
      .with('*')
      .where(({ a }) => a!.gt(1));
    expect(query.return('*').toCypher({ singleLine: true }).text).toBe(
      'CALL () { MATCH (n) RETURN n.a AS a } WITH * WHERE a > $p1 RETURN *',
    );
  });

  it('can be transformed', () => {
    const renamed = transform(parse('MATCH (n:User) RETURN n'), (part) =>
      part.kind === 'Label' ? { ...part, name: 'Account' } : undefined,
    );
    expect(String(renamed)).toBe('MATCH (n:Account)\nRETURN n');
  });

  it('is checked when it is printed, not when it is read', () => {
    const query = parse('MATCH (n) RETURN m');
    expect(() => query.toCypher()).toThrow(expect.objectContaining({ code: 'UNDEFINED_VARIABLE' }));
  });

  it('keeps the name of a column without an alias', () => {
    expect(reprinted('RETURN n.a, n.a+1, COUNT( * ), (n), m {.a}')).toBe(
      'RETURN n.a, n.a + 1 AS `n.a+1`, count(*) AS `COUNT( * )`, n, m {.a} AS m',
    );
  });
});

describe('parameters', () => {
  it('are one object for each name', () => {
    const found = new Set();
    walk(parse('RETURN $a + $a + $`a` + $b'), (part) => void (part.kind === 'Parameter' && found.add(part)));
    expect(found.size).toBe(2);
  });

  it('B12: keep their names, which generated ones avoid', () => {
    const query = parse('MATCH (n {a: $p1}) RETURN n', { p1: 'x' }).limit(2);
    expect(query.toCypher()).toEqual({
      text: 'MATCH (n {a: $p1})\nRETURN n\nLIMIT $p2',
      parameters: { p1: 'x', p2: 2n },
    });
  });

  it('B9: take no value from the prototype, and may be named __proto__', () => {
    const { parameters } = parse('RETURN $toString, $__proto__', JSON.parse('{"__proto__": 1}')).toCypher();
    expect(Object.entries(parameters)).toEqual([['__proto__', 1n]]);
  });

  it('are copied, and may come in a Map', () => {
    const list = [1];
    const query = parse('RETURN $list', new Map([['list', list]]));
    list.push(2);
    expect(query.toCypher().parameters).toEqual({ list: [1n] });
  });

  it('may not be undefined', () => {
    expect(() => parse('RETURN $a', { a: undefined })).toThrow(expect.objectContaining({ code: 'UNDEFINED_VALUE' }));
  });

  it('B18: stand for literals on request, one for each value, and never where the server takes none', () => {
    const text = "MATCH SHORTEST 2 (n {a: 'x'})-[*1..3]-() RETURN n.b + 1 AS b, 1.0 AS c, null AS d ORDER BY n.b + 1";
    expect(parse(text, {}, { liftLiterals: true }).toCypher({ singleLine: true, check: false })).toEqual({
      text: 'MATCH SHORTEST 2 (n {a: $p1})-[*1..3]-() RETURN n.b + $p2 AS b, $p3 AS c, null AS d ORDER BY n.b + $p2',
      parameters: { p1: 'x', p2: 1n, p3: 1 },
    });
  });
});

describe('expressions', () => {
  it.each([
    ['a<b<=c', 'a < b AND b <= c'],
    ['a != b', 'a <> b'],
    ['not a = b and c', 'NOT a = b AND c'],
    ['((a + b)) * (c)', '(a + b) * c'],
    ['0x1F + 0o17 + 1_000', '31 + 15 + 1000'],
    ['-9223372036854775808', '-9223372036854775808'],
    ['4.0 + 1e2', '4.0 + 100.0'],
    [String.raw`"it's \d \u0041"`, String.raw`'it\'s \\d A'`],
    [String.raw`'\\u0041'`, String.raw`'\\u0041'`],
    ['\\u0060a b\\u0060', '`a b`'],
    ['TOUPPER(a)', 'toUpper(a)'],
    ['a :: int! array', 'a IS :: LIST<INTEGER NOT NULL>'],
    ['a IS NOT LABELED B', 'a:!B'],
    ['(a)--(b)', '(a)--(b)'],
    ['(a)--(1)', 'a - -(1)'],
    ['(a)<-(b)', 'a < -b'],
    ['[a IN b, c]', '[(a IN b), c]'],
    ['[a IN b WHERE a:A|B | c]', '[a IN b WHERE (a:A|B) | c]'],
    ['[a IN b WHERE a:A|B]', '[a IN b WHERE (a:A) | B]'],
    ['[a IN b WHERE a:A | a:B|C]', '[a IN b WHERE (a:A) | (a:B|C)]'],
    ['case.id + case', '`case`.id + `case`'],
    ['名前 + a$b', '名前 + `a$b`'],
  ])('reads %s as %s', (text, explicit) => {
    expect(parse(`RETURN ${text} AS v`).ast).toEqual(parse(`RETURN ${explicit} AS v`).ast);
  });

  it('gives the tree that precedence asks for', () => {
    expect(expression('(a OR (b XOR (c AND (NOT (d = ((e + (f * (g ^ h))) IS NULL))))))')).toMatch(
      /^a OR b XOR c AND NOT /,
    );
    expect(expression('(a - b) - (c - d)')).toBe('a - b - (c - d)');
  });

  it('tells an INTEGER from a FLOAT', () => {
    const values: unknown[] = [];
    walk(parse('RETURN 4, 4.0, -0.0, -Inf'), (part) => void (part.kind === 'Literal' && values.push(part.value)));
    expect(values).toEqual([4n, 4, -0, -Infinity]);
  });
});

describe('a syntax error', () => {
  it('gives the line, the column, the line with a caret, and what was expected', () => {
    expect(errorOf('MATCH (n)\r\n\tRETURN n.a + ) AS b\r\nLIMIT 1')).toMatchObject({
      code: 'SYNTAX_ERROR',
      line: 2,
      column: 15,
      message: "Line 2, column 15: Expected an expression, but found ')'.\n  \tRETURN n.a + ) AS b\n  \t             ^",
    });
  });

  it('counts columns in what was written, without a byte-order mark', () => {
    expect(errorOf(String.raw`${'\uFEFF'}RETURN '\u0041' ?`).column).toBe(17);
  });

  it('shows only a part of a long line', () => {
    const { message } = errorOf(`RETURN ${'1 + '.repeat(1000)}] ${'x'.repeat(1000)}`);
    const [, line, caret] = message.split('\n');
    expect(message.length).toBeLessThan(400);
    expect(line![caret!.indexOf('^')]).toBe(']');
  });

  it.each([
    ['', 'Expected a clause, such as MATCH, CREATE or RETURN, but found the end of the text.'],
    ['MATCH (n RETURN n', "Expected a label, properties, WHERE or ')', but found 'RETURN'."],
    ['MATCH (n) RETRUN n', "Expected a clause or the end of the statement, but found 'RETRUN'."],
    ["RETURN 'abc", "This string never ends. Expected a closing '"],
    ['RETURN 1 /* a', 'This comment never ends.'],
    ['RETURN `a', 'This name never ends.'],
    ['RETURN “a”', 'A string needs straight quotes'],
    [String.raw`RETURN 'C:\users'`, 'without four hexadecimal digits'],
    ['RETURN 9223372036854775808', 'does not fit in 64 bits'],
    ['RETURN 1e999', 'too large for a FLOAT'],
    ['RETURN 12ab', 'Expected a number such as'],
    ['RETURN a IS NULL IS NULL', 'Put the predicate in brackets'],
    ["RETURN {'a': 1}", 'Expected a key, bare or in backticks, but found a string.'],
    ['MATCH (n:$label) RETURN n', '$(…) around the parameter'],
    ['RETURN 1 AS a UNION RETURN 1 AS a UNION ALL RETURN 1 AS a', 'cannot be mixed'],
    ['RETURN 1; RETURN 2', 'Read several with parseScript'],
    [':param a => 1', ':param is a command of cypher-shell or Browser'],
  ])('explains %s', (text, problem) => {
    expect(errorOf(text)).toMatchObject({ code: 'SYNTAX_ERROR', message: expect.stringContaining(problem) });
  });

  it('refuses what is not text', () => {
    expect(errorOf(Buffer.from('RETURN 1') as never).code).toBe('INVALID_ARGUMENT');
  });
});

describe('an administration command', () => {
  it.each([
    ["CREATE USER ann SET PASSWORD 'secret'", 'CREATE USER'],
    ["use system alter current user set password from 'secret' to 'secret2'", 'ALTER CURRENT USER'],
    ['CREATE OR REPLACE COMPOSITE DATABASE c', 'CREATE OR REPLACE COMPOSITE DATABASE'],
    ['DROP ROLE reader', 'DROP ROLE'],
    ['GRANT ROLE reader TO ann', 'GRANT'],
    ['SHOW DATABASES', 'SHOW DATABASES'],
    ['SHOW USER ann PRIVILEGES', 'SHOW USER'],
    ['START DATABASE d', 'START DATABASE'],
  ])('is refused by name, without its password: %s', (text, name) => {
    const { code, message } = errorOf(text);
    expect(code).toBe('UNSUPPORTED_FEATURE');
    expect(message).toContain(`${name} is an administration command`);
    expect(message).not.toContain('secret');
  });

  it('is not seen in a path that is named like one', () => {
    expect(reprinted('CREATE user = (:A) CREATE unique = (:B)')).toMatch(/^CREATE `?user`? = \(:A\) CREATE `?unique/);
  });
});

it.each(["case['a']", 'case - 1', 'case {a: 1}', 'CASE -1 WHEN 1 THEN case[0] END'])(
  'reads %s again, where case is a variable',
  (expression) => {
    const text = `WITH $value AS case\nRETURN ${expression} AS v`;
    expect(String(parse(text))).toBe(text);
  },
);
