// Cypher to builder code.
import { CypherloomError } from 'cypherloom';
import { checkCypher, parseScript, toSource } from 'cypherloom/parse';

const IMPORT = /^import \{([^}]*)\} from '([^']+)';\n/gm;

/** One module with an export for each statement. */
function joined(sources: readonly string[]): string {
  const imports = new Map<string, Set<string>>();
  for (const [, names = '', module = ''] of sources.join('').matchAll(IMPORT)) {
    imports.set(module, new Set([...(imports.get(module) ?? []), ...(names.match(/\w+/g) ?? [])]));
  }
  const head = Array.from(
    imports,
    ([module, names]) => `import { ${[...names].sort().join(', ')} } from '${module}';\n`,
  );
  const bodies = sources.map((source, at) =>
    source.replace(IMPORT, '').replace(/^export default/m, `export const statement${at + 1} =`),
  );
  return head.join('') + bodies.join('');
}

/** The checks of a built query know its clause, and only the text knows the line. */
function withLine(error: unknown, text: string): unknown {
  const finding = checkCypher(text, []).find(({ rule }) => rule === 'scope');
  if (!finding || !(error instanceof CypherloomError)) return error;
  return new CypherloomError(error.code, `Line ${finding.line}, column ${finding.column}: ${error.message}`);
}

export function convert(text: string): { source: string; trees: unknown[] } {
  const statements = parseScript(text, {}, { legacy: true, liftLiterals: true });
  try {
    for (const statement of statements) statement.toCypher();
  } catch (error) {
    throw withLine(error, text);
  }
  const sources = statements.map((statement) => toSource(statement));
  return { source: sources.length === 1 ? sources[0]! : joined(sources), trees: statements.map(({ ast }) => ast) };
}
