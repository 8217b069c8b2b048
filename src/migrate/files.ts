import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fail } from '../errors.js';
import type { Dialect } from '../print/options.js';
import { failFile, readTextFile } from './text-file.js';

export interface MigrationFile {
  /** The digits, as the file's name has them. */
  readonly version: string;
  readonly name: string;
  readonly path: string;
  readonly language: 'cypher' | 'script';
  readonly text: string;
  readonly checksum: string;
  /** The `.down.cypher` file beside a `.cypher` migration. */
  readonly downPath?: string | undefined;
}

const MIGRATION_NAME = /^(\d+)_(.+?)(?:\.(up|down))?\.(cypher|[cm]?[jt]s)$/i;
const IGNORED = /^[._]|\.d\.[cm]?ts$/;
/** Files that someone meant as migrations. To pass over one in silence would leave it unapplied. */
const MEANT_AS_MIGRATION = /\.(cypher|cql|cyp|[cm]?[jt]s)$|\.cypher\.txt$/i;

export function checksumOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** Versions are numbers: 007 and 7 are one version. */
export function versionKey(version: string): string {
  return version.replace(/^0+(?=\d)/, '');
}

export function compareVersions(left: string, right: string): number {
  const [a, b] = [versionKey(left), versionKey(right)];
  return a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);
}

function withoutFinalLineEnds(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

async function readFolder(folder: string, encoding: string | undefined, optional: boolean): Promise<MigrationFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((cause: NodeJS.ErrnoException) =>
    optional && cause.code === 'ENOENT' ? [] : failFile('read', `the migrations folder ${folder}`, cause),
  );
  const files: MigrationFile[] = [];
  const downs = new Map<string, string>();
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.isDirectory() || IGNORED.test(entry.name) || !MEANT_AS_MIGRATION.test(entry.name)) continue;
    const path = join(folder, entry.name);
    const [, version, name, direction, extension] = MIGRATION_NAME.exec(entry.name) ?? [];
    const language = extension?.toLowerCase() === 'cypher' ? 'cypher' : 'script';
    if (!version || !name || (direction && language === 'script')) {
      const cure = 'Name it <timestamp>_<name>.ts, .js or .cypher, or begin its name with _ to have it ignored';
      fail('INVALID_FILE', `${path} is not named as a migration. ${cure}.`);
    }
    if (direction?.toLowerCase() === 'down') {
      downs.set(`${version}_${name}`, path);
    } else {
      const text = await readTextFile(path, encoding);
      files.push({ version, name, path, language, text, checksum: checksumOf(withoutFinalLineEnds(text)) });
    }
  }
  for (const [stem, downPath] of downs) {
    const at = files.findIndex((file) => file.language === 'cypher' && `${file.version}_${file.name}` === stem);
    if (at < 0) fail('INVALID_FILE', `${downPath} undoes nothing: there is no ${stem}.cypher beside it.`);
    files[at] = { ...files[at]!, downPath };
  }
  return files;
}

/** The migrations of some folders and of their subfolders for the dialect, by version. Duplicates are kept. */
export async function findMigrations(
  folders: readonly string[],
  dialect: Dialect,
  encoding?: string,
): Promise<MigrationFile[]> {
  const subfolder = dialect === 'memgraph' ? 'memgraph' : 'neo4j';
  const files = new Map<string, MigrationFile>();
  for (const folder of folders) {
    const shared = await readFolder(folder, encoding, false);
    const own = await readFolder(join(folder, subfolder), encoding, true);
    for (const file of [...shared, ...own]) files.set(resolve(file.path), file);
  }
  return [...files.values()].sort((a, b) => compareVersions(a.version, b.version));
}
