// The manual's examples as modules of their own, for the playground.
import ts from 'typescript';
import { programOf } from './declarations.js';

const BLOCK = /^```ts\n([^]*?)^```\n(?:\n```text output\n[^]*?^```\n)?/gm;
const IMPORT = /^import (type )?\{([^}]*)\} from '([^']+)';.*\n/gm;
const IN_A_BROWSER = /^cypherloom(?:\/(?:parse|plugins|schema))?$/;
const PRINTS = /\.toCypher\(|\bconsole\.log\(|\bString\(/;

/** The names that code uses, other than as a property. */
function namesIn(code) {
  const names = new Set();
  const visit = (node) => {
    const isProperty = node.parent && ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    if (ts.isIdentifier(node) && !isProperty) names.add(node.text);
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true));
  return names;
}

/** A block's code, with those of its page's imports that it needs. Nothing if one of them does not run in a browser. */
export function withImports(block, page) {
  const body = block.replace(IMPORT, '').trimStart();
  const used = namesIn(body);
  const modules = new Map();
  for (const [, type = '', names, module] of page.matchAll(IMPORT)) {
    for (const name of names.split(',').map((each) => each.trim())) {
      if (used.delete(name.replace('type ', ''))) modules.set(module, [...(modules.get(module) ?? []), type + name]);
    }
  }
  if (![...modules.keys()].every((module) => IN_A_BROWSER.test(module))) return undefined;
  const head = Array.from(modules, ([module, names]) => `import { ${names.join(', ')} } from '${module}';\n`);
  return `${head.join('')}\n${body}`;
}

/** Gives each page a link to the playground under every example that prints something and compiles alone. */
export function withPlaygroundLinks(pages, declarations, base) {
  const files = { ...declarations, '/console.d.ts': 'declare const console: { log(...values: unknown[]): void };' };
  const pathOf = (page, offset) => `/examples/${page}.${offset}.ts`;
  for (const [page, text] of pages) {
    for (const { 1: block, index } of text.matchAll(BLOCK)) {
      const code = PRINTS.test(block) && !/\bawait\b/.test(block) && withImports(block, text);
      if (code) files[pathOf(page, index)] = code;
    }
  }
  const program = programOf(
    files,
    Object.keys(files).filter((path) => /^\/(?:examples|console)/.test(path)),
  );
  const linked = (page) => (whole, _, offset) => {
    const file = program.getSourceFile(pathOf(page, offset));
    if (!file || program.getSemanticDiagnostics(file).length > 0) return whole;
    const fragment = Buffer.from(JSON.stringify({ code: file.text })).toString('base64url');
    return `${whole}\n<p class="try"><a href="${base}playground.html#${fragment}">Open in the playground</a></p>\n`;
  };
  return new Map(Array.from(pages, ([page, text]) => [page, text.replace(BLOCK, linked(page))]));
}
