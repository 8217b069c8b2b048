import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { packedTarball, root, run } from '../package/install.js';
import type { ServerAddress } from '../server/launcher.js';
import type { Program } from './programs.js';

const bin = (path: string) => join(root, 'node_modules', path);

/** A project that has the packed package, and finds the other packages in the checkout above it. */
export async function createProject(programs: Program[]): Promise<string> {
  const tarball = await packedTarball();
  const project = fs.mkdtempSync(join(root, '.cache', 'docs-'));
  const installed = join(project, 'node_modules', 'cypherloom');
  fs.mkdirSync(installed, { recursive: true });
  await run('tar', ['-xzf', tarball, '--strip-components=1'], installed);
  const compilerOptions = {
    strict: true,
    noUncheckedIndexedAccess: true,
    module: 'nodenext',
    target: 'esnext',
    noEmit: true,
    skipLibCheck: true,
    types: ['node'],
  };
  const files: Record<string, string> = {
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  for (const program of programs) {
    files[join(folderOf(program), 'vitest.config.js')] =
      "export default { test: { include: ['main.ts'], testTimeout: 60000 } };";
    for (const [path, text] of Object.entries(program.files)) files[join(folderOf(program), path)] = text;
  }
  for (const [path, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(project, path)), { recursive: true });
    fs.writeFileSync(join(project, path), text);
  }
  return project;
}

function folderOf({ name }: Program): string {
  return name.replace(/\W+/g, '-');
}

export function compile(project: string, ...flags: string[]): Promise<string> {
  return run(process.execPath, [bin('typescript/bin/tsc'), ...flags], project);
}

/** Rejects, with the program's output, unless it ends well. */
export function execute(project: string, program: Program, variables: Record<string, string> = {}): Promise<string> {
  const args = program.isSuite ? [bin('vitest/vitest.mjs'), 'run'] : [bin('tsx/dist/cli.mjs'), 'main.ts'];
  return run(process.execPath, args, join(project, folderOf(program)), variables);
}

/** Both ways in which the examples find their database. */
export function variablesFor({ urlWithCredentials, url, user, password }: ServerAddress): Record<string, string> {
  return { GRAPHDB_URL: urlWithCredentials, NEO4J_URI: url, NEO4J_USERNAME: user, NEO4J_PASSWORD: password };
}
