import { chainOf } from '../../ast/chain.js';
import { binary, hasLabels, isNull, joined, literal, not, parameter } from '../../ast/constructors.js';
import type { Expression, Reference } from '../../ast/expressions.js';
import { MAX_NESTING } from '../../ast/nesting.js';
import { isVacant, VACANT } from '../../ast/vacant.js';
import { expr } from '../../builder/expressions/expression.js';
import { returned, toCondition, toReference } from '../../builder/expressions/operand.js';
import { EMPTIED } from '../../builder/node.js';
import { failTooDeep, isBuilderObject, isRecord } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { mapItems } from '../../values/composite-storage.js';
import { isKey, type Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import { valueIn, type Data } from './encoder.js';
import { Issues } from './issues.js';
import { handleOf, listFields, readField, type Subject } from './subject.js';

function hasValue({ variable }: Subject<Reference>, field: ModelField, stored: unknown): Expression {
  const read = readField(variable, field);
  if (!field.label) return stored === null ? isNull(read) : binary(read, '=', parameter(stored));
  const name = field.label.nameFor(stored);
  if (name !== undefined) return hasLabels(variable, name);
  return not(
    joined(
      'OR',
      field.label.names.map((each) => hasLabels(variable, each)),
    )!,
  );
}

function isAmong(subject: Subject<Reference>, field: ModelField, stored: readonly unknown[]): Expression {
  if (field.label)
    return (
      joined(
        'OR',
        [...new Set(stored)].map((each) => hasValue(subject, field, each)),
      ) ?? literal(false)
    );
  const read = readField(subject.variable, field);
  const among = binary(read, 'IN', parameter(stored.filter((each) => each !== null)));
  return stored.includes(null) ? binary(among, 'OR', isNull(read)) : among;
}

/** An instance of a class may keep its fields behind getters. */
function namesIn(values: Data, { fieldList }: Definition): Set<string> {
  const found = fieldList.filter((field) => valueIn(values, field) !== undefined);
  return new Set([...Object.keys(values), ...found.map((field) => field.name)]);
}

/** A value is only ever a value, so a request body cannot bring an operator. In a key, an array is not IN either. */
function fieldConditions(subject: Subject<Reference>, values: Data, issues: Issues, inKey: boolean): Expression[] {
  const { definition } = subject;
  const conditions: Expression[] = [];
  for (const name of namesIn(values, definition)) {
    const field = definition.fields.get(name);
    const value = values[name];
    if (!field) {
      issues.add(name, `is not a field of ${definition.name}, which has: ${listFields(definition)}`);
      continue;
    }
    if (value === undefined) {
      fail(
        'UNDEFINED_VALUE',
        `\`${name}\` is undefined in the ${inKey ? 'key' : 'filter'} of ${issues.place}. Pass a value${inKey ? '' : ', null for IS NULL, or use ifGiven({ … })'}.`,
      );
    }
    const { storage } = field.spec;
    const write = (each: unknown): unknown => (each === null ? null : storage.write(each));
    try {
      const among = Array.isArray(value) && !storage.takesArray && !inKey;
      conditions.push(among ? isAmong(subject, field, mapItems(value, write)) : hasValue(subject, field, write(value)));
    } catch (error) {
      issues.addError(name, error);
    }
  }
  return conditions;
}

/** What `and()` gives for no conditions. It filters nothing, so a write must not take it for a filter. */
function isAlwaysTrue(condition: Expression): boolean {
  if (condition.kind === 'Binary' && condition.operator === 'AND')
    return chainOf(condition).operands.every(isAlwaysTrue);
  return (condition.kind === 'Literal' || condition.kind === 'Parameter') && condition.value === true;
}

function conditionsIn(
  subject: Subject<Reference>,
  where: unknown,
  place: string,
  others: readonly unknown[],
): Expression[] {
  const issues = new Issues(place);
  const read = (filter: unknown, computed: boolean, depth: number): Expression[] => {
    if (depth > MAX_NESTING) failTooDeep('where', place);
    if (Array.isArray(filter)) return Array.from(filter, (part) => read(part, computed, depth + 1)).flat();
    if (typeof filter === 'function')
      return read(returned(filter, filter(handleOf(subject.variable, subject.definition), ...others)), true, depth + 1);
    if (isBuilderObject(filter) || (computed && typeof filter === 'boolean')) return [toCondition(filter, place)];
    if (isRecord(filter) && EMPTIED in filter) return [VACANT];
    if (isRecord(filter)) return fieldConditions(subject, filter, issues, false);
    fail(
      filter === undefined ? 'UNDEFINED_VALUE' : 'INVALID_ARGUMENT',
      computed
        ? `The where callback of ${place} must return a condition.`
        : `The where of ${place} must be an object of field values, a callback, or an array of those.`,
    );
  };
  const conditions = where === undefined ? [] : read(where, false, 0);
  issues.throwIfAny();
  return conditions;
}

/** The conditions of a `where` option. A callback gets the subject's variable, then `others`. */
export function readFilter(
  subject: Subject<Reference>,
  where: unknown,
  place: string,
  others: readonly unknown[] = [],
): Expression[] {
  return conditionsIn(subject, where, place, others).filter((condition) => !isAlwaysTrue(condition));
}

/** The same, but it still shows that `ifGiven` left no condition, since a read may go into a query that writes. */
export function readLooseFilter(subject: Subject<Reference>, where: unknown, place: string): Expression[] {
  const all = conditionsIn(subject, where, place, []);
  return all.length && all.every(isVacant) ? [VACANT] : all.filter((condition) => !isAlwaysTrue(condition));
}

export function failEmptyFilter(place: string): never {
  const everything = place.replace(/(?:Many)?$/, 'All');
  fail(
    'EMPTY_FILTER',
    `${place} has an empty filter, which would match everything. If you mean that, call ${everything}.`,
  );
}

/** The fields of `key` that identify an entity: the whole key, or else a unique field. A model with neither takes any. */
export function identityIn(definition: Definition, key: Data, issues: Issues, prefix = ''): readonly ModelField[] {
  const given = (field: ModelField): boolean => (valueIn(key, field) ?? null) !== null;
  if (definition.key.length && definition.key.every(given)) return definition.key;
  const unique = definition.fieldList.filter((field) => field.spec.unique);
  const found = unique.find(given);
  if (found) return [found];
  const wanted = definition.key.length ? definition.key : unique;
  for (const field of wanted.filter((each) => !given(each))) {
    const others = unique.filter((each) => each !== field).map((each) => `\`${each.name}\``);
    issues.add(
      prefix + field.name,
      `is needed to identify a ${definition.name}${others.length ? `, unless you give ${others.join(' or ')}` : ''}`,
    );
  }
  if (wanted.length) return [];
  const fields = definition.fieldList.filter(given);
  if (!fields.length) issues.add(prefix.slice(0, -1), `needs a field with a value to identify a ${definition.name}`);
  return fields;
}

/** Whether a checked `key` argument only says which entity is meant, and adds no condition. */
export function isKeyAlone(definition: Definition, key: Data): boolean {
  return isKey(
    definition,
    Array.from(namesIn(key, definition), (name) => definition.fields.get(name)!),
  );
}

/** The conditions of a `key` argument. Fields beyond what identifies the entity narrow the match. */
export function readKey(subject: Subject<Reference>, key: unknown, place: string): Expression[] {
  const { definition } = subject;
  if (key === undefined || key === null || (isRecord(key) && !namesIn(key, definition).size)) {
    fail('EMPTY_FILTER', `${place} needs a key: an object with the fields that identify one ${definition.name}.`);
  }
  if (!isRecord(key)) {
    fail(
      'INVALID_ARGUMENT',
      `${place} takes its key as an object of fields, such as { ${(definition.key[0] ?? definition.fieldList[0])?.name}: … }.`,
    );
  }
  const issues = new Issues(place);
  const conditions = fieldConditions(subject, key, issues, true);
  identityIn(definition, key, issues);
  issues.throwIfAny();
  return conditions;
}

/** Each scope as a function of its arguments. It gives a callback, which suits both a `where` option and the builder. */
export function scopesOf(definition: Definition): never {
  const scopes = Array.from(definition.scopes, ([name, scope]) => {
    const place = `the scope ${definition.name}.${name}`;
    const apply =
      (...args: unknown[]) =>
      (given: unknown) => {
        const subject = { definition, variable: toReference(given, place) };
        const filter = typeof scope === 'function' ? (self: unknown) => scope(self, ...args) : scope;
        return expr(joined('AND', readLooseFilter(subject, filter, place)) ?? literal(true));
      };
    return [name, apply];
  });
  return Object.freeze(Object.fromEntries(scopes)) as never;
}
