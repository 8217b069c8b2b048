import { defineNode, defineRelationship, t } from 'cypherloom';
import type { NodeValue, RelationshipValue, RowOf } from 'cypherloom';
import { createConstraint, createIndex, fulltextSearch, showIndexes, vectorSearch } from 'cypherloom/schema';
import { expect, expectTypeOf, it } from 'vitest';

const Film = defineNode('Film', { title: t.string().key(), plot: t.vector(2) });
const Book = defineNode('Book', { title: t.string().key(), blurb: t.string() });
const Cites = defineRelationship('CITES', { from: Film, to: Book }, { page: t.integer() });

it('types the rows of searches and of SHOW', () => {
  const titles = fulltextSearch('i', 'up', { node: Film, as: 'f', scoreAs: 's' }).return(({ f, s }) => ({
    title: f.title,
    s,
  }));
  expectTypeOf<RowOf<typeof titles>>().toEqualTypeOf<{ title: string; s: number }>();
  const plain = vectorSearch('i', [1, 2]);
  expectTypeOf<RowOf<typeof plain>>().toEqualTypeOf<{ node: NodeValue; score: number }>();
  const cites = vectorSearch('i', new Float32Array([1]), { relationship: Cites });
  expectTypeOf<RowOf<typeof cites>['relationship']>().toEqualTypeOf<RelationshipValue<{ page: number }>>();
  const states = showIndexes().where(({ state }) => state.startsWith('ON'));
  expectTypeOf<RowOf<typeof states>['state']>().toEqualTypeOf<string>();
  expect([titles, plain, cites, states].map((query) => query.toCypher().text)).toHaveLength(4);
});

it('refuses at compile time what it refuses at run time', () => {
  void createIndex({ type: 'fulltext', node: [Film, Book], properties: ['title', 'blurb'] });
  // @ts-expect-error a misspelt property
  expect(() => createIndex({ node: Film, properties: ['titel'] })).toThrow();
  // @ts-expect-error a misspelt property
  expect(() => createConstraint({ type: 'unique', relationship: Cites, properties: 'pages' })).toThrow();
  // @ts-expect-error a setting of another type of index
  expect(() => createIndex({ type: 'text', node: Film, properties: 'title', dimensions: 2 })).toThrow();
  // @ts-expect-error both a node and a relationship
  expect(() => createIndex({ node: 'A', relationship: 'R', properties: 'a' })).toThrow();
});
