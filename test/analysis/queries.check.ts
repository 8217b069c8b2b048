// Compiled, never run: the row type of each analytical query, and 40 mistakes that must not compile.
import {
  assign,
  avg,
  defineProcedure,
  labelOr,
  listComprehension,
  match,
  narrow,
  node,
  nodes,
  prepare,
  rel,
  relationships,
  t,
  unwind,
} from 'cypherloom';
import type { RowOf } from 'cypherloom';
import * as F from './forum.js';
import { COLUMNS, QUERIES } from './queries.js';

// prettier-ignore
type Kind<T> =
  unknown extends T ? 'unknown'
  : null extends T ? `${Kind<NonNullable<T>>}?`
  : [T] extends [(infer Item)[]] ? `${Kind<Item>}[]`
  : [T] extends [string] ? 'string' : [T] extends [number] ? 'number' : [T] extends [boolean] ? 'boolean' : [T] extends [Date] ? 'Date'
  : 'other';

type Kinds<Row> = { [Column in keyof Row]: Kind<Row[Column]> };
export const columns: { [Name in keyof typeof QUERIES]: Kinds<RowOf<(typeof QUERIES)[Name]>> } = COLUMNS;

const people = match(node('p', F.Person));
const messages = match(node('m', F.Message));
const posts = messages.match(({ m }) => node(m, F.Post));
const employers = match(node('o', labelOr(F.Company, F.University)));
const ties = match(node(F.Person).out(rel('r', [F.Knows, F.Likes]), node()));
const paths = match(node(F.Person).out(rel(F.Knows).hops(), node(F.Person)).as('path'));
const days = prepare({ rows: t.list(t.map({ day: t.date() })) }, ({ rows }) => unwind(rows, 'row').return('row'));
const labels = defineProcedure('db.labels', { yields: { label: t.string() } });

// A key that only some of the alternatives have can still be read.
ties.return(({ r }) => ({ stars: r.prop('stars'), other: r.prop('other') }));

// @ts-expect-error: a person is in no country.
node(F.Person).out(F.LocatedIn, node(F.Country));
// @ts-expect-error: a photo is in no city.
node(F.Photo).out(F.LocatedIn, node(F.City));
// @ts-expect-error: a comment is nowhere.
node(F.Comment).out(F.LocatedIn, node(F.Country));
// @ts-expect-error: a university joins no forum.
node(F.University).out(F.MemberOf, node(F.Forum));
// @ts-expect-error: a person joins no country.
node(F.Person).out(F.MemberOf, node(F.Country));
// @ts-expect-error: nor a university.
node(F.Person).out(F.MemberOf, node(F.University));
// @ts-expect-error: the wrong way.
node(F.Person).out(F.HasCreator, node(F.Message));
// @ts-expect-error: the wrong way.
node(F.City).in(F.PartOf, node(F.Country));
// @ts-expect-error: neither way.
node(F.Tag).both(F.Knows, node(F.Person));
// @ts-expect-error: a forum holds no comment.
node(F.Forum).out(F.ContainerOf, node(F.Comment));
// @ts-expect-error: a post is no reply.
node(F.Post).out(F.ReplyOf, node(F.Message));
// @ts-expect-error: nor at a distance.
node(F.Post).out(rel(F.ReplyOf).hops(1, 3), node(F.Message));
// @ts-expect-error: friends are people.
node(F.Person).out(rel(F.Knows).hops(), node(F.City));
// @ts-expect-error: neither type leads there.
node(F.Person).out([F.Knows, F.Likes], node(F.City));
// @ts-expect-error: nor with a variable.
node(F.Person).out(rel('r', [F.Knows, F.Likes]), node(F.City));
// @ts-expect-error: a bound node keeps its model.
people.match(({ p }) => node(p).out(F.PartOf, node(F.Country)));
// @ts-expect-error: no such property.
people.return(({ p }) => ({ x: p.fristName }));
// @ts-expect-error: nor by its key.
people.return(({ p }) => ({ x: p.prop('name') }));
// @ts-expect-error: only a child has it.
messages.return(({ m }) => ({ x: m.imageFile }));
// @ts-expect-error: a sibling has it.
messages.return(({ m }) => ({ x: narrow(m, F.Comment).imageFile }));
// @ts-expect-error: a post is not yet a photo.
posts.return(({ m }) => ({ x: m.imageFile }));
// @ts-expect-error: OPTIONAL MATCH narrows nothing.
messages.optionalMatch(({ m }) => node(m, F.Post)).return(({ m }) => ({ x: m.language }));
// @ts-expect-error: only one of them has it.
employers.return(({ o }) => ({ x: o.revenue }));
// @ts-expect-error: only one of them has it.
ties.return(({ r }) => ({ x: r.stars }));
// @ts-expect-error: no person has it.
paths.return(({ path }) => ({ x: listComprehension(nodes(path), 'n', (n) => n.title) }));
// @ts-expect-error: no KNOWS has it.
paths.return(({ path }) => ({ x: listComprehension(relationships(path), 'r', (r) => r.stars) }));
// @ts-expect-error: a number is no string.
people.where(({ p }) => p.id.eq('1'));
// @ts-expect-error: a year is no string.
people.where(({ p }) => p.birthday.prop('year').startsWith('19'));
// @ts-expect-error: outside the enum.
node(F.Person, { role: 'owner' });
// @ts-expect-error: a string is no number.
people.return(({ p }) => ({ x: avg(p.firstName) }));
// @ts-expect-error: an instant is no number.
messages.where(({ m }) => m.sent.gt(5));
// @ts-expect-error: the shared property is a number.
ties.where(({ r }) => r.since.eq('2020'));
// @ts-expect-error: a string is written to a number.
people.set(({ p }) => assign(p.id, 'x'));
// @ts-expect-error: no such key.
node(F.City, { code: 'x' });
// @ts-expect-error: no such key.
rel(F.Knows, { stars: 1 });
// @ts-expect-error: WITH dropped it.
people.with(({ p }) => ({ id: p.id })).return('p');
// @ts-expect-error: not a pair.
F.LocatedIn.create({ from: F.Person.ref({ id: 1 }), to: F.Country.ref({ name: 'a' }) });
// @ts-expect-error: a key of the map is missing.
days({ rows: [{}] });
// @ts-expect-error: a key of the map has the wrong type.
days({ rows: [{ day: 1 }] });
// @ts-expect-error: no such column.
labels().yield('lable');
