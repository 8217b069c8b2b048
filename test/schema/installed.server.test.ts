import type * as Core from 'cypherloom';
import type * as Neo4j from 'cypherloom/neo4j';
import type * as Schema from 'cypherloom/schema';
import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { useInstalled } from '../cli/installed.js';
import { describeOnServers } from '../server/servers.js';

const installed = useInstalled({ type: 'commonjs', peers: true });

const INDEXES = [
  { type: 'range', properties: ['a'] },
  { type: 'range', properties: ['b', 'a'] },
  { type: 'text', properties: ['a'] },
  { type: 'point', properties: ['a'] },
  { type: 'fulltext', properties: ['a', 'b'], analyzer: 'english', eventuallyConsistent: true },
  { type: 'vector', properties: ['a'], dimensions: 3, metric: 'euclidean', quantization: false },
] as const;
const ENTITIES = ['node', 'relationship'] as const;

describeOnServers('schema commands from the installed package', (server) => {
  let core: typeof Core, schema: typeof Schema, db: ReturnType<typeof Neo4j.connect>;
  beforeAll(() => {
    [core, schema] = [installed.require('cypherloom'), installed.require('cypherloom/schema')];
    db = installed.require<typeof Neo4j>('cypherloom/neo4j').connect(server.urlWithCredentials);
  });
  beforeEach(() => server.wipe());
  afterAll(() => db.close());

  const named = async (name: string) => [
    ...(await db.all(schema.showConstraints().where((row) => row.name.eq(name)))),
    ...(await db.all(schema.showIndexes().where((row) => row.name.eq(name).and(row.owningConstraint.isNull())))),
  ];
  const awaitIndexes = () => db.run(core.callProcedure('db.awaitIndexes'));

  it.each(ENTITIES)('creates, shows and drops every index on %ss', async (entity) => {
    const [name, label] = ['my `index`', 'A \\u0060 b'];
    for (const index of INDEXES) {
      const definition = { name, [entity]: label, ...index } as unknown as Schema.IndexDefinition;
      await db.run(schema.createIndex(definition));
      await expect(db.run(schema.createIndex(definition))).rejects.toThrow(/already exists/);
      await db.run(schema.createIndex({ ...definition, ifNotExists: true }));
      expect(await db.all(schema.showIndexes(index.type))).toMatchObject([
        {
          name,
          type: index.type.toUpperCase(),
          entityType: entity.toUpperCase(),
          labelsOrTypes: [label],
          properties: index.properties,
        },
      ]);
      await db.run(schema.dropIndex(definition));
      expect(await named(name)).toEqual([]);
    }
    await db.run(schema.dropIndex(name, { ifExists: true }));
  });

  it.each(ENTITIES)('creates, shows and drops the lookup index on %ss', async (entity) => {
    const lookups = schema
      .showIndexes('lookup')
      .where(({ entityType }) => entityType.eq(entity.toUpperCase() as 'NODE'));
    await db.run(schema.dropIndex((await db.one(lookups)).name));
    expect(await db.all(lookups)).toEqual([]);
    await db.run(
      schema.createIndex({ name: `${entity}_tokens`, type: 'lookup', ...({ [entity]: true } as { node: true }) }),
    );
    expect(await db.all(lookups)).toMatchObject([{ name: `${entity}_tokens` }]);
  });

  it.each(ENTITIES)('creates, shows and drops uniqueness constraints on %ss', async (entity) => {
    for (const properties of [['a'], ['a', 'b']]) {
      const command = schema.createConstraint({
        name: 'c',
        type: 'unique',
        ...({ [entity]: 'A' } as { node: string }),
        properties,
        ifNotExists: true,
      });
      await db.run(command);
      await db.run(command);
      expect(await db.all(schema.showConstraints('unique'))).toMatchObject([
        { name: 'c', entityType: entity.toUpperCase(), properties },
      ]);
      await db.run(schema.dropConstraint(command));
      expect(await named('c')).toEqual([]);
    }
  });

  it("gives a vector index its settings, and takes a parameter's name", async () => {
    const more = server.cypher25
      ? ({ node: ['A', 'B'], filterProperties: ['b'], quantization: 'binary' } as const)
      : {};
    await db.run(schema.createIndex({ ...INDEXES[5], name: core.param('v'), node: 'A', ...more }));
    const { options } = await db.one<{ options: { indexConfig: object } }>({
      text: 'SHOW VECTOR INDEXES YIELD options',
    });
    expect(options.indexConfig).toMatchObject({
      'vector.dimensions': 3,
      'vector.similarity_function': 'EUCLIDEAN',
      ...(server.cypher25 ? { 'vector.quantization.type': 'BINARY' } : { 'vector.quantization.enabled': false }),
    });
  });

  it("gets the server's edition error for each Enterprise constraint", async () => {
    const { t } = core;
    const fields = {
      a: t.string().key(),
      b: t.integer().key(),
      c: t.list(t.date()),
      d: t.bytes(),
      e: t.vector(2),
      f: t.datetime(),
      g: t.point(),
      h: t.localTime(),
    };
    const commands = schema.schemaOf([core.defineNode('A', fields), core.defineRelationship('R', {}, fields)], {
      enterprise: true,
    });
    expect(commands).toHaveLength(30);
    for (const command of commands) {
      await expect(db.run(command), String(command)).rejects.toMatchObject({
        serverCode: 'Neo.DatabaseError.Schema.ConstraintCreationFailed',
        message: expect.stringContaining('Enterprise Edition'),
      });
    }
    for (const type of ['exists', 'key', 'type'] as const)
      expect(await db.all(schema.showConstraints(type))).toEqual([]);
  });

  it("sets up models' schema, searches it, and drops it all", async () => {
    const { t } = core;
    const Film = core.defineNode('Film', {
      title: t.string().key(),
      plot: t.vector(2).index(),
      year: t.integer().index(),
    });
    const Sequel = core.defineRelationship(
      'SEQUEL',
      { from: Film, to: Film },
      { why: t.string(), mood: t.vector(2).index() },
    );
    const titles = schema.createIndex({ name: 'titles', type: 'fulltext', node: Film, properties: 'title' });
    const reasons = schema.createIndex({ name: 'reasons', type: 'fulltext', relationship: Sequel, properties: 'why' });
    const needed = schema.schemaOf([Film, Sequel]);
    for (const command of [...needed, ...needed, titles, reasons]) await db.run(command);
    const films = { 'Face/Off (1997)': [1, 0], Faces: [0.8, 0.6], Up: [0, 1] };
    await db.run(Film.createMany(Object.entries(films).map(([title, plot]) => ({ title, plot, year: 2000 }))));
    await db.run({ text: "MATCH (f {title: 'Up'}) CREATE (f)-[:SEQUEL {why: 'money', mood: [1.0, 1.0]}]->(f)" });
    await awaitIndexes();

    const find = async (text: string) =>
      (await db.all(schema.fulltextSearch(titles, text, { node: Film })))
        .map(({ node }) => node.properties.title)
        .sort();
    expect(await find('face*')).toEqual(['Face/Off (1997)', 'Faces']);
    expect(await find(schema.escapeLucene('face/off (19'))).toEqual(['Face/Off (1997)']);
    expect(await find(schema.escapeLucene('NOT up'))).toEqual(['Up']);
    expect(await find(schema.escapeLucene('*'))).toEqual([]);
    const pieces = fc.constantFrom(
      ...'+-&|!(){}[]^"~*?:\\/<>=\' \t\n\u3000\u00a0a',
      'AND',
      'OR',
      'NOT',
      'TO',
      '\\u',
      '&&',
    );
    for (const text of fc.sample(fc.string({ unit: pieces, maxLength: 6 }), { seed: 7, numRuns: 200 })) {
      expect(await find(schema.escapeLucene(text)), text).toEqual([]);
    }

    const nearest = schema.vectorSearch('Film_plot_vector', [1, 0], { node: Film, as: 'f', limit: 2 });
    expect(await db.all(nearest.return(({ f }) => ({ title: f.title })))).toEqual([
      { title: 'Face/Off (1997)' },
      { title: 'Faces' },
    ]);
    for (const search of [
      schema.fulltextSearch(reasons, 'money', { relationship: Sequel, limit: 1, skip: 0, analyzer: 'standard' }),
      schema.vectorSearch('SEQUEL_mood_vector_rel', new Float32Array([1, 1]), { relationship: Sequel }),
    ]) {
      expect((await db.one(search)).relationship.properties.why).toBe('money');
    }

    expect(await schema.dropSchema(db, { dryRun: true })).toHaveLength(6);
    expect(await schema.dropSchema(db)).toHaveLength(6);
    expect((await db.all(schema.showIndexes())).map(({ type }) => type)).toEqual(['LOOKUP', 'LOOKUP']);
    expect(await db.all(schema.showConstraints())).toEqual([]);
  });
});
