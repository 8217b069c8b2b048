import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { createProject } from '../docs/project.js';
import { FIRST_RELEASE, folderOf, RELEASED_FOLDER } from './released.js';

/** One build of the package, as an application sees it. */
export interface Build {
  readonly folder: string;
  require<Module = Record<string, unknown>>(entry: string): Module;
}

function buildIn(folder: string): Build {
  return { folder, require: createRequire(join(folder, 'package.json')) };
}

const project = await createProject([]);
afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

export const first = buildIn(folderOf(FIRST_RELEASE));
export const released = buildIn(RELEASED_FOLDER);
export const current = buildIn(join(project, 'node_modules', 'cypherloom'));

export const DIALECTS = ['neo4j', 'cypher5', 'cypher25', 'memgraph', 'falkordb'] as const;

/** What a call gives, or the code of its error. A message may change. */
export function outcome<T>(call: () => T): T | { refused: string } {
  try {
    return call();
  } catch (error) {
    const { code } = error as { code?: string };
    if (!code) throw error;
    return { refused: code };
  }
}
