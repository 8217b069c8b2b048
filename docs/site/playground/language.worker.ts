// The TypeScript compiler, over our declarations and one file. It reads the code and never runs it.
import ts from 'typescript';
import { MODULES } from './modules.js';

const MAIN = '/main.ts';
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
  types: [],
  paths: Object.fromEntries(Object.entries(MODULES).map(([name, folder]) => [name, [`/src/${folder}index.d.ts`]])),
};

/** The visitor's code with a default export, and the type of that export's rows. */
const EXPORTING = '/exporting.ts';
const ROW = '/row.ts';

const files = new Map([
  ['/console.d.ts', 'declare const console: { log(...values: unknown[]): void };'],
  [
    ROW,
    `${Object.keys(MODULES)
      .map((name) => `import '${name}';`)
      .join('')}
    import type { RowOf } from 'cypherloom';
    import query from './exporting';
    declare const row: typeof query extends (...values: never[]) => infer Call ? RowOf<Call> : RowOf<typeof query>;`,
  ],
]);
const loaded = fetch('types.json')
  .then(async (response) => {
    for (const [path, text] of Object.entries<string>(await response.json())) files.set(path, text);
    return true;
  })
  .catch(() => false);
let version = 0;

const service = ts.createLanguageService({
  getCompilationSettings: () => OPTIONS,
  getScriptFileNames: () => [MAIN, EXPORTING, ROW, '/console.d.ts'],
  getScriptVersion: (path) => (path === MAIN || path === EXPORTING ? String(version) : ''),
  getScriptSnapshot: (path) => (files.has(path) ? ts.ScriptSnapshot.fromString(files.get(path)!) : undefined),
  getCurrentDirectory: () => '/',
  getDefaultLibFileName: () => '/lib.es2023.d.ts',
  fileExists: (path) => files.has(path),
  readFile: (path) => files.get(path),
});

/** The code, with its last expression or variable as the default export if it has none. */
function withExport(code: string): string {
  const { statements } = ts.createSourceFile(MAIN, code, ts.ScriptTarget.ES2022, true);
  const last = statements.findLast((each) => !each.getText().startsWith('console.'));
  if (!last || statements.some(ts.isExportAssignment)) return code;
  if (ts.isExpressionStatement(last))
    return `${code.slice(0, last.getStart())}export default ${code.slice(last.getStart())}`;
  const name = ts.isVariableStatement(last) && last.declarationList.declarations.at(-1)?.name;
  return name && ts.isIdentifier(name) ? `${code}\nexport default ${name.text};` : code;
}

export interface Completion {
  readonly label: string;
  readonly type: string;
  /** The module to import it from, if it is not in scope yet. */
  readonly detail?: string;
}

function importable(): Completion[] {
  const program = service.getProgram()!;
  const checker = program.getTypeChecker();
  return Object.entries(MODULES).flatMap(([detail, folder]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(`/src/${folder}index.d.ts`)!)!;
    return checker.getExportsOfModule(module).map(({ name }) => ({ label: name, type: 'import', detail }));
  });
}

const answers = {
  compile: (): string =>
    ts.transpile(files.get(EXPORTING)!, { target: OPTIONS.target, module: ts.ModuleKind.CommonJS }),

  problems: (): { from: number; to: number; message: string }[] =>
    [...service.getSyntacticDiagnostics(MAIN), ...service.getSemanticDiagnostics(MAIN)].map(
      ({ start = 0, length = 0, messageText }) => ({
        from: start,
        to: start + length,
        message: ts.flattenDiagnosticMessageText(messageText, '\n'),
      }),
    ),

  completions(at: number): Completion[] {
    const { entries = [] } = service.getCompletionsAtPosition(MAIN, at, {}) ?? {};
    const known = entries
      .filter(({ name }) => !name.startsWith('~'))
      .map(({ name, kind }) => ({ label: name, type: kind }));
    const isNew = ({ label }: Completion): boolean => !known.some((each) => each.label === label);
    const takesAnyName = known.some(({ label }) => label === 'globalThis');
    return takesAnyName ? [...known, ...importable().filter(isNew)] : known;
  },

  row(): string {
    const program = service.getProgram()!;
    const checker = program.getTypeChecker();
    const statement = program.getSourceFile(ROW)!.statements.find(ts.isVariableStatement)!;
    const type = checker.getTypeAtLocation(statement.declarationList.declarations[0]!);
    const isKnown = !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never));
    return isKnown
      ? checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias)
      : '';
  },

  describe(at: number): string {
    const info = service.getQuickInfoAtPosition(MAIN, at);
    return [info?.displayParts, info?.documentation].map(ts.displayPartsToString).join('\n\n').trim();
  },
};

export type Answers = typeof answers;

addEventListener('message', async ({ data: { question, code, at }, ports: [port] }) => {
  if (!(await loaded)) return port!.postMessage({ isMissing: true });
  port!.postMessage({ started: true });
  if (files.get(MAIN) !== code) version++;
  files.set(MAIN, code).set(EXPORTING, withExport(code));
  try {
    port!.postMessage({ answer: answers[question as keyof Answers](at) });
  } catch {
    port!.postMessage({});
  }
});
