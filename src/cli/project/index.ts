// Loads the project: its configuration, and the variables in its `.env` file.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as util from 'node:util';
import { parse } from 'dotenv';
import { readTextFile } from '../../migrate/reading/text-file.js';
import { shown, warn } from '../output.js';
import { loadConfig, projectFolder, type Project, type ProjectOptions } from './config.js';
import { settingsFor } from './target.js';

/** Sets the file's variables, except those that are set already. It returns what takes them back. */
async function setVariables(path: string, replaceable: NodeJS.Dict<string> = {}): Promise<() => void> {
  const isFree = (name: string): boolean => process.env[name] === undefined || process.env[name] === replaceable[name];
  const variables = Object.entries(parse(await readTextFile(path))).filter(([name]) => isFree(name));
  for (const [name, value] of variables) process.env[name] = value;
  return () => variables.forEach(([name]) => delete process.env[name]);
}

/** Node takes `--env-file` for its own option, even after a script's name, and reads some files less well. */
function asNodeRead(path: string): NodeJS.Dict<string> {
  try {
    return util.parseEnv(readFileSync(path, 'utf8')) as NodeJS.Dict<string>;
  } catch {
    return {};
  }
}

interface Reach {
  readonly project: Project;
  /** The server and the database. */
  readonly address: string;
  readonly hasPassword: boolean;
}

/** The database that the variables of the moment name, if they name one. */
async function reach(options: ProjectOptions): Promise<Reach | undefined> {
  try {
    const project = await loadConfig(options);
    const settings = settingsFor(project, options);
    const variables = settings.url ? {} : process.env;
    const url = settings.url ?? variables.NEO4J_URI!;
    // A template in the configuration writes a variable that is not set as that word.
    if (!url.includes('://') || /\bundefined\b/.test(url)) return undefined;
    return {
      project,
      address: `${url.replace(/\/\/.*@/s, '//')} ${settings.database || variables.NEO4J_DATABASE || ''}`,
      hasPassword: Boolean(settings.password || variables.NEO4J_PASSWORD || /\/\/.*:.+@/s.test(url)),
    };
  } catch {
    return undefined;
  }
}

function findEnvFile({ config }: ProjectOptions): string | undefined {
  const folders = ['.', config === undefined ? (projectFolder() ?? '.') : dirname(config)];
  const paths = folders.map((folder) => shown(join(folder, '.env')));
  return paths.find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

/** A `.env` file that nobody asked for may name a database, or add a password. It never leads to another database. */
export async function loadProject(options: ProjectOptions): Promise<Project> {
  if (options.envFile !== undefined) await setVariables(options.envFile, asNodeRead(options.envFile));
  const path = options.envFile === undefined ? findEnvFile(options) : undefined;
  if (path === undefined) return loadConfig(options);

  const without = await reach(options);
  if (without?.hasPassword) return without.project;
  const takeBack = await setVariables(path).catch((error: Error) => {
    warn(`${error.message} Its variables are not set.`);
    return () => {};
  });
  if (!without) return loadConfig(options);

  const withFile = await reach(options);
  if (withFile?.address === without.address) return withFile.project;
  takeBack();
  warn(`${path} is passed over, since a database is named without it. To read it, add --env-file ${path}.`);
  return without.project;
}
