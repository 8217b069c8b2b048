// Compiled, never run: steps that are generic in their scope, and rows that vary at run time.
import { expectTypeOf } from 'vitest';
import { count, ifGiven, match, node, sortBy } from 'cypherloom';
import type { Condition, Expr, NodeValue, Pattern, Query, RowOf, Variable } from 'cypherloom';
import { ActedIn, Movie, Person } from '../model/models.js';

declare function row<Q>(query: Q): RowOf<Q>;
type HasPerson = { p: Variable<typeof Person> };
const start = match(node('p', Person).out(ActedIn, node('m', Movie)));

const kept = <S extends HasPerson>(q: Query<S>) => q.with('p').where(({ p }) => p.born.gt(1));
const distinct = <S extends HasPerson>(q: Query<S>) => q.withDistinct('p').orderBy(({ p }) => p.born.desc());
const counted = <S extends HasPerson>(q: Query<S>) =>
  q.with('p', () => ({ n: count() })).where(({ p, n }) => [p.born.gt(1), n.gt(1)]);
const starred = <S extends HasPerson>(q: Query<S>) =>
  q.with('*', ({ p }) => ({ year: p.born })).where(({ p, year }) => p.born.eq(year));
const all = <S extends HasPerson>(q: Query<S>) => q.with('*').where(({ p }) => p.born.gt(1));
const added = <S extends HasPerson>(q: Query<S>) =>
  q.let(({ p }) => ({ year: p.born })).filter(({ p, year }) => p.born.eq(year));
const returned = <S extends HasPerson>(q: Query<S>) => q.return('p').orderBy(({ p }) => p.born.desc());
const once = <S extends HasPerson>(q: Query<S>) => q.returnDistinct('p').orderBy('p', ({ p }) => p.name);
const named = <S extends HasPerson>(q: Query<S>) =>
  q.return(({ p }) => ({ name: p.name })).orderBy(({ p, name }) => [p.born.desc(), name]);
const twice = <S extends HasPerson>(q: Query<S>) =>
  q
    .with('p')
    .with('p')
    .return('p')
    .orderBy(({ p }) => p.born);
const imported = <S extends HasPerson>(q: Query<S>) =>
  q.call(['p'], (sub) => sub.with('p').return(({ p }) => ({ year: p.born }))).filter(({ p, year }) => p.born.eq(year));
const whole = <S extends HasPerson>(q: Query<S>) => q.call('*', (sub) => sub.return(({ p }) => ({ year: p.born })));
// @ts-expect-error WITH dropped it
export const dropped = <S extends HasPerson & { m: Expr }>(q: Query<S>) => q.with('p').where(({ m }) => m.isNull());

for (const step of [kept, distinct, counted, starred, all, added, imported, whole]) void step;
type PersonNode = NodeValue<{ name: string; born: number | null; nick: string | null }, 'Person'>;
expectTypeOf(row(start.pipe(kept).return('*'))).toEqualTypeOf<{ p: PersonNode }>();
expectTypeOf(row(start.pipe(counted).return('n'))).toEqualTypeOf<{ n: number }>();
expectTypeOf(row(start.pipe(starred).return(({ m }) => ({ t: m.title })))).toEqualTypeOf<{ t: string }>();
for (const step of [returned, once, twice]) expectTypeOf(row(step(start))).toEqualTypeOf<{ p: PersonNode }>();
expectTypeOf(row(start.pipe(named))).toEqualTypeOf<{ name: string }>();

// Arguments that are generic themselves.
export const patterns = <A extends Pattern[]>(...given: A) => match(...given).match(...given);
export const conditions = <A extends Condition[]>(...given: A) => start.where(...given);
export const column = <S, K extends keyof S & string>(q: Query<S>, name: K) => q.return(name);
export const columns = <T extends Record<string, Expr>>(given: T) => start.return(given);
export const of = <M extends typeof Person>(model: M) => match(node('n', model, { name: 'Ann' }), node(model));
export const around = <V extends Variable<typeof Person>>(p: V) => node(p).out(ActedIn, node('m', Movie));
// @ts-expect-error a spread list is checked too
start.where(...(['p.born > 1'] as string[]));

declare const [name, born, sort]: [string | undefined, number | undefined, string | undefined];
const listed = start
  .where(({ p }) => [ifGiven(name, (name) => p.name.eq(name)), ifGiven(born, (year) => p.born.gt(year))])
  .return(({ p }) => ({ name: p.name, born: p.born }))
  .orderBy(({ name, born }) => sortBy(sort, { name, born }));
expectTypeOf(row(listed)).toEqualTypeOf<{ name: string; born: number | null }>();
node('p', Person, ifGiven({ name }));
Person.findMany({ where: [ifGiven({ name }), ifGiven(born, Person.scopes.bornAfter)] });
Person.findMany({
  where: (p) => ifGiven(born, (year) => p.born.gt(year)),
  orderBy: (p) => sortBy(sort, { by: p.name }),
});
// @ts-expect-error the value has another type
Person.findMany({ where: ifGiven({ name: born }) });

const chosen = Person.findMany({
  where: ifGiven({ name, born }),
  select: ['name'],
  include: { movies: { select: ['title'], include: { director: { select: ['born'] } } } },
});
expectTypeOf(row(chosen)).toEqualTypeOf<{
  name: string;
  movies: { title: string; director: { born: number | null } | null }[];
}>();
Person.findMany({ select: ['name'], orderBy: 'born', limit: 2, after: row(chosen) });
expectTypeOf(row(Person.find({ name: 'Ann' }, { select: ['born'] }))).toEqualTypeOf<{ born: number | null }>();
expectTypeOf(row(ActedIn.findMany({ select: ['roles'] }))).toEqualTypeOf<{ roles: string[] }>();
declare const fields: ('name' | 'born')[];
expectTypeOf(row(Person.findMany({ select: fields }))).toEqualTypeOf<{ name?: string; born?: number | null }>();
expectTypeOf(row(Person.findMany({ select: ['nick', fields[0]!] }))).toEqualTypeOf<{
  nick: string | null;
  name?: string;
  born?: number | null;
}>();
// @ts-expect-error no such field
Person.findMany({ select: ['nmae'] });
// @ts-expect-error no such field, inside an include
Person.findMany({ include: { movies: { select: ['name'] } } });
