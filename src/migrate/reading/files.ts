import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { administrationOf, DIALECT_FOLDERS } from '../../dialects/commands.js';
import type { DialectName } from '../../dialects/options.js';
import { fail } from '../../errors.js';
import type { Dialect } from '../../print/dialect.js';
import { failFile, normalized, readTextFile } from './text-file.js';
import { compareVersions, readVersion } from './versions.js';

export interface MigrationFile {
  /** The digits, as the file's name has them, with a dot between the parts of a name such as V1_9__add. */
  readonly version: string;
  readonly name: string;
  readonly path: string;
  readonly language: 'cypher' | 'script';
  readonly text: string;
  readonly checksum: string;
  /** The `.down.cypher` file beside a `.cypher` migration. */
  readonly downPath?: string | undefined;
}

const MIGRATION_NAME =
  /^(\d+(?=_)|V\d+(?:[._]\d+)*(?=__))(?:(?<=^\d+)_|__)(.+?)(?:\.(up|down))?\.(cypher|[cm]?[jt]s)$/i;
const IGNORED = /^[._]|\.d\.[cm]?ts$/i;
/** What often lies beside migrations, and that nobody expects to run. */
const COMPANION = /^(?:readme|licen[cs]e|package\.json$|tsconfig\b|thumbs\.db$|desktop\.ini$)|^\D.*\.md$|\.map$/i;
/** Files that someone meant as migrations. To pass over one in silence would leave it unapplied. */
const MEANT_AS_MIGRATION = /\.(cypher|cql|cyp|[cm]?[jt]s)$|\.cypher\.txt$/i;

export function checksumOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function withoutFinalLineEnds(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

/** `passOver` is told of each entry that holds no migration. */
async function readFolder(
  folder: string,
  encoding: string | undefined,
  optional: boolean,
  passOver: (path: string, isFolder: boolean) => void,
): Promise<MigrationFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((cause: NodeJS.ErrnoException) =>
    optional && cause.code === 'ENOENT' ? [] : failFile('read', `the migrations folder ${folder}`, cause),
  );
  const files: MigrationFile[] = [];
  const downs = new Map<string, string>();
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (IGNORED.test(entry.name)) continue;
    const path = join(folder, entry.name);
    if (entry.isDirectory() || !MEANT_AS_MIGRATION.test(entry.name)) {
      if (!COMPANION.test(entry.name) && (optional || !DIALECT_FOLDERS.includes(entry.name)))
        passOver(path, entry.isDirectory());
      continue;
    }
    const [, written, name, direction, extension] = MIGRATION_NAME.exec(entry.name) ?? [];
    const language = extension?.toLowerCase() === 'cypher' ? 'cypher' : 'script';
    const version = written && readVersion(written);
    if (!version || !name || (direction && language === 'script')) {
      const cure =
        'Name it <timestamp>_<name> or V<version>__<name>, with .ts, .js or .cypher, or begin its name with _ to have it ignored';
      fail('INVALID_FILE', `${path} is not named as a migration. ${cure}.`);
    }
    if (direction?.toLowerCase() === 'down') {
      const twin = downs.get(`${version}_${name}`);
      if (twin) fail('INVALID_FILE', `${twin} and ${path} undo the same migration. Keep one.`);
      downs.set(`${version}_${name}`, path);
    } else {
      const text = await readTextFile(path, encoding);
      files.push({ version, name, path, language, text, checksum: checksumOf(withoutFinalLineEnds(normalized(text))) });
    }
  }
  for (const [stem, downPath] of downs) {
    const at = files.findIndex((file) => file.language === 'cypher' && `${file.version}_${file.name}` === stem);
    if (at < 0)
      fail(
        'INVALID_FILE',
        `${downPath} undoes nothing: there is no ${basename(downPath).replace(/\.down(?=\.\w+$)/i, '')} beside it.`,
      );
    files[at] = { ...files[at]!, downPath };
  }
  return files;
}

/** The migrations of some folders and of their subfolders for the dialect, by version. Duplicates are kept. */
export async function findMigrations(
  folders: readonly string[],
  dialect: DialectName | Dialect,
  encoding?: string,
  warn?: (message: string) => void,
): Promise<MigrationFile[]> {
  const passOver = (path: string, isFolder: boolean): void => {
    if (folders.some((folder) => resolve(folder) === resolve(path))) return;
    const cure = isFolder
      ? 'List it among the migration folders'
      : 'A migration ends in .ts, .js or .cypher. Rename it';
    warn?.(`${path} is passed over. ${cure}, or begin its name with _ to have it ignored.`);
  };
  const subfolder = administrationOf(dialect).folder;
  const files = new Map<string, MigrationFile>();
  for (const folder of new Set(folders)) {
    const shared = await readFolder(folder, encoding, false, passOver);
    const own = await readFolder(join(folder, subfolder), encoding, true, passOver);
    for (const file of [...shared, ...own]) files.set(resolve(file.path), file);
  }
  return [...files.values()].sort((a, b) => compareVersions(a.version, b.version));
}
