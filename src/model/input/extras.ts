import type { Namer } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { shapeFor, toNode } from '../../builder/expressions/operand.js';
import { isRecord } from '../../builder/options.js';
import type { Shape } from '../../builder/scope/shape.js';
import { fail } from '../../errors.js';
import { handleOf, type Subject } from './subject.js';

/** A further column of a row. */
export interface Extra {
  readonly key: string;
  readonly value: Expression;
  readonly shape: Shape | undefined;
  /** The variable that takes its value. */
  readonly result: Variable;
}

/** `taken` are the row's other columns. */
export function readExtras(
  subject: Subject,
  extras: unknown,
  taken: readonly string[],
  name: Namer,
  place: string,
): Extra[] {
  if (extras === undefined) return [];
  const columns: unknown = typeof extras === 'function' && extras(handleOf(subject.variable, subject.definition));
  if (!isRecord(columns))
    fail('INVALID_ARGUMENT', `The extras of ${place} must be a callback that returns an object of expressions.`);
  return Object.entries(columns).map(([key, given]) => {
    if (taken.includes(key) || key.startsWith('_'))
      fail(
        'INVALID_ARGUMENT',
        `${place} cannot have the extra \`${key}\`. Give it a name that the row lacks, with no _ in front.`,
      );
    const value = toNode(given, undefined, `The extra \`${key}\` of ${place}`);
    return { key, value, shape: shapeFor(given, value), result: name('extra') };
  });
}
