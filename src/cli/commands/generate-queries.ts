import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Graph } from '../../analysis/graph.js';
import { fail } from '../../errors.js';
import { normalized } from '../../migrate/reading/text-file.js';
import { note, print, printError } from '../output.js';
import type { Project, ProjectOptions } from '../project/config.js';
import { loadProject } from '../project/index.js';
import { loadModelExports, modelFiles } from '../project/model-files.js';
import { CYPHER_FILE, sourceFiles } from '../project/source-files.js';
import { writeNewFile } from '../project/write-file.js';
import { HEADING, queriesModule, readQueryFile, type QueryFile } from '../queries/module.js';
import { checkFile, describeFindings, optionsFor } from './check.js';

interface Flags extends ProjectOptions {
  readonly out: string;
  readonly force?: boolean;
  readonly watch?: boolean;
  readonly check?: boolean;
}

const POLL_MS = 300;

async function queryFiles(paths: readonly string[]): Promise<string[]> {
  return (await sourceFiles(paths)).filter((file) => CYPHER_FILE.test(file));
}

async function generate(paths: readonly string[], project: Project, { out, force, check }: Flags): Promise<void> {
  const models = await loadModelExports(project);
  const graph = new Graph(models.map(({ model }) => model));
  const options = optionsFor(project);
  const files = await queryFiles(paths);
  if (files.length === 0) fail('INVALID_FILE', `There is no .cypher file in ${paths.join(' or ')}.`);
  const queries: QueryFile[] = [];
  for (const file of files) {
    const checked = await checkFile(file, graph, options, project.config.encoding);
    describeFindings(checked).forEach(note);
    if (!checked.findings.some(({ severity }) => severity === 'error'))
      queries.push(readQueryFile(file, checked.text, graph, options));
  }
  if (queries.length < files.length) fail('INVALID_FILE', `${out} is not written, since a query has an error.`);
  const text = queriesModule(queries, models, out);
  const old = normalized(await readFile(out, 'utf8').catch(() => ''));
  if (old === text) return print(`${out} is up to date.`);
  if (check) fail('INVALID_FILE', `${out} is out of date. Run this command without --check.`);
  await writeNewFile(out, text, force || old.startsWith(HEADING));
}

/** The names and the contents of every file that the module rests on. Polling works the same on each file system. */
async function snapshot(paths: readonly string[], project: Project): Promise<string> {
  const files = [...(await queryFiles(paths)), ...(await modelFiles(project))];
  const contents: string[] = [];
  for (const file of files) contents.push(file, await readFile(file, 'latin1').catch(() => ''));
  return JSON.stringify(contents);
}

export async function generateQueries(paths: readonly string[], flags: Flags): Promise<void> {
  const project = await loadProject(flags);
  if (!flags.watch) return generate(paths, project, flags);
  for (let seen = ''; ; await sleep(POLL_MS)) {
    const now = await snapshot(paths, project).catch(() => seen);
    if (now !== seen) await generate(paths, project, flags).catch(printError);
    seen = now;
  }
}
