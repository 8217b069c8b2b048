// The road that a user's query takes: text, parse, toSource, that source compiled and run, and text again.
import { fileURLToPath } from 'node:url';
import * as cypherloom from 'cypherloom';
import type { CypherText } from 'cypherloom';
import * as schema from 'cypherloom/schema';
import { transformSync } from 'esbuild';
import ts from 'typescript';

const root = fileURLToPath(new URL('../../', import.meta.url)).replaceAll('\\', '/');
const modules: Record<string, unknown> = { cypherloom, 'cypherloom/schema': schema };

type Exported = { toCypher(): CypherText } | ((values: object) => CypherText);

/** A value from the driver, where every `number` is a FLOAT, as cypherloom has to be given it. */
export function withFloats(value: unknown): unknown {
  if (typeof value === 'number') return cypherloom.float(value);
  if (Array.isArray(value)) return value.map(withFloats);
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withFloats(item)]));
}

/** Runs a generated module. */
export function exportsOf<T = Record<string, (values: object) => unknown>>(source: string): T {
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs' });
  const module = { exports: {} as T };
  new Function('require', 'module', code)((name: string) => modules[name], module);
  return module.exports;
}

/** Runs a generated module, and gives its default export. */
export function evaluate<T = Exported>(source: string): T {
  return exportsOf<{ default: T }>(source).default;
}

/** What a generated module prints. `values` are for one that exports a prepared query. */
export function printedBy(source: string, values: object = {}): CypherText {
  const exported = evaluate(source);
  return typeof exported === 'function' ? exported(values) : exported.toCypher();
}

/** The compiler's complaints under `strict`, for each module that has any. An unused import or variable is one. */
export function compileErrors(sources: Iterable<string>): Map<string, string> {
  const files = new Map(Array.from(new Set(sources), (source, at) => [`${root}generated-${at}.ts`, source]));
  const options: ts.CompilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ['lib.es2023.d.ts'],
    types: [],
    paths: { cypherloom: [`${root}src/index.ts`], 'cypherloom/schema': [`${root}src/schema/index.ts`] },
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => files.get(path) ?? readFile(path);
  const program = ts.createProgram([...files.keys()], options, host);
  const errors = new Map<string, string>();
  for (const [path, source] of files) {
    const file = program.getSourceFile(path)!;
    const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    if (found.length > 0) errors.set(source, ts.formatDiagnostics(found, host));
  }
  return errors;
}

/** Whether the source takes a way round the fluent calls: raw text, the parser, a tree, or a cast. */
export function cheats(source: string): boolean {
  const code = source.replace(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g, "''");
  return /`|\b(?:parse|transform)\(|\.raw\(| as (?:any|never|unknown)\b|@ts-/.test(code);
}
