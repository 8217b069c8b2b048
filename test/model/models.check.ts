// Compiled, never run: each `@ts-expect-error` marks a line that must not compile.
import { assign, defineNode, defineRelationship, match, node, prepare, rel, t, toMany, toOne } from 'cypherloom';
import type { Association, EntityOf, InputOf, NodeValue, PointValue, RelationshipValue, RowOf } from 'cypherloom';
import * as v from 'valibot';
import { z } from 'zod';
import { ActedIn, Directed, Funded, Knows, Mentions, Movie, Person, Post, Stamped, Studio } from './models.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function rowOf<Q>(query: Q): { is<T>(...same: Same<RowOf<Q>, T> extends true ? [] : [RowOf<Q>]): void };
declare function same<A, B>(...same: Same<A, B> extends true ? [] : [A, B]): void;

type PersonRow = { name: string; born: number | null; nick: string | null };
type MovieRow = { title: string; releaseYear: number | null };
type Acted = { roles: string[]; fee: number | null };

// Properties
const Everything = defineNode('Everything', {
  id: t
    .string()
    .key()
    .default(() => 'id'),
  big: t.bigint(),
  size: t.enum(['s', 'm']).optional(),
  tags: t.list(t.enum('a', 'b')),
  bytes: t.bytes(),
  place: t.point(),
  embedding: t.vector(3),
  native: t.vector(3, { native: 'FLOAT32' }),
  data: t.json<{ a: number[] }>(),
  at: t.datetime(),
  zoned: t.datetime('iso'),
  lasts: t.duration(),
  link: t.custom(t.string(), { encode: (url: URL) => url.href, decode: (text) => new URL(text) }),
  rank: t.float().readonly(),
  hits: t.integer().readonly().default(0),
});
same<
  EntityOf<typeof Everything>,
  {
    id: string;
    big: bigint;
    size: 's' | 'm' | null;
    tags: ('a' | 'b')[];
    bytes: Uint8Array;
    place: PointValue;
    embedding: number[];
    native: Float32Array;
    data: { a: number[] };
    at: Date;
    zoned: string;
    lasts: `P${string}`;
    link: URL;
    rank: number | null;
    hits: number;
  }
>();
same<InputOf<typeof Person>, { name: string; born?: number | null | undefined; nick?: string | null | undefined }>();
// @ts-expect-error the check itself can fail
same<EntityOf<typeof Person>, MovieRow>();
Everything.update(
  { id: 'a' },
  { big: 1, embedding: new Float32Array(3), at: '2026-01-05T10:00Z', tags: ['a'] as const },
);
// @ts-expect-error not one of the enum's values
Everything.update({ id: 'a' }, { size: 'xl' });
// @ts-expect-error read-only
Everything.update({ id: 'a' }, { rank: 1 });
// @ts-expect-error a custom type takes only its own values
Everything.update({ id: 'a' }, { link: 'text' });
// @ts-expect-error a default of another type
t.integer().default('1');
// @ts-expect-error not called
defineNode('A', { name: t.string });
t.string()
  .validate(z.email())
  .validate(v.string())
  .validate((text) => text.length > 2 || 'is short');
// @ts-expect-error a schema for another type
t.string().validate(z.number());
// @ts-expect-error not a value of the enum
t.enum(['a']).asLabel({ b: 'B' });
prepare({ year: t.integer().optional() }, ({ year }) => match(node('p', Person)).return({ year }))({ year: null });

// Writes
rowOf(Person.create({ name: 'Ann' })).is<PersonRow>();
rowOf(Person.upsertMany([{ name: 'Ann', born: null }])).is<PersonRow>();
rowOf(Person.createMany([], { returning: 'count' })).is<{ count: number }>();
rowOf(Person.count()).is<{ count: number }>();
rowOf(Person.delete({ name: 'Ann' })).is<PersonRow>();
rowOf(Post.create({ slug: 'a' })).is<{
  createdAt: Date;
  updatedAt: Date;
  slug: string;
  title: string | null;
  views: number;
  archived: boolean;
  status: 'draft' | 'in_review' | 'live';
}>();
Post.update({ slug: 'a' }, (post) => ({ views: post.views.plus(1), title: null }));
// @ts-expect-error the row check itself can fail
rowOf(Person.count()).is<PersonRow>();
// @ts-expect-error a required field is missing
Person.create({ born: 1 });
// @ts-expect-error a misspelt field
Person.create({ name: 'Ann', borne: 1 });
// @ts-expect-error a required field cannot be removed
Post.update({ slug: 'a' }, { views: null });
// @ts-expect-error an expression of another type
Post.update({ slug: 'a' }, (post) => ({ views: post.slug }));
// @ts-expect-error the server sets it
Post.create({ slug: 'a', createdAt: new Date() });
// @ts-expect-error half a composite key
Studio.delete({ country: 'SE' });
// @ts-expect-error not the key
Person.find({ born: 1 });
// @ts-expect-error a write needs its filter
Person.deleteMany({});

const Account = defineNode('Account', { id: t.string().key().default('x'), email: t.string().unique() });
Account.find({ email: 'a' });
Account.upsert({ email: 'a' }, { by: 'email' });
// @ts-expect-error an upsert needs the key that it matches by, even one that has a default
Account.upsert({ email: 'a' });

// Reads
rowOf(
  Person.findMany({ where: { born: [1, null], name: 'Ann' }, orderBy: [{ born: 'desc' }, 'name'] }),
).is<PersonRow>();
rowOf(
  Person.findMany()
    .orderBy(({ born }) => born.desc())
    .limit(1),
).is<PersonRow>();
Person.findMany({ where: [Person.scopes.bornAfter(1960), Person.scopes.unborn(), (p) => p.name.startsWith('A')] });
match(node('p', Person)).where(({ p }) => Person.scopes.bornAfter(1960)(p));
// @ts-expect-error no operators in a filter
Person.findMany({ where: { name: { gt: '' } } });
// @ts-expect-error a misspelt field
Person.findMany({ where: (p) => p.nmae.eq('Ann') });
// @ts-expect-error a misspelt field
Person.findMany({ orderBy: 'nmae' });
// @ts-expect-error a scope's argument
Person.scopes.bornAfter('1960');
// @ts-expect-error another model's scope
Movie.findMany({ where: Person.scopes.unborn() });

// Includes
rowOf(Movie.find({ title: 'Heat' }, { include: { cast: true, director: true } })).is<{
  title: string;
  releaseYear: number | null;
  cast: PersonRow[];
  director: PersonRow | null;
}>();
export const nested = Person.findMany({
  include: {
    friends: false,
    movies: {
      relationship: true,
      where: (movie, acted) => movie.releaseYear.gt(1990).and(acted.fee.isNotNull()),
      orderBy: { title: 'asc' },
      limit: 2,
      include: { cast: { where: (person) => person.born.gt(1), include: { directed: true } } },
    },
    credits: { relationship: true },
  },
});
type Nested = RowOf<typeof nested>;
same<keyof Nested, 'name' | 'born' | 'nick' | 'movies' | 'credits'>();
same<Nested['movies'][number]['relationship'], Acted>();
same<Nested['movies'][number]['node']['cast'][number]['directed'], MovieRow[]>();
same<Nested['credits'], { relationship: RelationshipValue; node: MovieRow }[]>();
export const onlyCallbacks = Person.findMany({ include: { movies: { where: (movie) => movie.releaseYear.gt(1) } } });
same<RowOf<typeof onlyCallbacks>['movies'], MovieRow[]>();
export const deeper = Movie.find(
  { title: 'Heat' },
  { include: { cast: { include: { movies: { orderBy: (movie) => movie.title } } } } },
);
same<RowOf<typeof deeper>['cast'][number]['movies'], MovieRow[]>();
// @ts-expect-error a misspelt field in a lone callback
Person.findMany({ include: { movies: { where: (movie) => movie.titel.eq('') } } });
declare const flag: boolean;
export const sometimes = Movie.findMany({ include: { cast: flag } });
same<RowOf<typeof sometimes>['cast'], PersonRow[] | undefined>();
// @ts-expect-error no such association
Person.findMany({ include: { movies: true, films: true } });
// @ts-expect-error no such association, nested
Person.findMany({ include: { movies: { include: { cast: true, crew: true } } } });
// @ts-expect-error no such option
Person.findMany({ include: { movies: { limit: 1, take: 1 } } });
// @ts-expect-error the target has no such field
Person.findMany({ include: { movies: { where: { name: 'Ann' } } } });
// @ts-expect-error nor beside one that it has
Person.findMany({ include: { movies: { where: { title: 'Heat', name: 'Ann' } } } });
// @ts-expect-error one node has no limit
Movie.findMany({ include: { director: { limit: 2 } } });
// @ts-expect-error a model without associations
Studio.findMany({ include: { movies: true } });

interface TeamLinks {
  parent: Association<typeof Team, 'one'>;
}
const Team = defineNode(
  'Team',
  { name: t.string() },
  { associations: (): TeamLinks => ({ parent: toOne('PART_OF', 'out', Team) }) },
);
rowOf(Team.findMany({ include: { parent: true } })).is<{ name: string; parent: { name: string } | null }>();

// Relationships
const ends = { from: { name: 'Ann' }, to: { title: 'Heat' } };
rowOf(ActedIn.create(ends, { roles: [] })).is<Acted>();
rowOf(Knows.findMany({ include: { to: true }, where: (r, from) => r.since.gt(from.born) })).is<{
  since: number;
  to: PersonRow;
}>();
rowOf(Funded.findMany({ include: { from: true, to: true } })).is<{ from: NodeValue; to: MovieRow }>();
Directed.create({ from: Person.new({ name: 'Ann' }), to: Movie.ref({ title: 'Heat' }) });
Funded.create({ from: Studio.ref({ country: 'SE', code: 1 }), to: { title: 'Heat' } });
Mentions.create({ from: { title: 'Heat' }, to: Post.ref({ slug: 'a' }) });
// @ts-expect-error a required property is missing
ActedIn.create(ends);
// @ts-expect-error in bulk too
ActedIn.createMany([ends]);
// @ts-expect-error the ends are swapped
Directed.create({ from: { title: 'Heat' }, to: { name: 'Ann' } });
// @ts-expect-error the wrong model
Directed.create({ from: Movie.ref({ title: 'Heat' }), to: { title: 'Heat' } });
// @ts-expect-error several models, so a bare key will not do
Funded.create({ from: { name: 'Ann' }, to: { title: 'Heat' } });
// @ts-expect-error only a write that creates can take a new node
Directed.delete({ from: Person.new({ name: 'Ann' }), to: { title: 'Heat' } });
// @ts-expect-error an end must be a node model
defineRelationship('R', { from: ActedIn, to: Person });

// Inheritance, hooks and validators
const Actor = defineNode(
  'Actor',
  { agent: t.string().optional(), edits: t.integer().readonly().default(0) },
  {
    extends: [Person, Stamped],
    scopes: { signed: (actor) => actor.agent.isNotNull().and(actor.born.gt(1)) },
    associations: () => ({ rivals: toMany('RIVALS', 'both', Actor) }),
    validate: [
      z.object({ name: z.string() }),
      ({ name, agent }) => (name === agent ? { agent: 'is the actor' } : true),
    ],
    hooks: {
      beforeWrite: (values) => ({ ...values, name: values.name?.trim() }),
      afterWrite: (query, actor) => query.set(assign(actor.edits, actor.edits.plus(1))),
    },
  },
);
export const actors = Actor.findMany({
  where: [Actor.scopes.signed(), Actor.scopes.bornAfter(1), Person.scopes.unborn()],
  include: { movies: true, rivals: true },
});
same<
  keyof RowOf<typeof actors>,
  keyof PersonRow | 'agent' | 'edits' | 'createdAt' | 'updatedAt' | 'movies' | 'rivals'
>();
Directed.create({ from: Actor.ref({ name: 'Ann' }), to: { title: 'Heat' } });
const Represents = defineRelationship('REPRESENTS', { from: Person, to: Actor });
// @ts-expect-error a person need not be an actor
Represents.create({ from: { name: 'Bo' }, to: Person.ref({ name: 'Ann' }) });
// @ts-expect-error a misspelt field in a scope
defineNode('A', { name: t.string() }, { scopes: { named: (a) => a.nmae.isNotNull() } });
// @ts-expect-error a misspelt option
defineNode('A', { name: t.string() }, { extend: Person });

// In the builder
rowOf(
  match(node('a', Actor).out(rel('r', ActedIn), node('m', Movie))).return(({ a, r, m }) => ({
    nick: a.nick,
    fee: r.fee,
    title: m.title,
  })),
).is<{ nick: string | null; fee: number | null; title: string }>();
match(node(Studio).out(Funded, node(Movie)).out(Mentions, node(Post)));
// @ts-expect-error a movie funds nothing
match(node(Movie).out(Funded, node(Movie)));
