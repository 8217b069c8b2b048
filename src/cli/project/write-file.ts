import { randomUUID } from 'node:crypto';
import { lstat, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fail } from '../../errors.js';
import { failFile } from '../../migrate/reading/text-file.js';
import { print } from '../output.js';

function failExists(path: string): never {
  fail('FILE_EXISTS', `${path} already exists. Add --force to overwrite it.`);
}

/** For commands that would otherwise find out only after long work. */
export async function refuseOverwrite(path: string | undefined, force: boolean | undefined): Promise<void> {
  if (path !== undefined && !force && (await lstat(path).catch(() => false))) failExists(path);
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((cause: unknown) => failFile('write', path, cause));
}

/** A write that fails leaves an existing file as it was. */
export async function writeNewFile(path: string, text: string, force: boolean | undefined): Promise<void> {
  await makeFolder(dirname(path));
  const written = force ? join(dirname(path), `.${randomUUID()}.tmp`) : path;
  try {
    await writeFile(written, text, { flag: 'wx' });
    if (force) await rename(written, path);
  } catch (cause) {
    if (!force && (cause as NodeJS.ErrnoException).code === 'EEXIST') failExists(path);
    await Promise.allSettled([rm(written)]);
    failFile('write', path, cause);
  }
  print(`Wrote ${path}`);
}

export interface OutputOptions {
  readonly out?: string;
  readonly force?: boolean;
}

export async function emit(text: string, { out, force }: OutputOptions): Promise<void> {
  if (out === undefined) process.stdout.write(text);
  else await writeNewFile(out, text, force);
}
