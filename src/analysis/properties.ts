// The rules `unknown-property` and `type-mismatch`.
import type { Expression } from '../ast/expressions.js';
import { constantOf } from '../dialects/lowering/expressions.js';
import type { ModelField } from '../model/definition/field.js';
import type { Context } from './context.js';
import { misspelt } from './findings.js';
import { namesOf } from './graph.js';
import {
  anyOf,
  isEntity,
  isNumber,
  itemOf,
  NULL,
  ofStorage,
  orNull,
  scalar,
  UNKNOWN,
  type EntityType,
  type Type,
} from './types.js';

const fieldTypes = new WeakMap<ModelField, Type>();

function typeOfField(field: ModelField): Type {
  let type = fieldTypes.get(field);
  if (!type) {
    type = orNull(ofStorage(field.spec.storage, `${field.declaredOn}.${field.name}`), !field.required);
    fieldTypes.set(field, type);
  }
  return type;
}

function entityProperty({ models, kind }: EntityType, key: string, node: object, context: Context): Type {
  if (!models?.length || context.isPlaceholder?.(key)) return UNKNOWN;
  const { graph } = context;
  const types = models.map((model) => {
    const field = graph.fieldsOf(model).get(key);
    return field ? typeOfField(field) : NULL;
  });
  if (types.some((type) => type !== NULL)) return anyOf(types);
  if (context.otherKeys?.includes(key)) return UNKNOWN;
  const isAny = models.length > 3 && models.length === (kind === 'node' ? graph.nodes : graph.relationships).length;
  const problem = isAny ? `No ${kind} has the property \`${key}\`.` : `${namesOf(models)} has no property \`${key}\`.`;
  const allowed = models.flatMap((model) => [...graph.fieldsOf(model).keys()]);
  context.problems.push({ rule: 'unknown-property', node, ...misspelt(problem, key, allowed) });
  return UNKNOWN;
}

function component({ name }: Type & { kind: 'scalar' }, key: string): Type {
  if (name === 'POINT')
    return key === 'crs' || key === 'srid' ? scalar(key === 'crs' ? 'STRING' : 'INTEGER') : scalar('FLOAT');
  if (!/DATE|TIME|DURATION/.test(name)) return UNKNOWN;
  return scalar(/^(?:timezone|offset)$/i.test(key) ? 'STRING' : 'INTEGER');
}

/** The type of `subject.key`. `node` is where to report a key that no model has. */
export function propertyOf(subject: Type, key: string, node: object, context: Context): Type {
  if (isEntity(subject)) return orNull(entityProperty(subject, key, node, context), subject.nullable ?? false);
  if (subject.kind === 'map') return orNull(subject.fields.get(key) ?? UNKNOWN, subject.nullable ?? false);
  if (subject.kind === 'scalar') return orNull(component(subject, key), subject.nullable ?? false);
  if (subject.kind !== 'unknown' || !subject.slot) return UNKNOWN;
  const fields = (subject.slot.fields ??= new Map());
  if (!fields.has(key)) fields.set(key, {});
  return { kind: 'unknown', slot: fields.get(key) };
}

/** A parameter that stands beside a known value has that value's type. */
export function expect(given: Type, wanted: Type): void {
  if (given.kind === 'unknown' && given.slot && wanted.kind !== 'unknown' && wanted.kind !== 'null')
    given.slot.type ??= wanted;
}

function describe(type: Type): string {
  if (type.kind === 'list') return `a LIST of ${type.item.kind === 'scalar' ? type.item.name : 'values'}`;
  const name = type.kind === 'scalar' ? type.name : type.kind.toUpperCase();
  return `${name === 'INTEGER' ? 'an' : 'a'} ${name}`;
}

/** Whether no value has both types. Bytes and vectors are left alone, since lists can stand for them. */
function areApart(a: Type, b: Type, isWritten: boolean): boolean {
  const isOpen = (type: Type): boolean =>
    type.kind === 'unknown' || type.kind === 'null' || (type.kind === 'scalar' && /BYTE|VECTOR/.test(type.name));
  if (isOpen(a) || isOpen(b)) return false;
  if (a.kind === 'list' && b.kind === 'list') return areApart(a.item, b.item, isWritten);
  if (a.kind !== 'scalar' || b.kind !== 'scalar') return a.kind !== b.kind;
  if (isNumber(a) && isNumber(b)) return isWritten && a.name === 'INTEGER' && b.name === 'FLOAT';
  return a.name !== b.name;
}

function constantsIn(value: Expression): unknown[] {
  return value.kind === 'List' ? value.items.map(constantOf) : [constantOf(value)].flat();
}

/** How a model's property meets a value. */
export interface Meeting {
  readonly how: 'compared' | 'ordered' | 'written';
  readonly value: Expression;
  /** Where to report it. */
  readonly node: object;
}

/** Holds a value against the property that it is compared with or written to. */
export function meet(property: Type, other: Type, { how, value, node }: Meeting, context: Context): void {
  if (other.kind === 'unknown') expect(other, how === 'written' ? property : { ...property, nullable: false });
  const origin = 'origin' in property ? property.origin : undefined;
  if (origin === undefined) return;
  if (areApart(property, other, how === 'written')) {
    const verb = how === 'written' ? 'given' : 'compared with';
    context.problems.push({
      rule: 'type-mismatch',
      node,
      message: `${origin} is ${describe(property)}, and is ${verb} ${describe(other)}.`,
    });
    return;
  }
  const single = property.kind === 'list' ? itemOf(property) : property;
  const choices =
    single.kind === 'scalar' && single.name === 'STRING' ? single.storage?.choices?.map(String) : undefined;
  if (!choices || how === 'ordered') return;
  for (const constant of constantsIn(value)) {
    if (typeof constant !== 'string' || choices.includes(constant) || context.isPlaceholder?.(constant)) continue;
    context.problems.push({
      rule: 'type-mismatch',
      node,
      ...misspelt(`${origin} never has this value.`, constant, choices),
    });
  }
}
