import type { DynamicLabel, Label, LabelExpression } from '../ast/patterns.js';
import { printExpression } from './nested.js';
import { failKind, printAll, type Printer } from './printer.js';

const COLONS = 1;
const SYMBOLS = 2;

/** A clause may not have both `:A:B` and any of `| & ! %`, subqueries included. */
function noteSyntax(syntax: number, out: Printer): void {
  out.labelSyntaxes |= syntax;
  if (out.labelSyntaxes === (COLONS | SYMBOLS) && out.labelScope && !out.has('mixedLabelSyntax', false))
    out.learn(out.labelScope);
}

function isName(node: LabelExpression): boolean {
  return node.kind === 'Label';
}

/** With the leading colon. */
export function printLabels(node: LabelExpression, out: Printer, relationship?: boolean): string {
  if (node.kind === 'Label') return out.spell(node.name).label;
  if (node.kind === 'LabelAnd' && !relationship && !out.known?.has(out.labelScope!)) {
    if (node.operands.every((operand) => isName(operand) || (operand.kind === 'DynamicLabel' && !operand.any))) {
      noteSyntax(COLONS, out);
      return printAll(node.operands as readonly Label[], printLabel, out, '');
    }
  }
  const alternatives = node.kind === 'LabelOr' && node.operands.every(isName);
  if (!alternatives && node.kind !== 'DynamicLabel') out.needs('labelExpressions', 'A label expression with !, & or %');
  // Alternative types, `:A|B`, belong to both syntaxes.
  if (node.kind !== 'DynamicLabel' && !(alternatives && relationship)) noteSyntax(SYMBOLS, out);
  return ':' + printLabelExpression(node, out, 0);
}

/** One of a list joined by colons, which is all that SET and REMOVE take. */
export function printLabel(node: Label | DynamicLabel, out: Printer): string {
  return ':' + printLabelExpression(node, out, 3);
}

/** `outer` is how tightly the surroundings bind: 1 for `|`, 2 for `&`, 3 for `!`. */
export function printLabelExpression(node: LabelExpression, out: Printer, outer: number): string {
  switch (node.kind) {
    case 'Label':
      return out.name(node.name);
    case 'AnyLabel':
      return '%';
    case 'DynamicLabel': {
      const own = out.overrides ? out.override(node) : node;
      return typeof own === 'string' ? own : `$${own.any ? 'any' : ''}(${printExpression(own.expression, out)})`;
    }
    case 'LabelNot':
    case 'LabelAnd':
    case 'LabelOr': {
      out.enter();
      const level = node.kind === 'LabelNot' ? 3 : node.kind === 'LabelAnd' ? 2 : 1;
      const operand = (item: LabelExpression): string => printLabelExpression(item, out, level);
      const text =
        node.kind === 'LabelNot' ? '!' + operand(node.operand) : printAll(node.operands, operand, out, '|&'[level - 1]);
      out.depth--;
      return level < outer ? `(${text})` : text;
    }
    default:
      return failKind(node);
  }
}
