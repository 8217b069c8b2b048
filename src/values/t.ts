import { fail } from '../errors.js';
import { CODEC, type ValueType } from './codec.js';
import {
  customStorage,
  floatListStorage,
  JSON_TEXT,
  listStorage,
  VECTOR_ARRAYS,
  vectorStorage,
  type VectorArrays,
} from './composite-storage.js';
import { DURATION } from './duration-storage.js';
import type { PointValue } from './graph.js';
import { mapStorage } from './map-storage.js';
import { POINT } from './point-storage.js';
import { propertyType, specOf, type PropertySpec, type PropertyType, type Trait } from './property-type.js';
import { BIGINT, BOOLEAN, BYTES, enumStorage, FLOAT, INTEGER, STRING } from './scalar-storage.js';
import { DATE, INSTANT, ISO_DATETIME, LOCAL_DATETIME, LOCAL_TIME, TIME } from './temporal-storage.js';
import type { Check } from './validator.js';

interface PropertyTypes {
  string(): PropertyType<string>;
  /** An INTEGER within ±2^53. */
  integer(): PropertyType<number>;
  /** Any INTEGER. */
  bigint(): PropertyType<bigint>;
  /** A FLOAT, also when the number is whole. */
  float(): PropertyType<number>;
  boolean(): PropertyType<boolean>;
  /** One of some strings. */
  enum<const V extends string>(values: readonly V[]): PropertyType<V>;
  enum<const V extends string>(...values: V[]): PropertyType<V>;
  list<T, Traits extends Trait = never>(item: PropertyType<T, Traits>): PropertyType<T[], Traits & 'exact'>;
  /** A MAP, such as a row to UNWIND, with each value sent as its type says. It suits `prepare`, but not a model's property. */
  map<Fields extends Record<string, { readonly [CODEC]: PropertySpec }>>(
    fields: Fields,
  ): PropertyType<{ -readonly [K in keyof Fields]: Fields[K] extends ValueType<infer T> ? T : never }, 'exact'>;
  bytes(): PropertyType<Uint8Array>;
  point(): PropertyType<PointValue>;
  /** A list of so many floats, which a vector index accepts. */
  vector(dimension: number): PropertyType<number[]>;
  /** A VECTOR. Storing one needs Enterprise Edition and driver 6. */
  vector<C extends keyof VectorArrays>(dimension: number, options: { native: C }): PropertyType<VectorArrays[C]>;
  /** JSON data, stored as text. Nothing checks `T` unless you add a validator. */
  json<T = unknown>(): PropertyType<T, 'exact'>;
  /** `'2026-01-05'` */
  date(): PropertyType<string>;
  /** `'10:30:00+01:00'` */
  time(): PropertyType<string>;
  /** `'10:30:00'` */
  localTime(): PropertyType<string>;
  /** An instant, stored as a ZONED DATETIME in UTC. */
  datetime(): PropertyType<Date>;
  /** A ZONED DATETIME with its nanoseconds and zone: `'2026-01-05T10:30:00+01:00[Europe/Stockholm]'`. */
  datetime(form: 'iso'): PropertyType<string>;
  /** `'2026-01-05T10:30:00'` */
  localDateTime(): PropertyType<string>;
  /** `'P1DT12H'` */
  duration(): PropertyType<`P${string}`>;
  /** The server's time when the entity was created. */
  createdAt(): PropertyType<Date, 'readonly' | 'default'>;
  /** The server's time when a model last wrote the entity. */
  updatedAt(): PropertyType<Date, 'readonly' | 'default'>;
  /** Any value, or null. It suits `prepare` and `fragment`, but not a model's property. */
  unknown(): ValueType<unknown>;
  /** Your own type, stored as another. */
  custom<T, Stored>(
    stored: PropertyType<Stored, Trait>,
    codec: { encode(value: T): NonNullable<Stored>; decode(stored: NonNullable<Stored>): T },
  ): PropertyType<T, 'exact'>;
}

function enumType<T>(...args: unknown[]): PropertyType<T> {
  const values = args.flat();
  if (!values.length || values.some((value) => typeof value !== 'string')) {
    fail('INVALID_MODEL', "t.enum takes one or more strings: t.enum(['draft', 'live']).");
  }
  return propertyType(enumStorage([...new Set(values as string[])]));
}

function onItems(check: Check): Check {
  return (list, problems) =>
    Array.from(list as Iterable<unknown>, (item, index) => {
      const first = problems.length;
      const result = item === null ? item : check(item, problems);
      for (const each of problems.splice(first)) problems.push({ ...each, path: [`${index}`, ...each.path] });
      return result;
    });
}

function listType<T>(item: unknown): PropertyType<T> {
  const { storage, optional, checks } = specOf(item, 'The argument of t.list');
  return propertyType(listStorage(storage, optional), { checks: checks.map(onItems) });
}

function mapType<T>(fields: unknown): PropertyType<T> {
  if (typeof fields !== 'object' || !fields)
    fail('INVALID_MODEL', 't.map takes a type for each key: t.map({ id: t.integer() }).');
  const specs = Object.entries(fields).map(
    ([key, type]) => [key, specOf(type, `The key \`${key}\` of t.map`)] as const,
  );
  return propertyType(mapStorage(new Map(specs)));
}

function vectorType<T>(dimension: number, options?: { native: keyof VectorArrays }): PropertyType<T> {
  if (!Number.isInteger(dimension) || dimension < 1) {
    fail('INVALID_MODEL', 't.vector takes its dimension, a whole number from 1: t.vector(384).');
  }
  if (options === undefined) return propertyType(floatListStorage(dimension));
  if (!Object.hasOwn(VECTOR_ARRAYS, options?.native)) {
    fail('INVALID_MODEL', `The option native of t.vector is one of ${Object.keys(VECTOR_ARRAYS).join(', ')}.`);
  }
  return propertyType(vectorStorage(dimension, options.native));
}

function datetimeType<T>(form?: 'iso'): PropertyType<T> {
  if (form !== undefined && form !== 'iso') fail('INVALID_MODEL', "t.datetime takes nothing, or 'iso'.");
  return propertyType(form ? ISO_DATETIME : INSTANT);
}

function customType<T>(stored: unknown, codec: Parameters<typeof customStorage>[1]): PropertyType<T> {
  const { storage, optional, fallback, checks } = specOf(stored, 'The first argument of t.custom');
  if (optional || fallback || checks.length) {
    fail('INVALID_MODEL', 'Put modifiers after t.custom(…), not on the type that it is stored as.');
  }
  if (typeof codec?.encode !== 'function' || typeof codec.decode !== 'function') {
    fail('INVALID_MODEL', 'The second argument of t.custom needs the functions encode and decode.');
  }
  return propertyType(customStorage(storage, codec));
}

/**
 * The types of a model's properties and of a prepared query's arguments.
 *
 * @example
 * ```ts
 * const Book = defineNode('Book', {
 *   isbn: t.string().key(),
 *   price: t.float(),
 *   tags: t.list(t.string()).default([]),
 *   published: t.date().optional(),
 * });
 * ```
 */
export const t: PropertyTypes = {
  string: () => propertyType(STRING),
  integer: () => propertyType(INTEGER),
  bigint: () => propertyType(BIGINT),
  float: () => propertyType(FLOAT),
  boolean: () => propertyType(BOOLEAN),
  enum: enumType,
  list: listType,
  map: mapType,
  bytes: () => propertyType(BYTES),
  point: () => propertyType(POINT),
  vector: vectorType,
  json: () => propertyType(JSON_TEXT),
  date: () => propertyType(DATE),
  time: () => propertyType(TIME),
  localTime: () => propertyType(LOCAL_TIME),
  datetime: datetimeType,
  localDateTime: () => propertyType(LOCAL_DATETIME),
  duration: () => propertyType(DURATION),
  createdAt: () => propertyType(INSTANT, { timestamp: 'created', readonly: true }),
  updatedAt: () => propertyType(INSTANT, { timestamp: 'updated', readonly: true }),
  unknown: () => ({ [CODEC]: { optional: true } }),
  custom: customType,
};
