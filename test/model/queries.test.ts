import { and, defineNode, defineRelationship, exists, match, node, or, t, toMany } from 'cypherloom';
import { describe, expect, it } from 'vitest';
import { ActedIn, Directed, Funded, Knows, Mentions, Movie, Person, Post, Studio } from './models.js';
import { failedFields, refusal } from './refusal.js';

const ends = { from: { name: 'Ann' }, to: { title: 'Heat' } };
const columns = 'RETURN _n.name AS name, _n.born AS born, _n.`nick name` AS nick';

describe('the text of a model’s queries', () => {
  it.each([
    [
      Person.create({ name: 'Ann', born: 1970, nick: null }),
      ['CREATE (_n:Person {name: $p1, born: $p2})', columns],
      { p1: 'Ann', p2: 1970n },
    ],
    [Person.find({ name: 'Ann' }), ['MATCH (_n:Person)', 'WHERE _n.name = $p1', columns], { p1: 'Ann' }],
    [
      Person.findMany({ where: { born: [1, null] }, orderBy: { born: 'desc' }, skip: 0, limit: 2 }),
      [
        'MATCH (_n:Person)',
        'WHERE _n.born IN $p1 OR _n.born IS NULL',
        columns,
        'ORDER BY _n.born DESC, _n.name',
        'SKIP $p2',
        'LIMIT $p3',
      ],
      { p1: [1n], p2: 0n, p3: 2n },
    ],
    [
      Person.upsert({ name: 'Ann', nick: null }),
      ['MERGE (_n:Person {name: $p1})', 'SET _n.`nick name` = null', columns],
      { p1: 'Ann' },
    ],
    [
      Person.upsertMany([{ name: 'Ann', nick: 'A' }]),
      ['UNWIND $p1 AS _row', 'MERGE (_n:Person {name: _row.name})', 'SET _n += _row', columns],
      { p1: [{ name: 'Ann', 'nick name': 'A' }] },
    ],
    [
      Directed.createUnique(ends),
      [
        'MATCH (_from:Person {name: $p1})',
        'MATCH (_to:Movie {title: $p2})',
        'MERGE (_from)-[_r:DIRECTED]->(_to)',
        'RETURN true AS found',
      ],
      { p1: 'Ann', p2: 'Heat' },
    ],
  ])('%s', (query, lines, parameters) => {
    expect(query.toCypher()).toEqual({ text: lines.join('\n'), parameters });
  });

  it('is the same for any rows of a bulk call', () => {
    const rows = [
      { slug: 'a', title: 'A', archived: true },
      { slug: 'b', status: 'live' as const, title: null },
    ];
    expect(String(Post.createMany(rows))).toBe(String(Post.createMany([])));
    expect(String(Post.upsertMany(rows))).toBe(String(Post.upsertMany([])));
    expect(String(Directed.createMany([ends, ends, ends]))).toBe(String(Directed.createMany([ends])));
  });

  it('is not changed by a later change to the input', () => {
    const roles = ['Eady'];
    const movie = { title: 'Heat' };
    const to = Movie.new(movie);
    movie.title = 'Ran';
    const query = ActedIn.createMany([{ from: { name: 'Ann' }, to, properties: { roles } }]);
    roles.push('Neil');
    expect(query.toCypher().parameters).toEqual({ p1: [{ ...ends, properties: { roles: ['Eady'] } }] });
  });

  it("leaves a callback's own variables to the callback", () => {
    const where = (person: Parameters<ReturnType<typeof Person.scopes.unborn>>[0]) =>
      exists(match(node(person as never).out(Knows, node('n', Person))));
    expect(Person.count({ where }).toCypher().text).toContain('(_n)-[:KNOWS]->(n:Person)');
  });

  it.each(['cypher5', 'cypher25', 'memgraph'] as const)('prints in the dialect %s', (dialect) => {
    const queries = [
      Post.create({ slug: 'a', archived: true }),
      Post.createMany([{ slug: 'a' }]),
      Post.upsert({ slug: 'a', status: 'live' }),
      Post.upsertMany([{ slug: 'a' }]),
      Post.updateMany({ where: { archived: false, status: ['draft'] } }, { archived: true }),
      Post.findMany({ orderBy: 'status', after: { status: 'live', slug: 'a' }, limit: 1 }),
      Post.delete({ slug: 'a' }),
      Person.findMany({
        limit: 1,
        include: { network: true, credits: { relationship: true, limit: 1, include: { director: true } } },
      }),
      Mentions.createMany([{ from: ends.to, to: Post.new({ slug: 'a' }) }]),
      ActedIn.upsert(ends, { roles: [] }),
      ActedIn.update(ends, { fee: 1 }),
      Funded.deleteMany({ to: ends.to }),
    ];
    for (const query of queries) {
      const { text } = query.toCypher({ dialect });
      expect(text).not.toMatch(/COLLECT \{|COUNT \{|EXISTS \{|\$\(/);
      // Memgraph refuses a MATCH straight after an OPTIONAL MATCH.
      expect(text).not.toMatch(/OPTIONAL MATCH.*\nMATCH/);
    }
  });
});

describe('what would widen a query', () => {
  it.each([
    ['no options', () => Person.deleteMany(undefined as never)],
    ['no filter', () => Person.deleteMany({} as never)],
    ['a null filter', () => Person.deleteMany({ where: null as never })],
    ['an empty list of filters', () => Person.updateMany({ where: [{}, []] as never }, {})],
    ['a callback with no conditions', () => Person.deleteMany({ where: () => [] })],
    ['and() of nothing', () => Person.deleteMany({ where: () => and(and(), and()) })],
    ['an empty key', () => Person.update({} as never, { born: 1 })],
    ['no key', () => Person.delete(undefined as never)],
    ['no end and no filter', () => Knows.deleteMany({})],
    ['an empty filter beside an end', () => Knows.updateMany({ from: ends.from, where: {} }, {})],
  ])('refuses a write with %s', (_, call) => {
    expect(refusal(call).code).toBe('EMPTY_FILTER');
  });

  it('names the call that changes everything', () => {
    expect(refusal(() => Person.deleteMany({ where: {} })).message).toContain('Person.deleteAll');
  });

  it('keeps or() of nothing, which matches nothing', () => {
    expect(String(Person.deleteMany({ where: () => or() }))).toContain('WHERE false');
  });

  it('refuses undefined as a value, a result or an end', () => {
    expect(refusal(() => Person.findMany({ where: { born: undefined } })).code).toBe('UNDEFINED_VALUE');
    expect(refusal(() => Person.findMany({ where: (() => {}) as never })).code).toBe('UNDEFINED_VALUE');
    expect(failedFields(() => Person.findMany({ where: { born: [1, undefined as never] } }))).toEqual(['born']);
    expect(failedFields(() => Knows.deleteMany({ from: undefined, to: ends.from }))).toEqual(['from']);
    expect(failedFields(() => Knows.delete({ from: ends.from } as never))).toEqual(['to']);
  });

  it('refuses an unknown field or option, and a filter that is no object', () => {
    expect(failedFields(() => Person.deleteMany({ where: { born: 1, nmae: 'Ann' } as never }))).toEqual(['nmae']);
    expect(refusal(() => Person.findMany({ name: 'Ann' } as never)).message).toContain('no option `name`');
    for (const where of [new Map([['name', 'Ann']]), Promise.resolve({}), 'name', true]) {
      expect(refusal(() => Person.findMany({ where: where as never })).code).toBe('INVALID_ARGUMENT');
    }
  });

  it('takes no array and no null for a key', () => {
    expect(failedFields(() => Person.delete({ name: ['Ann', 'Bo'] as never }))).toEqual(['name']);
    expect(failedFields(() => Studio.delete({ country: 'SE', code: null as never }))).toEqual(['code']);
  });

  it('reads a filter whose fields are getters', () => {
    class ByYear {
      get born() {
        return 1970;
      }
    }
    expect(Person.count({ where: new ByYear() }).toCypher().parameters).toEqual({ p1: 1970n });
  });
});

describe('refusals', () => {
  const Log = defineNode('Log', { text: t.string(), tags: t.list(t.string()) });

  it.each([
    ['INVALID_PAGING', 'whole number', () => Person.findMany({ limit: 2.5 })],
    ['INVALID_PAGING', 'whole number', () => Person.findMany({ skip: '10' as never })],
    ['INVALID_PAGING', 'has no key', () => Log.findMany({ after: undefined })],
    ['INVALID_PAGING', 'a callback', () => Person.findMany({ orderBy: (p) => p.born, after: { name: 'Ann' } })],
    [
      'VALIDATION_FAILED',
      '`born`: is needed in `after`',
      () => Person.findMany({ orderBy: 'born', after: { name: 'Ann' } }),
    ],
    ['INVALID_ARGUMENT', "'asc' or 'desc'", () => Person.findMany({ orderBy: { name: 'desc; DELETE' as never } })],
    ['INVALID_ARGUMENT', 'cannot order by `age`', () => Person.findMany({ orderBy: 'age' as never })],
    ['INVALID_ARGUMENT', 'nothing to match by', () => Log.upsert({ text: '', tags: [] })],
    ['INVALID_ARGUMENT', 'stored as a label', () => Post.upsert({ archived: true, slug: 'a' }, { by: 'archived' })],
    ['INVALID_ARGUMENT', 'an array of rows', () => Person.createMany({ name: 'Ann' } as never)],
    ['INVALID_ARGUMENT', 'cannot include `films`', () => Person.findMany({ include: { films: true } as never })],
    ['INVALID_ARGUMENT', 'variable length', () => Person.findMany({ include: { network: { relationship: true } } })],
    [
      'INVALID_ARGUMENT',
      'Add relationship: true',
      () => Person.findMany({ include: { movies: { orderBy: (_, r) => r.fee } } }),
    ],
    ['VALIDATION_FAILED', 'Model.ref(key)', () => Funded.create(ends as never)],
    [
      'VALIDATION_FAILED',
      'must be a Person, not a Movie',
      () => Directed.create({ ...ends, from: Movie.ref(ends.to) as never }),
    ],
    ['VALIDATION_FAILED', 'row 1: `to`', () => Directed.createMany([ends, { ...ends, to: Movie.new(ends.to) }])],
    [
      'VALIDATION_FAILED',
      'belongs inside `properties`',
      () => Knows.createMany([{ from: ends.from, to: ends.from, since: 1 } as never]),
    ],
  ])('%s: %s', (code, words, call) => {
    expect(refusal(call)).toMatchObject({ code, message: expect.stringContaining(words) });
  });

  it('refuses an include that contains itself', () => {
    const include: Record<string, unknown> = {};
    include.friends = { include };
    expect(refusal(() => Person.findMany({ include: include as never })).code).toBe('LIMIT_EXCEEDED');
  });
});

it('sets each field by name in upsertMany when no row can leave one out', () => {
  const Item = defineNode('Item', { id: t.integer().key(), unitPrice: t.float().storedAs('unit price') });
  expect(String(Item.upsertMany([{ id: 1, unitPrice: 2 }])).split('\n')[2]).toBe(
    'SET _n.`unit price` = _row.`unit price`',
  );
  expect(() => Item.upsertMany([{ id: 1 } as never])).toThrow('is required');
});

describe('the lock in the text', () => {
  const ann = { name: 'Ann' };

  it('stands between a condition and its second test', () => {
    expect(Person.update({ ...ann, born: 1 }, { born: 2 }).toCypher()).toEqual({
      text: [
        'MATCH (_n:Person)',
        'WHERE _n.name = $p1 AND _n.born = $p2',
        'SET _n += {}',
        'WITH *',
        'WHERE _n:Person AND _n.name = $p1 AND _n.born = $p2',
        'SET _n.born = $p3',
        columns,
      ].join('\n'),
      parameters: { p1: 'Ann', p2: 1n, p3: 2n },
    });
  });

  it.each([
    Person.update(ann, { born: 2 }),
    Person.update(ann, () => ({ born: 2 })),
    Person.updateEach([{ ...ann, born: 2 }]),
    Person.updateAll({ born: 2 }),
    Post.update({ slug: 'a' }, { archived: true }),
    Studio.upsert({ country: 'SE', code: 1 }),
    ActedIn.update(ends, { fee: 1 }),
    ActedIn.updateMany({ from: ann }, { fee: 1 }),
    ActedIn.upsert(ends, { roles: [] }),
  ])('is not in a call by key alone that sets fixed values: %s', (query) => {
    expect(String(query)).not.toContain('+= {}');
  });
});

it.each(['where', 'orderBy'])('refuses a %s that nests 3,000 deep', (option) => {
  let nested: unknown[] = [];
  for (let depth = 0; depth < 3000; depth++) nested = [nested];
  expect(refusal(() => Person.findMany({ [option]: nested })).code).toBe('LIMIT_EXCEEDED');
});

it("refuses a row's properties under another name, and lets other data of the caller's pass", () => {
  const row = { from: ends.from, to: ends.from };
  expect(failedFields(() => Knows.createMany([row, { ...row, props: { since: 1 } } as never]))).toEqual(['1:props']);
  expect(failedFields(() => Knows.upsertMany([{ ...row, data: { since: 1 } } as never]))).toEqual(['0:data']);
  expect(Knows.createMany([{ ...row, line: 7 } as never]).toCypher()).toEqual(Knows.createMany([row]).toCypher());
});

it('refuses a symmetric relationship whose ends differ, or that an association follows one way beside others', () => {
  const symmetric = { symmetric: true };
  expect(refusal(() => defineRelationship('A', { from: Person, to: Movie }, {}, symmetric)).code).toBe('INVALID_MODEL');
  const Late = defineRelationship('A', { from: Person, to: () => Movie }, {}, symmetric);
  expect(refusal(() => Late.count()).code).toBe('INVALID_MODEL');
  const Friend = defineRelationship('FRIEND', { from: Person, to: Person }, {}, symmetric);
  expect(refusal(() => toMany([Friend, Knows], 'out', Person)).message).toContain("must be 'both'");
});
