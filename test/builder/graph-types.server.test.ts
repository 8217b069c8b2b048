import {
  count,
  defineFunction,
  defineNode,
  defineProcedure,
  match,
  narrow,
  node,
  prepare,
  query,
  t,
  unwind,
} from 'cypherloom';
import { decodeRows, rowsOf } from 'cypherloom/neo4j';
import { readOnly, tenant, withPlugins } from 'cypherloom/plugins';
import { createIndex, fulltextSearch, hybridSearch, vectorSearch } from 'cypherloom/schema';
import { beforeEach, expect, it } from 'vitest';
import { routinesModule } from '../../src/cli/models/routines.js';
import { Comment, Knows, Message, Person, Photo, Tag } from '../analysis/forum.js';
import { compileErrors, exportsOf } from '../conformance/road.js';
import { bareDriver, failure, open } from '../execute/fixtures.js';
import { describeOnOneServer } from '../server/servers.js';

const ann = { id: 1, firstName: 'Ann', birthday: '1990-01-05' };
const sent = new Date(0);

describeOnOneServer('types that follow the graph', 'newest', (server) => {
  beforeEach(() => server.wipe());

  it('narrows a node, and types the components of a date', async () => {
    const db = open(server);
    await db.run(Photo.create({ number: 1, sent, imageFile: 'a.png' }));
    await db.run(Comment.create({ number: 2, sent, text: 'b' }));
    const rows = await db.all(
      match(node('m', Message))
        .return(({ m }) => ({ file: narrow(m, Photo).imageFile, year: m.sent.prop('year') }))
        .orderBy('file'),
    );
    expect(rows).toEqual([
      { file: 'a.png', year: 1970 },
      { file: null, year: 1970 },
    ]);
  });

  it('encodes each value of a map by its type', async () => {
    const row = t.map({ day: t.date(), size: t.float(), note: t.string().optional() });
    const echo = prepare({ rows: t.list(row) }, ({ rows }) =>
      unwind(rows, 'row').return(({ row }) => ({
        year: row.prop('day').prop('year'),
        half: row.prop('size').div(2),
        row,
      })),
    );
    const given = { day: '2026-01-05', size: 1 };
    expect(await open(server).all(echo({ rows: [given] }))).toEqual([
      { year: 2026, half: 0.5, row: { ...given, note: null } },
    ]);
    expect(() => echo({ rows: [{ ...given, day: 'x' }] })).toThrow('at index 0, that has `day`');
    expect(() => defineNode('A', { row })).toThrow('cannot be a map');
  });

  it.each(
    [5, 6].flatMap((major) =>
      [{}, { useBigInt: true }, { disableLosslessIntegers: true }].map((config) => [major as 5 | 6, config] as const),
    ),
  )("gives an executor's rows on driver %s with %o", async (major, config) => {
    const driver = bareDriver(server, major, config);
    const created = Person.create(ann);
    expect(decodeRows(created, (await driver.executeQuery(created.toCypher())).records)).toEqual([
      { ...ann, role: null },
    ]);
    const call = prepare({ id: t.integer() }, ({ id }) =>
      match(node('p', Person, { id })).return(({ p }) => ({ born: p.birthday })),
    )({ id: 1 });
    const rows = await driver.executeQuery(call, {}, { resultTransformer: rowsOf(call) });
    expect(rows).toEqual([{ born: ann.birthday }]);
    const lost = Knows.create({ from: { id: 1 }, to: { id: 2 } }, { since: 1 });
    expect((await failure(driver.executeQuery(lost.toCypher(), {}, { resultTransformer: rowsOf(lost) }))).code).toBe(
      'MISSING_ENDPOINT',
    );
  });

  it('types a procedure, sends one that reads to a reader, and lets no guard take its word', async () => {
    const db = open(server);
    await db.run(Tag.create({ word: 'a' }));
    const labels = defineProcedure('db.labels', { yields: { label: t.string() }, mode: 'read' });
    expect(await db.all(labels())).toEqual([{ label: 'Tag' }]);
    expect(
      await db.all(
        query()
          .append(labels().yield({ name: 'label' }))
          .return('name'),
      ),
    ).toEqual([{ name: 'Tag' }]);
    const writer = defineProcedure('db.createLabel', { args: { name: t.string() }, mode: 'read' });
    expect((await failure(db.run(writer('B')))).serverCode).toMatch(/AccessMode|Forbidden/);
    expect(() => writer('B').toCypher({ plugins: [readOnly()] })).toThrow('db.createLabel');
    const similarity = defineFunction('vector.similarity.cosine', {
      args: { a: t.vector(2), b: t.vector(2) },
      returns: t.float(),
    });
    expect(await db.one(query().return({ same: similarity([1, 0], [1, 0]) }))).toEqual({ same: 1 });
  });

  it("writes definitions of the server's procedures that compile and run", async () => {
    const db = open(server);
    const source = await routinesModule(db, ['db.*', 'vector.*']);
    expect([...compileErrors([source]).values()]).toEqual([]);
    expect(await db.all(exportsOf<{ dbPing(): never }>(source).dbPing())).toEqual([{ success: true }]);
  });

  it('filters a search before its limit, and fuses two rankings', async () => {
    const Chunk = defineNode('Chunk', {
      id: t.integer().key(),
      lang: t.string(),
      text: t.string(),
      embedding: t.vector(2),
    });
    const db = withPlugins(open(server), tenant({ property: 'org', value: 'a' }));
    const chunks = Array.from({ length: 40 }, (_, id) => ({
      id,
      lang: id < 30 ? 'sv' : 'en',
      text: id === 35 ? 'valve' : 'seal',
      embedding: [40 - id, id],
    }));
    await db.run(Chunk.createMany(chunks));
    await open(server).run(
      createIndex({ name: 'near', type: 'vector', node: Chunk, properties: ['embedding'], quantization: false }),
    );
    await open(server).run(createIndex({ name: 'words', type: 'fulltext', node: Chunk, properties: ['text'] }));
    await open(server).run({ text: 'CALL db.awaitIndexes()' });
    for (const each of [open(server), db]) {
      const near = await each.all(vectorSearch('near', [1, 0], { node: Chunk, where: { lang: 'en' }, limit: 2 }));
      expect(near.map(({ node }) => node.properties.id)).toEqual([30, 31]);
      const matching = fulltextSearch('words', 'seal', { node: Chunk, as: 'c', where: (c) => c.id.gt(35), limit: 3 });
      expect(await each.one(matching.return(({ c }) => ({ total: count(c.id) })))).toEqual({ total: 3 });
      const fused = hybridSearch({
        vector: { index: 'near', value: [1, 0] },
        text: { index: 'words', value: 'valve' },
        node: Chunk,
        where: { lang: 'en' },
        limit: 2,
      });
      expect(await each.all(fused.return(({ node, score }) => ({ id: node.id, score })))).toEqual([
        { id: 35, score: expect.closeTo(1 / 61 + 1 / 66, 9) },
        { id: 30, score: expect.closeTo(1 / 61, 9) },
      ]);
    }
  });
});
