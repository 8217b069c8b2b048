import * as fs from 'node:fs';
import { join } from 'node:path';
import cypherloom from 'cypherloom/eslint';
import { ESLint, type Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { root } from '../package/install.js';

const PRELUDE = `import { and, cypher, match, node, type Condition, type Executor, type Expr, type Variable } from 'cypherloom';
import { Person } from '../../test/model/models.js';
declare const [p, flag, name, maybe, db]: [Variable<typeof Person>, boolean, string | undefined, Expr<boolean> | undefined, Executor];
declare function use(...values: unknown[]): void;
const [a, b] = [p.born.gt(1), p.name.eq('a')];
const fixed = match(node('p', Person));
let q = fixed;
`;

/** A line, the rule that must speak, and the line after its suggestion. */
const CASES: [string, string?, string?][] = [
  ['use(p.born.eq(1) && p.name.isNull());', 'no-logical-operator', 'use(p.born.eq(1).and(p.name.isNull()));'],
  ['use(a || b);', 'no-logical-operator', 'use(a.or(b));'],
  ['use(flag && a && b);', 'no-logical-operator'],
  ["use(p.nick || 'none');", 'no-logical-operator'],
  ['use(p.nick ?? p.name);', 'no-logical-operator'],
  ['use(!a);', 'no-logical-operator'],
  ["use(node(p).out('A') && a);", 'no-logical-operator'],
  ["use(p.born.gt(1960) ? 'new' : 'old');", 'no-expression-test'],
  ['if (flag && a) use();', 'no-expression-test'],
  ['{ const held = p.born; if (held) use(); }', 'no-expression-test'],
  ['use(p.born !== null);', 'no-expression-test'],
  ['use(<T extends Expr<boolean>>(each: T) => (each ? 1 : 2));', 'no-expression-test'],
  ['use(`/people/${p.name}`);', 'no-expression-in-string'],
  ["use('/people/' + p.name);", 'no-expression-in-string'],
  ["await Person.create({ name: 'a' });", 'no-await-query'],
  ['{ const held = Person.findMany(); use(await held); }', 'no-await-query'],
  ["await Promise.all(['a'].map((name) => Person.create({ name })));", 'no-await-query'],
  ['q.where(a).limit(1);', 'no-unused-query', 'q = q.where(a).limit(1);'],
  ['if (flag) fixed.where(a);', 'no-unused-query'],
  ['flag && q.where(a);', 'no-unused-query'],
  ['[a, b].forEach((each) => q.where(each));', 'no-unused-query'],
  ['a.and(b);', 'no-unused-query'],
  ["await (async () => Person.create({ name: 'a' }))();", 'no-unused-query'],
  ['use(flag ? a : b, name && p.name.eq(name), maybe ? and(maybe, a) : a, maybe ?? a, !maybe, a === b);'],
  ['use(`Ran ${q}`, String(a), `${a.toString()}`, cypher`${a} OR ${b}`);'],
  ['use((each: Condition) => each || a);'],
  ['q = q.where(a); void q.limit(1); await db.run(q);'],
];

fs.mkdirSync(join(root, '.cache'), { recursive: true });
const project = fs.mkdtempSync(join(root, '.cache', 'eslint-'));
const source = PRELUDE + CASES.map(([line]) => line).join('\n');
afterAll(() => fs.rmSync(project, { recursive: true }));

async function lint(parserOptions: object): Promise<Linter.LintMessage[]> {
  const own = [tseslint.configs.base, { files: ['**/*.ts'], languageOptions: { parserOptions } }];
  const eslint = new ESLint({
    cwd: project,
    overrideConfigFile: true,
    overrideConfig: [...own, cypherloom.configs.recommended],
  });
  return (await eslint.lintFiles('app.ts'))[0].messages;
}

let messages: Linter.LintMessage[];
beforeAll(async () => {
  fs.writeFileSync(
    join(project, 'tsconfig.json'),
    JSON.stringify({ extends: '../../tsconfig.json', include: ['*.ts'] }),
  );
  fs.writeFileSync(join(project, 'app.ts'), source);
  messages = await lint({ projectService: true, tsconfigRootDir: project });
});

it.each(CASES)('%s', (line, rule, fixed) => {
  const at = source.split('\n').indexOf(line);
  const found = messages.filter((message) => message.line === at + 1);
  expect(found.map(({ ruleId }) => ruleId)).toEqual(rule ? [`cypherloom/${rule}`] : []);
  const fix = found[0]?.suggestions?.[0]?.fix;
  expect(fix && (source.slice(0, fix.range[0]) + fix.text + source.slice(fix.range[1])).split('\n')[at]).toBe(fixed);
});

it('says so when it has no types', async () => {
  expect((await lint({})).map(({ ruleId }) => ruleId)).toEqual(['cypherloom/needs-types']);
});

it("runs with the manual's configuration beside an eslint.config.js", async () => {
  const manual = fs.readFileSync(join(root, 'docs/mistakes.md'), 'utf8');
  const files = [/files: \['(.*?)'\]/.exec(manual)![1]!];
  fs.writeFileSync(join(project, 'eslint.config.js'), 'export default [];');
  const typed = { files, languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: project } } };
  const overrideConfig = [...tseslint.configs.recommended, typed, cypherloom.configs.recommended];
  const eslint = new ESLint({ cwd: project, overrideConfigFile: true, overrideConfig });
  expect((await eslint.lintFiles('eslint.config.js'))[0].messages).toEqual([]);
});
