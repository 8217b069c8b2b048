import { runInNewContext } from 'node:vm';
import neo4j from 'neo4j-driver';
import { describe, expect, it } from 'vitest';
import { float, match, node, param, query } from 'cypherloom';
import type { PrintOptions } from 'cypherloom';
import { refusal } from '../print/refusal.js';

const holding = (value: unknown) => query().return({ x: param(value) });
const sent = (value: unknown, options?: PrintOptions) => holding(value).toCypher(options).parameters.p1;
const wrapped = (levels: number): unknown => (levels ? [wrapped(levels - 1)] : 1);

describe('parameters', () => {
  it('judges each number alone', () => {
    expect(sent([7, 0.5, 2 ** 53, -0, 0, float(4), 5n])).toEqual([7n, 0.5, 2 ** 53, -0, 0n, 4, 5n]);
  });

  it('keeps a Date a Date', () => {
    const date = sent(new Date(1234));
    expect(date).toBeInstanceOf(Date);
    expect(JSON.stringify(date)).toBe('"1970-01-01T00:00:01.234Z"');
  });

  it("passes the driver's values unchanged", () => {
    const values = [neo4j.int(1), new neo4j.types.Date(2024, 1, 2), neo4j.vector(new Float32Array(1))];
    (sent(values) as unknown[]).forEach((value, i) => expect(value).toBe(values[i]));
  });

  it('reads values made in another realm', () => {
    const foreign: unknown = runInNewContext(
      "({ d: new Date(5), s: new Set([1]), m: new Map([['k', new Uint8Array(1)]]) })",
    );
    expect(sent(foreign)).toEqual({ d: new Date(5), s: [1n], m: { k: new Int8Array(1) } });
  });

  it('is changed by neither the input nor an earlier result', () => {
    const input = { list: [1], date: new Date(5), bytes: new Uint8Array([1]) };
    const statement = holding(input);
    for (const value of [input, statement.toCypher().parameters.p1 as typeof input]) {
      value.list.push(2);
      value.date.setTime(6);
      value.bytes[0] = 2;
    }
    expect(statement.toCypher().parameters.p1).toEqual({ list: [1n], date: new Date(5), bytes: new Int8Array([1]) });
  });

  it('B9: keeps __proto__ and kind as keys', () => {
    const value = sent(JSON.parse('{"__proto__": {"a": 1}, "kind": "Raw", "then": 1}')) as object;
    expect(Object.entries(value)).toEqual([
      ['__proto__', { a: 1n }],
      ['kind', 'Raw'],
      ['then', 1n],
    ]);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });

  it('takes one object twice, which is no cycle', () => {
    const shared = { a: 1 };
    expect(sent([shared, shared])).toEqual([{ a: 1n }, { a: 1n }]);
  });

  it("gives numbers for integers: 'number', and refuses one that would change", () => {
    expect(sent({ a: [1, 2n ** 53n - 1n] }, { integers: 'number' })).toEqual({ a: [1, Number.MAX_SAFE_INTEGER] });
    expect(refusal(() => sent([2n ** 53n + 1n], { integers: 'number' }))).toMatch(/^INVALID_VALUE: .*past 2\^53/);
  });

  it('copies 100,000 rows', () => {
    const rows = sent(Array.from({ length: 100_000 }, (_, id) => ({ id }))) as unknown[];
    expect([rows.length, rows.at(-1)]).toEqual([100_000, { id: 99_999n }]);
  });

  it('takes 100 levels and no more', () => {
    expect(JSON.stringify(sent(wrapped(100), { integers: 'number' }))).toBe(`${'['.repeat(100)}1${']'.repeat(100)}`);
    expect(refusal(() => sent(wrapped(101)))).toMatch(/^LIMIT_EXCEEDED: .* 100 levels/);
  });
});

describe('values that cannot be sent', () => {
  const driverNode = new neo4j.types.Node(neo4j.int(1), [], {});

  it.each<[string, unknown]>([
    ['a function', () => 1],
    ['a symbol', Symbol('secret')],
    ['a promise', Promise.resolve(1)],
    ['an invalid Date', new Date(NaN)],
    ['a bigint past 64 bits', 2n ** 63n],
    ['a bigint past 64 bits', -(2n ** 63n) - 1n],
    ['a driver Node', driverNode],
    ['a driver Path', new neo4j.types.Path(driverNode, driverNode, [])],
    ['a Map with a key that is not a string', new Map([[1, 1]])],
    ['an object of class RegExp', /secret/],
    ['an object of class ArrayBuffer', new ArrayBuffer(1)],
    ['a part of a query', match(node('n'))],
  ])('names %s and the path to it', (what, value) => {
    const message = refusal(() => sent({ rows: [0, { 'unit price': value }] }));
    expect(message).toMatch(/^INVALID_VALUE/);
    expect(message).toContain(`at \`rows[1]["unit price"]\` is ${what},`);
    expect(message).not.toContain('secret');
  });

  it('names a cycle', () => {
    const cycle = { next: [] as unknown[] };
    cycle.next.push(cycle);
    expect(refusal(() => sent(cycle))).toMatch(/^INVALID_VALUE: .* at `next\[0\]` is a cycle/);
  });

  it('names undefined in a list, and a hole', () => {
    expect(refusal(() => sent([1, undefined]))).toMatch(/^UNDEFINED_VALUE: .* at `\[1\]`/);
    expect(refusal(() => sent(new Array(1)))).toMatch(/^UNDEFINED_VALUE: .* at `\[0\]`/);
  });

  it.each(['Integer', 'DateTime', 'Point', 'Vector', 'UUID'])('never lets data pass for a driver %s', (kind) => {
    const marker = `__is${kind}__`;
    const data = { [marker]: true, low: 1, high: 0 };
    for (const value of [data, new Map(Object.entries(data)), Object.assign(new (class {})(), data)]) {
      expect(refusal(() => sent([value]))).toMatch(/^INVALID_VALUE: .*driver's marker/);
    }
    expect(
      refusal(() =>
        query()
          .return({ x: param(true, marker) })
          .toCypher(),
      ),
    ).toMatch(/^INVALID_NAME/);
  });

  it('takes a key that only resembles a marker', () => {
    expect(sent({ __isAdmin__: true, __isDate__: 'no' })).toEqual({ __isAdmin__: true, __isDate__: 'no' });
  });
});
