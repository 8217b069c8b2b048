import { defineNode, defineRelationship, t } from 'cypherloom';

export const Person = defineNode('Person', { name: t.string().key(), born: t.integer().optional() });
export const Movie = defineNode('Movie', { title: t.string().key() });
export const ActedIn = defineRelationship('ACTED_IN', { from: Person, to: Movie }, { roles: t.list(t.string()) });
