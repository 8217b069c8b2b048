import { t } from 'cypherloom';
import type { PropertyType } from 'cypherloom';
import fc from 'fast-check';

/** A property type, values in the form in which it reads them, and the type that the server must report. */
export interface Kind {
  readonly type: PropertyType<unknown>;
  readonly values: fc.Arbitrary<unknown>;
  readonly stored: RegExp;
}

function kind<T>(type: PropertyType<T, never | 'exact'>, values: fc.Arbitrary<NoInfer<T>>, stored: RegExp): Kind {
  return { type: type as PropertyType<unknown>, values, stored };
}

const pad = (value: number, length = 2) => String(value).padStart(length, '0');
const between = (min: number, max: number) => fc.integer({ min, max });
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));
const finite = (max: number) => fc.double({ min: -max, max, noNaN: true });

const year = fc.oneof(between(-9, 2100), between(-999_999_999, 999_999_999));
export const date = fc
  .tuple(year, between(1, 12), between(1, 28))
  .map(([y, month, day]) => `${y < 0 ? '-' : y > 9999 ? '+' : ''}${pad(Math.abs(y), 4)}-${pad(month)}-${pad(day)}`);
const fraction = fc.oneof(
  fc.constant(''),
  ...['.', '.000', '.123456'].map((start) => between(1, 999).map((end) => start + pad(end, 3))),
);
export const localTime = joined(
  fc.tuple(between(0, 23), between(0, 59), between(0, 59)).map((parts) => parts.map((part) => pad(part)).join(':')),
  fraction,
);
const offset = fc.constantFrom('Z', '+01:00', '-00:30', '+05:45', '-12:00', '+18:00');
const unit = (max: number, letter: string) => between(1, max).map((amount) => `${amount}${letter}`);
export const duration = fc
  .tuple(
    fc.constantFrom('', '-'),
    unit(500, 'Y'),
    unit(11, 'M'),
    unit(400, 'D'),
    unit(99, 'H'),
    unit(59, 'M'),
    joined(between(1, 59).map(String), fraction),
  )
  .map(([sign, y, mo, d, h, mi, s]) => `P${sign}${y}${sign}${mo}${d}T${sign}${h}${sign}${mi}${sign}${s}S` as const);

const text = fc.string({ unit: 'binary', maxLength: 8 });
const json = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify({ value })) as unknown);
// The server stores a longitude of -0 as 0.
const longitude = finite(180).map((x) => x + 0);
const place = fc.record({ srid: fc.constant(4326), x: longitude, y: finite(90) }, { noNullPrototype: true });

const listable = [
  kind(t.string(), text, /STRING/),
  kind(t.integer(), fc.maxSafeInteger(), /INTEGER/),
  kind(t.bigint(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), /INTEGER/),
  kind(t.float(), fc.oneof(fc.double(), fc.integer()), /FLOAT/),
  kind(t.boolean(), fc.boolean(), /BOOLEAN/),
  kind(t.enum(['a', "it's", '']), fc.constantFrom('a', "it's", ''), /STRING/),
  kind(t.point(), place, /POINT/),
  kind(
    t.point(),
    fc.record({ srid: fc.constant(9157), x: finite(1e300), y: finite(9), z: finite(9) }, { noNullPrototype: true }),
    /POINT/,
  ),
  kind(t.json(), json, /STRING/),
  kind(t.date(), date, /\bDATE\b/),
  kind(t.localTime(), localTime, /LOCAL TIME/),
  kind(t.time(), joined(localTime, offset), /ZONED TIME/),
  kind(t.localDateTime(), joined(date, fc.constant('T'), localTime), /LOCAL DATETIME/),
  kind(t.datetime(), fc.date({ noInvalidDate: true }), /ZONED DATETIME/),
  kind(
    t.datetime('iso'),
    joined(fc.constant('2026-01-05T'), localTime, fc.oneof(offset, fc.constant('+01:00[Europe/Stockholm]'))),
    /ZONED DATETIME/,
  ),
  kind(t.duration(), duration, /DURATION/),
  kind(
    t.custom(t.float(), { encode: (price: { cents: number }) => price.cents, decode: (cents) => ({ cents }) }),
    fc.nat().map((cents) => ({ cents })),
    /FLOAT/,
  ),
];

export const KINDS: readonly Kind[] = [
  ...listable,
  ...listable.map(({ type, values, stored }) =>
    kind(t.list(type), fc.array(values, { maxLength: 3 }), new RegExp(`LIST<(NOTHING|${stored.source})`)),
  ),
  kind(t.bytes(), fc.uint8Array(), /LIST<(INTEGER|NOTHING)/),
  kind(t.vector(3), fc.array(fc.oneof(finite(1), between(0, 2)), { minLength: 3, maxLength: 3 }), /LIST<FLOAT/),
];

/** Labels and property names, the awkward ones included. */
export const name = fc.oneof(
  fc.constantFrom(
    'a',
    'userID',
    'unit price',
    '名前',
    'NULL',
    '$x',
    '`',
    '\\u0060',
    'constructor',
    '__proto__',
    'desc',
    '_n',
    '_row',
  ),
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 5 }),
);
