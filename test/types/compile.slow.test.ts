import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { LARGE_PROGRAMS } from '../../bench/large-programs.js';
import { root, run } from '../package/install.js';

const compile = (project: string) => run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], project);

it('compiles what must compile, and refuses what must not', async () => {
  await expect(compile(fileURLToPath(new URL('.', import.meta.url)))).resolves.toBe('');
});

it('compiles chains of 100 clauses and a schema of 100 models', async () => {
  fs.mkdirSync(join(root, '.cache'), { recursive: true });
  const project = fs.mkdtempSync(join(root, '.cache', 'types-'));
  onTestFinished(() => fs.rmSync(project, { recursive: true }));
  fs.writeFileSync(
    join(project, 'tsconfig.json'),
    JSON.stringify({ extends: '../../tsconfig.json', include: ['*.ts'] }),
  );
  for (const [name, source] of Object.entries(LARGE_PROGRAMS)) fs.writeFileSync(join(project, `${name}.ts`), source);
  await expect(compile(project)).resolves.toBe('');
});
