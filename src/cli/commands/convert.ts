import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Module } from '../../codegen/module.js';
import { writeModule } from '../../codegen/statements.js';
import { CypherloomError, fail } from '../../errors.js';
import { decodeText, readTextFile } from '../../migrate/reading/text-file.js';
import { SOURCE_FILE } from '../../source/syntax.js';
import { describeListed, isListed, reasonFor, writeConversions, type Conversion } from '../conversion/module.js';
import { conversionsIn } from '../conversion/program.js';
import { statementsOf, writeScript } from '../conversion/script.js';
import { exportNameOf } from '../models/model-source.js';
import { note, warn } from '../output.js';
import { isFolder, sourceFiles } from '../project/source-files.js';
import { emit, type OutputOptions } from '../project/write-file.js';
import { findModelExports, type LoadedModel } from '../project/model-files.js';
import { loadProject } from '../project/index.js';
import { typistFor } from '../conversion/typing.js';

interface Given extends OutputOptions {
  readonly legacy?: boolean;
  readonly encoding?: string;
}

interface Flags extends Given {
  /** Gives a module the project's models, if it has any. */
  addModels(module: Module): Module;
}

const STANDARD_INPUT = 'Standard input';

async function readStandardInput(encoding: string | undefined): Promise<string> {
  if (process.stdin.isTTY) note('Reading Cypher from standard input. End it with Ctrl-D.');
  return decodeText(await buffer(process.stdin), STANDARD_INPUT, encoding);
}

/** Puts the file's name before any error. */
function inFile<T>(source: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof CypherloomError)) throw cause;
    fail(cause.code, `${source}: ${cause.message.replace('parse with { legacy: true }', 'add --legacy')}`, { cause });
  }
}

function convertScript(text: string, source: string, { legacy, addModels }: Flags): string {
  const statements = statementsOf(text, legacy, (problem) => warn(`${source}: ${problem}.`));
  return writeModule((module) => writeScript(statements, addModels(module)));
}

/** Among several files, one that cannot be read is listed, and the rest go on. */
async function conversionsOf(path: string, { legacy, encoding, addModels }: Flags): Promise<Conversion[]> {
  try {
    const text = await readTextFile(path, encoding);
    if (SOURCE_FILE.test(path)) return conversionsIn(text, path, legacy);
    const statements = statementsOf(text, legacy, (problem) => warn(`${path}: ${problem}.`));
    writeScript(statements, new Module());
    const name = exportNameOf(path);
    return [
      { path, line: 1, name, count: statements.length, write: (module) => writeScript(statements, addModels(module)) },
    ];
  } catch (error) {
    if (!(error instanceof CypherloomError)) throw error;
    return [{ path, line: error.line ?? 1, reason: reasonFor(error.message) }];
  }
}

async function report(conversions: readonly Conversion[], source: string, flags: Flags): Promise<void> {
  if (!conversions.length) fail('INVALID_FILE', `${source}: There is no Cypher in its strings.`);
  const listed = conversions.filter(isListed);
  for (const each of listed) warn(describeListed(each));
  await emit(writeConversions(conversions), flags);
  const converted = conversions.reduce((sum, each) => sum + (isListed(each) ? 0 : each.count), 0);
  note(`${converted} converted, ${listed.length} not converted.`);
}

/** Models that cannot be loaded do not stop a conversion, which needs none. */
async function projectModels(): Promise<LoadedModel[]> {
  try {
    return await findModelExports(await loadProject({}));
  } catch (error) {
    if (!(error instanceof CypherloomError)) throw error;
    warn(`the code has no models, since they could not be loaded: ${reasonFor(error.message)}.`);
    return [];
  }
}

export async function convert(paths: readonly string[], given: Given): Promise<void> {
  const models = await projectModels();
  const addModels = (module: Module): Module => {
    if (models.length > 0) module.typist ??= typistFor(models, module, resolve(given.out ?? 'converted.ts'));
    return module;
  };
  const flags = { ...given, addModels };
  const [first = '-'] = paths;
  if (first === '-' && paths.length < 2) {
    const text = await readStandardInput(flags.encoding);
    const code = inFile(STANDARD_INPUT, () => convertScript(text, STANDARD_INPUT, flags));
    return emit(code, flags);
  }
  const isOutput = (path: string): boolean => flags.out !== undefined && resolve(flags.out) === resolve(path);
  if (paths.some(isOutput))
    fail(
      'INVALID_ARGUMENT',
      `convert never changes the file that it reads. Give --out another name than ${flags.out}.`,
    );
  if (paths.length > 1 || (await isFolder(first))) {
    const conversions: Conversion[] = [];
    for (const path of await sourceFiles(paths)) {
      if (!isOutput(path)) conversions.push(...(await conversionsOf(path, flags)));
    }
    return report(conversions, paths.join(', '), flags);
  }
  const text = await readTextFile(first, flags.encoding);
  if (!SOURCE_FILE.test(first)) {
    const code = inFile(first, () => convertScript(text, first, flags));
    return emit(code, flags);
  }
  const conversions = inFile(first, () => conversionsIn(text, first, flags.legacy));
  await report(conversions, first, flags);
}
