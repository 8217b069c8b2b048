import { fail } from '../../errors.js';
import { driverKind, tagOf } from '../../values/driver-values.js';
import { unsupported } from './refusal.js';

// The stored format. FalkorDB has no ZONED DATETIME, so one is a string: the instant in UTC with nine digits of fraction,
// which sorts as instants do, and then its own offset and zone. `2026-01-05T09:30:00.000000000Z[at +01:00]`
export const STORED_DATETIME = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)\.(\d{9})Z\[at (Z|[+-][\d:]{5,8})(?: ([^\]]+))?\]$/;

type Fields = Readonly<Record<string, unknown>>;

const whole = (value: unknown): number => Number(String(value ?? 0));
const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');

/** Whole seconds since 1970 as ISO text with no zone. */
function isoOf(seconds: number): string {
  const text = Number.isNaN(+new Date(seconds * 1000)) ? '' : new Date(seconds * 1000).toISOString();
  return /^(?!0000)\d{4}-/.test(text) ? text.slice(0, 19) : unsupported('A year outside 1 to 9999');
}

function secondsOf({ year = 1970, month = 1, day = 1, hour, minute, second }: Fields): number {
  const date = new Date(0);
  date.setUTCFullYear(whole(year), whole(month) - 1, whole(day));
  return +date / 1000 + whole(hour) * 3600 + whole(minute) * 60 + whole(second);
}

function storedDateTime(value: Fields): string {
  if (value.timeZoneOffsetSeconds === undefined || value.timeZoneOffsetSeconds === null)
    unsupported('A ZONED DATETIME without its offset');
  const offset = whole(value.timeZoneOffsetSeconds);
  const size = Math.abs(offset);
  const seconds = size % 60 ? `:${two(size % 60)}` : '';
  const at = offset ? `${offset < 0 ? '-' : '+'}${two(size / 3600)}:${two((size / 60) % 60)}${seconds}` : 'Z';
  const zone = value.timeZoneId ? ` ${value.timeZoneId as string}` : '';
  return `${isoOf(secondsOf(value) - offset)}.${String(whole(value.nanosecond)).padStart(9, '0')}Z[at ${at}${zone}]`;
}

/** FalkorDB keeps a duration as a number of seconds, so only whole days and a rest of the same sign come back as they went. */
export function secondsIn({ months, days, seconds, nanoseconds }: Fields): number {
  const [inDays, rest] = [whole(days), whole(seconds)];
  if (whole(months) || whole(nanoseconds) || Math.abs(rest) >= 86_400 || inDays * rest < 0)
    unsupported('A duration with months, a fraction of a second, or 24 hours or more besides its days');
  return inDays * 86_400 + rest;
}

/** A function of FalkorDB's, and the plain value from which it makes one that a parameter cannot hold. */
export type Made = readonly [name: string, argument: unknown];

/** A temporal value, a point or a vector as FalkorDB takes it. What it would change is refused. */
export function asStored(value: object): string | bigint | Made {
  const kind = driverKind(value) ?? tagOf(value);
  const fields = value as Fields;
  if (/^Local/.test(kind) && whole(fields.nanosecond))
    unsupported('A fraction of a second in a local time', 'Use t.datetime().');
  switch (kind) {
    case 'Integer':
      return BigInt(String(value));
    case 'DateTime':
      return storedDateTime(fields);
    case 'Date':
      return ['date', isoOf(secondsOf(fields)).slice(0, 10)];
    case 'LocalDateTime':
      return ['localdatetime', isoOf(secondsOf(fields))];
    case 'LocalTime':
      return ['localtime', isoOf(secondsOf(fields)).slice(11)];
    case 'Duration':
      return ['duration', { seconds: BigInt(secondsIn(fields)) }];
    case 'Point': {
      const { srid, x, y } = fields as Record<string, number>;
      if (whole(srid) !== 4326 || Math.fround(x!) !== x || Math.fround(y!) !== y)
        unsupported(
          'A point, other than WGS 84 in two dimensions of 32 bits,',
          'Round each coordinate with Math.fround.',
        );
      return ['point', { longitude: x, latitude: y }];
    }
    case 'Vector': {
      const items = (fields.asTypedArray as () => Float32Array)();
      return tagOf(items) === 'Float32Array' ? ['vecf32', [...items]] : unsupported('A VECTOR that is not of FLOAT32');
    }
    default:
      return unsupported(
        kind === 'Time' ? 'A ZONED TIME value' : kind.endsWith('Array') ? 'A byte array' : `A ${kind} value`,
      );
  }
}

/** Whether a value is a map, and not one of those that `asStored` takes. */
export function isMap(value: unknown): value is Fields {
  return typeof value === 'object' && !!value && tagOf(value) === 'Object' && !driverKind(value);
}

/** FalkorDB reads no `\\uXXXX`, and takes every character but NUL as it stands. */
export function quoteString(text: string): string {
  if (/[\0\p{Cs}]/u.test(text))
    fail('INVALID_VALUE', 'FalkorDB cannot take a string that holds NUL or a lone surrogate.');
  return `'${text.replace(/['\\\n\r]/g, (found) => (found === '\n' ? '\\n' : found === '\r' ? '\\r' : `\\${found}`))}'`;
}

/** A user's string. */
export function quoteText(text: string): string {
  if (text.endsWith(']') && STORED_DATETIME.test(text))
    fail(
      'INVALID_VALUE',
      'A string has the form in which FalkorDB keeps a ZONED DATETIME, and would come back as one. Pass a Date.',
    );
  return quoteString(text);
}

/** A name as it stands between backticks, where FalkorDB reads no escape. */
export function escapeName(name: string): string {
  return /[`\0\p{Cs}]|^$/u.test(name) ? unsupported('An empty name, or one with a backtick or NUL in it,') : name;
}
