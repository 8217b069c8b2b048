// Compiled, never run: each `expectTypeOf` must hold, and each `@ts-expect-error` must be an error.
import { expectTypeOf } from 'vitest';
import * as c from 'cypherloom';
import { assign, count, fragment, match, node, query, rel, t } from 'cypherloom';
import type { Expr, NodeValue, PathValue, Query, RelationshipValue, RowOf, Variable } from 'cypherloom';
import { ActedIn, Movie, Person } from '../builder/models.js';

declare function row<Q>(query: Q): RowOf<Q>;
type PersonNode = NodeValue<{ name: string; born: number | null }, 'Person'>;
const people = match(node('p', Person));

// Without models, everything compiles without casts.
const first = match(node('p', 'Person').out('ACTED_IN', node('m', 'Movie')))
  .where(({ p, m }) => p.prop('born').gt(1960).and(m.prop('title').startsWith('The')))
  .return(({ p, m }) => ({ name: p.prop('name'), movies: count(m) }))
  .orderBy(({ movies }) => movies.desc())
  .limit(10);
expectTypeOf(row(first)).toEqualTypeOf<{ name: unknown; movies: number }>();

match(node('a').both(rel('r').hops(1, 2), node('b')).as('path'))
  .unwind(({ a }) => a.prop('tags'), 'tag')
  .where(({ a, tag, b }) => [a.prop('n').plus(1).times(tag).in(b.prop('list')), a.prop('flag'), node(tag).out()])
  .set(({ a, b, tag }) => [assign(a.prop('x'), b.prop('y').at(0)), c.assignProps(tag, { a: 1 }), c.addLabels(a, 'A')])
  .remove(({ a }) => [a.prop('z'), c.removeLabels(a, 'B')])
  .detachDelete('a', 'path', ({ tag }) => tag);

const graph = match(node('a').out(rel('r'), node()).out(rel('rs').hops(), node('b')).as('path')).return('*');
expectTypeOf(row(graph)).toEqualTypeOf<{
  a: NodeValue;
  r: RelationshipValue;
  rs: RelationshipValue[];
  b: NodeValue;
  path: PathValue;
}>();

// With models.
const optional = people
  .optionalMatch(({ p }) => node(p).out(ActedIn, node('m', Movie)))
  .return(({ p, m }) => ({ name: p.name, title: m.title }));
expectTypeOf(row(optional)).toEqualTypeOf<{ name: string; title: string | null }>();
expectTypeOf(row(people.return('p'))).toEqualTypeOf<{ p: PersonNode }>();
expectTypeOf(row(people.optionalMatch(node('p').out()).return(({ p }) => ({ name: p.name })))).toEqualTypeOf<{
  name: string;
}>();

const carried = people
  .match(({ p }) => node(p).out(rel('r', ActedIn), node('m', Movie)))
  .with('p', ({ m, r }) => ({ movies: c.collect(m), roles: r.roles }))
  .unwind(({ movies }) => movies, 'movie')
  .return('roles', ({ p, movie }) => ({ title: movie.title, age: c.param(2026).minus(p.born), old: p.born.lt(1950) }), {
    one: 1,
  });
expectTypeOf(row(carried)).toEqualTypeOf<{
  roles: string[];
  title: string;
  age: number | null;
  old: boolean | null;
  one: number;
}>();

const nested = people.return(({ p }) => ({
  card: c.mapProjection(p, 'name', { n: c.countOf(node(p).out()) }),
  whole: c.mapProjection(p, '*'),
  titles: c.patternComprehension(node(p).out(ActedIn, node('m', Movie)), ({ m }) => m.title),
  top: c.collectOf(match(node(p).out(ActedIn, node('m', Movie))).return(({ m }) => ({ t: m.title }))),
  kept: c.listComprehension([1, 2], { where: (n) => n.gt(1) }),
  sum: c.reduce([1, 2], 0, (sum, n) => sum.plus(n)),
  era: c.caseWhen(p.born.lt(1960), 'old').else(0),
  maybe: c
    .caseOf(p.born)
    .when(1, 2, 'few')
    .when((n) => n.gt(9), 'many'),
  pair: { name: p.name, at: new Date(), list: [p.born] },
  raw: c.cypher<number>`size(${p.name})`,
}));
expectTypeOf(row(nested)).toEqualTypeOf<{
  card: { name: string; n: number };
  whole: { name: string; born: number | null };
  titles: string[];
  top: string[];
  kept: number[];
  sum: number;
  era: string | number;
  maybe: string | null;
  pair: { name: string; at: Date; list: (number | null)[] };
  raw: number;
}>();

const rows = c
  .unwind([{ id: 1, tags: ['a'] }], 'row')
  .return(({ row }) => ({ id: row.prop('id'), tag: row.prop('tags').at(0) }));
expectTypeOf(row(rows)).toEqualTypeOf<{ id: number; tag: string | null }>();

// Subqueries and unions.
const called = people
  .call(['p'], (sub) =>
    sub
      .match(({ p }) => node(p).out(ActedIn, node('m', Movie)))
      .with('m')
      .return(({ p, m }) => ({ both: p.name.plus(m.title) })),
  )
  .optionalCall('*', (sub) => sub.return(({ p }) => ({ again: p })))
  .return(({ both, again }) => ({ both, name: again.name }));
expectTypeOf(row(called)).toEqualTypeOf<{ both: string; name: string | null }>();

const either = c
  .union(
    people.return(({ p }) => ({ v: p.name })),
    people.return(({ p }) => ({ v: p.born })),
  )
  .orderBy('v');
expectTypeOf(row(either)).toEqualTypeOf<{ v: string | number | null }>();
const chosen = c.when(true, query().return({ v: 1 })).else(query().return({ v: 'a' }));
expectTypeOf(row(chosen)).toEqualTypeOf<{ v: number | string }>();
expectTypeOf(
  row(
    people
      .return('p')
      .next()
      .return(({ p }) => ({ n: p.name })),
  ),
).toEqualTypeOf<{ n: string }>();
expectTypeOf(row(c.callProcedure('db.labels').yield({ name: 'label' }))).toEqualTypeOf<{ name: unknown }>();

// Loops, generic steps and fragments.
let growing = query();
for (let i = 0; i < 3; i++) growing = growing.create(node(`n${i}`, 'Item', { i }));
let filtered = people;
for (const name of ['a', 'b']) filtered = filtered.where(({ p }) => p.name.neq(name)).match(node('other'));
filtered.return('p');

const adults = <S extends { p: Variable<typeof Person> }>(q: Query<S>) => q.where(({ p }) => p.born.lt(2008));
const paged = <S, R>(q: Query<S, R>) => q.skip(10).limit(10);
const piped = people
  .match(node('m', Movie))
  .pipe(adults)
  .return(({ m }) => ({ title: m.title }))
  .pipe(paged);
expectTypeOf(row(piped.if(true, (q) => q.orderBy('title')))).toEqualTypeOf<{ title: string }>();

const names = <S extends { p: Variable<typeof Person> }>(q: Query<S>) => q.orderBy('p').detachDelete('p').return('p');
expectTypeOf(row(people.pipe(names))).toEqualTypeOf<{ p: PersonNode }>();
declare const prefix: string | undefined;
people.if(prefix, (q, text) => q.where(({ p }) => p.name.startsWith(text)));
c.prepare({ size: t.integer().default(10) }, ({ size }) => people.return('p').limit(size))();
c.defineNode('Task', { status: t.enum(['open', 'done']) }, { scopes: { done: { status: 'done' } } }).scopes.done();

const credits = fragment({ p: Person }).match(({ p }) => node(p).out(ActedIn, node('m', Movie)));
expectTypeOf(
  row(
    people
      .append(credits)
      .return(({ p, m }) => ({ a: p.name, b: m.title }))
      .append(fragment().limit(1)),
  ),
).toEqualTypeOf<{ a: string; b: string }>();
match(node('p', 'Person'))
  .append(credits)
  .append(fragment('p').where(({ p }) => p.prop('x').eq(1)));
expectTypeOf(
  row(
    c.compose(
      people,
      credits,
      fragment({ m: Movie }).return(({ m }) => ({ t: m.title })),
    ),
  ),
).toEqualTypeOf<{ t: string }>();

const prepared = c.prepare({ year: t.integer(), name: t.string().optional() }, ({ year }) =>
  people.where(({ p }) => p.born.eq(year)).return(({ p }) => ({ n: p.name })),
);
expectTypeOf(row(prepared)).toEqualTypeOf<{ n: string }>();
expectTypeOf(row(prepared({ year: 1 }))).toEqualTypeOf<{ n: string }>();

// A property hides a method of the same name.
const Odd = c.defineNode('Odd', { desc: t.string(), in: t.integer(), prop: t.boolean() });
expectTypeOf(row(match(node('o', Odd)).return(({ o }) => ({ a: o.desc, b: o.in, c: o.prop('prop') })))).toEqualTypeOf<{
  a: string;
  b: number;
  c: boolean;
}>();

declare const text: Expr<string>;
expectTypeOf(text).toExtend<Expr>();

// What must not compile.
// @ts-expect-error a misspelt property
people.where(({ p }) => p.nmae.eq('Ann'));
// @ts-expect-error a misspelt key
people.where(({ p }) => p.prop('nmae').eq('Ann'));
// @ts-expect-error a misspelt key in a pattern
node('p', Person, { nmae: 'Ann' });
// @ts-expect-error a wrong value in a pattern
node('p', Person, { born: '1960' });
// @ts-expect-error a variable that WITH dropped
people.with(({ p }) => ({ name: p.name })).return(({ p }) => ({ p }));
// @ts-expect-error the same, by name
people.with(({ p }) => ({ name: p.name })).return('p');
// @ts-expect-error a variable that a fragment's WITH dropped
people.append(credits.with('m')).return('p');
// @ts-expect-error a variable that was not imported
people.call([], (sub) => sub.return('p'));
// @ts-expect-error a loop variable outside its FOREACH
people.foreach([1], 'i', (body) => body.create(node())).return('i');
// @ts-expect-error a variable that may be absent
people.if(true, (q) => q.match(node('m'))).return('m');
// @ts-expect-error a string against a number
people.where(({ p }) => p.born.gt('1960'));
// @ts-expect-error two properties of different types
people.where(({ p }) => p.born.eq(p.name));
// @ts-expect-error a list of the wrong type
people.where(({ p }) => p.born.in(['a']));
// @ts-expect-error a string method on a number
people.where(({ p }) => p.born.startsWith('19'));
// @ts-expect-error arithmetic on a string
people.return(({ p }) => ({ n: p.name.times(2) }));
// @ts-expect-error undefined as an operand
people.where(({ p }) => p.name.eq(undefined));
// @ts-expect-error a string is no condition
people.where(({ p }) => p.name);
// @ts-expect-error nor is text
people.where('p.born > 1');
// @ts-expect-error a wrong value to assign
people.set(({ p }) => assign(p.born, 'soon'));
// @ts-expect-error null for a required property
people.set(({ p }) => assign(p.name, null));
// @ts-expect-error an undeclared key to assign
people.set(({ p }) => c.assignProps(p, { nick: 'A' }));
// @ts-expect-error a column without a name
people.return(({ p }) => p.name);
// @ts-expect-error a relationship the wrong way round
node('m', Movie).out(ActedIn, node('p', Person));
// @ts-expect-error a relationship to the wrong model
node('p', Person).out(rel('r', ActedIn), node('q', Person));
// @ts-expect-error the same from a bound variable
people.match(({ p }) => node(p).in(ActedIn, node()));
// @ts-expect-error a number is no node
c.unwind([1], 'n').match(({ n }) => node(n));
// @ts-expect-error a fragment whose variable is missing
match(node('x', Person)).append(credits);
// @ts-expect-error a fragment whose variable is of another model
match(node('p', Movie)).append(credits);
// @ts-expect-error a string for LIMIT
people.return('p').limit('10');
// @ts-expect-error a prepared query without its value
prepared({});
// @ts-expect-error a prepared query with a wrong value
prepared({ year: '1999' });

node('m', Movie).in(ActedIn, node('p', Person)).both(ActedIn, node(Movie)).both(ActedIn, node());
