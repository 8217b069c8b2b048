import * as c from 'cypherloom';
import type { Expr, NodeValue } from 'cypherloom';
import { describe, expect, expectTypeOf, it } from 'vitest';
import * as functions from '../../../src/builder/functions/index.js';
import { BUILT_IN_FUNCTIONS } from './catalogue.js';
import { aggregateCases, scalarCases } from './cases.js';

const text = c.variable<string>('text');
const maybeText = c.variable<string | null>('maybeText');
const n = c.variable<number>('n');
const untyped = c.variable('untyped');
const withCode = (code: string): unknown => expect.objectContaining({ code });

describe('the table', () => {
  const exportNames = new Set([...BUILT_IN_FUNCTIONS.values()].map(({ exportName }) => exportName));

  it('names an export for every function, and every export but two', () => {
    for (const name of exportNames) expect(c, name).toHaveProperty(name, expect.any(Function));
    expect(
      Object.keys(functions)
        .filter((name) => !exportNames.has(name))
        .sort(),
    ).toEqual(['distinct', 'fn']);
  });

  it('has a case on the server for every export', () => {
    const printed = [...scalarCases, ...aggregateCases].map(([call]) => String(call)).join(' ');
    const called = [...printed.matchAll(/([\w.]+)(?:\(| \{)/g)].map(([, name]) => name!.toLowerCase());
    const reached = new Set(called.map((name) => BUILT_IN_FUNCTIONS.get(name)?.exportName));
    // These two only stand in USE, and have tests of their own.
    expect([...exportNames].filter((name) => !reached.has(name))).toEqual(['graphByElementId', 'graphByName']);
  });

  it('agrees with the printer on which functions need Cypher 25', () => {
    for (const { name, versions } of BUILT_IN_FUNCTIONS.values()) {
      const printed = c
        .query()
        .return({ result: c.fn(name) })
        .toCypher().text;
      expect(printed.startsWith('CYPHER 25'), name).toBe(!versions.includes(5));
    }
  });
});

describe('printing', () => {
  it.each([
    [c.count(), 'count(*)'],
    [c.count(c.param('*')), 'count($p1)'],
    [c.count(c.distinct(n)), 'count(DISTINCT n)'],
    [c.fn('apoc.agg.nth', c.distinct(n), 2), 'apoc.agg.nth(DISTINCT n, $p1)'],
    [c.fn('my.odd name'), 'my.`odd name`()'],
    [c.trim(text, 'LEADING', '0'), 'trim(LEADING $p1 FROM text)'],
    [c.normalize(text, 'NFKD'), 'normalize(text, NFKD)'],
    [c.datetimeFromEpochMillis(n), 'datetime.fromepochmillis(n)'],
    [c.propertyExists(untyped, 'a) OR (true'), 'property_exists(untyped, `a) OR (true`)'],
  ])('%s', (call, expected) => expect(String(call)).toBe(expected));

  it('ignores the index that `map` passes', () => {
    expect([text, text].map(c.toUpper).join()).toBe('toUpper(text),toUpper(text)');
  });
});

describe('bad arguments', () => {
  it('undefined is refused, so that a missing value never becomes today or every row', () => {
    const missing = undefined as never;
    for (const build of [
      () => c.date(missing),
      () => c.count(missing),
      () => c.toUpper(missing),
      () => c.substring(text, 0, missing),
      () => c.coalesce(text, missing),
      () => c.fn('f', 1, missing),
    ]) {
      expect(build).toThrow(withCode('UNDEFINED_VALUE'));
    }
    expect(() => c.toUpper(missing)).toThrow(/toUpper\(\)/);
  });

  it('a keyword comes from its closed set', () => {
    const word = 'NFC) RETURN 1 //' as never;
    for (const build of [
      () => c.normalize(text, word),
      () => c.trim(text, word),
      () => c.vector([1], 1, word),
      () => c.vectorDistance(untyped, untyped, word),
      () => c.vectorNorm(untyped, 'COSINE' as never),
    ]) {
      expect(build).toThrow(withCode('INVALID_ARGUMENT'));
    }
  });

  it('distinct() stands only inside an aggregate, and data cannot pass for it', () => {
    expect(() => c.toString(c.distinct(n))).toThrow(/inside an aggregate/);
    expect(String(c.count(JSON.parse('{"~distinct": 1, "distinct": true}')))).toBe('count($p1)');
  });

  it('coalesce needs a value, and text beside a date must be one', () => {
    expect(() => c.coalesce()).toThrow(withCode('INVALID_ARGUMENT'));
    expect(() => c.date().gt('2026-02-31')).toThrow(/Text beside date\(\) must be a real date/);
  });
});

describe('types', () => {
  const valueOf = <T>(_: Expr<T>) => expectTypeOf<T>();

  it('are null only when an argument can be', () => {
    valueOf(c.toUpper(text)).toEqualTypeOf<string>();
    valueOf(c.toUpper(maybeText)).toEqualTypeOf<string | null>();
    valueOf(c.toUpper(untyped)).toEqualTypeOf<string | null>();
    valueOf(c.substring(text, 1)).toEqualTypeOf<string>();
    valueOf(c.split(text, [','])).toEqualTypeOf<string[]>();
    valueOf(c.date()).toEqualTypeOf<string>();
    valueOf(c.datetime(maybeText)).toEqualTypeOf<Date | null>();
    valueOf(c.toInteger(n)).toEqualTypeOf<number>();
    valueOf(c.toInteger(text)).toEqualTypeOf<number | null>();
    valueOf(c.point({ x: n, y: 1 })).toEqualTypeOf<c.PointValue>();
    valueOf(c.coalesce(maybeText, 0)).toEqualTypeOf<string | number>();
    valueOf(c.coalesce(maybeText, maybeText)).toEqualTypeOf<string | null>();
    valueOf(c.coalesce(...[maybeText])).toEqualTypeOf<string | null>();
  });

  it('follow the items of lists and aggregates', () => {
    valueOf(c.collect(maybeText)).toEqualTypeOf<string[]>();
    valueOf(c.collect(c.distinct(untyped))).toEqualTypeOf<unknown[]>();
    valueOf(c.collect({ text })).toEqualTypeOf<{ text: string }[]>();
    valueOf(c.head(c.collect(n))).toEqualTypeOf<number | null>();
    valueOf(c.max(text)).toEqualTypeOf<string | null>();
    valueOf(c.sum(untyped)).toEqualTypeOf<number>();
    valueOf(c.sum(c.variable<bigint | null>('big'))).toEqualTypeOf<bigint>();
    valueOf(c.avg(untyped)).toEqualTypeOf<number | null>();
    valueOf(c.avg(c.duration('P1D'))).toEqualTypeOf<`P${string}` | null>();
    valueOf(c.properties(c.variable<NodeValue<{ a: 1 }>>('node'))).toEqualTypeOf<{ a: 1 }>();
    valueOf(c.vector([1], 1, 'INTEGER8')).toEqualTypeOf<Int8Array>();
  });

  it('refuse an operand of the wrong type', () => {
    // @ts-expect-error a number is no string
    void c.toUpper(n);
    // @ts-expect-error a string is no number
    void c.sum(c.distinct(text));
    // @ts-expect-error a string is no list
    void c.head(text);
    // @ts-expect-error `length` is for paths
    void c.length(text);
    // @ts-expect-error a node is no relationship
    void c.type(c.variable<NodeValue>('node'));
    // @ts-expect-error a number has no keys
    void c.keys(n);
    // @ts-expect-error plain text is not yet a date
    void c.durationBetween('2026-01-01', c.date());
    // @ts-expect-error a DATE has no hours
    void c.dateTruncate('hour');
  });
});
