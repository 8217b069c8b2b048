import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ENTRIES } from '../docs/programs.js';
import { compile, createProject } from '../docs/project.js';
import { root } from './install.js';

it('lets a library export queries, from ESM and CJS, with its own checks of our types on', async () => {
  const entries = Object.keys(ENTRIES).map((entry, at) => `export * as entry${at} from '${entry}';`);
  const source = [fs.readFileSync(join(root, 'test/types/exported.check.ts'), 'utf8'), ...entries].join('\n');
  const files: Record<string, string> = { 'a.mts': source, 'b.cts': source };
  // Bundling the declarations can change what a name refers to, so the type tests run on the result too.
  for (const path of ['types/builder.check.ts', 'builder/models.ts'])
    files[path] = fs.readFileSync(join(root, 'test', path), 'utf8');
  const project = await createProject([{ name: 'library', files, needsServer: false, isSuite: false }]);
  onTestFinished(() => fs.rmSync(project, { recursive: true }));
  await expect(compile(project, '--declaration', '--skipLibCheck', 'false')).resolves.toBe('');
}, 300_000);
