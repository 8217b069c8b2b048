// What a query is checked against, unless its code defines models.
import { defineNode, defineRelationship, t } from 'cypherloom';

const Person = defineNode('Person', { name: t.string().key(), born: t.integer().optional() });
const Movie = defineNode('Movie', { title: t.string().key(), released: t.integer().optional() });

export const SAMPLES = [
  Person,
  Movie,
  defineRelationship('ACTED_IN', { from: Person, to: Movie }, { roles: t.list(t.string()).optional() }),
  defineRelationship('DIRECTED', { from: Person, to: Movie }),
  defineRelationship('KNOWS', { from: Person, to: Person }, { since: t.date().optional() }),
];
