import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { failFile } from '../../migrate/reading/text-file.js';
import { SOURCE_FILE } from '../../source/syntax.js';

export const CYPHER_FILE = /\.(?:cypher|cql|cyp)$/i;
const PASSED_OVER = /^\.|^(?:node_modules|dist)$|\.d\.[cm]?ts$/;

/** Links to folders are not followed, since they may lead in a circle. */
async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((cause) => failFile('read', folder, cause));
  const files: string[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (PASSED_OVER.test(entry.name)) continue;
    const path = join(folder, entry.name);
    if (entry.isDirectory()) files.push(...(await filesIn(path)));
    else if (CYPHER_FILE.test(path) || SOURCE_FILE.test(path)) files.push(path);
  }
  return files;
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch((cause: unknown) => failFile('read', path, cause))).isDirectory();
}

/** The files that are named, and the Cypher, JavaScript and TypeScript files in the folders that are. Each comes once. */
export async function sourceFiles(paths: readonly string[]): Promise<string[]> {
  const files = new Map<string, string>();
  for (const path of paths) {
    for (const file of (await isFolder(path)) ? await filesIn(path) : [path]) files.set(resolve(file), file);
  }
  return [...files.values()];
}
