import type { Paging } from '../../ast/clauses.js';
import { parameter } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { MAX_NESTING } from '../../ast/nesting.js';
import { sameTree } from '../../ast/walk.js';
import { toNode } from '../../builder/expressions/operand.js';
import { CHOSEN, nodeOf } from '../../builder/node.js';
import { failTooDeep, isBuilderObject, isRecord } from '../../builder/options.js';
import { fail } from '../../errors.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import { readCursor, type Cursor, type SortKey } from './cursor.js';
import { handleOf, listFields, readField, type Subject } from './subject.js';

export interface PageOptions {
  readonly orderBy?: unknown;
  readonly skip?: unknown;
  readonly limit?: unknown;
  readonly after?: unknown;
}

export interface Page extends Paging {
  /** What `orderBy` is made of. */
  readonly keys: readonly SortKey[];
  readonly cursor: Cursor | undefined;
}

/** The fields that tell any two entities apart, if the model has such. */
export function identityOf({ key, fieldList }: Definition): readonly ModelField[] {
  return key.length ? key : fieldList.filter((field) => field.spec.unique && field.required).slice(0, 1);
}

function byField({ definition, variable }: Subject, name: string, direction: unknown, place: string): SortKey {
  const field = definition.fields.get(name);
  if (!field)
    fail(
      'INVALID_ARGUMENT',
      `${place} cannot order by \`${name}\`. ${definition.name} has: ${listFields(definition)}.`,
    );
  const word = typeof direction === 'string' ? direction.toUpperCase() : undefined;
  if (word !== 'ASC' && word !== 'DESC')
    fail('INVALID_ARGUMENT', `The order of \`${name}\` in ${place} must be 'asc' or 'desc'.`);
  return {
    field,
    item: { kind: 'SortItem', expression: readField(variable, field), direction: word === 'DESC' ? word : undefined },
  };
}

function readOrder(subject: Subject, order: unknown, place: string, others: readonly unknown[], depth = 0): SortKey[] {
  if (depth > MAX_NESTING) failTooDeep('orderBy', place);
  if (typeof order === 'string') return [byField(subject, order, 'asc', place)];
  if (Array.isArray(order))
    return Array.from(order, (part) => readOrder(subject, part, place, others, depth + 1)).flat();
  if (typeof order === 'function')
    return readOrder(
      subject,
      order(handleOf(subject.variable, subject.definition), ...others),
      place,
      others,
      depth + 1,
    );
  if (isRecord(order))
    return Object.entries(order).map(([name, direction]) => byField(subject, name, direction, place));
  if (!isBuilderObject(order)) {
    fail(
      'INVALID_ARGUMENT',
      `The orderBy of ${place} must be a field's name, { field: 'asc' | 'desc' }, a callback that returns sort keys, or an array of those.`,
    );
  }
  const node = nodeOf(order);
  // A field that `sortBy` chose is as good as one by name, so that a cursor and an index can follow it.
  const chosen =
    node?.kind === 'SortItem' &&
    CHOSEN in (order as object) &&
    subject.definition.fieldList.find((field) => sameTree(readField(subject.variable, field), node.expression));
  if (chosen) return [byField(subject, chosen.name, node.direction ?? 'asc', place)];
  return [
    { item: node?.kind === 'SortItem' ? node : { kind: 'SortItem', expression: toNode(order, undefined, place) } },
  ];
}

function readCount(count: unknown, name: string, place: string): Expression | undefined {
  if (count === undefined) return undefined;
  const whole = typeof count === 'bigint' ? BigInt.asIntN(64, count) === count : Number.isSafeInteger(count);
  if (whole && (count as number) >= 0) return parameter(BigInt(count as number));
  fail('INVALID_PAGING', `The ${name} of ${place} must be a whole number from 0.`);
}

/** A page is ordered by the key after all else, so that rows that tie never change pages. */
export function readPage(subject: Subject, options: PageOptions, place: string, others: readonly unknown[] = []): Page {
  const keys = options.orderBy === undefined ? [] : readOrder(subject, options.orderBy, place, others);
  const skip = readCount(options.skip, 'skip', place);
  const limit = readCount(options.limit, 'limit', place);
  const identity = identityOf(subject.definition);
  if ('after' in options && !identity.length) {
    fail(
      'INVALID_PAGING',
      `${place} cannot page after a row, since ${subject.definition.name} has no key. Declare one, or use skip.`,
    );
  }
  if (skip || limit || 'after' in options) {
    for (const field of identity)
      if (!keys.some((key) => key.field === field)) keys.push(byField(subject, field.name, 'asc', place));
  }
  const first = options.after === undefined || options.after === null;
  return {
    keys,
    cursor: first ? undefined : readCursor(keys, options.after, place),
    orderBy: keys.length ? keys.map((key) => key.item) : undefined,
    skip,
    limit,
  };
}
