import { create, defineNode, defineRelationship, node, prepare, t } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import type { Executor, Runnable } from 'cypherloom/neo4j';
import { recordingExecutor, withRollback } from 'cypherloom/testing';
import { beforeEach, describe, expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { closing, countNodes, drain, failure, text } from './fixtures.js';

const Item = defineNode('Item', { id: t.integer().key() });
const Link = defineRelationship('LINK', { from: Item, to: Item });
const add = Item.create({ id: 2 });

function undone(tx: Executor, work: (inner: Executor) => Promise<unknown>): Promise<void> {
  return tx.transaction((inner) => work(inner).then(() => Promise.reject(new Error('inner')))).catch(() => {});
}

describeOnOneServer('an inner transaction that is undone', 'newest', (server) => {
  const db = connect(server.driver);
  const graph = () => db.all(text('MATCH (n) RETURN labels(n) AS labels, properties(n) AS all'));
  const untouched = [{ labels: ['Item'], all: { id: 1 } }];
  const setVector = text("MATCH (n:Item) CALL db.create.setNodeVectorProperty(n, 'v', [1.0, 0.0]) RETURN n.id");
  beforeEach(async () => {
    await server.wipe();
    await db.run(Item.create({ id: 1 }));
  });

  it.each<[string, (tx: Executor) => Promise<unknown>]>([
    ["a procedure's write, which nothing counts", (tx) => undone(tx, (inner) => inner.run(setVector))],
    ['the same in a stream', (tx) => undone(tx, (inner) => drain(inner.stream(setVector)))],
    [
      'a write whose stream is still open',
      (tx) => undone(tx, (inner) => inner.stream(create(node('n')).return('n')).next()),
    ],
    ['a write that it never committed', async (tx) => (await tx.begin()).run(add)],
  ])('fails the whole after %s', async (_, work) => {
    expect((await failure(db.transaction(work))).code).toBe('TRANSACTION_FAILED');
    expect(await graph()).toEqual(untouched);
  });

  it("keeps the owner of a driver's transaction from committing", async () => {
    const tx = await closing(server.driver.session()).beginTransaction();
    await undone(connect(tx), (inner) => inner.run(add));
    await expect(tx.commit()).rejects.toThrow();
    expect(await graph()).toEqual(untouched);
  });

  it.each<Runnable>([
    text('CALL db.labels() YIELD label RETURN label // CALL other.procedure()'),
    text("CALL () { RETURN 'CALL other.procedure()' AS call } RETURN call"),
    Item.update({ id: 5 }, { id: 6 }),
    Link.create({ from: { id: 1 }, to: { id: 5 } }),
  ])('leaves the whole to commit when it changed nothing: %s', async (query) => {
    await db.transaction((tx) => undone(tx, (inner) => inner.run(query)).then(() => tx.run(add)));
    expect(await countNodes(db, 'Item')).toBe(2);
  });

  it('does not trust the counters of Memgraph, shown on a mock that counts nothing', async () => {
    const mock = recordingExecutor([], { dialect: 'memgraph' });
    const relabel = (tx: Executor) => undone(tx, (inner) => inner.run(text('MATCH (n) SET n:Label')));
    expect((await failure(mock.transaction(relabel))).code).toBe('TRANSACTION_FAILED');
    await mock.transaction((tx) => undone(tx, (inner) => inner.run(text('MATCH (n) RETURN n.set'))));
    expect(mock.transactions.map(({ outcome }) => outcome)).toEqual(['rolled back', 'committed']);
  });

  describe('a query that the work returns', () => {
    it.each<[string, unknown]>([
      ['alone', add],
      ['through a promise', Promise.resolve(add)],
      ['in a list', [1, [add]]],
      ['in an object', { add }],
      ['printed', add.toCypher()],
      ['prepared', prepare({}, () => add)()],
    ])('is refused %s, and undoes the rest', async (_, result) => {
      const error = await failure(db.transaction((tx) => tx.run(Item.create({ id: 3 })).then(() => result)));
      expect([error.code, error.message]).toEqual(['INVALID_ARGUMENT', expect.stringContaining('Run it on `tx`')]);
      expect(await graph()).toEqual(untouched);
    });

    it('is refused in an inner transaction and in withRollback', async () => {
      for (const work of [db.transaction((tx) => tx.transaction(() => add)), withRollback(db, () => add)].map(failure))
        expect((await work).code).toBe('INVALID_ARGUMENT');
    });

    it('is not a row that has the form of one', async () => {
      const saved = text("RETURN 'RETURN 1' AS text, {} AS parameters");
      expect(await db.transaction((tx) => tx.one(saved))).toEqual({ text: 'RETURN 1', parameters: {} });
    });
  });
});
