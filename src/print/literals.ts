import { replaceEach } from '../ast/long-text.js';
import { fail } from '../errors.js';
import { driverKind, tagOf } from '../values/driver-values.js';
import { LONE_SURROGATE } from './names.js';
import type { Printer } from './printer.js';

const ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't', '\\': '\\', "'": "'" };

/** The inside of a single-quoted string. */
export function escapeString(text: string): string {
  if (LONE_SURROGATE.test(text)) fail('INVALID_VALUE', 'A string holds a lone surrogate. Use toWellFormed().');
  return replaceEach(
    text,
    /[\\'\p{Cc}]/gu,
    ([character]) => `\\${ESCAPES[character] ?? `u${character.charCodeAt(0).toString(16).padStart(4, '0')}`}`,
  );
}

export function printString(text: string): string {
  return `'${escapeString(text)}'`;
}

function printFloat(value: number, out: Printer): string {
  const text = Object.is(value, -0) ? '-0' : String(value).replace('e+', 'e');
  if (!isFinite(value)) out.needs('nonFiniteLiterals', 'NaN or Infinity as a literal');
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** A value in the form that `toParameter` gives, as an expression that evaluates to the same value and type. */
export function printValue(value: unknown, out: Printer): string {
  const own = out.dialect.literal?.(value, out);
  if (own !== undefined) return own;
  switch (typeof value) {
    case 'string':
      return printString(value);
    case 'boolean':
      return `${value}`;
    case 'number':
      return printFloat(value, out);
    case 'bigint':
      return `${value}`;
    case 'object':
      return value ? printObject(value as Record<string, unknown>, out) : 'null';
    default:
      return failInline(`A value of type ${typeof value}`);
  }
}

function failInline(what: string): never {
  fail('INVALID_VALUE', `${what} cannot be written into the text. Send it as a parameter.`);
}

function printObject(value: Record<string, unknown>, out: Printer): string {
  if (Array.isArray(value)) return `[${value.map((item) => printValue(item, out)).join(', ')}]`;
  const tag = tagOf(value);
  if (tag === 'Date') return `datetime('${(value as unknown as Date).toISOString()}')`;
  if (tag === 'Int8Array') failInline('A byte array');
  const kind = driverKind(value);
  if (kind) return printDriverValue(kind, value, out);
  const entries = Object.keys(value).map((key) => `${out.name(key)}: ${printValue(value[key], out)}`);
  return `{${entries.join(', ')}}`;
}

/** The driver holds a whole number as its own Integer, a `bigint` or a `number`. */
function toBigInt(value: unknown): bigint {
  return BigInt(String(value));
}

function printDriverValue(kind: string, value: Record<string, unknown>, out: Printer): string {
  switch (kind) {
    case 'Integer':
      return printValue(toBigInt(value), out);
    case 'Point': {
      const { srid, x, y, z } = value;
      return `point(${printValue({ x, y, ...(z == null ? {} : { z }), srid: toBigInt(srid) }, out)})`;
    }
    case 'Duration': {
      const [months, days, seconds, nanoseconds] = [value.months, value.days, value.seconds, value.nanoseconds].map(
        toBigInt,
      );
      return `duration(${printValue({ months, days, seconds, nanoseconds }, out)})`;
    }
    case 'Vector': {
      out.needs25('A VECTOR value');
      const items = (value.asTypedArray as () => Float64Array)();
      const type = tagOf(items)
        .replace(/.*?(Int|Float)(\d+).*/, '$1$2')
        .replace('Int', 'Integer')
        .toUpperCase();
      const list = Array.from(items, type[0] === 'I' ? BigInt : (Number as (item: number) => unknown));
      return `vector(${printValue(list, out)}, ${list.length}, ${type})`;
    }
    case 'UUID':
      out.needs25('A UUID value');
      break;
    case 'Time':
      out.needs('zonedTime', 'A ZONED TIME value');
      break;
    default:
      if (!/Date|Time/.test(kind)) failInline(`A driver ${kind}`);
  }
  return `${kind.toLowerCase()}(${printString(String(value))})`;
}
