// The TypeScript compiler, over our declarations and one file. It reads the code and never runs it.
import ts from 'typescript';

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
  paths: {
    cypherloom: ['/src/index.d.ts'],
    ...Object.fromEntries(
      ['plugins', 'schema', 'parse'].map((name) => [`cypherloom/${name}`, [`/src/${name}/index.d.ts`]]),
    ),
  },
};

const files = new Map([['/console.d.ts', 'declare const console: { log(...values: unknown[]): void };']]);
const loaded = fetch('types.json').then(async (response) => {
  for (const [path, text] of Object.entries<string>(await response.json())) files.set(path, text);
});
let version = 0;

const service = ts.createLanguageService({
  getCompilationSettings: () => OPTIONS,
  getScriptFileNames: () => [MAIN, '/console.d.ts'],
  getScriptVersion: (path) => (path === MAIN ? String(version) : ''),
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

const answers = {
  compile: (): string =>
    ts.transpile(withExport(files.get(MAIN)!), { target: OPTIONS.target, module: ts.ModuleKind.CommonJS }),

  problems: (): { from: number; to: number; message: string }[] =>
    [...service.getSyntacticDiagnostics(MAIN), ...service.getSemanticDiagnostics(MAIN)].map(
      ({ start = 0, length = 0, messageText }) => ({
        from: start,
        to: start + length,
        message: ts.flattenDiagnosticMessageText(messageText, '\n'),
      }),
    ),

  completions: (at: number): { label: string; type: string }[] =>
    (service.getCompletionsAtPosition(MAIN, at, {})?.entries ?? [])
      .filter(({ name }) => !name.startsWith('~'))
      .map(({ name, kind }) => ({ label: name, type: kind })),

  describe(at: number): string {
    const info = service.getQuickInfoAtPosition(MAIN, at);
    return [info?.displayParts, info?.documentation].map(ts.displayPartsToString).join('\n\n').trim();
  },
};

export type Answers = typeof answers;

addEventListener('message', async ({ data: { question, code, at }, ports: [port] }) => {
  await loaded;
  port!.postMessage({ started: true });
  if (files.get(MAIN) !== code) version++;
  files.set(MAIN, code);
  try {
    port!.postMessage({ answer: answers[question as keyof Answers](at) });
  } catch {
    port!.postMessage({});
  }
});
