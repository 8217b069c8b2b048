// The module of prepared queries that stands for some .cypher files.
import { dirname, relative } from 'node:path';
import { analyse, type Analysis } from '../../analysis/clauses.js';
import type { AnalysisOptions } from '../../analysis/context.js';
import type { Graph } from '../../analysis/graph.js';
import type { Query } from '../../ast/clauses.js';
import { arrow, object, render, sequence, type Code } from '../../codegen/code.js';
import type { Module } from '../../codegen/module.js';
import { writeStatements, writeWithParams, untypedParams } from '../../codegen/statements.js';
import { entry, identifierFor, RESERVED_WORDS } from '../../codegen/text.js';
import { fail } from '../../errors.js';
import type { Definition } from '../../model/definition/definition.js';
import { readScript } from '../../parse/scripts/reader.js';
import { parseStatement } from '../../parse/scripts/statements.js';
import { comment, exportNameOf } from '../models/model-source.js';
import type { LoadedModel } from '../project/model-files.js';
import { columnSource, parameterSource, statedSource } from './type-source.js';
import { modelImporter } from './model-imports.js';

export const HEADING = '// Written by `cypherloom generate queries`. Edit the .cypher files, and run it again.';

export interface QueryFile {
  readonly file: string;
  readonly ast: Query;
  readonly analysis: Analysis;
  /** The sources of the types that comments state, by parameter. */
  readonly stated: ReadonlyMap<string, string>;
}

export function readQueryFile(file: string, text: string, graph: Graph, options: AnalysisOptions): QueryFile {
  const items = readScript(text);
  const statements = items.filter((item) => item.kind === 'statement');
  const ast = statements.length === 1 ? parseStatement(statements[0]!, {}) : undefined;
  if (ast?.kind !== 'Query') fail('INVALID_FILE', `${file} must hold exactly one query.`);
  const analysis = analyse(ast, graph, options);
  const stated = new Map<string, string>();
  for (const item of items) {
    const [, name, type] =
      (item.kind === 'comment' && /^\/\/\s*@param\s+\$?([^\s:]+)\s*:\s*(\S+)/.exec(item.text)) || [];
    if (name === undefined) continue;
    const cure = 'Give a type such as string, integer[] or date?';
    stated.set(name, statedSource(type!) ?? fail('INVALID_FILE', `${file}:${item.line}: ${type} is no type. ${cure}`));
    if (!analysis.parameters.has(name))
      fail('INVALID_FILE', `${file}:${item.line}: the query has no parameter $${name}.`);
  }
  return { file, ast, analysis, stated };
}

function writeQuery(
  { ast, analysis, stated }: QueryFile,
  module: Module,
  importModel: (model: Definition) => string | undefined,
): Code {
  const { code, parameters } = writeWithParams(ast, module);
  const columns = Array.from(analysis.columns ?? [], ([name, type]) => entry(name, columnSource(type, importModel)));
  const typed = columns.length > 0 ? module.call('typedRows', [code, object(columns)]) : code;
  const types = Array.from(parameters, (name) =>
    entry(name, stated.get(name) ?? parameterSource(analysis.parameters.get(name))),
  );
  if (/\bt\.\w+\(/.test(render(object([...columns, ...types])))) module.use('t');
  if (parameters.size === 0) return module.call('prepare', ['{}', arrow('', typed)]);
  return module.call('prepare', [object(types), arrow(untypedParams(parameters, module), typed)]);
}

export function queriesModule(queries: readonly QueryFile[], models: readonly LoadedModel[], out: string): string {
  const names = new Map<string, string>();
  for (const { file } of queries) {
    const name = identifierFor(exportNameOf(file));
    if (names.has(name))
      fail('INVALID_FILE', `${names.get(name)} and ${file} would both be exported as ${name}. Rename one.`);
    names.set(name, file);
  }
  const body = writeStatements((module) => {
    const importModel = modelImporter(models, module, out);
    const values = queries.map((query) => writeQuery(query, module, importModel));
    return Array.from(names, ([name, file], at) => {
      const heading = `${comment(relative(dirname(out), file).replaceAll('\\', '/'))}\n`;
      if (!module.reserved.has(name) && !RESERVED_WORDS.has(name))
        return heading + render(sequence(`export const ${name} = `, values[at]!, ';'));
      return `${heading}${render(sequence(`const ${name}_ = `, values[at]!, ';'))}\nexport { ${name}_ as ${name} };`;
    });
  });
  return `${HEADING}\n${body}`;
}
