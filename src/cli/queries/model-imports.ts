import { dirname, relative } from 'node:path';
import type { Module } from '../../codegen/module.js';
import type { Definition } from '../../model/definition/definition.js';
import type { LoadedModel } from '../project/model-files.js';
import { member } from '../../codegen/text.js';

function importPath(file: string, out: string): string {
  const path = relative(dirname(out), file)
    .replaceAll('\\', '/')
    .replace(/\.([cm]?)ts$/, '.$1js');
  return path.startsWith('../') ? path : `./${path}`;
}

export function exportOf(models: readonly LoadedModel[], wanted: Definition): LoadedModel | undefined {
  return models.find(
    ({ model, name }) => name && model.kind === wanted.kind && String(model.labels) === String(wanted.labels),
  );
}

/** Imports a model into the module that will be written to `out`, and gives the code that names it. */
export function modelImporter(
  models: readonly LoadedModel[],
  module: Module,
  out: string,
): (model: Definition) => string | undefined {
  return (wanted) => {
    const { name, key, file } = exportOf(models, wanted) ?? {};
    if (!name || !file) return undefined;
    const identifier = module.use(name, importPath(file, out));
    return key === undefined ? identifier : member(identifier, key);
  };
}
