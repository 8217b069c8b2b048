// Also compiled with `declaration`, against the packed package: each inferred type must have a name that users can reach.
import * as c from 'cypherloom';
import { match, node, t } from 'cypherloom';

export const Person = c.defineNode('Person', {
  name: t.string().key(),
  desc: t.string(),
  born: t.integer().optional(),
});
export const Knows = c.defineRelationship('KNOWS', { from: Person, to: 'any' }, { since: t.date() });

export const empty = c.query();
export const people = match(node('p', Person));
export const untyped = match(node('p', 'Person').out(c.rel('r').hops(), node('q')).as('path')).return('p', ({ q }) => ({
  n: c.count(q),
}));
export const carried = people
  .optionalMatch(node('q'))
  .with('p', ({ q }) => ({ all: c.collect(q) }))
  .unwind(({ all }) => all, 'one')
  .let({ a: 1 });
export const called = people
  .call(['p'], (sub) => sub.return({ b: 1 }))
  .inTransactions({ status: 's' })
  .callProcedure('a')
  .yield('x');
export const loaded = c.loadCsv('file:///a.csv', 'row').return('*').next();
export const part = c.fragment('q', { p: Person }).with('p');
export const composed = c.compose(people, c.fragment('p').return('p'));
export const either = c.union(untyped, untyped);
export const chosen = c.when(true, untyped);
export const path = node('p', Person).out(Knows, node('q')).repeat(1);
export const link = c.rel('r', Knows).hops(1);
export const label = c.labelOr('A', 'B');
export const p = c.variable('p', Person);
export const parts = [c.assign(p.born, 1), c.removeLabels(p, 'A'), p.name.desc(), c.distinct(p)] as const;
export const values = [c.param(1n), c.duration('P1D'), c.mapProjection(p, 'name'), p.born.plus(1)] as const;
export const cases = [c.caseWhen(true, 1), c.caseOf(p.born), c.caseOf(p.born).when(1, 'a')] as const;
export const raw = c.cypher<{ n: number }>`RETURN 1 AS n`;
export const prepared = c.prepare({ year: t.integer() }, () => untyped);
export const printed = untyped.toCypher();
export const calls = [
  Person.find({ name: 'Ann' }),
  Person.count(),
  Knows.findMany(),
  Person.ref({ name: 'Ann' }),
] as const;
export const step = <S extends { p: c.Variable<typeof Person> }>(q: c.Query<S>) => q.where(({ p }) => p.born.gt(1));
export const growing = <S extends { p: c.Variable<typeof Person> }>(q: c.Query<S>) =>
  q.match(({ p }) => node(p).out(Knows, node('f')));
