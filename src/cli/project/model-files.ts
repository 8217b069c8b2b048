import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fail } from '../../errors.js';
import { loadModule } from '../../migrate/reading/modules.js';
import { failFile, readTextFile } from '../../migrate/reading/text-file.js';
import { definitionOf, type Definition } from '../../model/definition/definition.js';
import { modelPaths, type Project } from './config.js';
import { modelsIn } from '../../model/definition/model-list.js';

const MODULE = /\.[cm]?[jt]s$/;
const NOT_MODELS = /^\.|^(?:node_modules|__tests__)$|\.(?:d|test|spec)\.[cm]?[jt]s$/;

async function filesUnder(path: string): Promise<string[]> {
  const found = await stat(path).catch((cause: NodeJS.ErrnoException) =>
    cause.code === 'ENOENT' ? undefined : failFile('read', path, cause),
  );
  if (!found?.isDirectory()) return found && MODULE.test(path) ? [path] : [];
  const names = (await readdir(path)).filter((name) => !NOT_MODELS.test(name)).sort();
  return (await Promise.all(names.map((name) => filesUnder(join(path, name))))).flat();
}

export async function modelFiles(project: Project): Promise<string[]> {
  return (await Promise.all(modelPaths(project).map(filesUnder))).flat();
}

/** Where a new model goes. */
export function modelFolder(project: Project): string {
  const path = modelPaths(project)[0]!;
  return MODULE.test(path) ? dirname(path) : path;
}

/** A model, and where other modules can import it from, if it has a name of its own there. */
export interface LoadedModel {
  readonly model: Definition;
  readonly file: string;
  readonly name: string | undefined;
  /** Its key in that export, for a model from `defineAssociations`. */
  readonly key?: string;
}

export async function loadModels(project: Project): Promise<Definition[]> {
  return (await loadModelExports(project)).map(({ model }) => model);
}

export async function findModelExports(project: Project): Promise<LoadedModel[]> {
  const models: LoadedModel[] = [];
  for (const file of await modelFiles(project)) {
    const module = await loadModule(file, await readTextFile(file));
    const unnamed = [...Object.values(Object(module.default)), module].map((value) => [undefined, value] as const);
    for (const [name, value] of [...Object.entries(module), ...unnamed]) {
      const place = { file, name: name === 'default' ? undefined : name };
      const model = definitionOf(value);
      if (model) models.push({ ...place, model });
      else if (modelsIn(value).length > 0)
        models.push(
          ...Object.entries(Object(value)).map(([key, each]) => ({ ...place, key, model: definitionOf(each)! })),
        );
    }
  }
  return models;
}

/** The same, for a command that needs at least one. */
export async function loadModelExports(project: Project): Promise<LoadedModel[]> {
  const models = await findModelExports(project);
  if (models.length) return models;
  const cure = 'Run cypherloom generate node, or set `models` in the configuration';
  fail('INVALID_CONFIGURATION', `No model is exported from ${modelPaths(project).join(' or ')}. ${cure}.`);
}
