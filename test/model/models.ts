import { defineGroup, defineNode, defineRelationship, t, toMany, toOne } from 'cypherloom';

export const Person = defineNode(
  'Person',
  { name: t.string().key(), born: t.integer().optional(), nick: t.string().optional().storedAs('nick name') },
  {
    scopes: { unborn: { born: null }, bornAfter: (person, year: number) => person.born.gt(year) },
    associations: () => ({
      movies: toMany(ActedIn, 'out', Movie),
      directed: toMany(Directed, 'out', Movie),
      credits: toMany([ActedIn, Directed], 'out', Movie),
      friends: toMany(Knows, 'both', Person),
      network: toMany(Knows, 'out', Person, { hops: [1, 2] }),
    }),
  },
);

export const Movie = defineNode(
  'Movie',
  { title: t.string().key(), releaseYear: t.integer().optional() },
  {
    naming: 'snake_case',
    associations: () => ({ cast: toMany(ActedIn, 'in', Person), director: toOne(Directed, 'in', Person) }),
  },
);

export const Studio = defineNode('Studio', { country: t.string().key(), code: t.integer().key() });

export const ActedIn = defineRelationship(
  'ACTED_IN',
  { from: Person, to: Movie },
  { roles: t.list(t.string()), fee: t.float().optional().storedAs('fee_usd') },
);
export const Directed = defineRelationship('DIRECTED', { from: Person, to: Movie });
export const Knows = defineRelationship('KNOWS', { from: Person, to: Person }, { since: t.integer().default(2000) });
export const Funded = defineRelationship('FUNDED', { from: [Person, Studio], to: () => Movie });
export const Mentions = defineRelationship('MENTIONS', { from: Movie, to: 'any' });

export const Stamped = defineGroup('Stamped', { createdAt: t.createdAt(), updatedAt: t.updatedAt() });

export const Post = defineNode(
  'Post',
  {
    slug: t.string().key(),
    title: t.string().optional(),
    views: t.integer().default(0),
    archived: t.boolean().asLabel(),
    status: t.enum(['draft', 'in_review', 'live']).asLabel({ live: 'Published' }).default('draft'),
  },
  { extends: Stamped },
);
