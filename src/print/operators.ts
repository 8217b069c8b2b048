import { chainOf } from '../ast/chain.js';
import type { Binary, Expression, HasLabels, IsNormalized, IsNull, IsTyped, Unary } from '../ast/expressions.js';
import {
  ATOM_PRECEDENCE,
  bracket,
  COMPARISON_PRECEDENCE,
  isTypeName,
  NORMAL_FORMS,
  NOT_PRECEDENCE,
  NUMBER_PRECEDENCE,
  PRECEDENCE,
  PREDICATE_PRECEDENCE,
  SIGN_PRECEDENCE,
  type BinaryOperator,
} from '../ast/operators.js';
import { walkTree } from '../ast/walk.js';
import { printLabels } from './labels.js';
import { printExpression } from './nested.js';
import { failKeyword, keyword, type Printer } from './printer.js';

// Each operator with its spaces and its precedence. A Map, since a key such as `constructor` must not be found.
const OPERATORS = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries(PRECEDENCE).map(([operator, level]) => [operator, { text: ` ${operator} `, level }]),
);

function operatorOf(operator: BinaryOperator): { text: string; level: number } {
  return OPERATORS.get(operator) ?? failKeyword('operator');
}

export function printBinary(node: Binary, out: Printer, outer: number): string {
  const { left, right } = node;
  const { text: operator, level } = operatorOf(node.operator);
  const inner = level + 1;
  let text: string;
  if (!(continues(left, level) || continues(right, level))) {
    text = printExpression(left, out, inner) + operator + printExpression(right, out, inner);
  } else {
    const { operands, operators } = chainOf(node);
    text = printExpression(operands[0]!, out, inner);
    for (let i = 0; i < operators.length; i++) {
      text += operatorOf(operators[i]!).text + printExpression(operands[i + 1]!, out, inner);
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
  const text = printExpression(node.operand, out, PREDICATE_PRECEDENCE + 1) + (node.negated ? ' IS NOT ' : ' IS ');
  if (node.kind === 'IsNull') return bracket(text + 'NULL', PREDICATE_PRECEDENCE, outer);
  if (node.kind === 'IsNormalized') {
    out.needs('normalization', 'IS NORMALIZED');
    const form = node.form ? keyword(node.form, NORMAL_FORMS, 'normal form') + ' ' : '';
    return bracket(`${text}${form}NORMALIZED`, PREDICATE_PRECEDENCE, outer);
  }
  const { type } = node;
  out.needs('typePredicates', 'A type predicate');
  if (typeof type !== 'string' || !isTypeName(type)) failKeyword('type', 'Write it as in LIST<INTEGER NOT NULL>.');
  if (/VECTOR|UUID|\d/.test(type)) out.needs25(`The type ${type}`);
  const typed = `${text}${node.operand.kind === 'CaseSubject' ? 'TYPED' : '::'} ${type}`;
  return bracket(typed, out.comprehensions && type.includes('|') ? -1 : PREDICATE_PRECEDENCE, outer);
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
  return bracket(text, out.comprehensions && labels.kind === 'LabelOr' ? -1 : PREDICATE_PRECEDENCE, outer);
}
