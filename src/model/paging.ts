import type { Paging, SortItem } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { nodeOf } from '../build/node.js';
import { toNode } from '../build/operand.js';
import { fail } from '../errors.js';
import type { Definition } from './definition.js';
import { valueIn } from './encoder.js';
import type { ModelField } from './field.js';
import { Issues } from './issues.js';
import { isBuilderObject, isRecord } from './options.js';
import { handleOf, listFields, readField } from './subject.js';
import type { Subject } from './subject.js';
import { binary, isNull, joined, literal, parameter } from './syntax.js';

interface SortKey {
  readonly item: SortItem;
  /** Absent for an expression from a callback. */
  readonly field?: ModelField;
}

export interface PageOptions {
  readonly orderBy?: unknown;
  readonly skip?: unknown;
  readonly limit?: unknown;
  readonly after?: unknown;
}

export interface Page extends Paging {
  /** Keeps the rows after the cursor. */
  readonly conditions: readonly Expression[];
}

/** The fields that tell any two entities apart, if the model has such. */
function identityOf({ key, fieldList }: Definition): readonly ModelField[] {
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

function readOrder(subject: Subject, order: unknown, place: string, others: readonly unknown[]): SortKey[] {
  if (typeof order === 'string') return [byField(subject, order, 'asc', place)];
  if (Array.isArray(order)) return Array.from(order, (part) => readOrder(subject, part, place, others)).flat();
  if (typeof order === 'function')
    return readOrder(subject, order(handleOf(subject.variable, subject.definition), ...others), place, others);
  if (isRecord(order))
    return Object.entries(order).map(([name, direction]) => byField(subject, name, direction, place));
  if (!isBuilderObject(order)) {
    fail(
      'INVALID_ARGUMENT',
      `The orderBy of ${place} must be a field's name, { field: 'asc' | 'desc' }, a callback that returns sort keys, or an array of those.`,
    );
  }
  const node = nodeOf(order);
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

/** Null sorts last when ascending, and first when descending. */
function beyond({ field, item }: SortKey, value: Expression | undefined): Expression | undefined {
  const { expression, direction } = item;
  if (direction === 'DESC') return value ? binary(expression, '<', value) : isNull(expression, true);
  const greater = value && binary(expression, '>', value);
  return greater && !field!.required ? binary(greater, 'OR', isNull(expression)) : greater;
}

/** `a > $a OR a = $a AND b > $b`, and so on for each sort key. */
function afterCursor(keys: readonly SortKey[], cursor: unknown, place: string): Expression {
  if (!isRecord(cursor))
    fail('INVALID_PAGING', `The option after of ${place} must be the last row of the page before.`);
  const issues = new Issues(place);
  const ties: Expression[] = [];
  const alternatives: Expression[] = [];
  for (const key of keys) {
    const { field, item } = key;
    if (!field?.spec.storage.ordered) {
      fail(
        'INVALID_PAGING',
        `${place} cannot page after a row by ${field ? `\`${field.name}\`, which has no \`<\`` : 'a callback'}. Order by other fields, or use skip.`,
      );
    }
    const given = valueIn(cursor, field);
    let value: Expression | undefined;
    try {
      if (given !== undefined && given !== null) value = parameter(field.spec.storage.write(given));
      else if (given === undefined || field.required)
        issues.add(field.name, 'is needed in `after`, since the page is ordered by it');
    } catch (error) {
      issues.addError(field.name, error);
    }
    const next = beyond(key, value);
    if (next) alternatives.push(joined('AND', [...ties, next])!);
    ties.push(value ? binary(item.expression, '=', value) : isNull(item.expression));
  }
  issues.throwIfAny();
  return joined('OR', alternatives) ?? literal(false);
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
    conditions: first ? [] : [afterCursor(keys, options.after, place)],
    orderBy: keys.length ? keys.map((key) => key.item) : undefined,
    skip,
    limit,
  };
}
