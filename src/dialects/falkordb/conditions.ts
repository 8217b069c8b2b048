// Conditions that FalkorDB's indexes, or its rounding of floats, would get wrong.
import { chainOf, termsOf } from '../../ast/chain.js';
import { binary, caseOf, invoke, joined, literal, parameter } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { isOrdering } from '../../ast/operators.js';
import { constantOf } from '../lowering/expressions.js';
import { unless } from './refusal.js';

/** The same value, where the planner does not see a property. */
function unindexed(value: Expression): Expression {
  return value.kind === 'Property' ? invoke('coalesce', value) : value;
}

/** A number that a FLOAT holds exactly. */
function isExactNumber(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'bigint' && value < 2n ** 53n && value > -(2n ** 53n));
}

function isEmptyOrPadded(value: unknown): boolean {
  return typeof value === 'string' && (value === '' || value !== value.trim());
}

/**
 * An index trims strings, has no empty one, orders them without their case, and takes `true` for 1. The planner then drops
 * the condition. So what an index finds is tested again, and it is not asked what it would answer short.
 */
export function withSoundIndexes(node: Expression): Expression {
  if (node.kind !== 'Binary') return node;
  const { left, operator, right } = node;
  if (operator === 'AND' || operator === 'OR') return joined(operator, chainOf(node).operands.map(withSoundIndexes))!;
  const canSeek = isOrdering(operator) || operator === '=' || operator === 'IN';
  if (!canSeek || (left.kind !== 'Property' && right.kind !== 'Property')) return node;
  // No index has it, and it is rewritten later.
  if (left.kind === 'Property' && left.key === 'epochMillis') return node;

  const exact = binary(unindexed(left), operator, unindexed(right));
  const value = constantOf(left.kind === 'Property' ? right : left);
  const indexFindsAll = isOrdering(operator) ? isExactNumber(value) : ![value].flat().some(isEmptyOrPadded);
  return indexFindsAll ? binary(node, 'AND', exact) : exact;
}

function alternativesOf(term: Expression): readonly Expression[] {
  return term.kind === 'Binary' && term.operator === 'OR' ? chainOf(term).operands : [];
}

/** A cursor on a FLOAT holds the 15 digits that FalkorDB sent. If the stored value has more, rows would repeat or be lost. */
export function roundedCursors(condition: Expression | undefined): Expression[] {
  const alternatives = termsOf(condition).flatMap(alternativesOf);
  const isBound = (value: Expression): boolean =>
    alternatives.some((each) => each.kind === 'Binary' && ['<', '>'].includes(each.operator) && each.right === value);
  return alternatives.flatMap(termsOf).flatMap((term) => {
    if (term.kind !== 'Binary' || term.operator !== '=' || term.left.kind !== 'Property') return [];
    const value = constantOf(term.right);
    if (typeof value !== 'number' || !Number.isFinite(value) || !isBound(term.right)) return [];
    const stored = caseOf([[binary(invoke('typeOf', term.left), '=', literal('Float')), term.left]]);
    const gap = invoke('abs', binary(stored, '-', term.right));
    const isNear = binary(binary(gap, '>', literal(0n)), 'AND', binary(gap, '<=', parameter(Math.abs(value) * 1e-14)));
    return unless(isNear, 'rounded cursor');
  });
}
