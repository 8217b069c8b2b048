import { join, relative, sep } from 'node:path';
import { quote } from '../../codegen/text.js';
import { fail } from '../../errors.js';
import { readTextFile } from '../../migrate/reading/text-file.js';
import { modelFiles, modelFolder } from '../project/model-files.js';
import { identifierOf, modelModule, nodeSource, relationshipSource, wordsOf } from '../models/model-source.js';
import type { Project, ProjectOptions } from '../project/config.js';
import { loadProject } from '../project/index.js';
import { readPropertyArguments } from '../models/property-arguments.js';
import { writeNewFile } from '../project/write-file.js';

interface Flags extends ProjectOptions {
  readonly force?: boolean;
  readonly labels?: readonly string[];
  readonly from?: readonly string[];
  readonly to?: readonly string[];
  readonly type?: string;
}

function modelName(name: string): string {
  if (!wordsOf(name).length || name.includes(':')) {
    fail(
      'INVALID_ARGUMENT',
      `"${name}" cannot name a model. Give the name first, then the properties: Planet mass:float`,
    );
  }
  return identifierOf(name);
}

function pathFor(project: Project, identifier: string): string {
  return join(modelFolder(project), `${wordsOf(identifier).join('-').toLowerCase()}.ts`);
}

export async function generateNode(name: string, properties: string[], flags: Flags): Promise<void> {
  const identifier = modelName(name);
  const source = nodeSource(
    identifier,
    [...new Set([name, ...(flags.labels ?? [])])],
    readPropertyArguments(properties),
  );
  await writeNewFile(pathFor(await loadProject(flags), identifier), modelModule([source]), flags.force);
}

/** Finds the models by their declarations, so that nothing of the project has to run. */
async function importsOf(project: Project, identifiers: readonly string[]): Promise<string[]> {
  const missing = new Set(identifiers);
  const imports: string[] = [];
  for (const file of missing.size ? await modelFiles(project) : []) {
    const declarations = (await readTextFile(file)).matchAll(/^export const (\p{ID_Continue}+)/gmu);
    const names = Array.from(declarations, (match) => match[1]!).filter((name) => missing.delete(name));
    const path = relative(modelFolder(project), file).replaceAll(sep, '/').replace(/ts$/, 'js');
    if (names.length)
      imports.push(`import { ${names.join(', ')} } from ${quote(path.startsWith('../') ? path : `./${path}`)};`);
  }
  for (const name of missing) {
    fail(
      'INVALID_ARGUMENT',
      `No file in ${modelFolder(project)} exports ${name}. First run: cypherloom generate node ${name}`,
    );
  }
  return imports;
}

export async function generateRelationship(name: string, properties: string[], flags: Flags): Promise<void> {
  const identifier = modelName(name);
  const type = flags.type ?? wordsOf(name).join('_').toUpperCase();
  if (!type) fail('INVALID_ARGUMENT', '--type is empty. Give a type such as ACTED_IN.');
  const [from, to] = [flags.from, flags.to].map((names = []) =>
    names.includes('any') ? [] : [...new Set(names.map(modelName))],
  ) as [string[], string[]];
  if ([...from, ...to].includes(identifier)) {
    fail('INVALID_ARGUMENT', `${identifier} names one of its own ends. Choose another name, and give --type ${type}.`);
  }
  const source = relationshipSource(identifier, type, { from, to }, readPropertyArguments(properties));
  const project = await loadProject(flags);
  const module = modelModule([source], await importsOf(project, [...from, ...to]));
  await writeNewFile(pathFor(project, identifier), module, flags.force);
}
