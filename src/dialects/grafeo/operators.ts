import { binary, caseOf, invoke, isNull, literal, not } from '../../ast/constructors.js';
import type { Binary, Expression, ListPredicate } from '../../ast/expressions.js';
import { PRECEDENCE, PREDICATE_PRECEDENCE } from '../../ast/operators.js';
import { aggregates, holds, transformTree, walkTree } from '../../ast/walk.js';
import { constantOf } from '../lowering/expressions.js';
import { floatText, textOf } from '../lowering/functions.js';
import { knownType, mayBe } from '../lowering/known-types.js';
import { local } from '../lowering/templates.js';
import { basics } from './basics.js';
import { unsupported } from './missing-features.js';
import { isKind } from '../../ast/guards.js';

const listOf = (item: Expression): Expression => ({ kind: 'List', items: [item] });

/**
 * Grafeo gives null for `list + item`, `item + list` and `number + string`, and joins a FLOAT to a string without its point.
 * Only the stored value tells a property's type.
 */
function addition({ left, right }: Binary): Expression {
  const [a, b] = [local(), local()];
  const { when, isString, isFloat, isNumber } = basics;
  const sums = [binary(a, '+', b), binary(a, '+', listOf(b)), binary(listOf(a), '+', b)];
  if (mayBe(left, 'string') && mayBe(right, 'float'))
    sums.unshift(when(binary(isString(a), 'AND', isFloat(b)), binary(a, '+', floatText(b, basics))));
  if (mayBe(left, 'count', 'integer', 'float') && mayBe(right, 'string'))
    sums.unshift(when(binary(isNumber(a), 'AND', isString(b)), binary(textOf(a, basics), '+', b)));
  const step = caseOf([[binary(isNull(a), 'OR', isNull(b)), literal(null)]], invoke('coalesce', ...sums));
  return { kind: 'Reduce', accumulator: a, initial: left, variable: b, list: listOf(right), step };
}

/** Each rewritten `+` is a level of nesting, so a long chain, which is of numbers or text, stays as it is. */
const LONGEST = 200;

function isLong(expression: Expression): boolean {
  let size = 0;
  walkTree(expression, () => ++size < LONGEST);
  return size >= LONGEST;
}

/** Whether it gives the same value if it is written twice, and is short enough for that. */
function isRepeatable(expression: Expression): boolean {
  return (
    !isLong(expression) &&
    !aggregates(expression) &&
    !holds(expression, (node) => node.kind === 'FunctionCall' && /^rand/i.test(node.name))
  );
}

/** For a place where no aggregate stands. */
export function withListAddition(expression: Expression): Expression {
  if (isLong(expression) || holds(expression, (node) => node.kind === 'Subquery')) return expression;
  const mayBeList = (operand: Expression): boolean =>
    isList(operand) || holds(operand, (node) => isKind(node, 'Property', 'Variable', 'List'));
  const mayMix = ({ left, right }: Binary): boolean =>
    [left, right].some(mayBeList) || (knownType(left) === 'string') !== (knownType(right) === 'string');
  return transformTree(expression, (node) =>
    node.kind === 'Binary' && node.operator === '+' && mayMix(node) ? addition(node) : undefined,
  ) as Expression;
}

function isList(operand: Expression): boolean {
  const value = constantOf(operand);
  return operand.kind === 'List' || Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Grafeo gives null for `<` on booleans and on lists. */
export function comparison(node: Binary): Expression | undefined {
  const operands = [node.left, node.right];
  if (operands.some(isList)) unsupported(`\`${node.operator}\` on lists and bytes`);
  const mayBeBoolean = (operand: Expression): boolean =>
    operand.kind === 'Binary'
      ? PRECEDENCE[operand.operator] <= PREDICATE_PRECEDENCE
      : typeof (constantOf(operand) ?? true) === 'boolean' &&
        (operand.kind !== 'FunctionCall' || operand.name === 'coalesce');
  if (!operands.every(mayBeBoolean) || !isRepeatable(node)) return undefined;
  const rank = (operand: Expression): Expression =>
    caseOf([false, true].map((value) => [binary(operand, '=', literal(value)), literal(BigInt(value))]));
  return invoke('coalesce', node, binary(rank(node.left), node.operator, rank(node.right)));
}

/** Grafeo gives null for `null IN []`. */
export function membership({ right }: Binary): Expression | undefined {
  const list = right.kind === 'List' ? right.items : constantOf(right);
  return Array.isArray(list) && !list.length ? literal(false) : undefined;
}

/** Grafeo takes a condition that is null for false. In Cypher it leaves the answer open, unless another item decides. */
export function quantified(node: ListPredicate): Expression | undefined {
  if (!isRepeatable(node.where)) return undefined;
  const some = (where: Expression): Expression => ({ ...node, quantifier: 'any', where });
  if (node.quantifier === 'single') {
    const count = invoke('size', {
      kind: 'ListComprehension',
      variable: node.variable,
      list: node.list,
      where: node.where,
    });
    const isOpen = binary(isNull(node.list), 'OR', some(isNull(node.where)));
    return caseOf(
      [
        [binary(count, '>', literal(1n)), literal(false)],
        [isOpen, literal(null)],
      ],
      node,
    );
  }
  const [decides, answer] = [node.quantifier === 'all' ? not(node.where) : node.where, node.quantifier === 'any'];
  return caseOf(
    [
      [some(decides), literal(answer)],
      [binary(isNull(node.list), 'OR', some(isNull(node.where))), literal(null)],
    ],
    literal(!answer),
  );
}
