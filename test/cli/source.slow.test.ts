import { toEqualCypher } from 'cypherloom/testing';
import { describe, expect, it } from 'vitest';
import { describeListed, isListed, writeConversions } from '../../src/cli/conversion/module.js';
import { conversionsIn } from '../../src/cli/conversion/program.js';
import { compileErrors, exportsOf } from '../conformance/road.js';

expect.extend({ toEqualCypher });

const modules: string[] = [];
async function convert(program: string, path = 'people.ts') {
  const conversions = conversionsIn(program, path, false);
  const problems = conversions.filter(isListed).map(describeListed);
  const source = writeConversions(conversions);
  modules.push(source);
  return { source, problems, functions: exportsOf(source) };
}

describe('convert, on a program', () => {
  it.each([
    ["'MATCH (p:Person {name: $name}) RETURN p'", { name: 'Ann' }, "MATCH (p:Person {name: 'Ann'}) RETURN p"],
    ["'MATCH (p) ' + 'WHERE p.born > ' + year + ' RETURN p'", { year: 3 }, 'MATCH (p) WHERE p.born > 3 RETURN p'],
    ["['MATCH (p)', 'RETURN p'].join('\\n')", {}, 'MATCH (p) RETURN p'],
    [
      "`MATCH (p {name: '${user.name}'}) RETURN p LIMIT ${n}`",
      { name: "O'x", n: 2 },
      `MATCH (p {name: "O'x"}) RETURN p LIMIT 2`,
    ],
    [
      "`MATCH (p) WHERE p.name =~ '(?i)${part}.*' RETURN p`",
      { part: 'a' },
      "MATCH (p) WHERE p.name =~ '(?i)' + 'a' + '.*' RETURN p",
    ],
    ['`MATCH (p) WHERE p.id IN ${JSON.stringify(ids)} RETURN p`', { ids: [1] }, 'MATCH (p) WHERE p.id IN [1] RETURN p'],
    [
      '`MATCH (p:${label})-[:${type}]->(:T_${org}) RETURN p`',
      { label: 'a`) b', type: 'R', org: '1' },
      'MATCH (p:`a``) b`)-[:R]->(:T_1) RETURN p',
    ],
    [
      '`MATCH (p {${key}: $v}) SET p.${other} = ${v} RETURN p {.${key}} AS p`',
      { key: 'a b', other: 'c', v: 1, v2: 2 },
      'MATCH (p {`a b`: 1}) SET p.c = 2 RETURN p {.`a b`} AS p',
    ],
    [
      '`MATCH (m) RETURN m ORDER BY m.\\`${sort}\\` ${order} SKIP $skip`',
      { sort: 'title', order: 'DESC', skip: 1 },
      'MATCH (m) RETURN m ORDER BY m.title DESC SKIP 1',
    ],
    [
      '`MATCH (m) RETURN m.a AS a, m.b AS b ORDER BY ${sort} DESC, a`',
      { sort: 'm.b' },
      'MATCH (m) RETURN m.a AS a, m.b AS b ORDER BY b DESC, a',
    ],
    ["`MATCH (m) RETURN m ORDER BY m.a ${desc ? 'DESC' : 'ASC'}`", { value: 'ASC' }, 'MATCH (m) RETURN m ORDER BY m.a'],
    ['`MATCH (p:${LABEL}) ${ENDING}`', {}, 'MATCH (p:Person) RETURN p'],
    ["'UNWIND $rows as row CREATE (:Bin {n: row.n})'", { rows: [] }, 'UNWIND [] AS row CREATE (:Bin {n: row.n})'],
    ["'Match (n) Return n'", {}, 'MATCH (n) RETURN n'],
    ["'return 1 as one'", {}, 'RETURN 1 AS one'],
    [
      "`MATCH (p:${labels.join(':')})-[:${types.join('|')}]->(:${kinds.join('|')}) SET p:${labels.join(':')}`",
      { labels: ['A', 'B c'], types: ['R', 'S'], kinds: ['K', 'L'] },
      'MATCH (p:A:`B c`)-[:R|S]->(:K|L) SET p:A:`B c`',
    ],
  ])('makes a function of %s', async (expression, params, expected) => {
    const program = `const LABEL = 'Person', ENDING = 'RET' + 'URN p';\nexport async function find<T>(tx: Tx) {\n  return tx.run(${expression} as string);\n}`;
    const { source, problems, functions } = await convert(program);
    expect(problems.filter((problem) => problem.includes(':3 '))).toEqual([]);
    expect(source).toContain('// people.ts:3\n');
    expect(functions.find(params)).toEqualCypher(expected);
  });

  it('takes the names in a schema command', async () => {
    const { functions } = await convert(
      'const unique = `CREATE CONSTRAINT ${name} IF NOT EXISTS FOR (n:${label}) REQUIRE n.${key} IS UNIQUE`',
    );
    expect(String(functions.unique({ name: 'c', label: 'A b', key: 'id' }))).toBe(
      'CREATE CONSTRAINT c IF NOT EXISTS FOR (n:`A b`) REQUIRE n.id IS UNIQUE',
    );
  });

  it('takes only a listed column, and only a direction, from a request', async () => {
    const { functions } = await convert('const list = `MATCH (m) RETURN m.a AS a ORDER BY ${sort} ${dir}`');
    expect(() => functions.list({ sort: 'm.secret', dir: 'asc' })).toThrow('Choose from: a, m.a.');
    expect(() => functions.list({ sort: 'a', dir: 'DELETE m' })).toThrow('Choose from: asc, desc.');
  });

  it.each([
    ['run(`MATCH (p) WHERE ${filter} RETURN p`)', '${filter} may be a piece of Cypher'],
    ['run(`MATCH (p) WHERE ${field} = $v RETURN p`)', '${field} may be a piece of Cypher'],
    ['run(`MATCH (p) RETURN ${fields}`)', '${fields} may be a piece of Cypher'],
    ["run(`MATCH (p) WHERE p.id IN [${ids.join(',')}] RETURN p`)", 'is a piece of Cypher'],
    ['run(`MATCH (p) ${where} RETURN p`)', '${where}'],
    ['run(`MATCH (p)-[*1..${n}]->() RETURN p`)', '${n}'],
    ['run(`MATCH (p) RETURN p AS ${name}`)', '${name} stands where no value'],
    ['run(`MATCH (p) RETURN p ORDER BY p.a ${paging}`)', 'may not be its direction'],
    ['run(`MATCH (p) // ${note}\\n RETURN p`)', 'stands in a comment'],
    ["let q = 'MATCH (p) RETURN p'; if (n) q += ' LIMIT 1'", 'built up in steps in `q`'],
    ['run(sql`MATCH (p) RETURN p`)', 'has a tag'],
    ["run('MATCH (p:X) RETURN p'.replace('X', y))", '.replace changes its text'],
    ['run(`MATCH (n:${quote(label)}) RETURN n`)', '${quote(label)} may hold Cypher'],
    ['const name = quote(label); run(`MATCH (n:${name}) RETURN n`)', '${name} may hold Cypher'],
    ['run(`MATCH (n) RETURN n ORDER BY n.${escape(key)}`)', 'may hold Cypher'],
    ["run(`MATCH (n:User${isAdmin ? ':Admin' : ''}) RETURN n`)", 'may hold Cypher'],
    ["run(`MATCH (n:${labels.map(quote).join(':')}) RETURN n`)", 'may hold Cypher'],
    ["run(`MATCH (n:A&${kinds.join('|')}) RETURN n`)", 'may hold Cypher'],
    ['run(`${prefix} Match (n:A) Return n`)', '${prefix}'],
    ["run('MATCH (p) RETURN q')", '`q` is not in scope'],
    ["run('MATCH (p {a: {a}}) RETURN p')", 'add --legacy'],
  ])('lists %s, with the reason', async (program, reason) => {
    const { source, problems, functions } = await convert(program, 'app.js');
    expect(problems).toEqual([expect.stringContaining(reason)]);
    expect([source, Object.keys(functions)]).toEqual([`// ${problems[0]}\n`, []]);
    expect(problems[0]).toMatch(/^app.js:1 is not converted: /);
  });

  it('passes over prose, SQL and comments, and reads JSX and decorators', async () => {
    const program = `// MATCH (c) RETURN c
      @Service() class Dao { match() { return <b title="Create (optional)">{run('MATCH (n) RETURN n', 'Return it', 'SELECT 1', 'CREATE TABLE t (a)')}</b> } }`;
    expect(Object.keys((await convert(program, 'dao.tsx')).functions)).toEqual(['matchQuery']);
    expect(conversionsIn("const a = 'Match point'", 'a.ts', false)).toEqual([]);
    await expect(convert('const = ')).rejects.toThrow('This is not JavaScript or TypeScript');
  });

  it('writes modules that compile', () => {
    expect(modules.length).toBeGreaterThan(20);
    expect([...compileErrors(modules).values()]).toEqual([]);
  });
});
