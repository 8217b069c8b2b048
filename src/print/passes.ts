import { printExpression } from './expressions.js';
import type { CypherText, Dialect, PrintOptions } from '../dialects/options.js';
import { failKeyword, keyword, Printer } from './printer.js';
import type { Grammar } from './printer.js';
import { printClauses } from './queries.js';

const GRAMMAR: Grammar = { expression: printExpression, clauses: printClauses };
const DIALECTS: readonly Dialect[] = ['neo4j', 'cypher5', 'cypher25', 'memgraph'];
const OPTIONS = ['dialect', 'inline', 'integers', 'singleLine', 'check'];

function checkOptions(options: PrintOptions): void {
  if (typeof options !== 'object' || !options) failKeyword('options', 'Pass an object, such as { dialect }.');
  for (const key of Object.keys(options)) keyword(key, OPTIONS, `option \`${key}\``);
  keyword(options.dialect ?? 'neo4j', DIALECTS, `dialect \`${String(options.dialect)}\``);
  keyword(options.integers ?? 'bigint', ['bigint', 'number'], 'value of integers');
  for (const flag of ['inline', 'singleLine', 'check'] as const) {
    keyword(options[flag] ?? true, [true, false], `value of ${flag}`);
  }
}

/** Prints a statement with `write`: once, unless a name or a label syntax turns out to collide. */
export function printWith<T>(
  node: T,
  write: (node: T, out: Printer) => string,
  options?: PrintOptions,
  version?: 5 | 25,
): CypherText {
  if (options !== undefined) checkOptions(options);
  for (let known; ;) {
    const out = new Printer(GRAMMAR, options, version);
    out.known = known;
    const text = write(node, out);
    if (!out.stale) return { text, parameters: out.parameters };
    known = out.known;
  }
}
