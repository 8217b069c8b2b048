import { tagOf } from './driver-values.js';
import { hasMarker, refuse, type Storage } from './storage.js';

type Text = string & { isWellFormed?(): boolean };

function readString(value: unknown): Text {
  return typeof value === 'string' ? value : refuse('must be a string');
}

function writeString(value: unknown): string {
  const text = readString(value);
  // UTF-8 has no form for half a surrogate pair, and the driver would send U+FFFD in its place.
  return text.isWellFormed?.() === false ? refuse('must be well-formed Unicode, with no lone surrogate') : text;
}

/** An INTEGER in any of the driver's forms. */
export function toBigInt(value: unknown): bigint {
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? value : refuse('must fit in 64 bits');
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  if (hasMarker<{ low: number; high: number }>(value, 'Integer')) {
    return (BigInt(value.high) << 32n) + BigInt(value.low >>> 0);
  }
  return refuse(Number.isInteger(value) ? 'is past 2^53, where only a bigint is exact' : 'must be a whole number');
}

export function toSafeInteger(value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  const whole = Number(toBigInt(value));
  return Number.isSafeInteger(whole) ? whole : refuse('is past 2^53: declare it as t.bigint()');
}

function writeFloat(value: unknown): number {
  return typeof value === 'number' ? value : refuse('must be a number');
}

/** Other writers often store 4 where 4.0 is meant, and it is the same number. */
function readFloat(stored: unknown): number {
  return typeof stored === 'bigint' || hasMarker(stored, 'Integer') ? Number(toBigInt(stored)) : writeFloat(stored);
}

function checkBoolean(value: unknown): boolean {
  return typeof value === 'boolean' ? value : refuse('must be true or false');
}

function copyBytes(value: unknown): Uint8Array {
  const tag = tagOf(value as object);
  if (tag !== 'Uint8Array' && tag !== 'Int8Array') refuse('must be a Uint8Array, a Buffer or an Int8Array');
  return new Uint8Array(value as Uint8Array);
}

export const STRING: Storage = { cypherType: 'STRING', write: writeString, read: readString, ordered: true };
export const FLOAT: Storage = { cypherType: 'FLOAT', write: writeFloat, read: readFloat, ordered: true };
export const BIGINT: Storage = {
  kind: 'bigint',
  cypherType: 'INTEGER',
  write: toBigInt,
  read: toBigInt,
  ordered: true,
};

export const INTEGER: Storage = {
  cypherType: 'INTEGER',
  write: (value) => BigInt(toSafeInteger(value)),
  read: toSafeInteger,
  ordered: true,
};

export const BOOLEAN: Storage = {
  cypherType: 'BOOLEAN',
  write: checkBoolean,
  read: checkBoolean,
  ordered: true,
  choices: [true, false],
};

export const BYTES: Storage = {
  cypherType: 'LIST<INTEGER NOT NULL>',
  // The driver packs only an Int8Array as bytes.
  write: (value) => new Int8Array(copyBytes(value).buffer),
  read: copyBytes,
};

export function enumStorage(choices: readonly string[]): Storage {
  const allowed = new Set<unknown>(choices);
  const check = (value: unknown): unknown =>
    allowed.has(value) ? value : refuse(`must be one of ${choices.map((choice) => `'${choice}'`).join(', ')}`);
  return { cypherType: 'STRING', write: check, read: check, ordered: true, choices };
}
