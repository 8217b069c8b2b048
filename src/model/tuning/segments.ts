import type { SortItem } from '../../ast/clauses.js';
import { binary, isNull, parameter } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { DateParameter } from '../../values/driver-values.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import type { Cursor, Mark, SortKey } from '../input/cursor.js';
import type { Page } from '../input/paging.js';
import { readField, type Subject } from '../input/subject.js';

/** A stretch of a page's order that one index gives as it stands. Its conditions may take in more rows than the page. */
export interface Segment {
  readonly conditions: readonly Expression[];
  readonly orderBy: readonly SortItem[];
}

/** How many of the first sort keys one of the model's indexes covers, in its order. */
function indexedKeys({ key }: Definition, keys: readonly SortKey[]): number {
  const { field, item } = keys[0] ?? {};
  if (!field || field.label || !field.spec.storage.ordered) return 0;
  if (
    key.length > 1 &&
    key.every((each, at) => keys[at]?.field === each && keys[at].item.direction === item!.direction)
  )
    return key.length;
  return field.spec.indexed || field.spec.unique || key[0] === field ? 1 : 0;
}

/** `<` and an index disagree on these characters, and on NaN. A `Date` stands for a whole millisecond. */
function isExact({ stored }: Mark): boolean {
  return typeof stored === 'string'
    ? !/[\uD800-\uFFFF]/.test(stored)
    : typeof stored !== 'number' && !(stored instanceof DateParameter);
}

/** A range that starts at or just before the cursor. */
function from(mark: Mark, strictly = false): Expression[] {
  const { item, stored, value } = mark;
  const isDescending = item.direction === 'DESC';
  if (stored instanceof DateParameter)
    return [
      binary(
        item.expression,
        isDescending ? '<' : '>',
        parameter(new DateParameter(stored.getTime() + (isDescending ? 2 : -1))),
      ),
    ];
  if (stored === null || Number.isNaN(stored) || (typeof stored === 'string' && !isExact(mark))) return [];
  return [binary(item.expression, isDescending ? (strictly ? '<' : '<=') : strictly ? '>' : '>=', value)];
}

/** The rows in which the first sort key has a value. */
function withValues(
  cursor: Cursor | undefined,
  width: number,
  present: readonly Expression[],
  orderBy: readonly SortItem[],
): Segment[] {
  const segment = (conditions: readonly Expression[]): Segment => ({
    conditions: [...conditions, ...present.slice(conditions.length)],
    orderBy,
  });
  const first = cursor?.[0];
  if (!first) return [segment([])];
  const { expression, direction } = first.item;
  if (first.stored === null) return direction === 'DESC' ? [segment([])] : [];
  const marks = cursor.slice(0, width);
  if (width > 1 && marks.every(isExact)) {
    // `a >= $a` would start at the first row that has that `a`, however far before the cursor.
    return marks
      .map((mark, at) =>
        segment([
          ...marks.slice(0, at).map(({ item, value }) => binary(item.expression, '=', value)),
          ...from(mark, at < width - 1),
        ]),
      )
      .reverse();
  }
  if (typeof first.stored !== 'number' || direction === 'DESC') return [segment(from(first))];
  // NaN sorts after every number, and no range holds it.
  const notNumbers = { conditions: [...present, binary(expression, '<>', expression)], orderBy };
  return Number.isNaN(first.stored) ? [notNumbers] : [segment(from(first)), notNumbers];
}

/** The page's order as segments, first to last, or nothing if no index of the model gives it. */
export function segmentsOf(
  { definition, variable }: Subject,
  { keys, cursor, orderBy = [] }: Page,
): Segment[] | undefined {
  const width = indexedKeys(definition, keys);
  if (!width) return undefined;
  const { field, item } = keys[0]!;
  // An index holds only the entities that have all its properties, so the planner needs to be told that they do.
  const presence = (fields: readonly ModelField[]): Expression[] =>
    fields.map((each) => isNull(readField(variable, each), true));
  const usesKey = width > 1 || (definition.key[0] === field && !field!.spec.indexed && !field!.spec.unique);
  const values = withValues(cursor, width, presence(usesKey ? definition.key : [field!]), orderBy);
  if (field!.required) return values;

  // No index holds nulls. They come last, or first when descending, and among themselves go by the next sort keys.
  const isAmongNulls = cursor?.[0]!.stored === null;
  const next =
    indexedKeys(definition, keys.slice(1)) && keys[1]!.field === definition.key[0] ? presence(definition.key) : [];
  const range = next.length && isAmongNulls && isExact(cursor[1]!) ? from(cursor[1]!) : [];
  const nulls = {
    conditions: [isNull(item.expression), ...range, ...next.slice(range.length)],
    orderBy: orderBy.slice(1),
  };
  if (item.direction !== 'DESC') return [...values, nulls];
  return cursor && !isAmongNulls ? values : [nulls, ...values];
}
