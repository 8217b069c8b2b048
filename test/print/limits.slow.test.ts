import { describe, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { literal, match, node, query, variable } from 'cypherloom';
import type { CypherText, Expr, PrintOptions, Query } from 'cypherloom';
import { refusal } from './refusal.js';

type Printable = { toCypher(options?: PrintOptions): CypherText };

function repeat<T>(times: number, start: T, step: (inner: T, level: number) => T): T {
  let value = start;
  for (let level = 0; level < times; level++) value = step(value, level);
  return value;
}

const n = variable('n');
const one: Query<unknown> = query().return({ x: literal(1) });
const expression = (step: (inner: Expr) => unknown) => (levels: number) =>
  match(node('n')).return({ x: repeat<Expr>(levels, n, (inner) => step(inner) as Expr) });
const nested = (start: Query<unknown>, step: (inner: Query<unknown>, level: number) => unknown) => (levels: number) =>
  repeat(levels, start, (inner, level) => step(inner, level) as Query<unknown>);

const NESTINGS: [string, (levels: number) => Printable][] = [
  ['NOT', expression((inner) => c.not(inner))],
  ['right operands', expression((inner) => n.minus(inner))],
  ['function calls', expression((inner) => c.fn('abs', inner))],
  ['maps', expression((inner) => literal({ k: inner }))],
  ['CASE', expression((inner) => c.caseWhen(true, inner))],
  ['comprehensions', expression((inner) => c.listComprehension([1], () => inner))],
  ['raw text', expression((inner) => c.cypher`f(${inner})`)],
  ['EXISTS', nested(one, (inner) => match(node()).where(c.exists(inner)).return({ x: 1 }))],
  ['CALL', nested(one, (inner) => c.call(inner).return('*'))],
  ['FOREACH', nested(c.create(node()), (inner, level) => c.foreach([1], `i${level}`, inner))],
  [
    'mixed unions',
    (levels) => nested(one, (inner, level) => (level % 2 ? c.union : c.unionAll)(inner, one))(levels + 1),
  ],
];

describe('limits', () => {
  it.each(NESTINGS)('prints 500 levels of %s, and refuses more without overflowing', (_, build) => {
    expect(build(500).toCypher({ check: false }).text.length).toBeGreaterThan(1500);
    for (const levels of [501, 20_000]) {
      expect(refusal(() => build(levels).toCypher({ check: false }))).toMatch(/^LIMIT_EXCEEDED: .* 500 levels/);
      expect(refusal(() => build(levels).toCypher({ check: false, dialect: 'memgraph' }))).toMatch(
        /^(LIMIT_EXCEEDED|UNSUPPORTED_FEATURE)/,
      );
    }
  });

  it.each(['neo4j', 'memgraph'] as const)('prints 100,000 terms, folded from either side, in %s', (dialect) => {
    for (const fold of [(all: Expr, term: Expr) => all.or(term), (all: Expr, term: Expr) => term.or(all)]) {
      const terms = repeat<Expr>(99_999, n.eq(0), (all, i) => fold(all, n.eq(i + 1)));
      const { text, parameters } = match(node('n')).where(terms).return('n').toCypher({ dialect });
      expect(text.endsWith(' OR n = $p99999 OR n = $p100000\nRETURN n')).toBe(true);
      expect(Object.keys(parameters)).toHaveLength(100_000);
    }
  });

  it.each(['neo4j', 'memgraph'] as const)('prints 100,000 clauses in %s', (dialect) => {
    const statement = repeat<Query<unknown>>(100_000, query(), (all, i) => all.create(node(`x${i}`, 'A', { i })));
    const lines = statement.toCypher({ dialect }).text.split('\n');
    expect([lines.length, lines.at(-1)]).toEqual([100_000, 'CREATE (x99999:A {i: $p100000})']);
  });
});
