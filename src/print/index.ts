import type { Prefix, Query } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import type { Pattern } from '../ast/patterns.js';
import { traitsOf } from '../ast/traits.js';
import type { Dialect } from './dialect.js';
import { printExpression } from './expressions.js';
import { printLabelExpression } from './labels.js';
import { printElement, printPattern } from './patterns.js';
import { failKeyword, keyword, Printer, type Grammar, type Layout } from './printer.js';
import { printClause, printClauses } from './queries.js';

/**
 * A printed query, ready for `session.run`, `tx.run` or `driver.executeQuery`. `R` is the type of an executor's rows.
 *
 * @example
 * ```ts
 * const { text, parameters }: CypherText = query().return({ one: 1 }).toCypher();
 * ```
 */
export interface CypherText<R = unknown> {
  text: string;
  parameters: Record<string, unknown>;
  /** Never set: it carries the row type. */
  readonly '~row'?: R;
}

const GRAMMAR: Grammar = {
  expression: printExpression,
  clauses: printClauses,
  node(node, out, outer) {
    const { kind } = node;
    if (kind === 'Query') return printClauses(node, out);
    if (kind === 'Pattern') return printPattern(node, out);
    if (kind === 'DynamicLabel') return printLabelExpression(node, out, outer);
    if (kind === 'NodePattern' || kind === 'RelationshipPattern' || kind === 'ParenthesizedPath')
      return printElement(node, out);
    return traitsOf(kind) ? printClause(node as never, out) : printExpression(node as Expression, out, outer);
  },
};

/** Prints a statement with `write`: once, unless a name or a label syntax turns out to collide. */
export function printStatement<T extends { readonly kind: string; readonly prefix?: Prefix | undefined }>(
  node: T,
  write: (node: T, out: Printer) => string,
  dialect: Dialect,
  layout?: Layout,
  imports?: Printer['imports'],
): CypherText {
  const { prefix } = node;
  const version = prefix?.version && keyword(prefix.version, [5, 25], 'Cypher version');
  for (let known; ;) {
    const out = new Printer(GRAMMAR, dialect, layout, version);
    out.known = known;
    out.imports = imports;
    const text = printPrefixed(prefix, write(node, out), out);
    if (!out.stale) return { text, parameters: out.parameters };
    known = out.known;
  }
}

/** Puts CYPHER and EXPLAIN or PROFILE before the text of a statement, which has decided its version by now. */
function printPrefixed(prefix: Prefix | undefined, text: string, out: Printer): string {
  if (!prefix) return out.prefix() + text;
  const { plan, options = [] } = prefix;
  let settings = '';
  for (const [name, value] of options) {
    out.needs('cypherOptions', 'A CYPHER option');
    const setting = `${name}=${value}`;
    if (!/^[a-z]\w*=\w+$/i.test(setting)) failKeyword('CYPHER option', 'Its name and its value are single words.');
    settings += ' ' + setting;
  }
  return out.prefix(settings) + (plan ? keyword(plan, ['EXPLAIN', 'PROFILE'], 'plan') + out.newline : '') + text;
}

/** Prints a whole query. It runs no checks of scope or order. */
export function printQuery(
  query: Query,
  dialect: Dialect,
  layout?: Layout,
  imports?: Printer['imports'],
  given = {},
): CypherText {
  return printStatement(
    dialect.rewrite ? dialect.rewrite(query, given) : query,
    printClauses,
    dialect,
    layout,
    imports,
  );
}

/** An expression or a pattern alone, for messages and `String()`. Parameters appear by name, never by value. */
export function printPart(node: Expression | Pattern, dialect: Dialect): string {
  let text = '';
  printStatement(node, (part, out) => (text = out.print(part)), dialect);
  return text;
}
