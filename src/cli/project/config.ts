import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { isRecord, readOptions } from '../../builder/options.js';
import { fail } from '../../errors.js';
import type { Config } from '../../migrate/config.js';
import { loadModule } from '../../migrate/reading/modules.js';
import { readTextFile } from '../../migrate/reading/text-file.js';
import { shown } from '../output.js';

/** The options of every command that reads the configuration. */
export interface ProjectOptions {
  readonly config?: string;
  readonly env?: string;
  readonly envFile?: string;
  readonly connection?: string;
  readonly url?: string;
  readonly dir?: readonly string[];
}

export interface Project {
  /** The configuration file, if there is one. */
  readonly file: string | undefined;
  readonly config: Config;
}

const CONFIG_NAMES = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `cypherloom.config.${extension}`);

export function configIn(folder: string): string | undefined {
  const [first, second] = CONFIG_NAMES.map((name) => shown(join(folder, name))).filter(existsSync);
  if (second) fail('INVALID_CONFIGURATION', `Both ${first} and ${second} exist. Keep one, or choose with --config.`);
  return first;
}

/** The nearest folder, here or above, that has a configuration or a package.json. */
export function projectFolder(): string | undefined {
  for (let folder = resolve('.'); ; folder = dirname(folder)) {
    if (configIn(folder) || existsSync(join(folder, 'package.json'))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

function checkFields(value: unknown, texts: readonly string[], paths: readonly string[], place: string): void {
  const fields = readOptions(value, [...texts, ...paths], place, 'INVALID_CONFIGURATION');
  for (const [key, given] of Object.entries(fields)) {
    const items = paths.includes(key) ? [given].flat() : [given];
    if (given !== undefined && !(items.length && items.every((item) => typeof item === 'string'))) {
      const wanted = paths.includes(key) ? 'a path or a list of paths' : 'a string';
      fail('INVALID_CONFIGURATION', `\`${key}\` in ${place} must be ${wanted}.`);
    }
  }
}

function checkConfig(config: unknown, file: string): asserts config is Config {
  const wrong = (problem: string): never => fail('INVALID_CONFIGURATION', `${file}: ${problem}.`);
  if (!isRecord(config)) return wrong('the default export must be an object');
  const { environments = {}, tenant } = config;
  checkFields(
    { ...config, environments: undefined, tenant: undefined },
    ['environments', 'encoding', 'tenant'],
    ['migrations', 'models'],
    file,
  );
  const { property, shared = [], ...others } = isRecord(tenant) ? tenant : { property: tenant };
  const areNames = [property, ...[shared].flat()].every((name) => typeof name === 'string' && name);
  if (tenant !== undefined && (!areNames || Object.keys(others).length))
    wrong('`tenant` must be the name of a property, or { property, shared }');
  if (!isRecord(environments)) return wrong('`environments` must be an object, by name');
  for (const [environment, roles] of Object.entries(environments)) {
    if (!isRecord(roles) || typeof roles.url === 'string') {
      return wrong(`environments.${environment} must hold connections by role: { primary: { url } }`);
    }
    for (const [role, connection] of Object.entries(roles)) {
      if (typeof connection === 'string') continue;
      const place = `environments.${environment}.${role} of ${file}`;
      checkFields(connection, ['url', 'user', 'password', 'database'], ['migrations'], place);
    }
  }
}

export async function loadConfig(options: ProjectOptions): Promise<Project> {
  const file = options.config ?? configIn(projectFolder() ?? '.');
  if (file === undefined) return { file, config: {} };
  const module = await loadModule(file, await readTextFile(file));
  const config = 'default' in module ? module.default : { ...module };
  checkConfig(config, file);
  return { file, config };
}

/** Paths in the configuration start at its file. */
export function pathsOf({ file }: Project, paths: string | readonly string[]): string[] {
  return [paths].flat().map((path) => shown(isAbsolute(path) ? path : join(dirname(file ?? '.'), path)));
}

export function modelPaths(project: Project): string[] {
  return pathsOf(project, project.config.models ?? 'src/models');
}
