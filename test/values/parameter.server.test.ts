import neo4j6 from 'neo4j-driver';
import neo4j5 from 'neo4j-driver-5';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { create, fn, float, literal, node, param, query, unwind, valueType } from 'cypherloom';
import type { CypherText, Expr } from 'cypherloom';
import { describeOnServers } from '../server/servers.js';

class Point2 {
  x = 1;
  get hidden(): number {
    return 2;
  }
}

/** A JavaScript value, its Cypher type, and Cypher for the same value. */
type Row = [name: string, value: unknown, type: string, cypher: string];

const instant = "datetime('2024-02-29T23:59:58.123Z')";
const PLAIN: Row[] = [
  ['a whole number', 7, 'INTEGER', '7'],
  ['the largest safe integer', Number.MAX_SAFE_INTEGER, 'INTEGER', '9007199254740991'],
  ['the largest bigint', 2n ** 63n - 1n, 'INTEGER', '9223372036854775807'],
  ['B10: the smallest bigint', -(2n ** 63n), 'INTEGER', '-9223372036854775808'],
  ['a fraction', 0.5, 'FLOAT', '0.5'],
  ['an unsafe whole number', 2 ** 53, 'FLOAT', '9007199254740992.0'],
  ['B10: 1e21', 1e21, 'FLOAT', '1.0E21'],
  ['the smallest float', 5e-324, 'FLOAT', '4.9E-324'],
  ['B10: -0', -0, 'FLOAT', '-0.0'],
  ['B10: NaN', NaN, 'FLOAT', '0.0 / 0.0'],
  ['-Infinity', -Infinity, 'FLOAT', '-1.0 / 0.0'],
  ['B10: float(4)', float(4), 'FLOAT', '4.0'],
  ["B10: it's", "it's", 'STRING', '"it\'s"'],
  ['B10: a final backslash', 'C:\\', 'STRING', '"C:\\\\"'],
  ['a boolean', false, 'BOOLEAN', 'false'],
  ['a Date', new Date('2024-02-29T23:59:58.123Z'), 'ZONED DATETIME', instant],
  ['a Date before 1970', new Date(-1), 'ZONED DATETIME', "datetime('1969-12-31T23:59:59.999Z')"],
  ['a Date before year 0', new Date('-000044-03-15T00:00Z'), 'ZONED DATETIME', "datetime('-0044-03-15T00:00Z')"],
  ['the last Date', new Date(8.64e15), 'ZONED DATETIME', "datetime('+275760-09-13T00:00Z')"],
  ['a Float32Array', new Float32Array([1, 0.5]), 'LIST<FLOAT NOT NULL>', '[1.0, 0.5]'],
  ['a Float64Array', new Float64Array([2]), 'LIST<FLOAT NOT NULL>', '[2.0]'],
  ['an Int32Array', new Int32Array([2]), 'LIST<INTEGER NOT NULL>', '[2]'],
  ['a Set', new Set([1, 2]), 'LIST<INTEGER NOT NULL>', '[1, 2]'],
  ['an array of mixed numbers', [7, 0.5], 'LIST<INTEGER NOT NULL | FLOAT NOT NULL>', '[7, 0.5]'],
  ['a plain object', { a: 1, gone: undefined, low: 1, high: 0 }, 'MAP', '{a: 1, low: 1, high: 0}'],
  ['a Map', new Map([['a b', 1]]), 'MAP', '{`a b`: 1}'],
  ['a class instance', new Point2(), 'MAP', '{x: 1}'],
];

function valuesOf({ int, types }: typeof neo4j6): Row[] {
  const zoned = new types.DateTime(2024, 10, 27, 2, 30, 0, 1, 3600, 'Europe/Stockholm');
  return [
    ['an Integer', int('9007199254740993'), 'INTEGER', '9007199254740993'],
    ['a Date', new types.Date(2024, 2, 29), 'DATE', "date('2024-02-29')"],
    ['a Time', new types.Time(1, 2, 3, 4, 20700), 'ZONED TIME', "time('01:02:03.000000004+05:45')"],
    ['a LocalTime', new types.LocalTime(1, 2, 3, 0), 'LOCAL TIME', "localtime('01:02:03')"],
    [
      'a LocalDateTime',
      new types.LocalDateTime(-44, 3, 15, 1, 2, 3, 0),
      'LOCAL DATETIME',
      "localdatetime('-0044-03-15T01:02:03')",
    ],
    ['a DateTime', zoned, 'ZONED DATETIME', "datetime('2024-10-27T02:30:00.000000001+01:00[Europe/Stockholm]')"],
    ['a Duration', new types.Duration(1, -2, -3, 5), 'DURATION', "duration('P1M-2DT-2.999999995S')"],
    ['a Point', new types.Point(4326, 13, 55.5), 'POINT', 'point({longitude: 13, latitude: 55.5})'],
    ['a Point in space', new types.Point(int(9157), 1, 2, 3), 'POINT', 'point({x: 1, y: 2, z: 3})'],
  ];
}

const DRIVERS = [
  ['6', neo4j6],
  ['5', neo4j5 as unknown as typeof neo4j6],
] as const;
const ROWS = [
  ...PLAIN,
  ...DRIVERS.flatMap(([major, copy]) =>
    valuesOf(copy).map(([name, ...rest]): Row => [`${name} of driver ${major}`, ...rest]),
  ),
];

describeOnServers('the value table', (server) => {
  beforeAll(() => {
    vi.stubEnv('TZ', 'Asia/Kathmandu');
    expect(new Date('2024-01-01').getTimezoneOffset()).toBe(-345);
    return () => void vi.unstubAllEnvs();
  });

  describe.each(DRIVERS)('through driver %s', (major, neo4j) => {
    const driver = neo4j.driver(server.url, neo4j.auth.basic(server.user, server.password), { useBigInt: true });
    afterAll(() => driver.close());
    const first = async (statement: CypherText | string) => [
      ...(await driver.executeQuery(statement)).records[0]!.values(),
    ];

    /** The value and its type, at the top and from inside a list in a map in a list. */
    const probe = (value: unknown) => {
      const nested: Expr = param([{ deep: [value] }])
        .at(literal(0))
        .prop('deep')
        .at(literal(0));
      return query().return({
        value: param(value),
        type: valueType(param(value)),
        nested,
        nestedType: valueType(nested),
      });
    };

    it.each(ROWS)('%s arrives as its type, as a parameter and inlined', async (_, value, type, cypher) => {
      const [expected] = await first(`RETURN ${cypher}`);
      const row = [expected, `${type} NOT NULL`, expected, `${type} NOT NULL`];
      expect(await first(probe(value).toCypher())).toEqual(row);
      expect(await first(probe(value).toCypher({ inline: true }))).toEqual(row);
    });

    it.each([new Uint8Array([0, 200]), Buffer.from([9, 0, 200]).subarray(1), new Int8Array([0, -56])])(
      '%o arrives as bytes',
      async (bytes) => {
        const [value, , nested] = await first(probe(bytes).toCypher());
        expect([value, nested]).toEqual([new Int8Array([0, -56]), new Int8Array([0, -56])]);
      },
    );

    it('B7: a Date inside a list of maps is stored as the same instant', async () => {
      const at = new Date('2024-02-29T23:59:58.123Z');
      const statement = unwind([{ at }], 'row')
        .create(({ row }) => node('n', 'Event', { at: row.prop('at') }))
        .return(({ n }) => ({ millis: n.prop('at').prop('epochMillis') }));
      expect(await first(statement.toCypher())).toEqual([BigInt(at.getTime())]);
    });

    it('B9: a key named __proto__ arrives as a key', async () => {
      const statement = create(node('n', 'Odd', param(JSON.parse('{"__proto__": 1}') as object)));
      expect(await first(statement.return(({ n }) => ({ keys: fn('keys', n) })).toCypher())).toEqual([['__proto__']]);
    });

    if (major !== '6' || !server.cypher25) return;
    const id = '123e4567-e89b-12d3-a456-426614174000';
    it.each<[unknown, string]>([
      [neo4j6.vector(new Float32Array([1, 0.5])), 'VECTOR<FLOAT32 NOT NULL>(2)'],
      [neo4j6.vector(new Float64Array([1e21])), 'VECTOR<FLOAT NOT NULL>(1)'],
      [neo4j6.vector(new Int8Array([-1])), 'VECTOR<INTEGER8 NOT NULL>(1)'],
      [neo4j6.vector(new BigInt64Array([2n ** 60n + 1n])), 'VECTOR<INTEGER NOT NULL>(1)'],
      [neo4j6.uuid(id), 'UUID'],
    ])('%s arrives unchanged, as a parameter and inlined', async (value, type) => {
      const row = [value, `${type} NOT NULL`, value, `${type} NOT NULL`];
      expect(await first(probe(value).toCypher({ dialect: 'cypher25' }))).toEqual(row);
      expect(await first(probe(value).toCypher({ inline: true }))).toEqual(row);
    });
  });
});
