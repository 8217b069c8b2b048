import { describe, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { literal, match, node, param, query, rel, transform, variable } from 'cypherloom';
import type { AstNode, PrintOptions, Query } from 'cypherloom';
import { refusal } from './refusal.js';

const n = variable('n');
const N = match(node('n'));
const give = (x: unknown) => N.return({ x });
const edited = (statement: Query<unknown>, kind: AstNode['kind'], changes: object) =>
  transform(statement, (found) => (found.kind === kind ? { ...found, ...changes } : found));

describe('keywords come from closed sets, whatever transform returns', () => {
  const path = node('a').out(rel().hops(1), node());
  const batched = N.call(['n'], (sub) => sub.delete('n')).inTransactions();

  it.each<[AstNode['kind'], string, Query<unknown>]>([
    ['Binary', 'operator', give(n.eq(1))],
    ['Unary', 'operator', give(c.not(true))],
    ['IsTyped', 'type', give(n.isTyped('NODE'))],
    ['IsNormalized', 'form', give(n.isNormalized())],
    ['Keyword', 'word', give(c.normalize('a', 'NFC'))],
    ['ListPredicate', 'quantifier', give(c.all([1], (x) => x.gt(0)))],
    ['Subquery', 'form', give(c.exists(path))],
    ['Variable', 'kind', give(n)],
    ['Label', 'kind', match(node('n', 'A')).return('n')],
    ['RelationshipPattern', 'direction', match(path).return('a')],
    ['Range', 'min', match(path).return('a')],
    ['Range', 'max', match(node('a').out(rel().repeat(1), node())).return('a')],
    ['Pattern', 'mode', N.return('n')],
    ['PathSelector', 'form', match(path.shortest()).return('a')],
    ['PathSearch', 'algorithm', match(node('a').out(c.bfs(rel()), node())).return('a')],
    ['Match', 'mode', N.return('n')],
    ['IndexHint', 'index', N.usingIndex('n', 'A', 'k').return('n')],
    ['SortItem', 'direction', N.return('n').orderBy('n')],
    ['SetProperties', 'operator', N.set(c.assignProps(n, { a: 1 }))],
    ['MergeAction', 'on', c.merge(node('n')).onCreateSet(c.assign(n.prop('a'), 1))],
    ['Delete', 'mode', N.delete('n')],
    ['InTransactions', 'onError', batched],
    ['InTransactions', 'disjointBy', batched],
    ['Show', 'subject', c.show('INDEXES')],
    ['Prefix', 'plan', N.return('n').explain()],
    ['Prefix', 'version', N.return('n').explain()],
  ])('%s.%s', (kind, field, statement) => {
    for (const text of ['DETACH DELETE N', 'constructor']) {
      const print = () => edited(statement, kind, { [field]: text }).toCypher({ check: false });
      expect(refusal(print)).toMatch(/^INVALID_(ARGUMENT|PATTERN)/);
    }
  });

  it('Prefix.options', () => {
    const statement = edited(N.return('n').explain(), 'Prefix', { options: [['runtime', 'slotted CREATE ()']] });
    expect(refusal(() => statement.toCypher())).toMatch(/^INVALID_ARGUMENT: Unknown CYPHER option/);
  });
});

describe('refusals', () => {
  it.each<[unknown, RegExp]>([
    [{ dialect: 'oracle' }, /Unknown dialect `oracle`\. Use one of: neo4j, cypher5, cypher25, memgraph, falkordb\./],
    [{ singleline: true }, /Unknown option `singleline`\. Use one of: .*singleLine/],
    [{ integers: 'string' }, /integers\. Use one of: bigint, number/],
    [{ inline: 'false' }, /inline\. Use one of: true, false/],
    ['memgraph', /Pass an object/],
    [null, /Pass an object/],
  ])('the options %j', (options, message) => {
    expect(refusal(() => give(1).toCypher(options as PrintOptions))).toMatch(message);
  });

  it.each(['', 'a\0', '\uD800'])('the name %j', (name) => {
    expect(refusal(() => give(n.prop(name)).toCypher())).toMatch(/^INVALID_NAME/);
  });

  it('one name with two values, which the message does not show', () => {
    const twice = (a: unknown, b: unknown) => () => give([param(a, 'v'), param(b, 'v')]).toCypher();
    const value = () => ({ list: [1, NaN, new Date(5), new Uint8Array(2)] });
    expect(twice(value(), value())().text).toBe('MATCH (n)\nRETURN [$v, $v] AS x');
    for (const [a, b] of [
      ['secret', 'other'],
      [1, c.float(1)],
      [new Date(1), new Date(2)],
      [[], {}],
      [{ a: 1 }, { a: 1, b: 1 }],
    ]) {
      expect(refusal(twice(a, b))).toBe(
        'PARAMETER_CONFLICT: Parameter `v` has two different values. Rename one, or leave it unnamed.',
      );
    }
  });

  it('a parameter without a value, only when inlining', () => {
    const open = edited(give(param(1, 'later')), 'Parameter', { value: undefined });
    expect(open.toCypher()).toEqual({ text: 'MATCH (n)\nRETURN $later AS x', parameters: {} });
    expect(refusal(() => open.toCypher({ inline: true }))).toMatch(/^MISSING_PARAMETER: Parameter `later`/);
  });

  it('inlined bytes', () => {
    expect(refusal(() => give([new Uint8Array(1)]).toCypher({ inline: true }))).toMatch(/^INVALID_VALUE: A byte array/);
    expect(
      refusal(() =>
        query()
          .return({ x: literal(new Uint8Array(1)) })
          .toCypher(),
      ),
    ).toMatch(/^INVALID_VALUE/);
  });
});
