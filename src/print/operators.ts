import { chainOf } from '../ast/chain.js';
import type { Binary, Expression, HasLabels, IsNormalized, IsNull, IsTyped, Unary } from '../ast/expressions.js';
import { COMPARISON_PRECEDENCE, isTypeName, NORMAL_FORMS, NOT_PRECEDENCE } from '../ast/operators.js';
import { PRECEDENCE, PREDICATE_PRECEDENCE, SIGN_PRECEDENCE } from '../ast/operators.js';
import type { BinaryOperator } from '../ast/operators.js';
import { walkTree } from '../ast/walk.js';
import { printExpression } from './nested.js';
import { printLabels } from './labels.js';
import { failKeyword, keyword } from './printer.js';
import type { Printer } from './printer.js';

/** What follows a sign. An unsigned number binds this tightly, and no more: `1.x` is not a property. */
export const NUMBER_PRECEDENCE = SIGN_PRECEDENCE + 1;
/** What a property, an index or a label applies to. */
export const ATOM_PRECEDENCE = SIGN_PRECEDENCE + 2;

/** Brackets text that binds at `level` where `outer` is needed. */
export function bracket(text: string, level: number, outer: number): string {
  return level < outer ? '(' + text + ')' : text;
}

// Each operator with its spaces and its precedence. A Map, since a key such as `constructor` must not be found.
const OPERATORS = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries(PRECEDENCE).map(([operator, level]) => [operator, { text: ` ${operator} `, level }]),
);

function operatorOf(operator: BinaryOperator, out?: Printer): { text: string; level: number } {
  // Memgraph joins strings and lists only with `+`.
  return OPERATORS.get(operator === '||' && out?.memgraph ? '+' : operator) ?? failKeyword('operator');
}

/** How tightly an operand of a predicate must bind. Memgraph before 3.10 applies predicates before arithmetic. */
function predicateOperand(out: Printer): number {
  return out.memgraph ? NUMBER_PRECEDENCE : PREDICATE_PRECEDENCE + 1;
}

export function printBinary(node: Binary, out: Printer, outer: number): string {
  const { left, right } = node;
  const { text: operator, level } = operatorOf(node.operator, out);
  // Memgraph's grouping of `^` is not documented, so its operands are always bracketed.
  const tight = out.memgraph && (level === PREDICATE_PRECEDENCE || node.operator === '^');
  const inner = tight ? NUMBER_PRECEDENCE : level + 1;
  let text: string;
  if (tight || !(continues(left, level) || continues(right, level))) {
    text = printExpression(left, out, inner) + operator + printExpression(right, out, inner);
  } else {
    const { operands, operators } = chainOf(node);
    text = printExpression(operands[0]!, out, inner);
    for (let i = 0; i < operators.length; i++) {
      text += operatorOf(operators[i]!, out).text + printExpression(operands[i + 1]!, out, inner);
    }
  }
  if (left.kind === 'CaseSubject' && (node.operator === 'IN' || node.operator === 'CONTAINS')) {
    out.needs25(`${node.operator} after WHEN`);
  }
  return bracket(text, level, outer);
}

function continues(operand: Expression, level: number): boolean {
  return operand.kind === 'Binary' && level !== COMPARISON_PRECEDENCE && operatorOf(operand.operator).level === level;
}

export function printUnary({ operator, operand }: Unary, out: Printer, outer: number): string {
  if (operator === 'NOT') return bracket('NOT ' + printExpression(operand, out, NOT_PRECEDENCE), NOT_PRECEDENCE, outer);
  const sign = keyword(operator, ['-', '+'], 'operator');
  return bracket(sign + printExpression(operand, out, NUMBER_PRECEDENCE), SIGN_PRECEDENCE, outer);
}

export function printPredicate(node: IsNull | IsTyped | IsNormalized, out: Printer, outer: number): string {
  const text = printExpression(node.operand, out, predicateOperand(out)) + (node.negated ? ' IS NOT ' : ' IS ');
  if (node.kind === 'IsNull') return bracket(text + 'NULL', PREDICATE_PRECEDENCE, outer);
  if (node.kind === 'IsNormalized') {
    out.needsNeo4j('IS NORMALIZED');
    const form = node.form ? keyword(node.form, NORMAL_FORMS, 'normal form') + ' ' : '';
    return bracket(`${text}${form}NORMALIZED`, PREDICATE_PRECEDENCE, outer);
  }
  const { type } = node;
  out.needsNeo4j('A type predicate');
  if (typeof type !== 'string' || !isTypeName(type)) failKeyword('type', 'Write it as in LIST<INTEGER NOT NULL>.');
  if (/VECTOR|UUID|\d/.test(type)) out.needs25(`The type ${type}`);
  const typed = `${text}${node.operand.kind === 'CaseSubject' ? 'TYPED' : '::'} ${type}`;
  return bracket(typed, out.bars && type.includes('|') ? -1 : PREDICATE_PRECEDENCE, outer);
}

/** Cypher 5 applies labels as tightly as a property and Cypher 25 as loosely as IS NULL. This text suits both. */
export function printHasLabels({ operand, labels }: HasLabels, out: Printer, outer: number): string {
  if (operand.kind === 'CaseSubject') out.needs25('A label predicate after WHEN');
  if (labels.kind !== 'Label') {
    walkTree(labels, (label) => {
      if (label.kind === 'DynamicLabel') out.needs25('A dynamic label in a predicate');
    });
  }
  const text = printExpression(operand, out, ATOM_PRECEDENCE) + printLabels(labels, out);
  return bracket(text, out.bars && labels.kind === 'LabelOr' ? -1 : PREDICATE_PRECEDENCE, outer);
}
