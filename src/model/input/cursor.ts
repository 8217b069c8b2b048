import type { SortItem } from '../../ast/clauses.js';
import { parameter } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { isRecord } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { DateParameter } from '../../values/driver-values.js';
import { exactInstantOf } from '../../values/temporal-storage.js';
import type { ModelField } from '../definition/field.js';
import { valueIn, type Data } from './encoder.js';
import { Issues } from './issues.js';

export interface SortKey {
  readonly item: SortItem;
  /** Absent for an expression from a callback. */
  readonly field?: ModelField | undefined;
}

/** One sort key, with the value that the cursor's row has for it. */
export interface Mark extends SortKey {
  /** Ready to send, or null. */
  readonly stored: unknown;
  readonly value: Expression;
}

/** Where the page before ended. */
export type Cursor = readonly Mark[];

/** On a row whose `select` left out a sort key: the values of those keys, out of sight. */
export const UNSELECTED: unique symbol = Symbol.for('cypherloom.unselected');

export function readCursor(keys: readonly SortKey[], row: unknown, place: string): Cursor {
  if (!isRecord(row)) fail('INVALID_PAGING', `The option after of ${place} must be the last row of the page before.`);
  const unselected = (row as { [UNSELECTED]?: Data })[UNSELECTED] ?? {};
  const issues = new Issues(place);
  const marks = keys.map(({ field, item }): Mark => {
    if (!field?.spec.storage.ordered) {
      fail(
        'INVALID_PAGING',
        `${place} cannot page after a row by ${field ? `\`${field.name}\`, which has no \`<\`` : 'a callback'}. Order by other fields, or use skip.`,
      );
    }
    const given = valueIn(Object.hasOwn(unselected, field.name) ? unselected : row, field);
    let stored: unknown = null;
    try {
      if (given !== undefined && given !== null) stored = field.spec.storage.write(given);
      else if (given === undefined || field.required)
        issues.add(
          field.name,
          'is needed in `after`, since the page is ordered by it. Pass the row itself, or select the field',
        );
    } catch (error) {
      issues.addError(field.name, error);
    }
    if (stored instanceof DateParameter) stored = exactInstantOf(given) ?? stored;
    return { field, item, stored, value: parameter(stored) };
  });
  issues.throwIfAny();
  return marks;
}
