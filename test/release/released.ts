import * as fs from 'node:fs';
import { join } from 'node:path';
import { root, run } from '../package/install.js';

/** What users have. Every later build must keep what this one does. */
export const RELEASED = '52fba68';

/** The released commit's files, with its package built in `dist/`. */
export const RELEASED_FOLDER = join(root, '.cache', `released-${RELEASED}`);

export async function hasReleasedCommit(): Promise<boolean> {
  const check = run('git', ['cat-file', '-e', `${RELEASED}^{commit}`], root);
  return check.then(
    () => true,
    () => false,
  );
}

/** It builds once, with the tools of the checkout above it. */
export async function buildReleased(): Promise<void> {
  if (fs.existsSync(RELEASED_FOLDER)) return;
  fs.mkdirSync(join(root, '.cache'), { recursive: true });
  const draft = fs.mkdtempSync(`${RELEASED_FOLDER}-`);
  await run('git', ['archive', '--output', join(draft, 'files.tar'), RELEASED], root);
  await run('tar', ['-xf', 'files.tar'], draft);
  await run(process.execPath, [join(root, 'node_modules/tsup/dist/cli-default.js'), '--silent'], draft);
  fs.renameSync(draft, RELEASED_FOLDER);
}
