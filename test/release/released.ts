import * as fs from 'node:fs';
import { join } from 'node:path';
import { root, run } from '../package/install.js';

/** What users have. Every later build must keep what this one does. */
export const RELEASED = '7d58a26';

/** What this one stored must open for good. */
export const FIRST_RELEASE = '52fba68';

/** A released commit's files, with its JavaScript in `dist/`, and for the latest a declaration of each file in `types/`. */
export const folderOf = (commit: string) => join(root, '.cache', `released-${commit}`);
export const RELEASED_FOLDER = folderOf(RELEASED);

export async function hasCommit(commit: string): Promise<boolean> {
  const check = run('git', ['cat-file', '-e', `${commit}^{commit}`], root);
  return check.then(
    () => true,
    () => false,
  );
}

const DECLARATIONS = '--declaration --emitDeclarationOnly --noCheck --noEmit false --rootDir . --outDir types';

/** It builds once, with the tools of the checkout above it. */
export async function buildReleased(commit: string): Promise<void> {
  const folder = folderOf(commit);
  if (fs.existsSync(folder)) return;
  fs.mkdirSync(join(root, '.cache'), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}-`);
  const tool = (path: string, args: string) =>
    run(process.execPath, [join(root, 'node_modules', path), ...args.split(' ')], draft);
  await run('git', ['archive', '--output', join(draft, 'files.tar'), commit], root);
  await run('tar', ['-xf', 'files.tar'], draft);
  await tool('tsup/dist/cli-default.js', '--silent --no-dts');
  if (commit === RELEASED) await tool('typescript/bin/tsc', DECLARATIONS);
  fs.renameSync(draft, folder);
}
