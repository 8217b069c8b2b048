// The package's types. `tsc` writes a declaration for each file, and Rollup joins them. tsup's own step compiles the source
// once for each entry and format, which takes nine times as long.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';

type Entries = Readonly<Record<string, string>>;

function compile(paths: string[], outDir: string): ts.Program {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(paths, {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    // `npm run typecheck` does that.
    noCheck: true,
    rootDir: '.',
    outDir,
  });
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return program;
}

/** Writes one file for ESM, and its twin for CommonJS. */
function write(name: string, code: string): void {
  const commonJs = code.replace(/^((?:import|export) (?:.* from )?'\.\/[^']+)\.js';$/gm, "$1.cjs';");
  writeFileSync(join('dist', name), code);
  writeFileSync(join('dist', name.replace(/\.ts$/, '.cts')), commonJs);
}

/** Joined, a type that no entry exports is private, so a library's own declarations spell it out and need no path to it. */
async function bundle(entries: Entries, from: string): Promise<void> {
  const paths = Object.entries(entries).map(([name, path]) => [name, join(from, path.replace(/\.ts$/, '.d.ts'))]);
  const joined = await rollup({
    input: Object.fromEntries(paths),
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    // Its version is pinned: 6.5 makes one entry's types import from another entry.
    plugins: [dts()],
  });
  const { output } = await joined.generate({
    entryFileNames: '[name].d.ts',
    chunkFileNames: ({ name }) => `${name.replace(/\.d$/, '')}-[hash].d.ts`,
    hoistTransitiveImports: false,
  });
  for (const file of output) {
    // A project may lack a package that a file names only to extend its types.
    if (file.type === 'chunk') write(file.fileName, file.code.replace(/^import '[^.][^']*';\n/gm, ''));
  }
}

/** The light entry has the main entry's own types, so their queries mix. */
function writeCore(program: ts.Program, path: string): void {
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(path);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`${path} is not a module.`);
  const names = checker.getExportsOfModule(module).map(({ name }) => name);
  write('core.d.ts', `export { ${names.join(', ')} } from './index.js';\n`);
}

/** Writes `dist/NAME.d.ts` and `dist/NAME.d.cts` for each entry, and for `core`, whose source is given apart. */
export async function writeDeclarations(entries: Entries, core: string): Promise<void> {
  const scratch = mkdtempSync(join(process.cwd(), 'dist', 'declarations-'));
  try {
    const program = compile([...Object.values(entries), core], scratch);
    await bundle(entries, scratch);
    writeCore(program, core);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
