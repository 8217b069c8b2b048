import { expect, it } from 'vitest';
import { variable } from 'cypherloom';
import { chainOf } from '../../src/ast/chain.js';
import type { Binary } from '../../src/ast/expressions.js';
import { toNode } from '../../src/builder/expressions/operand.js';

const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((name) => variable(name));

function read(expression: unknown) {
  const { operands, operators } = chainOf(toNode(expression) as Binary);
  return [
    operands.map((operand) => (operand.kind === 'Variable' ? operand.name : '()')).join(' '),
    operators.join(' '),
  ];
}

it('flattens arithmetic on the left only', () => {
  expect(read(a.plus(b).minus(c).plus(d))).toEqual(['a b c d', '+ - +']);
  expect(read(a.minus(b.minus(c)))).toEqual(['a ()', '-']);
  expect(read(a.times(b).plus(c))).toEqual(['() c', '+']);
});

it('flattens one boolean operator on both sides', () => {
  expect(read(a.or(b.or(c)).or(d))).toEqual(['a b c d', 'OR OR OR']);
  expect(read(a.or(b.and(c)))).toEqual(['a ()', 'OR']);
});

it('never chains comparisons', () => {
  expect(read(a.lt(b).eq(c))).toEqual(['() c', '=']);
});
