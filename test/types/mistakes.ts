/** What every mistake has in front of it. */
export const PRELUDE = `
import { assign, count, defineNode, defineRelationship, match, node, rel, t, toMany } from 'cypherloom';
import type { Executor } from 'cypherloom';
import type { Driver, ManagedTransaction, Session } from 'neo4j-driver';
const Person = defineNode('Person', { name: t.string().key(), born: t.integer().optional(), email: t.string() }, {
  associations: () => ({ movies: toMany(ActedIn, 'out', Movie) }),
});
const Movie = defineNode('Movie', { title: t.string().key(), released: t.integer() });
const ActedIn = defineRelationship('ACTED_IN', { from: Person, to: Movie }, { roles: t.list(t.string()) });
const q = match(node('p', Person).out(ActedIn, node('m', Movie)));
declare const [session, tx, driver, db]: [Session, ManagedTransaction, Driver, Executor];
declare const [name, nmae, year]: [string | undefined, string, number | undefined];
`;

const COLUMNS = /name each value: \{ name: p\.name \}/;

/** A line of code, and what the first line of its error must say. */
export const MISTAKES: readonly (readonly [code: string, advice: RegExp])[] = [
  ['q.return(({ p }) => p.name)', COLUMNS],
  ['q.returnDistinct(({ p }) => p.name)', COLUMNS],
  ['q.with(({ p }) => p.name)', COLUMNS],
  ["q.withDistinct('m', ({ p }) => count(p))", COLUMNS],
  ['q.return(({ p }) => [p.name, p.born])', COLUMNS],
  ['q.return(count())', COLUMNS],
  ["q.return('p.name')", COLUMNS],
  ["q.with('person')", /Give names in scope/],
  ['q.return(({ p }) => { p.name; })', /Return the columns/],
  ['q.with(({ p }) => { name: p.name })', /Return the columns/],
  ['q.where(({ p }) => { p.born.gt(1); })', /Return the condition/],
  ['q.orderBy(({ p }) => { p.born.desc(); })', /Return the sort keys/],
  ['q.set(({ p }) => { assign(p.born, 1); })', /Return the changes/],
  ["q.match(({ p }) => { node(p).out('KNOWS'); })", /Return the pattern/],
  ['q.detachDelete(({ p }) => { p; })', /Return what to delete/],
  ['q.where(({ p }) => [p.born.gt(1), name && p.name.eq(name)])', /Use ifGiven/],
  ['q.where(({ p }) => year ? p.born.gt(year) : undefined)', /Use ifGiven/],
  ["q.with('p').filter(({ p }) => year && p.born.gt(year))", /Use ifGiven/],
  ["q.where('p.born > 1960')", /Give a condition/],
  ["q.where({ name: 'Ann' })", /Give a condition/],
  ['q.where(({ p }) => p.name)', /Give a condition/],
  ["q.orderBy('p.born DESC')", /sortBy\(text, choices\)/],
  ['q.orderBy(nmae)', /sortBy\(text, choices\)/],
  ['q.set(({ p }) => p.born.eq(1))', /Give assign\(/],
  ["q.merge(node('a')).onCreateSet({ born: 1 })", /Give assign\(/],
  ["match('(p:Person)')", /Give a pattern/],
  ['q.create(Person)', /Give a pattern/],
  ["node('p', Person, { nmae })", /only specify known properties.*'nmae'/],
  ['node(Person, { nmae })', /only specify known properties.*'nmae'/],
  ["rel('r', ActedIn, { role: ['Neo'] })", /Did you mean to write 'roles'/],
  ["rel(ActedIn, { role: ['Neo'] })", /Did you mean to write 'roles'/],
  ["node('p', Person, { born: '1960' })", /'string' is not assignable to type '.*Numeric/],
  ["Person.create({ name: 'Ann', email: '', borne: 1 })", /Did you mean to write 'born'/],
  ["node('m', Movie).out(ActedIn, node('p', Person))", /Wrong ends or direction.*Person->Movie/],
  ['Person.findMany({ limt: 1 })', /Did you mean to write 'limit'/],
  ["Person.findMany({ select: ['nmae'] })", /"name" \| "born" \| "email"|"born" \| "email" \| "name"/],
];

/**
 * The driver's own types word these errors, and print the query's type twice. Nothing of ours can shorten them, or put
 * advice in them.
 */
export const IN_THE_DRIVER = [
  "session.run(q.return('p'))",
  "tx.run(q.return('p'))",
  'driver.executeQuery(Person.findMany())',
];
