// Expressions, patterns and clauses hold each other. They print their parts through here, so no import is circular.
import type { Query } from '../ast/clauses.js';
import type { Printer } from './printer.js';
import type * as E from '../ast/expressions.js';

/** `outer` is how tightly the expression must bind to go without brackets. */
export function printExpression(node: E.Expression, out: Printer, outer = 0): string {
  return out.grammar.expression(node, out, outer);
}

/** `word` and the expression, or nothing without one. */
export function printOptional(word: string, node: E.Expression | undefined, out: Printer): string {
  return node ? word + printExpression(node, out) : '';
}

export function printInlineWhere(condition: E.Expression | undefined, out: Printer): string {
  return printOptional(' WHERE ', condition, out);
}

/** A query inside another, with `newline` between its lines. */
export function printNested(query: Query, out: Printer, newline: string, needsAliases = true): string {
  const outerNewline = out.newline;
  const { scoped, aliased, cases, comprehensions } = out;
  out.newline = newline;
  out.scoped = true;
  out.aliased = needsAliases;
  out.cases = out.comprehensions = 0;
  const text = out.grammar.clauses(query, out);
  out.newline = outerNewline;
  out.scoped = scoped;
  out.aliased = aliased;
  out.cases = cases;
  out.comprehensions = comprehensions;
  return text;
}

function indented(newline: string): string {
  if (newline === '\n') return '\n  ';
  return newline === ' ' ? ' ' : newline + '  ';
}

/** Starts on a new line, two spaces in. */
export function printIndented(query: Query, out: Printer, needsAliases?: boolean): string {
  const newline = indented(out.newline);
  return newline + printNested(query, out, newline, needsAliases);
}

export function printBraced(query: Query, out: Printer, needsAliases?: boolean): string {
  // Not through `printIndented`: each frame is on the stack 500 times at the limit of nesting.
  const newline = indented(out.newline);
  return '{' + newline + printNested(query, out, newline, needsAliases) + out.newline + '}';
}
