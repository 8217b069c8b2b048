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
  ['src/build/clauses/sample.ts', '../../model/index.js', 1],
  ['src/model/sample.ts', 'node:fs', 1],
  ['src/print/sample.ts', '../ast/walk.js', 0],
])('lints %s importing %s with %i errors', async (filePath, imported, count) => {
  const [result] = await new ESLint({ cwd: root }).lintText(`export * from '${imported}';\n`, { filePath });
  expect(result!.messages.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill('no-restricted-imports'));
});
