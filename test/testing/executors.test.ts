import { describe, expect, it } from 'vitest';
import { create, defineNode, defineRelationship, match, node, t } from 'cypherloom';
import { embedded, type Executor } from 'cypherloom/embedded';
import { executorContract, recordingExecutor, withRollback } from 'cypherloom/testing';
import { closing, countNodes, drain, failure, text } from '../execute/fixtures.js';

const Person = defineNode('Person', { name: t.string().key().storedAs('full_name') });
const Knows = defineRelationship('KNOWS', { from: Person, to: Person });
const add = create(node('x', 'Item'));

describe('recordingExecutor', () => {
  it('records each query, and answers from its script in turn', async () => {
    const [ann, bob] = [{ name: 'Ann' }, { name: 'Bob' }];
    const thrown = new Error('down');
    const db = recordingExecutor([[ann], [ann, bob], [ann, bob], thrown]);
    expect(await db.one(Person.find(ann))).toBe(ann);
    expect(await drain(db.stream(Person.findMany()))).toEqual([ann, bob]);
    expect((await failure(db.one(Person.findMany()))).code).toBe('TOO_MANY_ROWS');
    await expect(db.run(add)).rejects.toBe(thrown);
    expect(await db.first(text('RETURN $n', { n: 1n }))).toBeUndefined();
    await db.run(Knows.create({ from: ann, to: bob }));
    expect(db.queries).toHaveLength(6);
    expect(db.queries.slice(3, 5)).toEqual([
      { text: 'CREATE (x:Item)', parameters: {} },
      { text: 'RETURN $n', parameters: { n: 1n } },
    ]);
    expect(db.transactions).toEqual([]);
  });

  it('answers from a function, in the dialect that it is given', async () => {
    const db = recordingExecutor(({ text }) => (text.includes('Person') ? [{ text }] : undefined), {
      dialect: 'cypher25',
    });
    expect(await db.all(match(node('p', 'Person')).return('p'))).toEqual([
      { text: 'CYPHER 25\nMATCH (p:Person)\nRETURN p' },
    ]);
    expect(await db.all(add)).toEqual([]);
  });

  it('records how each transaction ended', async () => {
    const db = recordingExecutor();
    await db.transaction((tx) => tx.run(add));
    await expect(db.transaction((tx) => tx.one(add))).rejects.toMatchObject({ code: 'NO_ROWS' });
    await db.begin();
    expect(db.transactions.map(({ queries, outcome }) => [queries.length, outcome])).toEqual([
      [1, 'committed'],
      [1, 'rolled back'],
      [0, 'open'],
    ]);
  });

  it('refuses a query that a database would, and a script of bare rows', async () => {
    expect((await failure(recordingExecutor().all(match(node('p'))))).code).toBe('INCOMPLETE_QUERY');
    expect(() => recordingExecutor([{ name: 'Ann' }] as never)).toThrow('list of rows');
  });
});

describe('withRollback', () => {
  it("undoes the test's writes, with those of its own transactions, and gives its value", async () => {
    const db = closing(embedded());
    const seen = await withRollback(db, async (tx) => {
      await tx.transaction((inner) => inner.run(add));
      const explicit = await tx.begin();
      await explicit.run(add);
      await explicit.commit();
      await tx.close();
      return countNodes(tx, 'Item');
    });
    expect([seen, await countNodes(db, 'Item')]).toEqual([2, 0]);
  });

  it("passes on the test's failure", async () => {
    const db = closing(embedded());
    const thrown = new Error('expected 1');
    await expect(withRollback(db, (tx) => tx.run(add).then(() => Promise.reject(thrown)))).rejects.toBe(thrown);
    expect(await countNodes(db, 'Item')).toBe(0);
  });
});

describe('executorContract', () => {
  async function failedCases(spoil: (db: Executor) => Partial<Executor>): Promise<string[]> {
    const open = () => {
      const db = embedded();
      return Object.assign(db, spoil(db));
    };
    const outcomes = executorContract(open).map(({ name, run }) =>
      run().then(
        () => [],
        () => [name],
      ),
    );
    return (await Promise.all(outcomes)).flat();
  }

  it('finds an executor whose transactions never roll back', async () => {
    expect(await failedCases((db) => ({ transaction: async (work) => work(db) }))).toContain(
      'a transaction that throws is rolled back with the same error',
    );
  });

  it('finds an executor whose `one` is only `first`', async () => {
    expect(await failedCases((db) => ({ one: db.first as Executor['one'] }))).toEqual([
      'one gives the only row, or throws',
      'first runs a whole write, and one rolls back a write with several rows',
    ]);
  });
});
