import { beforeEach, expect, it } from 'vitest';
import {
  caseWhen,
  coalesce,
  collect,
  defineNode,
  defineRelationship,
  mapProjection,
  match,
  node,
  prepare,
  rel,
  t,
  unionAll,
} from 'cypherloom';
import type { Executor, Runnable } from 'cypherloom/neo4j';
import { describeOnOneServer } from '../server/servers.js';
import { countNodes, drain, failure, open, text } from './fixtures.js';

const Author = defineNode('Author', { name: t.string().key().storedAs('full_name'), sales: t.bigint().optional() });
const Book = defineNode('Book', { title: t.string().key(), meta: t.json().optional() });
const Wrote = defineRelationship('WROTE', { from: Author, to: Book }, { share: t.bigint() });

const ann = { name: 'Ann', sales: 5n };
const entity = (labels: string[], properties: object) => ({ elementId: expect.any(String), labels, properties });

describeOnOneServer("rows of a model's types", 'oldest', (server) => {
  beforeEach(async () => {
    await server.wipe();
    await server.driver.executeQuery(
      `CREATE (:Author {full_name: 'Ann', sales: 5, extra: 1})-[:WROTE {share: 1}]->(:Book {title: 'A', meta: '{"a":1}'}), (:Author {full_name: 'Bob'})`,
    );
  });

  it('gives an entity its declared names and types, and null for a missing optional property', async () => {
    const rows = await open(server).all(
      match(node('a', Author))
        .optionalMatch(({ a }) => node(a).out(rel('w', Wrote), node('b', Book)))
        .return('a', 'w', 'b')
        .orderBy(({ a }) => a.name),
    );
    expect(rows).toEqual([
      {
        a: entity(['Author'], ann),
        w: expect.objectContaining({ type: 'WROTE', properties: { share: 1n } }),
        b: entity(['Book'], { title: 'A', meta: { a: 1 } }),
      },
      { a: entity(['Author'], { name: 'Bob', sales: null }), w: null, b: null },
    ]);
  });

  it('follows a type into lists, maps, projections, CASE and a prepared query', async () => {
    const byName = prepare({ name: t.string() }, ({ name }) =>
      match(node('a', Author, { name })).return(({ a }) => ({
        nested: collect({ sales: [a.sales], plain: 5 }),
        card: mapProjection(a, '*'),
        chosen: caseWhen(a.name.eq('Ann'), a.sales).else('none'),
        other: caseWhen(a.name.eq('Bob'), a.sales).else('none'),
        first: coalesce(a.sales, a.name),
      })),
    );
    expect(await open(server).one(byName({ name: 'Ann' }))).toEqual({
      nested: [{ sales: [5n], plain: 5 }],
      card: ann,
      chosen: 5n,
      other: 'none',
      first: 5n,
    });
  });

  it("tells a union's models apart by their labels", async () => {
    const both = unionAll(match(node('x', Author, { name: 'Ann' })).return('x'), match(node('x', Book)).return('x'));
    expect(await open(server).all(both)).toEqual([
      { x: entity(['Author'], ann) },
      { x: entity(['Book'], { title: 'A', meta: { a: 1 } }) },
    ]);
    await server.driver.executeQuery("MATCH (b:Book) SET b.meta = '{'");
    expect((await failure(open(server).all(both))).message).toContain('Book.meta');
  });

  it('names the model and the property of stored data that breaks it, without the value', async () => {
    const db = open(server);
    await db.run(text("MATCH (a:Author {full_name: 'Ann'}) SET a.sales = 'plenty'"));
    await db.run(text('MATCH (b:Book) REMOVE b.title'));
    const cases: [Runnable, string][] = [
      [match(node('a', Author)).return('a'), 'Author.sales must be a whole number'],
      [match(node('a', Author)).return(({ a }) => ({ all: collect(a.sales) })), 'Author.sales'],
      [match(node('b', Book)).return(({ b }) => ({ title: b.title })), 'Book.title is required'],
    ];
    for (const [query, message] of cases) {
      for (const error of [await failure(db.all(query)), await failure(drain(db.stream(query)))]) {
        expect(error).toMatchObject({ code: 'STORED_DATA_MISMATCH', message: expect.stringContaining(message) });
        expect(error.message).not.toContain('plenty');
      }
    }
  });

  const halfMissing = () =>
    Wrote.createMany([
      { from: { name: 'Bob' }, to: { title: 'A' }, properties: { share: 2n } },
      { from: { name: 'Nobody' }, to: { title: 'A' }, properties: { share: 3n } },
    ]);
  const calls: Record<string, (db: Executor) => Promise<unknown>> = {
    all: (db) => db.all(halfMissing()),
    first: (db) => db.first(halfMissing()),
    run: (db) => db.run(halfMissing()),
    stream: (db) => drain(db.stream(halfMissing())),
  };

  it.each(Object.keys(calls))("applies a model's rules before the commit, under %s", async (name) => {
    const db = open(server);
    expect((await failure(calls[name]!(db))).code).toBe('MISSING_ENDPOINT');
    await db
      .transaction((tx) => calls[name]!(tx).catch(() => {}))
      .catch((error) => expect(error.code).toBe('TRANSACTION_FAILED'));
    expect(await db.one(text('MATCH ()-[w:WROTE]->() RETURN count(w) AS n'))).toEqual({ n: 1 });
  });

  it('lets a transaction go on after a refusal that wrote nothing', async () => {
    const db = open(server);
    await db.transaction(async (tx) => {
      expect((await failure(tx.one(Author.find({ name: 'Cy' })))).code).toBe('NO_ROWS');
      const missing = Wrote.create({ from: { name: 'Cy' }, to: { title: 'A' } }, { share: 1n });
      expect((await failure(tx.run(missing))).code).toBe('MISSING_ENDPOINT');
      await tx.run(Author.create({ name: 'Cy' }));
    });
    expect(await countNodes(db, 'Author')).toBe(3);
  });
});
