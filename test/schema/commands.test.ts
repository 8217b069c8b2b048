import { defineNode, defineRelationship, param, t } from 'cypherloom';
import { createConstraint, createIndex, dropAllConstraints, dropAllIndexes } from 'cypherloom/schema';
import { dropConstraint, dropIndex, schemaOf, showConstraints, showIndexes } from 'cypherloom/schema';
import type { SchemaCommand } from 'cypherloom/schema';
import { describe, expect, it } from 'vitest';

const Book = defineNode('Book', {
  isbn: t.string().key(),
  firstLine: t.string().optional().storedAs('first_line'),
  plot: t.vector(3).optional(),
  archived: t.boolean().asLabel(),
});
const memgraph = (command: SchemaCommand) => command.toCypher({ dialect: 'memgraph' }).text;
const refusal = (code: string, words: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

/** A command, its Neo4j text, and its Memgraph text or the feature that Memgraph's refusal names. */
const TEXTS: [SchemaCommand, string, string | RegExp][] = [
  [createIndex({ node: 'A', properties: 'x' }), 'CREATE INDEX FOR (n:A) ON (n.x)', 'CREATE INDEX ON :A(x)'],
  [
    createIndex({ name: 'i', node: 'A', properties: ['x', 'y'], ifNotExists: true }),
    'CREATE INDEX i IF NOT EXISTS FOR (n:A) ON (n.x, n.y)',
    'CREATE INDEX ON :A(x, y)',
  ],
  [
    createIndex({ relationship: 'R', properties: 'x' }),
    'CREATE INDEX FOR ()-[r:R]-() ON (r.x)',
    'CREATE EDGE INDEX ON :R(x)',
  ],
  [
    createIndex({ relationship: 'R', properties: ['x', 'y'] }),
    'CREATE INDEX FOR ()-[r:R]-() ON (r.x, r.y)',
    /composite index/,
  ],
  [
    createIndex({ type: 'text', node: Book, properties: 'firstLine' }),
    'CREATE TEXT INDEX FOR (n:Book) ON (n.first_line)',
    /text index/,
  ],
  [
    createIndex({ type: 'point', node: 'A', properties: 'x' }),
    'CREATE POINT INDEX FOR (n:A) ON (n.x)',
    'CREATE POINT INDEX ON :A(x)',
  ],
  [
    createIndex({ type: 'point', relationship: 'R', properties: 'x' }),
    'CREATE POINT INDEX FOR ()-[r:R]-() ON (r.x)',
    /point index on rel/,
  ],
  [createIndex({ type: 'lookup', node: true }), 'CREATE LOOKUP INDEX FOR (n) ON EACH labels(n)', /lookup index/],
  [
    createIndex({ type: 'lookup', relationship: true }),
    'CREATE LOOKUP INDEX FOR ()-[r]-() ON EACH type(r)',
    /lookup index/,
  ],
  [
    createIndex({ name: 'f', type: 'fulltext', relationship: 'R', properties: ['x', 'y'] }),
    'CREATE FULLTEXT INDEX f FOR ()-[r:R]-() ON EACH [r.x, r.y]',
    'CREATE TEXT EDGE INDEX f ON :R(x, y)',
  ],
  [
    createIndex({ name: 'f', type: 'fulltext', node: ['A', 'B'], properties: 'x', analyzer: 'english' }),
    "CREATE FULLTEXT INDEX f FOR (n:A|B) ON EACH [n.x] OPTIONS {indexConfig: {`fulltext.analyzer`: 'english'}}",
    /several labels/,
  ],
  [
    createIndex({ name: 'v', type: 'vector', node: Book, properties: 'plot' }),
    'CREATE VECTOR INDEX v FOR (n:Book) ON (n.plot) OPTIONS {indexConfig: {`vector.dimensions`: 3}}',
    'CREATE VECTOR INDEX v ON :Book(plot) WITH CONFIG {"dimension": 3, "capacity": 1000, "metric": "cos"}',
  ],
  [
    createIndex({
      name: 'v',
      type: 'vector',
      relationship: 'R',
      properties: 'x',
      dimensions: 2,
      metric: 'euclidean',
      quantization: false,
      capacity: 64,
    }),
    "CREATE VECTOR INDEX v FOR ()-[r:R]-() ON (r.x) OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'euclidean', `vector.quantization.enabled`: false}}",
    'CREATE VECTOR EDGE INDEX v ON :R(x) WITH CONFIG {"dimension": 2, "capacity": 64, "metric": "l2sq"}',
  ],
  [
    createIndex({ name: 'v', type: 'vector', node: 'A', properties: 'x', dimensions: 2, quantization: 'binary' }),
    "CREATE VECTOR INDEX v FOR (n:A) ON (n.x) OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.quantization.type`: 'binary'}}",
    /Quantization/,
  ],
  [
    createIndex({ type: 'vector', node: 'A', properties: 'x', filterProperties: ['y'] }),
    'CYPHER 25\nCREATE VECTOR INDEX FOR (n:A) ON (n.x) WITH [n.y]',
    /filter properties/,
  ],
  [
    createConstraint({ name: 'c', type: 'unique', node: 'A', properties: ['x', 'y'], ifNotExists: true }),
    'CREATE CONSTRAINT c IF NOT EXISTS FOR (n:A) REQUIRE (n.x, n.y) IS UNIQUE',
    'CREATE CONSTRAINT ON (n:A) ASSERT n.x, n.y IS UNIQUE',
  ],
  [
    createConstraint({ type: 'exists', node: 'A', properties: 'x' }),
    'CREATE CONSTRAINT FOR (n:A) REQUIRE n.x IS NOT NULL',
    'CREATE CONSTRAINT ON (n:A) ASSERT EXISTS (n.x)',
  ],
  [
    createConstraint({ type: 'key', node: 'A', properties: 'x' }),
    'CREATE CONSTRAINT FOR (n:A) REQUIRE n.x IS NODE KEY',
    /key constraint/,
  ],
  [
    createConstraint({ type: 'key', relationship: 'R', properties: 'x' }),
    'CREATE CONSTRAINT FOR ()-[r:R]-() REQUIRE r.x IS RELATIONSHIP KEY',
    /constraint on relationships/,
  ],
  [
    createConstraint({ type: 'type', node: 'A', properties: 'x', propertyType: 'zoned datetime' }),
    'CREATE CONSTRAINT FOR (n:A) REQUIRE n.x IS :: ZONED DATETIME',
    'CREATE CONSTRAINT ON (n:A) ASSERT n.x IS TYPED ZONEDDATETIME',
  ],
  [
    createConstraint({ type: 'type', node: Book, properties: 'plot' }),
    'CREATE CONSTRAINT FOR (n:Book) REQUIRE n.plot IS :: LIST<FLOAT NOT NULL>',
    /type LIST<FLOAT NOT NULL>/,
  ],
  [
    createConstraint({ type: 'type', node: Book, properties: 'isbn', ifNotExists: true }),
    'CREATE CONSTRAINT IF NOT EXISTS FOR (n:Book) REQUIRE n.isbn IS :: STRING',
    /IF NOT EXISTS on a type constraint/,
  ],
  [dropIndex('i', { ifExists: true }), 'DROP INDEX i IF EXISTS', /by name alone/],
  [
    dropIndex({ name: 'i', node: 'A', properties: 'x' }, { ifExists: true }),
    'DROP INDEX i IF EXISTS',
    'DROP INDEX ON :A(x)',
  ],
  [dropIndex({ name: 'f', type: 'fulltext', node: 'A', properties: 'x' }), 'DROP INDEX f', 'DROP TEXT INDEX f'],
  [dropIndex({ name: 'v', type: 'vector', relationship: 'R', properties: 'x' }), 'DROP INDEX v', 'DROP VECTOR INDEX v'],
  [
    dropConstraint(createConstraint({ name: 'c', type: 'unique', node: 'A', properties: 'x' })),
    'DROP CONSTRAINT c',
    'DROP CONSTRAINT ON (n:A) ASSERT n.x IS UNIQUE',
  ],
  [
    createIndex({ name: 'a`b', node: 'C:\\users', properties: 'unit price' }),
    'CREATE INDEX `a``b` FOR (n:`C:\\u005Cusers`) ON (n.`unit price`)',
    'CREATE INDEX ON :`C:\\users`(`unit price`)',
  ],
];

describe('schema commands', () => {
  it.each(TEXTS)('prints %s', (command, neo4j, other) => {
    expect(command.toCypher()).toEqual({ text: neo4j, parameters: {} });
    expect(String(command)).toBe(neo4j);
    if (typeof other === 'string') expect(memgraph(command)).toBe(other);
    else expect(() => memgraph(command)).toThrow(other);
  });

  it("prints Memgraph's own commands, and names the cure on Neo4j", () => {
    const own = [dropAllIndexes(), dropAllConstraints(), createIndex({ type: 'lookup', relationship: 'R' })];
    expect(own.map(memgraph)).toEqual(['DROP ALL INDEXES', 'DROP ALL CONSTRAINTS', 'CREATE EDGE INDEX ON :R']);
    expect(own.map(String)).toEqual(own.map(memgraph));
    expect(() => dropAllIndexes().toCypher()).toThrow(refusal('UNSUPPORTED_FEATURE', 'dropSchema(db)'));
    expect(() => dropIndex({ node: 'A', properties: 'x' }).toCypher()).toThrow(/needs a name/);
  });

  it('refuses Cypher 25 syntax under cypher5', () => {
    const command = createIndex({ type: 'vector', node: ['A', 'B'], properties: 'x' });
    expect(() => command.toCypher({ dialect: 'cypher5' })).toThrow(refusal('UNSUPPORTED_FEATURE', 'several labels'));
  });

  it('sends a name and options as parameters, or inlines them', () => {
    const command = createIndex({ name: param('my index', 'name'), node: 'A', properties: 'x', options: param({}) });
    expect(command.toCypher()).toEqual({
      text: 'CREATE INDEX $name FOR (n:A) ON (n.x) OPTIONS $p1',
      parameters: { name: 'my index', p1: {} },
    });
    expect(command.toCypher({ inline: true }).text).toBe('CREATE INDEX `my index` FOR (n:A) ON (n.x) OPTIONS {}');
  });

  it('does not change with its input, and leaves the input unfrozen', () => {
    const [properties, bounds] = [['x'], [1.5, 2.5]];
    const command = createIndex({ type: 'point', node: 'A', properties, options: { indexConfig: { bounds } } });
    properties.push('y');
    bounds.pop();
    expect(String(command)).toBe('CREATE POINT INDEX FOR (n:A) ON (n.x) OPTIONS {indexConfig: {bounds: [1.5, 2.5]}}');
    expect(Object.isFrozen(command.ast)).toBe(true);
  });

  it.each<[() => unknown, string]>([
    [() => createIndex({ properties: 'x' } as never), 'either `node` or `relationship`'],
    [() => createIndex({ node: 'A', properties: [] }), 'at least one property'],
    [() => createIndex({ node: 'A', properties: ['x', 'x'] }), 'names `x` twice'],
    [() => createIndex({ type: 'text', node: 'A', properties: ['x', 'y'] }), 'exactly one property'],
    [() => createIndex({ node: ['A', 'B'], properties: 'x' } as never), 'one label or type'],
    [() => createIndex({ node: 'A', property: 'x' } as never), 'no option `property`'],
    [() => createIndex({ node: 'A', properties: 'x', dimensions: 3 } as never), 'no option `dimensions`'],
    [() => createIndex({ type: 'btree', node: 'A', properties: 'x' } as never), 'one of range, text'],
    [() => createIndex({ node: Book, properties: 'isbm' as never }), 'Book has no property `isbm`'],
    [() => createIndex({ node: Book, properties: 'archived' }), 'stored as a label'],
    [() => createIndex({ relationship: Book, properties: 'isbn' }), 'a relationship model'],
    [() => createIndex({ type: 'vector', node: 'A', properties: 'x', dimensions: 1.5 }), 'a whole number'],
    [() => createConstraint({ type: 'type', node: 'A', properties: 'x', propertyType: 'STRING //' }), 'a Cypher type'],
    [() => dropConstraint(createIndex({ node: 'A', properties: 'x' })), 'the command that created it'],
    [() => schemaOf([Book, 'Person' as never]), 'takes models'],
  ])('refuses bad input (%#)', (call, words) => {
    expect(call).toThrow(refusal('INVALID_ARGUMENT', words));
  });

  it('shows indexes and constraints', () => {
    expect(
      showIndexes('vector')
        .where(({ state }) => state.neq('ONLINE'))
        .toCypher().text,
    ).toBe('SHOW VECTOR INDEXES\nWHERE state <> $p1');
    expect(showConstraints('unique').toCypher().text).toBe('SHOW UNIQUENESS CONSTRAINTS');
    expect(showIndexes().toCypher({ dialect: 'memgraph' }).text).toMatch(/^SHOW INDEX(ES| INFO)$/);
  });
});

describe('schemaOf', () => {
  const Place = defineNode('Place', {
    id: t.string().key().index(),
    name: t.string().index(),
    at: t.point().optional().index(),
    look: t.vector(2).optional().index(),
  });
  const Road = defineRelationship('ROAD', { from: Place, to: Place }, { code: t.string().unique() });

  it('uses only what Community Edition has', () => {
    expect(schemaOf([Place, Road]).map(String)).toEqual([
      'CREATE CONSTRAINT Place_id_unique IF NOT EXISTS FOR (n:Place) REQUIRE n.id IS UNIQUE',
      'CREATE CONSTRAINT ROAD_code_unique_rel IF NOT EXISTS FOR ()-[r:ROAD]-() REQUIRE r.code IS UNIQUE',
      'CREATE INDEX Place_name_index IF NOT EXISTS FOR (n:Place) ON (n.name)',
      'CREATE POINT INDEX Place_at_point IF NOT EXISTS FOR (n:Place) ON (n.at)',
      'CREATE VECTOR INDEX Place_look_vector IF NOT EXISTS FOR (n:Place) ON (n.look) OPTIONS {indexConfig: {`vector.dimensions`: 2}}',
    ]);
  });

  it('adds key, existence and type constraints when asked', () => {
    const Tag = defineNode('Tag', { id: t.integer().key(), text: t.string(), hidden: t.boolean().asLabel() });
    expect(schemaOf(Tag, { enterprise: true }).map((command) => String(command).split('REQUIRE ')[1])).toEqual([
      'n.id IS NODE KEY',
      'n.id IS :: INTEGER',
      'n.text IS NOT NULL',
      'n.text IS :: STRING',
    ]);
  });

  it("puts what a model inherits on its parent's label, once, and takes a module's exports", () => {
    const Town = defineNode('Town', { code: t.string().unique() }, { extends: Place });
    expect(schemaOf({ Town, Place, other: 4 }).map(String).sort()).toEqual(
      [
        ...schemaOf(Place).map(String),
        'CREATE CONSTRAINT Town_code_unique IF NOT EXISTS FOR (n:Town) REQUIRE n.code IS UNIQUE',
      ].sort(),
    );
  });

  it('never gives two items one name, which IF NOT EXISTS would hide', () => {
    const models = [
      defineNode('a_b', { c: t.string().key() }),
      defineNode('a', { b_c: t.string().key() }),
      defineNode('a', { 'b c': t.string().key() }),
      defineNode('a', { b: t.string().key(), c: t.string().key() }),
    ];
    expect(new Set(schemaOf(models).map((command) => String(command).split(' ')[2])).size).toBe(4);
  });

  it('adds the index that a uniqueness constraint lacks on Memgraph', () => {
    expect(schemaOf(Book, { dialect: 'memgraph' }).map(memgraph)).toEqual([
      'CREATE CONSTRAINT ON (n:Book) ASSERT n.isbn IS UNIQUE',
      'CREATE INDEX ON :Book(isbn)',
    ]);
  });
});
