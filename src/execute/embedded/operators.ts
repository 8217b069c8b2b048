import type { Binary, Expression } from '../../ast/expressions.js';
import { transformTree, walkTree } from '../../ast/walk.js';
import { binary, caseOf, holds, invoke, isNull, literal } from '../../model/syntax.js';
import { constantOf } from './missing-features.js';

const listOf = (item: Expression): Expression => ({ kind: 'List', items: [item] });

/** Grafeo gives null for `list + item` and `item + list`. Only the stored value tells whether a property is a list. */
function addition({ left, right }: Binary): Expression {
  const [a, b] = [{ kind: 'Local' }, { kind: 'Local' }] as const;
  const sum = invoke('coalesce', binary(a, '+', b), binary(a, '+', listOf(b)), binary(listOf(a), '+', b));
  const step = caseOf([[binary(isNull(a), 'OR', isNull(b)), literal(null)]], sum);
  return { kind: 'Reduce', accumulator: a, initial: left, variable: b, list: listOf(right), step };
}

/** Each rewritten `+` is a level of nesting, so a long chain, which is of numbers or text, stays as it is. */
const LONGEST = 200;

/** For a stored value or a condition, where no aggregate can stand. */
export function withListAddition(expression: Expression): Expression {
  let size = 0;
  walkTree(expression, () => ++size < LONGEST);
  if (size >= LONGEST || holds(expression, (node) => node.kind === 'Subquery')) return expression;
  const mayBeList = (operand: Expression): boolean =>
    operand.kind === 'List' || Array.isArray(constantOf(operand)) || holds(operand, (node) => node.kind === 'Property');
  return transformTree(expression, (node) =>
    node.kind === 'Binary' && node.operator === '+' && [node.left, node.right].some(mayBeList)
      ? addition(node)
      : undefined,
  ) as Expression;
}

/** Grafeo gives null for `<` on booleans. */
export function comparison(node: Binary): Expression | undefined {
  const operands = [node.left, node.right];
  const mayBeBoolean = (operand: Expression): boolean =>
    operand.kind === 'Property' || operand.kind === 'HasLabels' || typeof constantOf(operand) === 'boolean';
  if (!operands.every(mayBeBoolean)) return undefined;
  const rank = (operand: Expression): Expression =>
    caseOf([false, true].map((value) => [binary(operand, '=', literal(value)), literal(BigInt(value))]));
  return invoke('coalesce', node, binary(rank(node.left), node.operator, rank(node.right)));
}

