import type { Prefix, Query } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import type { Pattern } from '../ast/patterns.js';
import { printExpression } from './expressions.js';
import { printDirectives } from '../dialects/memgraph/clauses.js';
import type { CypherText, PrintOptions } from '../dialects/options.js';
import { printPattern } from './patterns.js';
import { printWith } from './passes.js';
import { failKeyword, keyword } from './printer.js';
import type { Printer } from './printer.js';
import { printClauses } from './queries.js';

function printStatement(query: Query, out: Printer): string {
  return printPrefixed(query.prefix, (out.memgraph ? printDirectives(query, out) : '') + printClauses(query, out), out);
}

/** Puts CYPHER and EXPLAIN or PROFILE before the text of a statement, which has decided its version by now. */
export function printPrefixed(prefix: Prefix | undefined, text: string, out: Printer): string {
  if (!prefix) return out.prefix() + text;
  const { plan, options = [] } = prefix;
  let settings = '';
  for (const [name, value] of options) {
    out.needsNeo4j('A CYPHER option');
    const setting = `${name}=${value}`;
    if (!/^[a-z]\w*=\w+$/i.test(setting)) failKeyword('CYPHER option', 'Its name and its value are single words.');
    settings += ' ' + setting;
  }
  return out.prefix(settings) + (plan ? keyword(plan, ['EXPLAIN', 'PROFILE'], 'plan') + out.newline : '') + text;
}

/** Prints a whole statement. It runs no checks of scope or order. */
export function print(query: Query, options?: PrintOptions, imports?: Printer['imports']): CypherText {
  const version = query.prefix?.version;
  const write: typeof printStatement = imports
    ? (node, out) => printStatement(node, Object.assign(out, { imports }))
    : printStatement;
  return printWith(query, write, options, version && keyword(version, [5, 25], 'Cypher version'));
}

function printPart(node: Expression | Pattern, out: Printer): string {
  return node.kind === 'Pattern' ? printPattern(node, out) : printExpression(node, out);
}

/** An expression or a pattern alone, for messages and `String()`. Parameters appear by name, never by value. */
export function printNode(node: Expression | Pattern): string {
  return printWith(node, printPart).text;
}
