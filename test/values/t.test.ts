import { defineNode, prepare, query, t } from 'cypherloom';
import type { PropertyType } from 'cypherloom';
import neo4j from 'neo4j-driver';
import { describe, expect, it } from 'vitest';
import { CODEC } from '../../src/values/codec.js';
import { toParameter } from '../../src/values/parameter.js';

type Type = Pick<PropertyType, typeof CODEC>;
const encode = (type: Type, value: unknown) => toParameter(type[CODEC].codec.encode(value));
const decode = (type: Type, stored: unknown) => type[CODEC].codec.decode(stored);
const cyclic: unknown[] = [];
cyclic.push(cyclic);

describe('encoding', () => {
  it('keeps whole numbers FLOAT for float types, and INTEGER for integer types', () => {
    expect([encode(t.float(), 4), encode(t.integer(), 4), encode(t.bigint(), 4)]).toEqual([4, 4n, 4n]);
    expect([encode(t.list(t.float()), [1, 2]), encode(t.vector(2), new Float32Array([1, 2]))]).toEqual([
      [1, 2],
      [1, 2],
    ]);
    expect(encode(t.list(t.list(t.integer().optional())), [[1, null]])).toEqual([[1n, null]]);
  });

  it.each([
    ['string', t.string(), [1, {}, '\ud800']],
    ['integer', t.integer(), [0.5, '1', NaN, 2 ** 53, 2n ** 53n, { __isInteger__: true, low: 1, high: 0 }]],
    ['bigint', t.bigint(), [2n ** 63n, 2 ** 53, '1']],
    ['float', t.float(), ['1', 1n]],
    ['boolean', t.boolean(), [0, 'true']],
    ['enum', t.enum(['a']), ['b', 'toString']],
    ['list', t.list(t.string()), ['ab', [1], [null], Array(1)]],
    ['bytes', t.bytes(), [[1], 'a', new Uint16Array(1)]],
    [
      'point',
      t.point(),
      [
        { x: 1, y: 2 },
        { srid: 4326, x: 181, y: 0 },
        { srid: 7203, x: 1, y: 2, z: 3 },
        { srid: 9157, x: 1, y: 2 },
        { srid: 7203, x: NaN, y: 0 },
        'a',
      ],
    ],
    ['vector', t.vector(2), [[1], [1, NaN], [1, '2']]],
    ['native vector', t.vector(1, { native: 'INTEGER8' }), [[128], [0.5]]],
    ['json', t.json(), [new Date(), { a: NaN }, [undefined], { a: 1n }, new Map(), () => {}, cyclic]],
    [
      'date',
      t.date(),
      [
        '2025-02-29',
        '1900-02-29',
        '2026-13-01',
        '2026-00-10',
        '2026-1-5',
        '2026-01-05T00:00',
        '2026-01-05\n',
        new Date(),
      ],
    ],
    [
      'time',
      t.time(),
      ['10:00', '24:00Z', '10:60Z', '10:00:60Z', '10:00+19:00', '10:00+01:60', '10:00:00.1234567890Z'],
    ],
    ['localTime', t.localTime(), ['10:00Z', '10', '10:00.5']],
    ['localDateTime', t.localDateTime(), ['2026-01-05', '2026-01-05 10:00', '2026-01-05T10:00Z']],
    [
      'datetime',
      t.datetime(),
      [
        0,
        new Date(NaN),
        '2026-01-05',
        '2026-01-05T10:00',
        '2026-02-30T10:00Z',
        '2026-01-05T10:00:00.0001Z',
        '+300000-01-01T00:00Z',
      ],
    ],
    ['ISO datetime', t.datetime('iso'), ['2026-01-05T10:00[Europe/Paris]', '2026-01-05T10:00Z[Mars/Olympus]']],
    [
      'duration',
      t.duration(),
      ['P', 'PT', 'P1DT', '1D', 'P1H', 'P0.1Y', 'PT0.0000000001S', 'P9999999999999999999D', 5],
    ],
  ] as [string, Type, unknown[]][])('refuses what a %s cannot hold', (_, type, values) => {
    for (const value of values)
      expect(() => encode(type, value), String(values.indexOf(value))).toThrow(
        expect.objectContaining({ code: 'INVALID_VALUE' }),
      );
  });

  it.each([
    [t.date(), '+002024-02-29', '2024-02-29'],
    [t.localTime(), 'T10:00', '10:00:00'],
    [t.time(), '10:00:00,5-00:00', '10:00:00.500Z'],
    [t.duration(), 'P2W', 'P14D'],
    [t.duration(), 'PT-0.5S', 'PT-0.500S'],
    [t.duration(), 'PT90M', 'PT1H30M'],
    [t.duration(), 'P0D', 'PT0S'],
    [t.datetime(), '0050-01-01T00:30+01:00', new Date('0049-12-31T23:30Z')],
    [t.date(), new neo4j.types.Date(neo4j.int(2026), neo4j.int(1), neo4j.int(5)), '2026-01-05'],
    [t.point(), new neo4j.types.Point(neo4j.int(7203), 1, 2), { srid: 7203, x: 1, y: 2 }],
    [t.bytes(), Buffer.from([1, 255]), new Uint8Array([1, 255])],
    [t.json(), { a: undefined, b: [null] }, { b: [null] }],
    [t.vector(2, { native: 'INTEGER64' }), [1, 2], new BigInt64Array([1n, 2n])],
  ] as [Type, unknown, unknown][])('reads %# back in its normal form', (type, given, read) => {
    expect(decode(type, encode(type, given))).toStrictEqual(read);
  });
});

describe('decoding', () => {
  it('takes an INTEGER in each of the driver’s forms', () => {
    for (const stored of [-7, -7n, neo4j.int(-7)]) {
      expect([decode(t.integer(), stored), decode(t.bigint(), stored), decode(t.float(), stored)]).toEqual([
        -7,
        -7n,
        -7,
      ]);
    }
  });

  it.each([
    [t.integer(), 2n ** 53n],
    [t.integer(), 1.5],
    [t.date(), '2026-01-05'],
    [t.datetime(), new neo4j.types.Date(2026, 1, 5)],
    [t.point(), { srid: 7203, x: 1, y: 2 }],
    [t.json(), '{secret'],
    [t.json(), 'null'],
    [t.vector(2), [1]],
    [t.custom(t.string(), { encode: String, decode: (text) => JSON.parse(text) as object }), 'secret'],
  ] as [Type, unknown][])('refuses stored value %#, without quoting it', (type, stored) => {
    expect(() => decode(type, stored)).toThrow(
      expect.objectContaining({ code: 'INVALID_VALUE', message: expect.not.stringContaining('secret') }),
    );
  });
});

it('leaves a type as it was when a modifier is called', () => {
  const text = t.string();
  text.optional().storedAs('other');
  expect(() => defineNode('A', { text }).create({} as never)).toThrow('is required');
});

it('passes any value through t.unknown()', () => {
  const echo = prepare({ value: t.unknown() }, ({ value }) => query().return({ value }));
  expect(echo({ value: { a: [1, 0.5] } }).parameters).toEqual({ value: { a: [1n, 0.5] } });
});
