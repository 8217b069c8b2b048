// The parts that stand inside a node's or a relationship's brackets.
import type { NodePattern, RelationshipPattern } from '../ast/patterns.js';
import { fail } from '../errors.js';
import { printExpression } from './nested.js';
import type { Printer } from './printer.js';

export function printFilters(
  { properties, where }: NodePattern | RelationshipPattern,
  text: string,
  out: Printer,
): string {
  if (properties) text += (text && ' ') + printExpression(properties, out);
  if (!where) return text;
  out.needs('inlineWhere', 'WHERE at this place in a pattern');
  const condition = printExpression(where, out);
  if (text) return `${text} WHERE ${condition}`;
  // `(WHERE $p)` can be read as a variable named WHERE, with its properties.
  return where.kind === 'Parameter' && condition[0] === '$' ? `WHERE (${condition})` : `WHERE ${condition}`;
}

export function printBound(bound: number | undefined): string {
  if (bound === undefined) return '';
  if (Number.isSafeInteger(bound) && bound >= 0) return `${bound}`;
  fail('INVALID_PATTERN', 'A bound of a path must be a whole number from 0.');
}
