import { expect, it } from 'vitest';
import * as c from 'cypherloom';
import { match, node, query, rel } from 'cypherloom';
import type { Expr } from 'cypherloom';
import { expectRefusal, lines } from './text.js';

it('B4: undefined throws, naming the key or the clause', () => {
  const users = match(node('n', 'User'));
  expectRefusal(() => match(node('n', 'User', { id: undefined })), 'UNDEFINED_VALUE', '`id`', 'MATCH');
  expectRefusal(() => c.merge(node().out(rel(null, 'R', { id: undefined }))), 'UNDEFINED_VALUE', '`id`', 'MERGE');
  expectRefusal(() => c.exists(node('n', 'User', { id: undefined })), 'UNDEFINED_VALUE', '`id`');
  expectRefusal(() => c.not(node().out('R', node(null, 'User', { id: undefined }))), 'UNDEFINED_VALUE', '`id`');
  expectRefusal(() => match(node('n', 'User', { id: null })), 'NULL_PROPERTY', '`id`');
  expectRefusal(() => users.where(({ n }) => n.prop('id').eq(undefined)), 'UNDEFINED_VALUE', 'n.id');
  expectRefusal(() => users.where(undefined as never), 'UNDEFINED_VALUE', 'WHERE');
  for (const clause of ['where', 'match', 'set', 'return', 'orderBy', 'limit', 'delete', 'call'] as const) {
    expectRefusal(() => (users[clause] as (callback: unknown) => unknown).call(users, () => {}), 'UNDEFINED_VALUE');
  }
});

it('B4: undefined never stands for any node, label or type', () => {
  const missing = undefined as never;
  const patterns = [
    () => node(missing),
    () => node('n', missing),
    () => rel('r', missing),
    () => node().out(missing, node()),
    () => node().in('R', missing),
  ];
  patterns.push(() => match(node('n', 'User', undefined)) as never);
  for (const build of patterns) expectRefusal(build, 'UNDEFINED_VALUE');
});

it.each([2.5, -1, NaN, '10', null, true])('B6: %s is no SKIP or LIMIT', (count) => {
  const all = match(node('n')).return('n');
  expectRefusal(() => all.limit(count as number).toCypher(), 'INVALID_PAGING', 'LIMIT');
  expectRefusal(() => all.skip(count as number).toCypher(), 'INVALID_PAGING', 'SKIP');
});

it('B14: a variable kept from before a WITH is a scope error in a pattern', () => {
  let kept!: Expr<c.NodeValue>;
  const dropped = match(node('p'))
    .where(({ p }) => (kept = p).isNotNull())
    .with({ one: 1 });
  expectRefusal(() => dropped.create(node(kept).out('R', node())).toCypher(), 'UNDEFINED_VARIABLE', '`p`', 'WITH');
});

it('B19: an empty list or object is a no-op or a clear error', () => {
  const n = match(node('n'));
  expect(lines(n.set([]).set().remove([]).delete().create([]).where().return('n').orderBy([]))).toEqual([
    'MATCH (n)',
    'RETURN n',
  ]);
  expect(
    lines(
      c
        .merge(node('n'))
        .onCreateSet([])
        .foreach([1], 'i', (body) => body.set([])),
    ),
  ).toEqual(['MERGE (n)']);
  for (const empty of [
    () => n.return(),
    () => n.return({}),
    () => n.with([]),
    () => match(),
    () => c.union(),
    () => n.set({} as never),
  ]) {
    expectRefusal(empty, 'INVALID_ARGUMENT');
  }
  expectRefusal(() => c.compose().toCypher(), 'INCOMPLETE_QUERY');
  expectRefusal(
    () =>
      query()
        .call((sub) => sub)
        .toCypher(),
    'INCOMPLETE_QUERY',
  );
});

it('refuses callbacks and labels nested past the limit, and builds again afterwards', () => {
  const nest = (levels: number): c.Query<unknown> => query().call(() => (levels ? nest(levels - 1) : query().finish()));
  expectRefusal(() => nest(5000), 'LIMIT_EXCEEDED');
  expect(lines(nest(0))).toEqual(['CALL () {', '  FINISH', '}']);
  const labels: unknown[] = [];
  labels.push(labels);
  expectRefusal(() => node('n', labels as string[]), 'LIMIT_EXCEEDED');
});

it('lets only a lone procedure call end with YIELD', () => {
  const labels = c.callProcedure('db.labels');
  expect(lines(labels.yield('label'))).toEqual(['CALL db.labels() YIELD label']);
  expectRefusal(() => match(node('n')).append(labels.yield('label')).toCypher(), 'INCOMPLETE_QUERY');
  expectRefusal(() => labels.yield('label').where(true).toCypher(), 'INCOMPLETE_QUERY');
  expectRefusal(() => labels.where(true).finish().toCypher(), 'CLAUSE_ORDER', 'YIELD');
});

it('names only what the WITH kept, not what came later', () => {
  const later = match(node('p')).with({ n: 1 }).match(node('m')).delete(c.variable('p'));
  expectRefusal(() => later.toCypher(), 'UNDEFINED_VARIABLE', 'kept only `n`.');
});
