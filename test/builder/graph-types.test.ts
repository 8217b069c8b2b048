import { defineProcedure, fragment, match, narrow, node, prepare, rel, t, unwind, type RowOf } from 'cypherloom';
import { decodeRows } from 'cypherloom/neo4j';
import { fulltextSearch, hybridSearch, createIndex, vectorSearch } from 'cypherloom/schema';
import { expect, expectTypeOf, it } from 'vitest';
import {
  City,
  Country,
  Forum,
  HasCreator,
  Knows,
  LocatedIn,
  Message,
  Person,
  Photo,
  ReplyOf,
  Tag,
} from '../analysis/forum.js';

it('holds a relationship to its pairs of ends', () => {
  void node(Person).out(LocatedIn, node(City));
  void node(Message).out(LocatedIn, node(Country));
  void node(Forum).out(rel(ReplyOf).hops(0), node(Forum));
  // @ts-expect-error: a person is in a city.
  void node(Person).out(LocatedIn, node(Country));
  // @ts-expect-error: only a comment replies.
  void node(Forum).out(rel(ReplyOf).hops(1, 3), node(Message));
  // @ts-expect-error: neither type leads to a tag.
  void node(Person).out([Knows, LocatedIn], node(Tag));
  // @ts-expect-error: a person is in a city.
  const wrong = () => LocatedIn.create({ from: Person.ref({ id: 1 }), to: Country.ref({ name: 'a' }) });
  expect(wrong).toThrow('LOCATED_IN joins only Person to City, and Photo to Country');
  expect(String(LocatedIn.create({ from: Photo.ref({ number: 1 }), to: Country.ref({ name: 'a' }) }))).toContain(
    'LOCATED_IN',
  );
});

it("keeps the variables of a callback's list of patterns", () => {
  const both = match(node('a'))
    .match(({ a }) => [node(a), node('c')])
    .return(({ c }) => ({ c }));
  expect(String(both)).toBe('MATCH (a)\nMATCH (a), (c)\nRETURN c');
});

it("appends a fragment under the caller's names, and keeps its own apart", () => {
  const withFriends = fragment({ p: Person }).match(({ p }) =>
    node(p).out(Knows, node('m', Person)).out(Knows, node('f', Person)),
  );
  const friends = match(node('m', Message).out(HasCreator, node('author', Person)))
    .append(withFriends, { p: 'author' })
    .return(({ m, f }) => ({ number: m.number, name: f.firstName }));
  expect(friends.toCypher().text).toContain('MATCH (author)-[:KNOWS]->(_m:Person)-[:KNOWS]->(f:Person)');
  // @ts-expect-error: a message is no person.
  void (() => match(node('m', Message)).append(withFriends, { p: 'm' }));
});

it('types a narrowed node, the components of a date, a map and the rows of a bare driver', () => {
  const files = match(node('m', Message)).return(({ m }) => ({
    file: narrow(m, Photo).imageFile,
    year: m.sent.prop('year'),
  }));
  expectTypeOf<RowOf<typeof files>>().toEqualTypeOf<{ file: string | null; year: number }>();
  expect(String(files)).toContain('CASE WHEN m:Photo:Post:Message THEN m.imageFile END');
  const days = prepare({ rows: t.list(t.map({ day: t.date(), note: t.string().optional() })) }, ({ rows }) =>
    unwind(rows, 'row').return(({ row }) => ({ day: row.prop('day') })),
  );
  expectTypeOf(decodeRows(days({ rows: [{ day: '2026-01-05' }] }), [])).toEqualTypeOf<{ day: string }[]>();
  // @ts-expect-error: the day is missing.
  expect(() => days({ rows: [{}] })).toThrow('lacks `day`');
});

it("types a procedure's arguments and columns", () => {
  const labels = defineProcedure('db.labels', { yields: { label: t.string() }, mode: 'read' });
  const names = labels().yield({ name: 'label' }).return('name');
  expectTypeOf<RowOf<typeof names>>().toEqualTypeOf<{ name: string }>();
  expect(String(names)).toBe('CALL db.labels() YIELD label AS name\nRETURN name');
  const wait = defineProcedure('db.awaitIndexes', { args: { seconds: t.integer().optional() } });
  expect([String(wait()), String(wait(5))]).toEqual(['CALL db.awaitIndexes()', 'CALL db.awaitIndexes($p1)']);
  // @ts-expect-error: there is no such column.
  expect(() => labels().yield('lable')).toThrow('label');
  // @ts-expect-error: it takes a number.
  expect(() => wait('5')).toThrow('The argument `seconds` of db.awaitIndexes');
});

it("types a search's filter and hits", () => {
  const found = fulltextSearch('names', 'a', { node: Person, as: 'p', where: (p) => p.id.gt(1) }).return(({ p }) => ({
    id: p.id,
  }));
  expectTypeOf<RowOf<typeof found>>().toEqualTypeOf<{ id: number }>();
  const sources = { vector: { index: 'a', value: [1] }, text: { index: 'b', value: 'c' } };
  const fused = hybridSearch({ ...sources, node: Tag, where: { word: ['a', 'b'] } }).return(({ node }) => ({
    word: node.word,
  }));
  expectTypeOf<RowOf<typeof fused>>().toEqualTypeOf<{ word: string }>();
  expect([found, fused].map((each) => /WHERE _hit.id > |_hit.word IN /.test(String(each)))).toEqual([true, true]);
  // @ts-expect-error: there is no such field.
  expect(() => hybridSearch({ ...sources, node: Tag, where: { wrod: 'a' } })).toThrow('no field `wrod`');
});

it('takes the model and the dimensions from the command of an index', () => {
  const index = createIndex({ name: 'tags', type: 'vector', node: Tag, properties: ['word'], dimensions: 2 });
  const near = vectorSearch(index, [1, 0], { where: { word: 'a' } }).return(({ node }) => ({ word: node.word }));
  expectTypeOf<RowOf<typeof near>>().toEqualTypeOf<{ word: string }>();
  expect(String(near)).toContain('node.word AS word');
  const fused = hybridSearch({ vector: { index, value: [1, 0] }, text: { index: 'b', value: 'c' } });
  expect(String(fused.return(({ node }) => ({ word: node.word })))).toContain('node.word AS word');
  expect(() => vectorSearch(index, [1, 0, 0])).toThrow('has 2 dimensions');
});
