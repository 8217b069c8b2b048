// The library's declarations, made from `src/`, for the playground, the examples and the API reference.
import { basename, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { ROOT } from './paths.js';

const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);

/** The path of each entry's declarations, by the entry's name. */
export const ENTRIES = Object.fromEntries(
  Object.entries(config.compilerOptions.paths).map(([name, [path]]) => [name, path.slice(1).replace(/ts$/, 'd.ts')]),
);

/** Those of the library, and those of JavaScript, by path. */
export function declarations() {
  const entries = Object.values(config.compilerOptions.paths).map(([path]) => join(ROOT, path));
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, noCheck: true, types: [] };
  const program = ts.createProgram(entries, { ...options, ...emitting, stripInternal: true });
  const files = {};
  const { emitSkipped } = program.emit(undefined, (path, text) => {
    files[`/${relative(ROOT, path).replaceAll(sep, '/')}`] = text;
  });
  if (emitSkipped) throw new Error('The declarations could not be written. Run: npm run typecheck');
  for (const file of program.getSourceFiles())
    if (program.isSourceFileDefaultLibrary(file)) files[`/${basename(file.fileName)}`] = file.text;
  return files;
}

/** A program that sees only these files. */
export function programOf(files, roots) {
  const settings = {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
    types: [],
    paths: Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, [path]])),
  };
  return ts.createProgram(roots, settings, {
    ...ts.createCompilerHost(settings),
    getSourceFile: (path, version) =>
      path in files ? ts.createSourceFile(path, files[path], version, true) : undefined,
    getCurrentDirectory: () => '/',
    getDefaultLibLocation: () => '/',
    fileExists: (path) => path in files,
    directoryExists: () => true,
    readFile: (path) => files[path],
  });
}
