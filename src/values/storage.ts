import { fail } from '../errors.js';
import type { Codec } from './codec.js';
import { driverKind } from './driver-values.js';
import { floatValue } from './parameter.js';

/** How one kind of value is kept in a property. Neither direction ever receives null. */
export interface Storage {
  /** As a type constraint spells it, such as `LIST<FLOAT NOT NULL>`. */
  readonly cypherType: string;
  /** Checks a value and gives a copy in the form of a finished parameter: a `bigint` is an INTEGER, a `number` a FLOAT. */
  write(value: unknown): unknown;
  /** As `Codec.decode`. */
  read(stored: unknown): unknown;
  /** `<` agrees with ORDER BY, so that paging by key can use it. */
  readonly ordered?: boolean | undefined;
  /** An array is one value of this type, and so never means IN. */
  readonly takesArray?: boolean | undefined;
  /** As `Codec.isoText`. */
  readonly isoText?: boolean | undefined;
  /** For a list. */
  readonly item?: Storage | undefined;
  /** For a map, which is a value of a query and never a property. */
  readonly fields?: ReadonlyMap<string, Storage> | undefined;
  /** For the types that their Cypher type does not tell. */
  readonly kind?: 'json' | 'custom' | 'bigint' | undefined;
  /** For a vector. */
  readonly dimension?: number | undefined;
  /** Every value of a boolean or an enum. */
  readonly choices?: readonly (string | boolean)[] | undefined;
}

/** Throws a phrase such as "must be a string", which the caller puts after the name of the place. */
export function refuse(phrase: string, cause?: unknown): never {
  fail('INVALID_VALUE', phrase, { cause });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether the value is one of the driver's, such as a `Point`, from any copy of it. An own key is data. */
export function hasMarker<T>(value: unknown, kind: string): value is T {
  return typeof value === 'object' && value !== null && driverKind(value) === kind;
}

function markFloats(stored: unknown): unknown {
  if (typeof stored === 'number') return floatValue(stored);
  if (Array.isArray(stored)) return stored.map(markFloats);
  if (!stored || Object.getPrototypeOf(stored) !== Object.prototype) return stored;
  return Object.fromEntries(Object.entries(stored).map(([key, value]) => [key, markFloats(value)]));
}

export function codecOf(storage: Storage): Codec {
  return {
    encode: (value) => markFloats(storage.write(value)),
    decode: storage.read,
    isoText: storage.isoText,
    item: storage.item && codecOf(storage.item),
    fields: storage.fields && new Map(Array.from(storage.fields, ([key, field]) => [key, codecOf(field)])),
  };
}
