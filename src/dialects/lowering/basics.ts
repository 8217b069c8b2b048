import type { Expression } from '../../ast/expressions.js';
import type { Body } from './templates.js';

/** The errors that Neo4j gives for a value, and that a statement on another engine has to raise itself. */
export const VALUE_ERRORS = {
  overflow: 'An INTEGER is out of range.',
  'bad argument': 'An argument of left, right, substring, range, round or a list function is out of range.',
  'bad temporal': 'A text is no valid date or time.',
  'null in MERGE': 'MERGE cannot take null for a property.',
  'mixed list': 'A list that is stored cannot hold null, or values of several types.',
} as const;

export type ValueError = keyof typeof VALUE_ERRORS;

type Test = (value: Expression) => Expression;

/** The few things that each engine spells in its own way, from which the shared rewrites are made. */
export interface Basics {
  /** Each takes a value of any type, and is never null. */
  readonly isString: Test;
  readonly isFloat: Test;
  readonly isNumber: Test;
  readonly isList: Test;
  /** `value` where the condition holds, and otherwise null, without working `value` out. */
  when(condition: Expression, value: Expression): Expression;
  /** `value`, unless the condition fails the statement. */
  failing(condition: Expression, error: ValueError, value: Expression): Expression;
  /** A FLOAT's digits, with a point only if it has a fraction. */
  digits(float: Expression): Expression;
  /** A FLOAT divided by ten to a power, with the same digits. */
  shifted(float: Expression, power: Expression): Expression;
  /** `split` by one delimiter. */
  split(text: Expression, delimiter: Expression): Expression;
  /** Applies a body that repeats its values. It gives nothing if it cannot. */
  apply(values: readonly Expression[], body: Body): Expression | undefined;
}
