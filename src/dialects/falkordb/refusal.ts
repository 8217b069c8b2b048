import { binary, caseOf, invoke, literal } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { fail } from '../../errors.js';

export function unsupported(what: string, cure = 'See docs/dialects.md.'): never {
  fail('UNSUPPORTED_FEATURE', `${what} is not supported in the falkordb dialect. ${cure}`);
}

export { VALUE_ERRORS } from '../lowering/basics.js';

export const REFUSER = { unsupported };

/** Why a statement fails itself. */
export const REASONS = [
  'too few rows',
  'too many rows',
  'connected node',
  'inexact match',
  'text plus duration',
  'rounded cursor',
  'fatal unique value',
  'overflow',
  'bad argument',
  'bad temporal',
  'null in MERGE',
  'mixed list',
] as const;

/** The length of the vector in the error for the first reason. */
export const FIRST_REASON = 11;

/**
 * True, unless `condition` fails the statement, which undoes its writes. FalkorDB has no way to raise an error, and works
 * out every branch of a CASE. But its error for two vectors of different lengths shows a number of our choice.
 */
export function unless(condition: Expression, reason: (typeof REASONS)[number]): Expression {
  const last = caseOf([[condition, literal(BigInt(FIRST_REASON + REASONS.indexOf(reason)))]], literal(1n));
  const vectors = [invoke('range', literal(1n), last), literal([1n])].map((list) => invoke('vecf32', list));
  return binary(invoke('vec.euclideanDistance', ...vectors), '=', literal(0n));
}

/** The same as `unless`, with the condition two levels less deep, which FalkorDB reads four times as fast. */
export function unlessFlat(condition: Expression, reason: (typeof REASONS)[number]): Expression {
  const vector = (length: number): Expression =>
    invoke('vecf32', invoke('range', literal(1n), literal(BigInt(length))));
  const chosen = caseOf([[condition, vector(FIRST_REASON + REASONS.indexOf(reason))]], vector(1));
  return binary(invoke('vec.euclideanDistance', chosen, vector(1)), '=', literal(0n));
}
