import { checkText, findingAt, withoutIgnored } from '../../analysis/check-text.js';
import type { AnalysisOptions } from '../../analysis/context.js';
import type { Finding } from '../../analysis/findings.js';
import { Graph } from '../../analysis/graph.js';
import { CypherloomError } from '../../errors.js';
import { readTextFile } from '../../migrate/reading/text-file.js';
import { checkProgram } from '../../source/check-program.js';
import { SOURCE_FILE } from '../../source/syntax.js';
import { note, print } from '../output.js';
import type { Project, ProjectOptions } from '../project/config.js';
import { loadProject } from '../project/index.js';
import { loadModels } from '../project/model-files.js';
import { sourceFiles } from '../project/source-files.js';

interface Flags extends ProjectOptions {
  readonly json?: boolean;
  readonly encoding?: string;
}

export interface CheckedFile {
  readonly file: string;
  readonly text: string;
  readonly findings: readonly Finding[];
}

export function optionsFor({ config: { tenant } }: Project): AnalysisOptions {
  return { otherKeys: tenant === undefined ? [] : [typeof tenant === 'string' ? tenant : tenant.property] };
}

/** A file that cannot be read is one finding. */
export async function checkFile(
  file: string,
  graph: Graph,
  options: AnalysisOptions,
  encoding?: string,
): Promise<CheckedFile> {
  try {
    const text = await readTextFile(file, encoding);
    const findings = SOURCE_FILE.test(file)
      ? checkProgram(text, file, graph, options)
      : withoutIgnored(checkText(text, graph, options), text);
    return { file, text, findings };
  } catch (error) {
    if (!(error instanceof CypherloomError)) throw error;
    return {
      file,
      text: '',
      findings: [findingAt({ rule: 'syntax', message: error.message }, { line: error.line ?? 1, column: 1 })],
    };
  }
}

const EXCERPT = 80;

/** Each finding with its place, its line and a caret. */
export function describeFindings({ file, text, findings }: CheckedFile): string[] {
  const lines = findings.length > 0 ? text.split(/\r\n?|\n/) : [];
  return findings.map(({ line, column, severity, message, rule }) => {
    const source = (lines[line - 1] ?? '').replace(/[^\P{Cc}\t]/gu, ' ');
    const before = source.slice(Math.max(column - 1 - EXCERPT, 0), column - 1);
    const excerpt = `  ${before}${source.slice(column - 1, column + EXCERPT)}\n  ${before.replace(/[^\t]/gu, ' ')}^`;
    return `${file}:${line}:${column}: ${severity}: ${message} (${rule})\n${excerpt}`;
  });
}

export async function check(paths: readonly string[], flags: Flags): Promise<void> {
  const project = await loadProject(flags);
  const graph = new Graph(await loadModels(project));
  const files = await sourceFiles(paths.length > 0 ? paths : ['.']);
  const all: (Finding & { file: string })[] = [];
  for (const file of files) {
    const checked = await checkFile(file, graph, optionsFor(project), flags.encoding ?? project.config.encoding);
    for (const finding of checked.findings) all.push({ file, ...finding });
    if (!flags.json) describeFindings(checked).forEach(print);
  }
  const errors = all.filter(({ severity }) => severity === 'error').length;
  if (flags.json) print(JSON.stringify(all, null, 2));
  else note(`Files: ${files.length}. Errors: ${errors}. Warnings: ${all.length - errors}.`);
  if (errors > 0) process.exitCode = 1;
}
