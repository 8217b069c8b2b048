import { assign, count, countOf, create, cypher, fn, fragment, listComprehension, match, node } from 'cypherloom';
import { param, query, rel, union, variable } from 'cypherloom';
import type { Expr, Query } from 'cypherloom';
import { int } from 'neo4j-driver';
import { describe, expect, it } from 'vitest';
import type { Clause } from '../../src/ast/clauses.js';
import { checkQuery } from '../../src/check/index.js';
import { parseToAst } from '../../src/parse/statement.js';
import { accepted, refused } from './verdicts.js';

function refusalOf(subject: string | { ast: Query['ast'] } | readonly Clause[]): string | undefined {
  const ast =
    typeof subject === 'string'
      ? parseToAst(subject)
      : 'ast' in subject
        ? subject.ast
        : ({ kind: 'Query', clauses: subject } as const);
  try {
    checkQuery(ast);
  } catch (error) {
    const { code, message } = error as { code: string; message: string };
    return `${code}: ${message}`;
  }
}

describe('verdicts', () => {
  it.each(accepted)('accepts %s', (text) => expect(refusalOf(text)).toBeUndefined());

  for (const [code, texts] of Object.entries(refused)) {
    it.each(texts)(`${code}: %s`, (text) => expect(refusalOf(text)?.split(':')[0]).toBe(code));
  }
});

describe('messages', () => {
  it.each([
    [
      'MATCH (p) WITH p.name AS name RETURN p',
      "UNDEFINED_VARIABLE: Variable `p` is not in scope in RETURN (clause 3): WITH (clause 2) kept only `name`. Add 'p' to that WITH.",
    ],
    [
      'MATCH (a), (b), (c) WITH a, b WITH a OPTIONAL MATCH (d) WHERE d = c RETURN d',
      "UNDEFINED_VARIABLE: Variable `c` is not in scope in OPTIONAL MATCH (clause 4): WITH (clause 2) kept only `a`, `b`. Add 'c' to that WITH.",
    ],
    [
      'MATCH (p) CALL () { SET p.a = 1 }',
      "UNDEFINED_VARIABLE: Variable `p` is not in scope in SET (clause 1) inside CALL (clause 2): CALL (clause 2) does not import it. Add 'p' to its imports.",
    ],
    [
      'MATCH (p) RETURN DISTINCT p.a ORDER BY p.b',
      'UNDEFINED_VARIABLE: Variable `p` is not in scope in RETURN (clause 2): after DISTINCT or an aggregate, only the projected columns remain. Use one of them.',
    ],
    [
      'RETURN 1 AS a UNION RETURN 1 AS a UNION RETURN 1 AS b',
      'UNION_COLUMNS: The columns differ in UNION (clause 1): branch 1 returns `a`, and branch 3 `b`. Return the same names from each.',
    ],
    ['MATCH (p)', 'INCOMPLETE_QUERY: A query cannot end with MATCH (clause 1): add RETURN, a write or FINISH.'],
  ])('name the clause and the cure: %s', (text, message) => expect(refusalOf(text)).toBe(message));

  it('tell a WHERE that has no clause to belong to what to do', () => {
    expect(refusalOf(query().unwind([1], 'x').where(true).return('x'))).toBe(
      "CLAUSE_ORDER: WHERE (clause 2) cannot follow UNWIND (clause 1): it belongs to MATCH, WITH or YIELD. Add `.with('*')` first, or use `.filter`.",
    );
  });

  it('hold no value', () => {
    const refusal = refusalOf(query().return({ one: 1 }).limit(param(-4711)));
    expect(refusal).toMatch(/^INVALID_PAGING/);
    expect(refusal).not.toContain('4711');
  });
});

describe('what only a builder can say', () => {
  it('B14: a bound variable that WITH dropped is refused in a pattern, where the server would make a new one', () => {
    const [p, r] = [variable('p'), variable('r')];
    const dropped = match(node('p').out(rel('r'), node('q'))).with('q');
    for (const faulty of [
      dropped.create(({ q }) => node(q).out('KNOWS', node(p))),
      dropped.match(node().out(rel(r), node())).return('q'),
      dropped.return({ links: countOf(node(p).out('KNOWS', node())) }),
      dropped.foreach([1], 'i', (body) => body.merge(node(p).out('KNOWS', node()))),
    ]) {
      expect(refusalOf(faulty)).toMatch(/^UNDEFINED_VARIABLE.*WITH \(clause 2\) kept only `q`/);
    }
  });

  it('B14: a raw expression does not hide the loss, but raw clauses may declare the name again', () => {
    const linked = node(variable('p')).out('KNOWS', node());
    const dropped = match(node('p')).with({ one: cypher`1` });
    expect(refusalOf(dropped.create(linked))).toMatch(/^UNDEFINED_VARIABLE/);
    expect(refusalOf(dropped.raw(cypher`MATCH (p)`).create(linked))).toBeUndefined();
    expect(refusalOf(dropped.call((sub) => sub.raw(cypher`MATCH (p) RETURN p`)).create(linked))).toBeUndefined();
    expect(refusalOf(dropped.call((sub) => sub.raw(cypher`MATCH (p)`).create(linked)))).toBeUndefined();
    const outer = match(node('p'));
    expect(refusalOf(outer.call([], (sub) => sub.raw(cypher`MATCH (p)`).create(linked)))).toBeUndefined();
  });

  it("refuses a comprehension's variable outside it, even after raw text", () => {
    let leaked!: Expr;
    const list = listComprehension([1], (item) => (leaked = item));
    expect(refusalOf(query().return({ list }))).toBeUndefined();
    expect(
      refusalOf(
        query()
          .raw(cypher`MATCH (n)`)
          .return({ list, leaked }),
      ),
    ).toMatch(/inside its own callback/);
  });

  it('refuses an action with no MERGE, an empty query and an empty body', () => {
    const action = assign(variable('n').prop('a'), 1);
    expect(refusalOf(create(node('n')).onCreateSet(action))).toMatch(/^CLAUSE_ORDER.*right after MERGE/);
    expect(refusalOf(fragment('n').where(true))).toMatch(/^CLAUSE_ORDER: WHERE \(clause 1\) cannot come first/);
    expect(refusalOf(query())).toMatch(/^INCOMPLETE_QUERY/);
    const body = { kind: 'Query', clauses: [] } as const;
    expect(refusalOf([{ kind: 'Call', optional: false, imports: [], body }])).toMatch(/^INCOMPLETE_QUERY.*CALL/);
    expect(refusalOf([{ kind: 'Set', items: [] }])).toMatch(/^INCOMPLETE_QUERY/);
    expect(refusalOf([{ kind: 'Return', distinct: false, star: false, items: [] }])).toMatch(/^INCOMPLETE_QUERY/);
  });

  it("takes a driver's integer or a parameter without a value as a count", () => {
    const limited = (value: unknown): string | undefined =>
      refusalOf([{ kind: 'Page', limit: { kind: 'Parameter', name: 'n', value } }, { kind: 'Finish' }]);
    for (const value of [0n, int(3), undefined]) expect(limited(value)).toBeUndefined();
    for (const value of [-1n, int(-3), 2, '2', null]) expect(limited(value)).toMatch(/^INVALID_PAGING/);
  });

  it('lets any name pass after raw text, until a WITH lists the scope again', () => {
    const raw = match(node('m')).raw(cypher`WITH 1 AS n`);
    const n = variable('n');
    expect(refusalOf(raw)).toBeUndefined();
    expect(refusalOf(raw.where(n.gt(0)).unwind([1], 'm').return({ n }))).toBeUndefined();
    expect(refusalOf(raw.with({ k: n }).return({ n }))).toMatch(/^UNDEFINED_VARIABLE/);
    expect(refusalOf(union(query().raw(cypher`RETURN 1 AS a`), query().return({ a: 1 })))).toBeUndefined();
    expect(refusalOf(query().return({ list: cypher`[n IN [1] | ${n}]` }))).toBeUndefined();
  });

  it('takes a function with a namespace for a possible aggregate', () => {
    const both = match(node('n')).return(({ n }) => ({ x: fn<number>('my.product', n.prop('a')).plus(count()) }));
    expect(refusalOf(both)).toBeUndefined();
  });

  it('treats `__proto__` and `toString` as ordinary names', () => {
    expect(refusalOf('MATCH (__proto__) RETURN __proto__')).toBeUndefined();
    expect(refusalOf('MATCH (n) RETURN toString')).toMatch(/^UNDEFINED_VARIABLE/);
  });
});
