import { tagOf } from './driver-values.js';
import type { VectorValue } from './graph.js';
import { FLOAT, toBigInt } from './scalar-storage.js';
import { hasMarker, messageOf, refuse, type Storage } from './storage.js';

const LIST_TAG = /^(?:Set|Float(?:32|64)Array|Int(?:8|16|32)Array|BigInt64Array)$/;

/** Converts each item into a new array, and names the one that fails. */
export function mapItems<T>(list: unknown, convert: (item: unknown) => T): T[] {
  if (!Array.isArray(list) && !LIST_TAG.test(tagOf(list as object))) refuse('must be an array');
  const items: T[] = [];
  try {
    for (const item of list as Iterable<unknown>) items.push(convert(item));
  } catch (error) {
    refuse(`has an item, at index ${items.length}, that ${messageOf(error)}`, (error as Error).cause);
  }
  return items;
}

export function listStorage(item: Storage, nullItems: boolean): Storage {
  const each =
    (convert: (value: unknown) => unknown) =>
    (list: unknown): unknown[] =>
      mapItems(list, (value) => {
        if (value !== null && value !== undefined) return convert(value);
        return nullItems && value === null ? null : refuse(`is ${value}`);
      });
  return {
    cypherType: `LIST<${item.cypherType}${nullItems ? '' : ' NOT NULL'}>`,
    write: each(item.write),
    read: each(item.read),
    takesArray: true,
    item,
  };
}

/** Refuses what `JSON.stringify` would drop or change, since it could not be read back. */
function onlyJson(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  const exact =
    typeof given === 'object'
      ? given === null || (given === value && (Array.isArray(given) || tagOf(given) === 'Object'))
      : given === undefined
        ? !Array.isArray(this)
        : typeof given === 'string' || typeof given === 'boolean' || Number.isFinite(given);
  if (!exact) throw new TypeError();
  return value;
}

export const JSON_TEXT: Storage = {
  kind: 'json',
  cypherType: 'STRING',
  takesArray: true,
  write(value) {
    try {
      return JSON.stringify(value, onlyJson);
    } catch {
      refuse('must be JSON data: plain objects, arrays, strings, finite numbers, booleans and null, with no cycle');
    }
  },
  read(stored) {
    let value: unknown;
    try {
      if (typeof stored === 'string') value = JSON.parse(stored);
    } catch {
      // The parser's message quotes the text, so ours stands alone.
    }
    return value ?? refuse('must be the JSON text of a value other than null');
  },
};

function coordinates<T>(list: unknown, dimension: number, convert: (item: unknown) => T): T[] {
  const items = mapItems(list, convert);
  return items.length === dimension ? items : refuse(`must have ${dimension} items, not ${items.length}`);
}

function finite(value: unknown): number {
  return Number.isFinite(value) ? (value as number) : refuse('must be a finite number');
}

export function floatListStorage(dimension: number): Storage {
  return {
    cypherType: 'LIST<FLOAT NOT NULL>',
    write: (value) => coordinates(value, dimension, finite),
    read: (stored) => coordinates(stored, dimension, FLOAT.read),
    takesArray: true,
    item: FLOAT,
    dimension,
  };
}

/** The typed array for each coordinate type of a VECTOR. */
export interface VectorArrays {
  FLOAT32: Float32Array;
  FLOAT64: Float64Array;
  INTEGER8: Int8Array;
  INTEGER16: Int16Array;
  INTEGER32: Int32Array;
  INTEGER64: BigInt64Array;
}

export const VECTOR_ARRAYS = {
  FLOAT32: Float32Array,
  FLOAT64: Float64Array,
  INTEGER8: Int8Array,
  INTEGER16: Int16Array,
  INTEGER32: Int32Array,
  INTEGER64: BigInt64Array,
};

/** What driver 6 packs as a VECTOR. */
class Vector {
  constructor(
    private readonly _typedArray: VectorValue,
    private readonly _type: string,
  ) {
    Object.freeze(this);
  }

  get __isVector__(): true {
    return true;
  }

  asTypedArray(): VectorValue {
    return this._typedArray.slice();
  }

  getType(): string {
    return this._type.replace('INTEGER', 'INT');
  }

  toString(): string {
    return `vector([${this._typedArray.join(', ')}], ${this._typedArray.length}, ${this._type} NOT NULL)`;
  }
}

export function vectorStorage(dimension: number, type: keyof VectorArrays): Storage {
  const bits = Number(type.replace(/\D+/, ''));
  const coordinate = (value: unknown): number | bigint => {
    if (type === 'FLOAT32') return finite(Math.fround(finite(value)));
    if (type === 'FLOAT64') return finite(value);
    const whole = toBigInt(value);
    if (BigInt.asIntN(bits, whole) !== whole) refuse(`must fit in ${bits} bits`);
    return bits === 64 ? whole : Number(whole);
  };
  const TypedArray = VECTOR_ARRAYS[type] as unknown as new (items: unknown[]) => VectorValue;
  const read = (value: unknown): VectorValue => {
    const list = hasMarker<Vector>(value, 'Vector') ? value.asTypedArray() : value;
    return new TypedArray(coordinates(list, dimension, coordinate));
  };
  return {
    cypherType: `VECTOR<${type}>(${dimension})`,
    write: (value) => new Vector(read(value), type),
    read,
    takesArray: true,
    dimension,
  };
}

/** A user's own type, kept as another. */
export function customStorage(
  base: Storage,
  codec: { encode(value: unknown): unknown; decode(stored: unknown): unknown },
): Storage {
  const run = (direction: 'encode' | 'decode', value: unknown): unknown => {
    let result: unknown;
    try {
      result = codec[direction](value);
    } catch (error) {
      // The user's error may quote the value, so it is only the cause.
      refuse(`must be a value that its codec can ${direction}`, error);
    }
    return result ?? refuse(`got ${result} from its codec's ${direction}`);
  };
  return {
    kind: 'custom',
    cypherType: base.cypherType,
    write: (value) => base.write(run('encode', value)),
    read: (stored) => run('decode', base.read(stored)),
    ordered: base.ordered,
    dimension: base.dimension,
    // Nothing says whether the user's type is an array, and equality is the narrower reading.
    takesArray: true,
  };
}
