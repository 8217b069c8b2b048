import * as c from 'cypherloom';
import type { Expr, NodeValue, PathValue, RelationshipValue } from 'cypherloom';
import { expect } from 'vitest';

export type Case = readonly [call: Expr, result: unknown];

/** The compiler checks the result against the call's type, and the server checks it against the call. */
function gives<T>(call: Expr<T>, result: NoInfer<T>): Case {
  return [call, result];
}

const near = (value: number): number => expect.closeTo(value, 6);
const like = (form: RegExp): `P${string}` => expect.stringMatching(form);
const aDate: Date = expect.any(Date);
const aNumber: number = expect.any(Number);

/** Each case is evaluated once, with `(a:Stop {name: 'A'})-[r:LINE]->(b:Stop {name: 'B'})` as `path`. */
const a = c.variable<NodeValue>('a');
const r = c.variable<RelationshipValue>('r');
const path = c.variable<PathValue>('path');
const stop = (name: string): NodeValue => ({ elementId: expect.any(String), labels: ['Stop'], properties: { name } });

const DAY = /^\d{4}-\d\d-\d\d$/;
const DAY_AND_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+$/;
const TIME_OF_DAY = /^[\d:.]+$/;
const IN_KATHMANDU = /^[\d:.]+\+05:45$/;
const UUID = '00000000-0000-0001-0000-000000000002';

const [newYear, february] = [c.date('2026-01-01'), c.date('2026-02-02')];
const morning = c.datetime('2026-01-05T10:30:15+01:00');
const [origin, corner] = [c.point({ x: 0, y: 0 }), c.point({ x: 3, y: 4 })];
const nothing = c.literal(null);

export const scalarCases: readonly Case[] = [
  gives(c.collDistinct([1, 2, 1]), [1, 2]),
  gives(c.collFlatten([[1], [2, 3]]), [1, 2, 3]),
  gives(c.collFlatten([[[1]], [[2]]], 2), [1, 2]),
  gives(c.collIndexOf(['a', 'b'], 'b'), 1),
  gives(c.collInsert(['a', 'c'], 1, 2), ['a', 2, 'c']),
  gives(c.collMax([1, 3, 2]), 3),
  gives(c.collMin(c.range(1, 0)), null),
  gives(c.collRemove(['a', 'b'], 0), ['b']),
  gives(c.collSort([2, 1]), [1, 2]),
  gives(c.head([1, 2]), 1),
  gives(c.head(c.range(1, 0)), null),
  gives(c.keys(a), ['name']),
  gives(c.keys({ k: 1 }), ['k']),
  gives(c.labels(a), ['Stop']),
  gives(c.last([1, 2]), 2),
  gives(c.nodes(path), [stop('A'), stop('B')]),
  gives(c.range(0, 10, 5), [0, 5, 10]),
  gives(c.size(c.relationships(path)), 1),
  gives(c.reverse([1, 2]), [2, 1]),
  gives(c.reverse('ab'), 'ba'),
  gives(c.tail([1, 2, 3]), [2, 3]),

  gives(c.toBoolean('true'), true),
  gives(c.toBoolean('maybe'), null),
  gives(c.toBooleanOrNull([1]), null),
  gives(c.toBooleanList(['true', 'no']), [true, null]),
  gives(c.toFloat('1.5'), 1.5),
  gives(c.toFloatOrNull(true), null),
  gives(c.toFloatList(['1.5', 'no']), [1.5, null]),
  gives(c.toInteger(2.9), 2),
  gives(c.toInteger('two'), null),
  gives(c.toIntegerOrNull([1]), null),
  gives(c.toIntegerList(['1', 'no']), [1, null]),
  gives(c.toString(1.5), '1.5'),
  gives(c.toStringOrNull([1]), null),
  gives(c.toStringList([1, true]), ['1', 'true']),

  gives(c.abs(-2), 2),
  gives(c.abs(-(2n ** 60n)), 2n ** 60n),
  gives(c.ceil(1.2), 2),
  gives(c.ceiling(1.2), 2),
  gives(c.floor(1.8), 1),
  gives(c.sign(-7), -1),
  gives(c.exp(1), near(Math.E)),
  gives(c.e(), Math.E),
  gives(c.ln(Math.E), 1),
  gives(c.log(Math.E), 1),
  gives(c.log10(100), 2),
  gives(c.sqrt(9), 3),
  gives(c.sqrt(nothing), null),
  gives(c.isNaN(c.sqrt(-1)), true),
  gives(c.floor(c.rand()), 0),
  gives(c.round(2.5), 3),
  gives(c.round(2.25, 1), 2.3),
  gives(c.round(2.25, 1, 'HALF_EVEN'), 2.2),

  gives(c.acos(0.5), near(Math.acos(0.5))),
  gives(c.asin(0.5), near(Math.asin(0.5))),
  gives(c.atan(0.5), near(Math.atan(0.5))),
  gives(c.atan2(1, 2), near(Math.atan2(1, 2))),
  gives(c.cos(1), near(Math.cos(1))),
  gives(c.cosh(1), near(Math.cosh(1))),
  gives(c.cot(1), near(1 / Math.tan(1))),
  gives(c.coth(1), near(1 / Math.tanh(1))),
  gives(c.sin(1), near(Math.sin(1))),
  gives(c.sinh(1), near(Math.sinh(1))),
  gives(c.tan(1), near(Math.tan(1))),
  gives(c.tanh(1), near(Math.tanh(1))),
  gives(c.degrees(c.pi()), 180),
  gives(c.haversin(c.pi()), 1),
  gives(c.radians(180), Math.PI),

  gives(c.cardinality({ k: 1 }), 1),
  gives(c.cardinality(path), 3),
  gives(c.charLength('名前😀'), 3),
  gives(c.characterLength('abc'), 3),
  gives(c.coalesce(nothing, 'b', 3), 'b'),
  gives(c.elementId(a), expect.stringContaining(':')),
  gives(c.endNode(r), stop('B')),
  gives(c.id(r), aNumber),
  gives(c.isEmpty(''), true),
  gives(c.isEmpty([1]), false),
  gives(c.length(path), 1),
  gives(c.nullIf('', ''), null),
  gives(c.pathLength(path), 1),
  gives(c.properties(a), { name: 'A' }),
  gives(c.propertyExists(a, 'name'), true),
  gives(c.propertyExists(a, 'unit price'), false),
  gives(c.randomUUID(), like(/^[\da-f-]{36}$/)),
  gives(c.size('abc'), 3),
  gives(c.startNode(r), stop('A')),
  gives(c.timestamp(), aNumber),
  gives(c.type(r), 'LINE'),
  gives(c.valueType(1), 'INTEGER NOT NULL'),
  gives(c.file(), null),
  gives(c.linenumber(), null),

  gives(c.btrim('-a-', '-'), 'a'),
  gives(c.ltrim('007', '0'), '7'),
  gives(c.rtrim(' a '), ' a'),
  gives(c.left('hello', 2), 'he'),
  gives(c.lower('Ann'), 'ann'),
  gives(c.normalize('ﬁ'), 'ﬁ'),
  gives(c.normalize('ﬁ', 'NFKC'), 'fi'),
  gives(c.replace('a-b-c', '-', '+'), 'a+b+c'),
  gives(c.replace('a-b-c', '-', '+', 1), 'a+b-c'),
  gives(c.right('hello', 2), 'lo'),
  gives(c.split('a,b;c', [',', ';']), ['a', 'b', 'c']),
  gives(c.stringIndexOf('hello', 'l'), 2),
  gives(c.stringJoin(['a', 'b'], '-'), 'a-b'),
  gives(c.stringRegexReplace('a1b22', '[0-9]+', '#'), 'a#b#'),
  gives(c.substring('hello', 1), 'ello'),
  gives(c.substring('hello', 1, 3), 'ell'),
  gives(c.toLower('Ann'), 'ann'),
  gives(c.toUpper('Ann'), 'ANN'),
  gives(c.toUpper(null), null),
  gives(c.trim(' a '), 'a'),
  gives(c.trim(' a ', 'TRAILING'), ' a'),
  gives(c.trim('070', 'LEADING', '0'), '70'),
  gives(c.upper('Ann'), 'ANN'),

  gives(corner, { srid: 7203, x: 3, y: 4 }),
  gives(c.point({ x: nothing, y: 1 }), null),
  gives(c.pointDistance(origin, corner), 5),
  gives(c.pointDistance(origin, c.point({ longitude: 1, latitude: 1 })), null),
  gives(c.pointWithinBBox(c.point({ x: 1, y: 1 }), origin, corner), true),

  gives(c.date(), like(DAY)),
  gives(c.date({ year: 2026, month: 2 }), '2026-02-01'),
  gives(c.date(new Date('2026-01-05T10:00Z')), '2026-01-05'),
  gives(c.date('05/01/2026', 'dd/MM/yyyy'), '2026-01-05'),
  gives(c.date(nothing), null),
  gives(c.dateTruncate('month', february), '2026-02-01'),
  gives(c.dateTruncate('year', february, { day: 3 }), '2026-01-03'),
  gives(morning, new Date('2026-01-05T09:30:15Z')),
  gives(c.zonedDatetime('2026-01-05T10:30Z'), new Date('2026-01-05T10:30Z')),
  gives(c.datetimeTruncate('hour', morning), new Date('2026-01-05T09:00Z')),
  gives(c.datetimeFromEpoch(86_400, 5_000_000), new Date('1970-01-02T00:00:00.005Z')),
  gives(c.datetimeFromEpochMillis(1000), new Date(1000)),
  gives(c.localdatetime('2026-01-05T10:30'), '2026-01-05T10:30:00'),
  gives(c.localdatetimeTruncate('hour', morning), '2026-01-05T10:00:00'),
  gives(c.localtime('10:30'), '10:30:00'),
  gives(c.localtimeTruncate('minute', morning), '10:30:00'),
  gives(c.time('10:30+01:00'), '10:30:00+01:00'),
  gives(c.zonedTime(morning), '10:30:15+01:00'),
  gives(c.timeTruncate('hour', morning), '10:00:00+01:00'),
  gives(c.format(february, 'dd/MM/yyyy'), '02/02/2026'),
  ...[c.dateRealtime, c.dateStatement, c.dateTransaction].map((now) => gives(now(), like(DAY))),
  ...[c.datetimeRealtime, c.datetimeStatement, c.datetimeTransaction].map((now) => gives(now(), aDate)),
  ...[c.localdatetimeRealtime, c.localdatetimeStatement, c.localdatetimeTransaction].map((now) =>
    gives(now(), like(DAY_AND_TIME)),
  ),
  ...[c.localtimeRealtime, c.localtimeStatement, c.localtimeTransaction].map((now) => gives(now(), like(TIME_OF_DAY))),
  ...[c.timeRealtime, c.timeStatement, c.timeTransaction].map((now) =>
    gives(now('Asia/Kathmandu'), like(IN_KATHMANDU)),
  ),
  gives(c.duration({ days: 2 }), 'P2D'),
  gives(c.durationBetween(newYear, february), 'P1M1D'),
  gives(c.durationInDays(newYear, february), 'P32D'),
  gives(c.durationInMonths(newYear, february), 'P1M'),
  gives(c.durationInSeconds(newYear, february), 'PT768H'),
  gives(newYear.plus(c.duration('P2D')), '2026-01-03'),
  gives(morning.minus(c.duration('PT15S')), new Date('2026-01-05T09:30Z')),

  // Text beside a temporal result is a value of that type, where a STRING would give null or false.
  gives(february.gt('2026-02-01'), true),
  gives(february.in(['2026-02-02']), true),
  gives(c.localtime('10:30').eq('10:30:00'), true),
  gives(c.time('10:30Z').lt('10:31:00Z'), true),
  gives(c.localdatetime('2026-01-05T10:30').gte('2026-01-05T10:30:00'), true),
  gives(c.durationBetween(newYear, february).eq('P1M1D'), true),

  gives(c.uuid(), like(/^[\da-f-]{36}$/)),
  gives(c.uuid(1, 2), UUID),
  gives(c.uuidMostSignificantBits(c.uuid(UUID)), 1),
  gives(c.uuidLeastSignificantBits(c.uuid(0, 2n ** 60n)), 2n ** 60n),

  gives(c.vector([1, 2], 2, 'FLOAT32'), new Float32Array([1, 2])),
  gives(c.vector('[1, 2]', 2, 'INTEGER8'), new Int8Array([1, 2])),
  gives(c.vectorDimensionCount(c.vector([1, 2], 2, 'FLOAT64')), 2),
  gives(c.vectorDistance(c.vector([0, 0], 2, 'FLOAT32'), c.vector([3, 4], 2, 'FLOAT32'), 'EUCLIDEAN'), 5),
  gives(c.vectorNorm(c.vector([3, 4], 2, 'FLOAT32'), 'MANHATTAN'), 7),
  gives(c.vectorSimilarityCosine([1, 0], [0, 1]), 0.5),
  gives(c.vectorSimilarityEuclidean(new Float32Array([1, 0]), [1, 0]), 1),

  gives(c.fn<string>('toUpper', 'a'), 'A'),
  gives(
    c.all([1, 2], (n) => n.gt(0)),
    true,
  ),
  gives(
    c.any([1, 2], (n) => n.gt(2)),
    false,
  ),
  gives(
    c.none([1, 2], (n) => n.gt(2)),
    true,
  ),
  gives(
    c.single([1, 2], (n) => n.gt(1)),
    true,
  ),
  gives(
    c.reduce([1, 2], 0, (total, n) => total.plus(n)),
    3,
  ),
  gives(
    c.allReduce(
      [1, 2],
      0,
      (total, n) => total.plus(n),
      (total) => total.lt(3),
    ),
    false,
  ),
  gives(c.exists(c.node(a).out('LINE', c.node())), true),
];

/** These see `n` as 1, 2, 2, 7 and null, and `absent` as null five times. */
const n = c.variable<number | null>('n');
const absent = c.variable<number | null>('absent');
const days = c.duration({ days: c.coalesce(n, 3) });

export const aggregateCases: readonly Case[] = [
  gives(c.avg(n), 3),
  gives(c.avg(absent), null),
  gives(c.avg(days), 'P3D'),
  gives(c.collect(n), [1, 2, 2, 7]),
  gives(c.collect(c.distinct(n)), [1, 2, 7]),
  gives(c.collectList(absent), []),
  gives(c.count(), 5),
  gives(c.count('*'), 5),
  gives(c.count(n), 4),
  gives(c.count(c.distinct(n)), 3),
  gives(c.fn<number>('sum', c.distinct(n)), 10),
  gives(c.max(n), 7),
  gives(c.min(n), 1),
  gives(c.min(absent), null),
  gives(c.percentileCont(c.distinct(n), 0.75), 4.5),
  gives(c.percentileDisc(n, 1), 7),
  gives(c.percentileDisc(absent, 0.5), null),
  gives(c.stDev(n), near(Math.sqrt(22 / 3))),
  gives(c.stdevSamp(n), near(Math.sqrt(22 / 3))),
  gives(c.stDevP(n), near(Math.sqrt(22 / 4))),
  gives(c.stdevPop(n), near(Math.sqrt(22 / 4))),
  gives(c.sum(n), 12),
  gives(c.sum(absent), 0),
  gives(c.sum(days), 'P15D'),
  gives(c.sum(c.duration(nothing)), 0),
];
