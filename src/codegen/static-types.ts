// The builder's types refuse some valid Cypher, such as `1 = 'a'`. To add `.typed()` only there, toSource follows the
// type that TypeScript will infer for each expression. It may be vaguer than TypeScript, but never more precise.
/**
 * `unknown` is exactly TypeScript's, which fits everywhere. `other` fits nowhere. Each of the rest stands for that
 * type, with or without null, or else for `unknown`. Temporal values are `string`s, except a ZONED DATETIME.
 */
export type SimpleType =
  | 'unknown'
  | 'other'
  | 'null'
  | 'boolean'
  | 'number'
  | 'string'
  | 'duration'
  | 'date'
  | 'point'
  | 'vector'
  | 'node'
  | 'relationship'
  | 'path';

export interface ListType {
  readonly item: StaticType;
}

export interface MapType {
  readonly fields: ReadonlyMap<string, StaticType>;
  /** The type under any other key. */
  readonly rest: StaticType;
}

export type StaticType = SimpleType | ListType | MapType;

/** What a place accepts. */
export type Wanted = SimpleType | 'list' | 'map' | 'strings' | 'numbers';

export const isList = (type: StaticType): type is ListType => typeof type === 'object' && 'item' in type;
export const isMap = (type: StaticType): type is MapType => typeof type === 'object' && 'fields' in type;

export function mapOf(fields: Iterable<readonly [string, StaticType]>, rest: StaticType = 'unknown'): MapType {
  return { fields: new Map(fields), rest };
}

function is(type: StaticType, wanted: Wanted): boolean {
  if (wanted === 'list') return isList(type);
  if (wanted === 'map') return isMap(type);
  if (wanted === 'strings') return isList(type) && fits(type.item, ['string']);
  if (wanted === 'numbers') return isList(type) && fits(type.item, ['number']);
  return type === wanted || (type === 'duration' && wanted === 'string');
}

/** A null is not let in: where the builder takes one, the result's type is `null` or `never`, which then fits nowhere. */
export function fits(type: StaticType, wanted: readonly Wanted[]): boolean {
  return type === 'unknown' || wanted.some((one) => is(type, one));
}

/** Whether `left.eq(right)` compiles. */
export function comparable(left: StaticType, right: StaticType): boolean {
  if (left === 'unknown' || right === 'unknown' || right === 'null') return true;
  if (isList(left))
    return isList(right) && !isList(left.item) && left.item !== 'null' && comparable(left.item, right.item);
  if (isMap(left)) return isMap(right);
  return left !== 'other' && is(right, left === 'duration' ? 'string' : left);
}

/** The type of a value that may be either. */
export function either(a: StaticType, b: StaticType): StaticType {
  if (a === 'unknown' || b === 'unknown') return 'unknown';
  if (a === b || b === 'null') return a;
  if (a === 'null') return b;
  if (isList(a) && isList(b)) return { item: either(a.item, b.item) };
  if (!isMap(a) || !isMap(b)) return is(a, 'string') && is(b, 'string') ? 'string' : 'other';
  // TypeScript may keep only one of two maps, or read a missing key as null, so a field's type is vaguer still.
  const keys = new Set([...a.fields.keys(), ...b.fields.keys()]);
  if (keys.size > MAX_FIELDS) return mapOf([], 'other');
  const field = (key: string): StaticType => {
    const [inA, inB] = [a, b].map(({ fields, rest }) => fields.get(key) ?? (rest === 'unknown' ? 'null' : rest));
    return either(inA!, inB!);
  };
  return mapOf(
    Array.from(keys, (key) => [key, field(key)]),
    a.rest === b.rest ? a.rest : 'other',
  );
}

const MAX_FIELDS = 100;

export function anyOf(types: readonly StaticType[]): StaticType {
  return types.length > 0 ? types.reduce(either) : 'unknown';
}

export function itemOf(type: StaticType): StaticType {
  if (isList(type)) return type.item;
  return type === 'other' || type === 'null' ? type : 'unknown';
}

export function propertyOf(type: StaticType, key: string): StaticType {
  if (isMap(type)) return type.fields.get(key) ?? type.rest;
  if (type === 'point' && /^[xyz]$/.test(key)) return 'number';
  return type === 'other' || type === 'null' || type === 'point' || type === 'path' ? 'other' : 'unknown';
}
