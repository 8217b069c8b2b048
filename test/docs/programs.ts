import * as fs from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../package/install.js';

/** The examples of one page, or of the doc comments of one folder, as files to compile and run. */
export interface Program {
  readonly name: string;
  /** By path. `main.ts` is the one to run. */
  readonly files: Record<string, string>;
  readonly needsServer: boolean;
  readonly needsFalkorDB?: boolean;
  /** It holds tests, so vitest runs it. */
  readonly isSuite: boolean;
}

const NEEDS_SERVER = /from '(?:cypherloom\/(?:neo4j|migrate)|neo4j-driver)'/;
export const FENCE = /^```(\w+)(.*)\n([^]*?)^```$/gm;
const IMPORT = /^import [^]*?(?:from )?'[^']+';.*\n/gm;

/** Lets a block compare what it logged with the output that the page shows. */
const PRELUDE = `
import { strictEqual as __same } from 'node:assert';
import { format as __format } from 'node:util';
let __logged: string[] = [];
console.log = (...values: unknown[]) => void __logged.push(__format(...values));
`;

/** One statement for each imported name, so that blocks may repeat an import. */
function splitImports(code: string): string[] {
  const { statements } = ts.createSourceFile('imports.ts', code, ts.ScriptTarget.Latest, true);
  return statements.filter(ts.isImportDeclaration).flatMap((statement) => {
    const { importClause: clause, moduleSpecifier } = statement;
    if (!clause?.namedBindings || !ts.isNamedImports(clause.namedBindings) || clause.name) return statement.getText();
    const type = clause.isTypeOnly ? 'type ' : '';
    return clause.namedBindings.elements.map(
      (name) => `import { ${type}${name.getText()} } from ${moduleSpecifier.getText()};`,
    );
  });
}

/** A line such as `String(x); // text` claims its result. */
function withClaims(code: string): string {
  return code.replace(
    /^(String\(.*\)|\S.*\.text); \/\/ (.*)$/gm,
    (_, value, text) => `__same(${value}, ${JSON.stringify(text)});`,
  );
}

/**
 * The `ts` blocks of a page run in order, each in a scope inside the one before. A block marked `file=path` is written
 * to that path, and a block marked `text output` is what the block before it logs.
 */
function readPage(path: string, text: string): Program | undefined {
  const files: Record<string, string> = {};
  const imports = new Set<string>();
  let [body, depth] = ['', 0];
  for (const [, language, info, code] of text.matchAll(FENCE)) {
    const file = /file=(\S+)/.exec(info!)?.[1];
    if (file) files[file] = code!;
    else if (info!.trim() === 'output') body += `__same(__logged.join('\\n'), ${JSON.stringify(code!.trimEnd())});\n`;
    else if (language === 'ts') {
      for (const statement of splitImports(code!)) imports.add(statement);
      body += `{\n__logged = [];\n${withClaims(code!.replace(IMPORT, ''))}\n`;
      depth++;
    }
  }
  if (!depth && !Object.keys(files).length) return undefined;
  const head = [...imports].join('\n');
  const imported = Object.keys(files).filter((file) => head.includes(`'./${file.replace(/ts$/, 'js')}'`));
  files['main.ts'] = `${head}\n${PRELUDE}\n${body}${'}'.repeat(depth)}\n`;
  return {
    name: path,
    files,
    needsServer: [head, ...imported.map((file) => files[file]!)].some((code) => NEEDS_SERVER.test(code)),
    needsFalkorDB: head.includes('cypherloom/falkordb'),
    isSuite: head.includes("from 'vitest'"),
  };
}

/** Getting started has a test of its own. Each block of the README stands alone. */
export function pages(folder = root): Program[] {
  const manual = fs
    .readdirSync(join(folder, 'docs'))
    .filter((file) => file.endsWith('.md') && file !== 'getting-started.md');
  return ['README.md', ...manual.map((file) => `docs/${file}`)].flatMap((path) => {
    const text = fs.readFileSync(join(folder, path), 'utf8');
    if (path !== 'README.md') return readPage(path, text) ?? [];
    return text.split(/^(?=```ts)/m).flatMap((part, at) => readPage(`${path}, block ${at}`, part) ?? []);
  });
}

export const ENTRIES: Record<string, [string]> = JSON.parse(fs.readFileSync(join(root, 'tsconfig.json'), 'utf8'))
  .compilerOptions.paths;

export interface Export {
  readonly entry: string;
  readonly name: string;
  readonly isValue: boolean;
  readonly hasExample: boolean;
}

export function publicExports(): Export[] {
  const paths = Object.values(ENTRIES).map(([path]) => join(root, path));
  const program = ts.createProgram(paths, { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
  const checker = program.getTypeChecker();
  return Object.keys(ENTRIES).flatMap((entry, at) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(paths[at]!)!)!).map((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const typeOnly = exported.declarations!.some(ts.isTypeOnlyImportOrExportDeclaration);
      const hasExample = [
        ...symbol.declarations!,
        ...exported.declarations!.filter(ts.isNamespaceExport).map(({ parent }) => parent),
      ].some((declaration) => ts.getJSDocTags(declaration).some((tag) => tag.tagName.text === 'example'));
      return { entry, name: exported.name, isValue: !typeOnly && !!(symbol.flags & ts.SymbolFlags.Value), hasExample };
    }),
  );
}

const MODELS = fs
  .readFileSync(join(root, 'test/builder/models.ts'), 'utf8')
  .replace(IMPORT, '')
  .replaceAll('export ', '');

/** Each `@example` of the source runs alone, with every export and the three sample models in scope. */
export function docComments(): Program[] {
  const byName = new Map(
    publicExports()
      .reverse()
      .map((item) => [item.name, item]),
  );
  const head = [...byName.values()]
    .map(
      ({ entry, name, isValue }) =>
        `import ${isValue ? '' : 'type '}{ ${name === 'default' ? 'default as cypherloom' : name} } from '${entry}';`,
    )
    .join('\n');
  const examples = fs
    .readdirSync(join(root, 'src'), { recursive: true })
    .map(String)
    .filter((file) => file.endsWith('.ts'))
    .sort()
    .flatMap((file) => {
      const comments = fs.readFileSync(join(root, 'src', file), 'utf8').replace(/^ *\* ?/gm, '');
      return Array.from(comments.matchAll(FENCE), ([, language, , code]) =>
        language === 'ts' ? { file, code: code! } : [],
      ).flat();
    });
  const isSuite = (code: string) => /\b(?:expect|describe|it|test)[(.]/.test(code.replace(/\.test\(/g, ''));
  const needsServer = (code: string) => /\bdb\b(?!\.labels)|\bconnect\(/.test(code.replace(/'[^'\n]*'/g, ''));

  return [false, true].map((server) => {
    const tests = examples
      .filter(({ code }) => needsServer(code) === server)
      .map(({ file, code }, at) => {
        const title = JSON.stringify(`${file}, example ${at}`);
        // Two entries have a `connect`.
        const own = /^engines.falkordb/.test(file) ? "const { connect } = await import('cypherloom/falkordb');\n" : '';
        const text = own + withClaims(code.replace(IMPORT, '').replace(/^export (?:default )?/gm, ''));
        if (isSuite(code) && /\b(?:describe|it|test)\b(?![.'])/.test(code))
          return `describe(${title}, async () => {\n${text}\nit('loads', () => {});\n});`;
        return `it(${title}, async () => {\n${text}\n});`;
      });
    const imports = new Set(
      examples.flatMap(({ code }) => splitImports(code)).filter((line) => !/'(?:cypherloom[^']*|vitest)'/.test(line)),
    );
    const database = server ? WIPED_DATABASE : '';
    const main = `${head}\n${[...imports].join('\n')}\nimport { afterAll, beforeEach, describe, expect, it, test } from 'vitest';\n${PRELUDE}\n${MODELS}\n${database}\n${tests.join('\n')}\n`;
    return {
      name: `doc comments ${server ? 'with' : 'without'} a server`,
      files: { 'main.ts': main },
      needsServer: server,
      isSuite: true,
    };
  });
}

const WIPED_DATABASE = `
const db = connect();
beforeEach(async () => {
  await db.run(match(node('n')).detachDelete('n'));
  for (const command of await db.all(show('CONSTRAINTS').yield('name'))) await db.run(dropConstraint(String(command.name)));
});
afterAll(() => db.close());
`;
