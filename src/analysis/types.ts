// What the analysis knows of a value.
import type { Definition } from '../model/definition/definition.js';
import { driverKind } from '../values/driver-values.js';
import type { Storage } from '../values/storage.js';
import type { Candidates } from './graph.js';

/** A parameter, or a part of one. The places where it is used fill it in. */
export interface Slot {
  type?: Type | undefined;
  item?: Slot;
  fields?: Map<string, Slot>;
  isOptional?: boolean;
  /** It is used as a whole, so it may hold more than the keys that are read from it. */
  isWhole?: boolean;
}

export type Type = { readonly nullable?: boolean | undefined } & (
  | { readonly kind: 'unknown'; readonly slot?: Slot }
  | { readonly kind: 'null' }
  /** Without `models`, it may be of none of them. */
  | { readonly kind: 'node' | 'relationship'; readonly models: Candidates | undefined }
  | { readonly kind: 'path'; readonly nodes: Type; readonly relationships: Type }
  | { readonly kind: 'list'; readonly item: Type; readonly origin?: string }
  | { readonly kind: 'map'; readonly fields: ReadonlyMap<string, Type> }
  /** `name` is Cypher's, such as `ZONED DATETIME`. A model's property has its `storage` and its `origin`. */
  | { readonly kind: 'scalar'; readonly name: string; readonly storage?: Storage; readonly origin?: string }
);

export type EntityType = Type & { readonly kind: 'node' | 'relationship' };

export const UNKNOWN: Type = { kind: 'unknown', nullable: true };
export const NULL: Type = { kind: 'null', nullable: true };

export const scalar = (name: string, nullable?: boolean): Type => ({ kind: 'scalar', name, nullable });
export const listOf = (item: Type, nullable?: boolean): Type => ({ kind: 'list', item, nullable });

export function isEntity(type: Type): type is EntityType {
  return type.kind === 'node' || type.kind === 'relationship';
}

export function orNull(type: Type, nullable: boolean | undefined = true): Type {
  return nullable && !type.nullable ? { ...type, nullable } : type;
}

export function itemOf(list: Type): Type {
  if (list.kind === 'list') return list.item;
  if (list.kind !== 'unknown' || !list.slot) return UNKNOWN;
  list.slot.item ??= {};
  return { kind: 'unknown', slot: list.slot.item };
}

export function ofStorage(storage: Storage, origin: string): Type {
  const [, item] = /^LIST<(.*?)(?: NOT NULL)?>$/.exec(storage.cypherType) ?? [];
  if (item === undefined) return { kind: 'scalar', name: storage.cypherType, storage, origin };
  return { kind: 'list', item: storage.item ? ofStorage(storage.item, origin) : scalar(item), origin };
}

const DRIVER_TYPES: Readonly<Record<string, string>> = {
  Date: 'DATE',
  Time: 'ZONED TIME',
  LocalTime: 'LOCAL TIME',
  DateTime: 'ZONED DATETIME',
  LocalDateTime: 'LOCAL DATETIME',
  Duration: 'DURATION',
  Point: 'POINT',
};
const PRIMITIVES: Readonly<Record<string, string>> = {
  string: 'STRING',
  bigint: 'INTEGER',
  number: 'FLOAT',
  boolean: 'BOOLEAN',
};
const MOST_ITEMS = 100;

/** The type of a literal's or a parameter's value. */
export function ofValue(value: unknown): Type {
  if (value === null) return NULL;
  if (Array.isArray(value)) return listOf(anyOf(value.slice(0, MOST_ITEMS).map(ofValue)));
  const name = typeof value === 'object' ? DRIVER_TYPES[driverKind(value) ?? ''] : PRIMITIVES[typeof value];
  return name ? scalar(name) : UNKNOWN;
}

function unite(a: Type, b: Type): Type {
  if (a === b || b.kind === 'null') return a;
  if (a.kind === 'null') return b;
  if (isEntity(a) && isEntity(b) && a.kind === b.kind)
    return { kind: a.kind, models: a.models && b.models && [...new Set<Definition>([...a.models, ...b.models])] };
  if (a.kind === 'list' && b.kind === 'list') return listOf(anyOf([a.item, b.item]));
  if (a.kind === 'path' && b.kind === 'path')
    return { kind: 'path', nodes: unite(a.nodes, b.nodes), relationships: unite(a.relationships, b.relationships) };
  if (a.kind === 'map' && b.kind === 'map' && String([...a.fields.keys()]) === String([...b.fields.keys()]))
    return {
      kind: 'map',
      fields: new Map(Array.from(a.fields, ([key, type]) => [key, anyOf([type, b.fields.get(key)!])])),
    };
  if (a.kind !== 'scalar' || b.kind !== 'scalar') return UNKNOWN;
  if (a.name === b.name) return a.storage === b.storage ? a : scalar(a.name);
  return isNumber(a) && isNumber(b) ? scalar('NUMBER') : UNKNOWN;
}

export function isNumber(type: Type): boolean {
  return type.kind === 'scalar' && (type.name === 'INTEGER' || type.name === 'FLOAT' || type.name === 'NUMBER');
}

/** The type of a value that has any of these. Of none, it is a null that never occurs. */
export function anyOf(types: readonly Type[]): Type {
  if (types.length === 1 && types[0]!.kind !== 'unknown') return types[0]!;
  const united = types.reduce<Type>(unite, { kind: 'null' });
  return { ...united, nullable: united.kind === 'unknown' || types.some(({ nullable }) => nullable) };
}
