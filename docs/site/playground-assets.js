// What the playground loads as it starts: the compiler, our declarations, and the library for the sandbox.
import * as fs from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { PUBLIC, ROOT, SITE } from './paths.js';

/** The declarations of the entries that run in a browser, and those of JavaScript, by path. */
function declarations() {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const entries = ['', 'plugins', 'schema', 'parse'].map((folder) => join(ROOT, 'src', folder, 'index.ts'));
  const program = ts.createProgram(entries, {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    types: [],
  });
  const files = {};
  const { emitSkipped } = program.emit(undefined, (path, text) => {
    files[`/${relative(ROOT, path).replaceAll(sep, '/')}`] = text;
  });
  if (emitSkipped) throw new Error('The declarations could not be written. Run: npm run typecheck');
  for (const file of program.getSourceFiles())
    if (program.isSourceFileDefaultLibrary(file)) files[`/${basename(file.fileName)}`] = file.text;
  return files;
}

export async function writePlayground() {
  const outdir = join(PUBLIC, 'playground-assets');
  await build({
    entryPoints: ['language', 'runner'].map((name) => join(SITE, 'playground', `${name}.worker.ts`)),
    outdir,
    bundle: true,
    minify: true,
    target: 'es2022',
    // The compiler asks for these only under Node.
    external: ['fs', 'path', 'os', 'crypto', 'inspector', 'perf_hooks', 'source-map-support'],
  });
  fs.writeFileSync(join(outdir, 'types.json'), JSON.stringify(declarations()));
}
