import { describe, expect, it } from 'vitest';
import type { Clause, Query } from '../../src/ast/clauses.js';
import type { Expression } from '../../src/ast/expressions.js';
import type { Pattern } from '../../src/ast/patterns.js';
import { checkQuery } from '../../src/check/index.js';

const one: Expression = { kind: 'Literal', value: 1n };
const finish: Clause = { kind: 'Finish' };
const anyNode: Pattern = { kind: 'Pattern', elements: [{ kind: 'NodePattern' }] };
const create: Clause = { kind: 'Create', patterns: [anyNode] };
const queryOf = (...clauses: Clause[]): Query => ({ kind: 'Query', clauses });
const filter = (condition: Expression): Query => queryOf({ kind: 'Filter', condition }, finish);

function nest<T>(levels: number, core: T, wrap: (inner: T) => T): T {
  for (let level = 0; level < levels; level++) core = wrap(core);
  return core;
}

const nestings: Record<string, (levels: number) => Query> = {
  NOT: (levels) => filter(nest<Expression>(levels, one, (operand) => ({ kind: 'Unary', operator: 'NOT', operand }))),
  maps: (levels) =>
    filter(
      nest<Expression>(levels, one, (value) => ({ kind: 'Map', entries: [{ kind: 'MapEntry', key: 'k', value }] })),
    ),
  CASE: (levels) =>
    filter(
      nest<Expression>(levels, one, (result) => ({
        kind: 'Case',
        branches: [{ kind: 'CaseBranch', when: [one], result }],
      })),
    ),
  EXISTS: (levels) => nest(levels, filter(one), (body) => filter({ kind: 'Subquery', form: 'EXISTS', body })),
  FOREACH: (levels) =>
    nest(levels, queryOf(create), (body) => queryOf({ kind: 'Foreach', variable: 'x', list: one, body })),
  CALL: (levels) =>
    nest(levels, queryOf(finish), (body) => queryOf({ kind: 'Call', optional: false, imports: '*', body })),
  UNION: (levels) => nest(levels, queryOf(finish), (inner) => queryOf({ kind: 'Union', all: true, branches: [inner] })),
  'COUNT in ORDER BY': (levels) =>
    nest(levels, queryOf(finish), (body) => {
      const orderBy = [{ kind: 'SortItem', expression: { kind: 'Subquery', form: 'COUNT', body } }] as const;
      return queryOf({ kind: 'With', distinct: false, star: true, items: [], orderBy }, finish);
    }),
  'EXISTS in a pattern': (levels) =>
    nest(levels, queryOf(finish), (body) => {
      const elements = [{ kind: 'NodePattern', where: { kind: 'Subquery', form: 'EXISTS', body } }] as const;
      return queryOf({ kind: 'Match', optional: false, patterns: [{ kind: 'Pattern', elements }] }, finish);
    }),
  'bracketed paths': (levels) => {
    const path = nest<Pattern>(levels, anyNode, (pattern) => ({
      ...anyNode,
      elements: [{ kind: 'ParenthesizedPath', pattern }],
    }));
    return queryOf({ kind: 'Match', optional: false, patterns: [path] }, finish);
  },
};

describe('nesting', () => {
  it.each(Object.entries(nestings))('%s: 500 levels pass, and more are refused', (_, build) => {
    checkQuery(build(500));
    for (const levels of [501, 50_000]) {
      expect(() => checkQuery(build(levels))).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
    }
  });
});

// Copying the scope at each of these clauses would take five billion steps, far past the test's time limit.
describe('length', () => {
  const star: Clause = { kind: 'With', distinct: false, star: true, items: [] };
  const between: Record<string, Clause[]> = {
    nothing: [],
    'WITH *': [star],
    FOREACH: [{ kind: 'Foreach', variable: 'x', list: one, body: queryOf(create) }],
    'CALL (*)': [{ kind: 'Call', optional: false, imports: '*', body: queryOf(create) }],
    'CALL { WITH * }': [{ kind: 'Call', optional: false, body: queryOf(star, create) }],
    EXISTS: [{ kind: 'Filter', condition: { kind: 'Subquery', form: 'EXISTS', body: queryOf(star) } }],
    'RETURN * NEXT': [{ ...star, kind: 'Return' }, { kind: 'Next' }],
  };

  it.each(Object.entries(between))('follows 100,000 variables with %s between them', (_, extra) => {
    const clauses = Array.from({ length: 100_000 }, (_, at): Clause[] => [
      { kind: 'Unwind', list: at ? { kind: 'Variable', name: 'v0' } : one, variable: `v${at}` },
      ...extra,
    ]).flat();
    const reading = (name: string): Query => ({
      kind: 'Query',
      clauses: clauses.concat(filter({ kind: 'Variable', name }).clauses),
    });
    checkQuery(reading('v99999'));
    expect(() => checkQuery(reading('v100000'))).toThrow(/`v100000` is not in scope/);
  });

  it('reads every one of 100,000 terms folded with OR', () => {
    const fold = (first: Expression): Query =>
      filter(nest(100_000, first, (left) => ({ kind: 'Binary', operator: 'OR', left, right: one })));
    checkQuery(fold(one));
    expect(() => checkQuery(fold({ kind: 'Variable', name: 'lost' }))).toThrow(/`lost` is not in scope/);
  });
});
