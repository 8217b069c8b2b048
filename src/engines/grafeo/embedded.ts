import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { GrafeoDB } from '@grafeo-db/js';
import { createExecutor, fail, rules, values, type Executor, type ExecutorOptions } from '../../execute/index.js';
import { grafeoEngine } from './engine.js';
import { loadGrafeo } from './grafeo.js';

function toPath(folder: unknown): string {
  if (values.isObject(folder) && folder.protocol === 'file:') return fileURLToPath(folder.href as string);
  if (typeof folder === 'string' && folder !== '' && folder !== ':memory:' && !/^[a-z][\w+]+:\/\//i.test(folder))
    return folder;
  const cure = 'For a server, use `connect` from cypherloom/neo4j';
  fail('INVALID_CONFIGURATION', `\`embedded\` takes the path of a folder, or nothing for a graph in memory. ${cure}.`);
}

function open(folder: string | undefined): GrafeoDB {
  const { GrafeoDB } = loadGrafeo();
  if (folder === undefined) return GrafeoDB.create();
  try {
    mkdirSync(folder, { recursive: true });
    return GrafeoDB.create(join(folder, 'graph.grafeo'));
  } catch (cause) {
    const { message } = cause as Error;
    const reason = /cannot be locked/.test(message) ? 'another executor has it open. Close that one first' : message;
    fail('INVALID_CONFIGURATION', `The graph in the folder ${folder} cannot be opened: ${reason}.`, { cause });
  }
}

/**
 * An executor on Grafeo, a graph engine inside this process: in memory, or kept in a folder, which is made if need be.
 * It suits trying the library and unit tests. `docs/running.md` lists where it differs from Neo4j.
 *
 * @example
 * ```ts
 * const graph = embedded();
 * await graph.run(create(node('p', 'Person', { name: 'Ann' })));
 * console.log(await graph.all(match(node('p')).return(({ p }) => ({ name: p.prop('name') })))); // [{ name: 'Ann' }]
 * await graph.close();
 * ```
 */
export function embedded(folder?: string | URL, options?: ExecutorOptions): Executor;
export function embedded(options: ExecutorOptions): Executor;
export function embedded(folder?: unknown, options?: ExecutorOptions): Executor {
  if (values.isObject(folder) && !('href' in folder) && !options) return embedded(undefined, folder);
  const defaults = rules.checkOptions(options, rules.EXECUTOR_RULES, 'embedded', 'INVALID_CONFIGURATION');
  return createExecutor(grafeoEngine(open(folder === undefined ? undefined : toPath(folder))), defaults);
}
