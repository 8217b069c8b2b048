import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import * as cypherloom from 'cypherloom';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { root } from '../package/install.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { docComments, pages, publicExports } from './programs.js';
import { compile, createProject, execute } from './project.js';

const programs = [...pages(), ...docComments()];
const falkordb = await useFalkorDB();
let project: string;

beforeAll(async () => void (project = await createProject(programs)));
afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

it('compiles every example under strict, against the packed package', async () => {
  await expect(compile(project)).resolves.toBe('');
});

it.each(programs.filter(({ needsServer, needsFalkorDB }) => !needsServer && (!needsFalkorDB || falkordb)))(
  'runs the examples of $name',
  async (program) => {
    await expect(
      execute(project, program, program.needsFalkorDB ? { GRAPHDB_URL: falkordb!.graph() } : {}),
    ).resolves.toBeTypeOf('string');
  },
);

it('gives every export an example', () => {
  const exports = publicExports();
  expect(exports.map(({ name }) => name)).toContain('match');
  expect(exports.filter(({ hasExample }) => !hasExample).map(({ entry, name }) => `${entry}: ${name}`)).toEqual([]);
});

it('gives every error code a cause and a cure', () => {
  const codes = Array.from(
    fs.readFileSync(join(root, 'src/errors.ts'), 'utf8').matchAll(/\| '([A-Z_]+)'/g),
    ([, code]) => code,
  );
  const explained = Array.from(
    fs.readFileSync(join(root, 'docs/errors.md'), 'utf8').matchAll(/^\| `([A-Z_]+)` \| .+ \| .+ \|$/gm),
    ([, code]) => code,
  );
  expect(explained.sort()).toEqual(codes.sort());
});

it('lists the call of every clause, and no other', () => {
  const listed = Array.from(fs.readFileSync(join(root, 'docs/clauses.md'), 'utf8').matchAll(/`(\.?)(\w+)\(/g));
  const unknown = listed.filter(([, dot, name]) => !(name! in (dot ? cypherloom.query() : cypherloom)));
  expect(unknown.map(([call]) => call)).toEqual([]);
  const others = ['constructor', 'ast', 'append', 'if', 'pipe', 'raw', 'toCypher', 'toString'];
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(cypherloom.query()));
  expect(methods).toContain('merge');
  expect(methods.filter((name) => !others.includes(name) && !listed.some((call) => call[2] === name))).toEqual([]);
});

it('links only to files that exist', () => {
  const broken = ['README.md', ...fs.readdirSync(join(root, 'docs')).map((file) => `docs/${file}`)]
    .filter((path) => path.endsWith('.md'))
    .flatMap((path) => {
      const prose = fs.readFileSync(join(root, path), 'utf8').replace(/```[^]*?```|`[^`\n]*`/g, '');
      return Array.from(prose.matchAll(/\]\((?!https?:)([^)#]+)/g), ([, target]) => join(dirname(path), target!));
    })
    .filter((target) => !fs.existsSync(join(root, target)));
  expect(broken).toEqual([]);
});
