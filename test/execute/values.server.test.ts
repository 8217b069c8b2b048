import { describe, expect, it } from 'vitest';
import { param, query } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import { describeOnServers } from '../server/servers.js';
import { bareDriver, closing, drain, DRIVERS, failure, MAJORS, open, text } from './fixtures.js';

/** Each function, the text that it reads, and that value's text in a row if it differs. */
const TEMPORALS: readonly (readonly [string, string, string?])[] = [
  ['date', '2026-01-05'],
  ['date', '0000-02-29'],
  ['date', '-0044-03-15'],
  ['date', '+12026-01-05'],
  ['date', '-999999999-01-01'],
  ['date', '+999999999-12-31'],
  ['localtime', '00:00', '00:00:00'],
  ['localtime', '23:59:59.999999999'],
  ['time', '10:30:00.000000001+05:45'],
  ['time', '10:30:00.12Z', '10:30:00.120Z'],
  ['localdatetime', '2026-01-05T10:30:00.123456789'],
  ['localdatetime', '-0044-03-15T12:00:00'],
  ['localdatetime', '+12026-01-05T00:00:00.000001'],
  ['datetime', '2026-01-05T10:30:00.123456789-09:30'],
  ['datetime', '2026-07-05T10:30:00.000000001+02:00[Europe/Stockholm]'],
  // The hour that the clocks repeat.
  ['datetime', '2026-10-25T02:30:00+02:00[Europe/Stockholm]'],
  ['datetime', '2026-10-25T02:30:00+01:00[Europe/Stockholm]'],
  ['datetime', '-0044-03-15T12:00:00Z'],
  ['datetime', '+12026-01-05T10:30:00+01:00'],
  ['duration', 'P1Y2M3DT4H5M6.000000007S'],
  ['duration', 'P-14M3DT-0.5S', 'P-1Y-2M3DT-0.500S'],
  ['duration', 'PT0S'],
];

const PLAIN = {
  integers: [
    0,
    -1,
    2 ** 31,
    -(2 ** 31) - 1,
    2 ** 53 - 1,
    1 - 2 ** 53,
    2n ** 53n,
    -(2n ** 53n),
    2n ** 63n - 1n,
    -(2n ** 63n),
  ],
  floats: [0.1, -0, NaN, Infinity, -Infinity, 1e300, 5e-324],
  others: [true, false, null, '', 'a\u0000\'"\\名😀', [], {}, [[[1]]]],
  bytes: [new Uint8Array([0, 127, 128, 255]), new Uint8Array()],
  instants: [
    new Date('2026-01-05T10:30:00.123Z'),
    new Date('0044-03-15T00:00:00Z'),
    new Date(-8.64e15),
    new Date(8.64e15),
    new Date(-1),
  ],
  lookalikes: [
    { low: 1, high: 0 },
    { elementId: 'x', labels: [], properties: {} },
    { constructor: 1, then: 2, toString: 3 } as object,
  ],
};

const SETTINGS = [{}, { disableLosslessIntegers: true }, { useBigInt: true }];

describeOnServers('values in rows', (server) => {
  describe.each(MAJORS.flatMap((major) => SETTINGS.map((config) => [major, config] as const)))(
    'driver %i with %j',
    (major, config) => {
      const connected = (url?: string) => connect(bareDriver(server, major, config, url));

      it('round-trips plain data, bytes, instants and the limits of 64 bits', async () => {
        const echo = query().return({ value: param(PLAIN) });
        for (const db of [
          connected(),
          connected(server.url.replace(/^bolt/, 'neo4j')),
          connect(closing(bareDriver(server, major, config).session())),
        ]) {
          expect(await db.one(echo)).toStrictEqual({ value: PLAIN });
          expect(await db.one(echo.toCypher(), { autoCommit: true })).toStrictEqual({ value: PLAIN });
          expect(await drain(db.stream(echo))).toStrictEqual([{ value: PLAIN }]);
          expect(await db.transaction((tx) => tx.one(echo))).toStrictEqual({ value: PLAIN });
        }
      });

      it('round-trips every temporal type, as text and as driver values', async () => {
        const db = connected();
        for (const [type, written, read = written] of TEMPORALS) {
          const make = text(`RETURN ${type}($written) AS value`, { written });
          expect(await db.one(make, { temporals: 'iso' })).toEqual({ value: read });
          if (type !== 'datetime') expect(await db.one(make)).toEqual({ value: read });
          const { value } = await db.one(make, { temporals: 'driver' });
          const back = text(
            `RETURN $value = ${type}($written) AS asObject, ${type}($read) = ${type}($written) AS asText`,
            { value, written, read },
          );
          expect([written, await db.one(back)]).toEqual([written, { asObject: true, asText: true }]);
        }
      });

      it('gives a ZONED DATETIME as the same instant', async () => {
        const row = await connected().one(
          text(
            "RETURN datetime('2026-10-25T02:30:00.123999+01:00[Europe/Stockholm]') AS a, datetime('-0044-03-15T12:00-01:00') AS b",
          ),
        );
        expect(row).toStrictEqual({ a: new Date('2026-10-25T01:30:00.123Z'), b: new Date('-000044-03-15T13:00:00Z') });
      });

      it('round-trips points', async () => {
        const points = [
          { srid: 7203, x: 1, y: -2.5 },
          { srid: 9157, x: 1, y: 2, z: 0 },
          { srid: 4326, x: 13, y: 55.6 },
          { srid: 4979, x: 13, y: 55.6, z: 12 },
        ];
        const sent = points.map(({ srid, x, y, z }) => new DRIVERS[major].types.Point(BigInt(srid), x, y, z));
        expect(await connected().one(query().return({ points: param(sent) }))).toStrictEqual({ points });
      });

      it('gives graph values as plain data, with each relationship of a path in its own direction', async () => {
        const created = 'CREATE p = (a:A {n: 9007199254740993})-[r:R {on: date("2026-01-05")}]->(b:B)<-[s:S]-(c)';
        const ids = '[x IN [a, b, c] | elementId(x)] + [elementId(r), elementId(s)] AS ids';
        const {
          ids: [a, b, c, r, s],
          ...row
        } = await connected().one<{ ids: string[] }>(text(`${created} RETURN p, {inside: [a]} AS map, r, ${ids}`));
        const nodes = [
          { elementId: a, labels: ['A'], properties: { n: 9007199254740993n } },
          { elementId: b, labels: ['B'], properties: {} },
          { elementId: c, labels: [], properties: {} },
        ];
        const relationships = [
          { elementId: r, type: 'R', startNodeElementId: a, endNodeElementId: b, properties: { on: '2026-01-05' } },
          { elementId: s, type: 'S', startNodeElementId: c, endNodeElementId: b, properties: {} },
        ];
        expect(row).toStrictEqual({ p: { nodes, relationships }, map: { inside: [nodes[0]] }, r: relationships[0] });
      });
    },
  );

  it.each(MAJORS)("leaves the user's own queries on lossy driver %i as they were", async (major) => {
    const driver = bareDriver(server, major, { disableLosslessIntegers: true, maxConnectionPoolSize: 1 });
    const db = connect(driver);
    const large = text('UNWIND range(1, 5000) AS i RETURN 9007199254740993 AS n');
    const uses = [
      () => db.all(large),
      () => db.all(text('RETURN 1 / 0')).catch(() => {}),
      async () => {
        for await (const row of db.stream(large)) return row;
      },
    ];
    for (const use of uses) {
      await use();
      expect((await driver.executeQuery(large.text)).records[0]!.get('n')).toBe(Infinity);
    }
  });

  it('keeps `__proto__` and a marker of the driver as ordinary keys', async () => {
    const row = await open(server).one(
      text('RETURN 1 AS __proto__, {__proto__: {a: 1}, __isInteger__: true, low: 1, high: 0} AS map'),
    );
    expect(
      JSON.stringify(row, Object.keys(JSON.parse('{"__proto__":0,"map":0,"a":0,"__isInteger__":0,"low":0}'))),
    ).toContain('"__proto__":1,"map":{"__proto__":{');
    expect(Object.keys(row.map as object).sort()).toEqual(['__isInteger__', '__proto__', 'high', 'low']);
    expect(Object.getPrototypeOf(row.map)).toBe(Object.prototype);
  });

  it('refuses an instant that a Date cannot hold, and says what can', async () => {
    const far = text("RETURN datetime('+275761-01-01T00:00Z') AS at");
    expect((await failure(open(server).one(far))).message).toContain("temporals: 'iso'");
    expect(await open(server, { temporals: 'iso' }).one(far)).toEqual({ at: '+275761-01-01T00:00:00Z' });
  });

  it('sends a hand-written number as a FLOAT at any depth, and says so when that fails', async () => {
    const db = open(server);
    const types = 'RETURN [x IN [$a, $b, $c[0], $d.k[0], $e.k, $f] | valueType(x)] AS types';
    const values = {
      a: 4,
      b: 4n,
      c: new Set([4]),
      d: new Map([['k', [4]]]),
      e: new (class {
        k = 4;
      })(),
      f: new Date(0),
    };
    const expected = ['FLOAT', 'INTEGER', 'FLOAT', 'FLOAT', 'FLOAT', 'ZONED DATETIME'].map(
      (type) => `${type} NOT NULL`,
    );
    expect(await db.one(text(types, values))).toEqual({ types: expected });
    expect((await failure(db.all(text('RETURN 1 LIMIT $n', { n: 10 })))).message).toContain('such as 10n');
  });

  describe.runIf(server.cypher25)('Cypher 25', () => {
    it.each(SETTINGS)('round-trips vectors and UUIDs with %j', async (config) => {
      const { vector, uuid } = DRIVERS[6];
      const arrays = [
        Float32Array.of(1.5, -2),
        Float64Array.of(0.1),
        Int8Array.of(-128, 127),
        Int16Array.of(300),
        Int32Array.of(7e4),
        BigInt64Array.of(2n ** 63n - 1n),
      ];
      const id = '550e8400-e29b-41d4-a716-446655440000';
      const echo =
        'CYPHER 25 RETURN $vectors AS vectors, $id AS id, valueType($id) AS type, vector([1, 2], 2, INTEGER8) AS made';
      const row = await open(server, config).one(
        text(echo, { vectors: arrays.map((array) => vector(array)), id: uuid(id) }),
      );
      expect(row).toStrictEqual({ vectors: arrays, id, type: 'UUID NOT NULL', made: Int8Array.of(1, 2) });
    });
  });
});
