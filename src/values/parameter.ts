import { fail, type ErrorCode } from '../errors.js';
import { DateParameter, driverKind, isDriverMarker, isSendable, tagOf } from './driver-values.js';

/** An object with a number under this key is that number as a FLOAT, even when it is whole. */
export const FLOAT: unique symbol = /* @__PURE__ */ Symbol.for('cypherloom.float');
const NODE = /* @__PURE__ */ Symbol.for('cypherloom.node');
const MAX_VALUE_NESTING = 100;

type Data = Record<string, unknown>;

export function floatValue(value: number): { readonly [FLOAT]: number } {
  return { [FLOAT]: value };
}

/** Sets an own key, which plain assignment does not do for `__proto__`. */
export function setKey(map: Data, key: string, value: unknown): void {
  if (key !== '__proto__') map[key] = value;
  else Object.defineProperty(map, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Where a snapshot has got to: the containers that are open, and the key being read in each. */
interface Trail {
  readonly place: string | undefined;
  readonly parents: object[];
  readonly keys: (string | number)[];
}

/**
 * A deep snapshot that a bare driver sends as the right type: afterwards a `bigint` is an INTEGER and a `number` a
 * FLOAT. `place` names the value in errors, as in "Parameter `rows`".
 */
export function toParameter(value: unknown, place?: string): unknown {
  if (typeof value === 'string') return value;
  return typeof value === 'number' ? fromNumber(value) : snapshot(value, { place, parents: [], keys: [] });
}

/** Making a `bigint` leaves compiled code, so the commonest are made once. */
const SMALL_INTEGERS = /* @__PURE__ */ Array.from({ length: 101 }, (_, n) => BigInt(n));

function fromNumber(value: number): number | bigint {
  if (!Number.isSafeInteger(value) || Object.is(value, -0)) return value;
  return value >= 0 && value <= 100 ? SMALL_INTEGERS[value]! : BigInt(value);
}

/** A quick test for an object literal. One that fails it takes the slower road to the same result. */
export function isPlain(value: object): boolean {
  return value.constructor === Object;
}

function refuse(trail: Trail, problem: string, code: ErrorCode = 'INVALID_VALUE'): never {
  const path = trail.parents.map((_, level) => {
    const key = trail.keys[level]!;
    return typeof key === 'string' && /^[a-z_]\w*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  });
  const at = path.length ? ` at \`${path.join('').replace(/^\./, '')}\`` : '';
  fail(code, `${trail.place ?? 'The value'}${at} ${problem}.`);
}

function refuseType(trail: Trail, type: string, cure = 'Pass plain data'): never {
  refuse(trail, `is ${type}, which cannot be sent. ${cure}`);
}

function snapshot(value: unknown, trail: Trail): unknown {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      return fromNumber(value);
    case 'bigint':
      return BigInt.asIntN(64, value) === value ? value : refuseType(trail, 'a bigint past 64 bits', 'Pass a string');
    case 'undefined':
      return refuse(trail, 'is undefined. Pass null for no value', 'UNDEFINED_VALUE');
    case 'object':
      return value && snapshotObject(value, trail);
    default:
      return refuseType(trail, `a ${typeof value}`);
  }
}

function snapshotObject(value: object, trail: Trail): unknown {
  if (Array.isArray(value)) return snapshotList(value, trail);
  const float = (value as { [FLOAT]?: unknown })[FLOAT];
  if (typeof float === 'number') return float;
  if (NODE in value) refuseType(trail, 'a part of a query');
  if (isPlain(value)) return snapshotMap(value, Object.keys(value), trail);

  const tag = tagOf(value);
  if (tag === 'Date') return isNaN(+value) ? refuseType(trail, 'an invalid Date') : new DateParameter(+value);
  if (/^(Ui|I)nt8Array$/.test(tag)) return new Int8Array(value as Uint8Array);
  if (/^Float\d+Array$/.test(tag)) return Array.from(value as Float64Array);
  if (/^Set$|.Array$/.test(tag)) return snapshotList(value as Iterable<unknown>, trail);
  if (tag === 'Map') return snapshotMap(value, [...(value as Map<string, unknown>).keys()], trail, true);
  const kind = driverKind(value);
  if (kind) return isSendable(kind) ? value : refuseType(trail, `a driver ${kind}`, 'Pass its properties or its id');
  if (typeof (value as Data).then === 'function') refuseType(trail, 'a promise', 'Await it first');
  const keys = Object.keys(value);
  // A RegExp, a URL and the like keep their data out of sight, and would arrive as an empty map.
  if (tag === 'String' || (tag !== 'Object' && !keys.length)) refuseType(trail, `an object of class ${tag}`);
  return snapshotMap(value, keys, trail);
}

function enter(container: object, trail: Trail): number {
  const { parents } = trail;
  if (parents.includes(container)) refuseType(trail, 'a cycle');
  if (parents.length >= MAX_VALUE_NESTING) {
    refuse(trail, `nests more than ${MAX_VALUE_NESTING} levels deep. Flatten it`, 'LIMIT_EXCEEDED');
  }
  return parents.push(container) - 1;
}

function snapshotList(items: Iterable<unknown>, trail: Trail): unknown[] {
  const level = enter(items, trail);
  const list: unknown[] = [];
  for (const item of items) {
    trail.keys[level] = list.length;
    list.push(snapshot(item, trail));
  }
  trail.parents.pop();
  return list;
}

function snapshotMap(source: object, keys: string[], trail: Trail, isMap?: boolean): Data {
  if (isMap && keys.some((key) => typeof key !== 'string')) refuseType(trail, 'a Map with a key that is not a string');
  const level = enter(source, trail);
  const map: Data = {};
  for (const key of keys) {
    const item = isMap ? (source as Map<string, unknown>).get(key) : (source as Data)[key];
    trail.keys[level] = key;
    if (isDriverMarker(key, item)) refuse(trail, "is the driver's marker for its own values. Rename the key");
    if (item !== undefined) setKey(map, key, snapshot(item, trail));
  }
  trail.parents.pop();
  return map;
}

/** A copy of a snapshot that its receiver is free to change. The driver's own values are shared. */
export function copyParameter(value: unknown, integers?: 'bigint' | 'number'): unknown {
  if (typeof value !== 'object' || !value) {
    if (integers !== 'number' || typeof value !== 'bigint') return value;
    return Number.isSafeInteger(Number(value))
      ? Number(value)
      : fail('INVALID_VALUE', "An integer past 2^53 cannot be a number. Leave out integers: 'number'.");
  }
  return copyObject(value, integers);
}

function copyObject(value: object, integers: 'bigint' | 'number' | undefined): object {
  if (Array.isArray(value)) return value.map((item) => copyParameter(item, integers));
  if (!isPlain(value)) {
    const tag = tagOf(value);
    if (tag === 'Date') return new DateParameter(+value);
    if (tag === 'Int8Array') return (value as Int8Array).slice();
    if (driverKind(value)) return value;
  }
  // A spread copies the keys in one step, `__proto__` included, which leaves only the values that need work.
  const map: Data = { ...value };
  for (const key in map) {
    const item = map[key];
    if ((typeof item === 'object' || integers === 'number') && Object.hasOwn(map, key))
      map[key] = copyParameter(item, integers);
  }
  return map;
}

/** Whether two snapshots hold the same value. */
export function sameParameter(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const tag = tagOf(a);
  const kind = driverKind(a);
  if (tag !== tagOf(b) || kind !== driverKind(b)) return false;
  if (tag === 'Date') return +a === +b;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && sameParameter((a as Data)[key], (b as Data)[key]))
  );
}

export const FLOAT_ADVICE = 'In { text, parameters } a number is a FLOAT: write an INTEGER as a bigint, such as 10n.';
