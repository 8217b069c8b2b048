// The cursors of `page`. One is the sort values of a row, and the side of that row on which the page ended. It is JSON in
// URL-safe Base64, behind a checksum that also covers the order.
import { fail } from '../../errors.js';
import type { Codec } from '../../values/codec.js';
import { driverKind, tagOf } from '../../values/driver-values.js';
import { BIGINT, BOOLEAN, FLOAT, STRING } from '../../values/scalar-storage.js';
import type { Storage } from '../../values/storage.js';
import { DATE, ISO_DATETIME, LOCAL_DATETIME, LOCAL_TIME, TIME } from '../../values/temporal-storage.js';
import { shortHash } from '../definition/naming.js';
import type { SortKey } from './cursor.js';

export type Side = 'before' | 'after';

/** A sort value as text, with its type. Text keeps all 64 bits of an integer, NaN, and a time's zone and nanoseconds. */
export type Value = readonly [cypherType: string, text: string] | null;

export interface Position {
  readonly side: Side;
  /** Ready to send. */
  readonly values: readonly unknown[];
}

const TEMPORALS: Readonly<Record<string, Storage>> = {
  Date: DATE,
  Time: TIME,
  LocalTime: LOCAL_TIME,
  LocalDateTime: LOCAL_DATETIME,
  DateTime: ISO_DATETIME,
};

function storageNamed(cypherType: unknown): Storage | undefined {
  return [STRING, BIGINT, FLOAT, BOOLEAN, ...Object.values(TEMPORALS)].find((each) => each.cypherType === cypherType);
}

function storageOfValue(value: unknown): Storage | undefined {
  if (typeof value === 'object') return tagOf(value!) === 'Date' ? ISO_DATETIME : TEMPORALS[driverKind(value!) ?? ''];
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BIGINT;
  if (typeof value === 'number') return FLOAT;
  return typeof value === 'string' ? STRING : BOOLEAN;
}

/** Reads a sort key's value from a row. One of a type with no order has no text, and makes no cursor. */
export function codecFor({ field }: SortKey): Codec {
  const decode = (stored: unknown): Value => {
    const storage = field ? storageNamed(field.spec.storage.cypherType) : storageOfValue(stored);
    if (!storage) return ['', ''];
    const value = stored instanceof Date ? stored.toISOString() : storage.read(stored);
    return [storage.cypherType, Object.is(value, -0) ? '-0' : String(value)];
  };
  return { decode, encode: (value) => value };
}

/** All that makes two orders the same. */
export function describeOrder(labels: readonly string[], keys: readonly SortKey[]): string {
  const parts = keys.map(({ field, item }) => [field?.name ?? item.expression, item.direction === 'DESC']);
  return JSON.stringify([labels, parts], (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}

export function writeCursor(order: string, side: Side, values: readonly Value[], place: string): string {
  if (values.some((value) => value?.[0] === ''))
    fail('INVALID_PAGING', `${place} can order only by numbers, strings, booleans, dates and times.`);
  const json = JSON.stringify([side, ...values]);
  const bytes = Array.from(new TextEncoder().encode(json), (byte) => String.fromCharCode(byte));
  const body = btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return shortHash(order + body) + body;
}

function parameterOf(value: unknown, { field }: SortKey): unknown {
  if (value === null) return null;
  const [cypherType, text] = value as [unknown, unknown];
  const storage = storageNamed(cypherType);
  const fits = !field || field.spec.storage.cypherType === cypherType;
  if (!storage || !fits || typeof text !== 'string') throw new TypeError();
  if (storage === BIGINT) return storage.write(BigInt(text));
  if (storage === FLOAT) return Number(text);
  return storage === BOOLEAN ? text === 'true' : storage.write(text);
}

const HASH_LENGTH = 8;

/** It throws for anything that `writeCursor` did not make for this order. */
function parse(cursor: string, order: string, keys: readonly SortKey[]): Position {
  const body = cursor.slice(HASH_LENGTH);
  if (cursor.slice(0, HASH_LENGTH) !== shortHash(order + body)) throw new TypeError();
  const bytes = Uint8Array.from(atob(body.replaceAll('-', '+').replaceAll('_', '/')), (each) => each.charCodeAt(0));
  const [side, ...values] = JSON.parse(new TextDecoder().decode(bytes)) as unknown[];
  if ((side !== 'before' && side !== 'after') || values.length !== keys.length) throw new TypeError();
  return { side, values: keys.map((key, at) => parameterOf(values[at], key)) };
}

export function readPosition(cursor: unknown, order: string, keys: readonly SortKey[], place: string): Position {
  try {
    return parse(typeof cursor === 'string' ? cursor : '', order, keys);
  } catch {
    fail(
      'INVALID_PAGING',
      `The cursor of ${place} is damaged, or was made for another order. Pass a page's next or previous, or start again.`,
    );
  }
}
