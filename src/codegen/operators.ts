import { chainOf } from '../ast/chain.js';
import type { Binary, Unary } from '../ast/expressions.js';
import type { BinaryOperator } from '../ast/operators.js';
import { method } from './code.js';
import type { Scope } from './scope.js';
import { comparable, either, fits, isList, itemOf, type StaticType } from './static-types.js';
import { asCondition, asOperand, erased, fitted, type Written } from './written.js';

const METHODS = {
  OR: 'or',
  XOR: 'xor',
  AND: 'and',
  '=': 'eq',
  '<>': 'neq',
  '<': 'lt',
  '<=': 'lte',
  '>': 'gt',
  '>=': 'gte',
  '=~': 'matches',
  'STARTS WITH': 'startsWith',
  'ENDS WITH': 'endsWith',
  CONTAINS: 'contains',
  IN: 'in',
  '+': 'plus',
  '-': 'minus',
  '||': 'concat',
  '*': 'times',
  '/': 'div',
  '%': 'mod',
  '^': 'pow',
} as const satisfies Record<BinaryOperator, string>;

export function writeBinary(node: Binary, at: Scope): Written {
  const { operands, operators } = chainOf(node);
  const written = operands.map((operand) => at.write(operand));
  if (node.operator === 'AND' || node.operator === 'OR') {
    return { code: at.module.call(METHODS[node.operator], written.map(asCondition)), type: 'boolean' };
  }
  if (node.operator === 'XOR') {
    const code = method(fitted(written[0]!, 'boolean').code, 'xor', written.slice(1).map(asCondition));
    return { code, type: 'boolean' };
  }
  return written.reduce((left, right, index) => apply(left, operators[index - 1]!, right));
}

function apply(left: Written, operator: BinaryOperator, right: Written): Written {
  const call = (subject: Written, operand: Written, type: StaticType): Written => ({
    code: method(subject.code, METHODS[operator], [asOperand(operand)]),
    type,
  });
  switch (operator) {
    case '=~':
    case 'STARTS WITH':
    case 'ENDS WITH':
    case 'CONTAINS':
      return call(fitted(left, 'string'), fitted(right, 'string'), 'boolean');
    case 'IN': {
      const list = fitted(right, 'list');
      const item = itemOf(list.type);
      return call(!isList(left.type) && comparable(left.type, item) ? left : untyped(left), list, 'boolean');
    }
    case '+':
    case '-':
    case '||': {
      const type = sumOf(left.type, operator, right.type);
      const operand = operator === '||' ? fitted(right, 'string', 'list') : right;
      return type ? call(left, operand, type) : call(erased(left), operand, 'unknown');
    }
    case '*':
    case '/':
    case '%':
    case '^': {
      const scales = left.type === 'duration' && (operator === '*' || operator === '/');
      const subject = scales ? left : fitted(left, 'number');
      return call(subject, fitted(right, 'number'), operator === '^' ? 'number' : scales ? 'string' : subject.type);
    }
    default:
      return call(comparable(left.type, right.type) ? left : erased(left), right, 'boolean');
  }
}

function untyped(written: Written): Written {
  return written.type === 'unknown' ? written : erased(written);
}

/** The type of `+`, `-` or `||`, or nothing if the builder refuses these operands. */
function sumOf(left: StaticType, operator: BinaryOperator, right: StaticType): StaticType | undefined {
  if (left === 'unknown') return left;
  if (isList(left)) {
    const added = isList(right) ? right.item : right;
    const exact = added !== 'other' && (operator === '+' || fits(right, ['list']));
    return operator === '-' ? undefined : { item: exact ? either(left.item, added) : 'other' };
  }
  if (left === 'number') return operator !== '||' && fits(right, ['number']) ? left : undefined;
  if (left === 'date') return operator !== '||' && fits(right, ['duration']) ? left : undefined;
  if (left !== 'string' && left !== 'duration') return undefined;
  return fits(right, [operator === '-' ? 'duration' : 'string']) ? 'string' : undefined;
}

export function writeUnary({ operator, operand }: Unary, at: Scope): Written {
  const written = at.write(operand);
  if (operator === 'NOT') return { code: at.module.call('not', [asCondition(written)]), type: 'boolean' };
  // A plus sign changes no value, so the builder has no call for it.
  if (operator === '+') return written;
  const { code, type } = fitted(written, 'number');
  return { code: method(code, 'negate'), type };
}
