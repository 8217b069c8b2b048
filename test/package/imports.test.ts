import * as fs from 'node:fs';
import { join, sep } from 'node:path';
import * as engine from 'cypherloom/engine';
import { build } from 'esbuild';
import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { root } from './install.js';

it('has no import cycle in the source', async () => {
  const { metafile } = await build({
    entryPoints: ['src/**/*.ts'],
    absWorkingDir: root,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outdir: 'none',
    write: false,
    metafile: true,
  });
  const left = new Map(
    Object.entries(metafile.inputs).map(([path, { imports }]) => [path, imports.map((item) => item.path)]),
  );
  expect(left.size).toBeGreaterThan(100);
  // Peel off the files whose imports are all gone. A cycle never goes.
  for (let size; size !== left.size;) {
    size = left.size;
    for (const [path, imports] of left) if (!imports.some((imported) => left.has(imported))) left.delete(path);
  }
  expect([...left.keys()]).toEqual([]);
});

it.each([
  ['src/check/sample.ts', '../print/index.js', 1],
  ['src/builder/clauses/sample.ts', '../../model/index.js', 1],
  ['src/model/input/sample.ts', '../queries/nodes.js', 1],
  ['src/engines/bolt/sample.ts', '../../execute/database.js', 1],
  ['src/engines/bolt/sample.ts', '../../execute/index.js', 0],
  ['src/model/sample.ts', 'node:fs', 1],
  ['src/print/sample.ts', '../ast/walk.js', 0],
])('lints %s importing %s with %i errors', async (filePath, imported, count) => {
  const [result] = await new ESLint({ cwd: root }).lintText(`export * from '${imported}';\n`, { filePath });
  expect(result!.messages.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill('no-restricted-imports'));
});

const sources = fs
  .readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path: path.replaceAll(sep, '/'), text: fs.readFileSync(join(root, 'src', path), 'utf8') }));

it('names no engine in print/ and check/, and Memgraph in at most 10 files outside its own layers', () => {
  const naming = (engine: RegExp, folders: RegExp) =>
    sources.filter(({ path, text }) => folders.test(path) && engine.test(text)).map(({ path }) => path);
  expect(naming(/neo4j|memgraph|grafeo|falkor/i, /^(?:print|check)\//)).toEqual([]);
  expect(naming(/memgraph/i, /^(?!dialects|engines)/).length).toBeLessThanOrEqual(10);
});

it('builds our dialects from nothing that cypherloom/engine lacks', () => {
  const offered = new Set([engine, engine.ast, engine.values].flatMap(Object.keys));
  const taken = sources
    .filter(({ path }) => /^dialects\/\w+\//.test(path))
    .flatMap(({ text }) =>
      Array.from(
        text.matchAll(/^import \{([^}]*)\} from '(?:\.\.\/)+(?:ast\/|values\/|errors|commands)/gm),
        ([, names]) => names!.split(','),
      ),
    )
    .flat()
    .map((name) => name.trim())
    .filter((name) => name && !name.startsWith('type '));
  expect(taken.length).toBeGreaterThan(50);
  expect(taken.filter((name) => !offered.has(name))).toEqual([]);
});
