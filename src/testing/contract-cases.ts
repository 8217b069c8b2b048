import { deepStrictEqual as same, ok, rejects } from 'node:assert';
import { cypher } from '../builder/expressions/template.js';
import { float, param } from '../builder/expressions/values.js';
import { node } from '../builder/patterns/pattern.js';
import { prepare } from '../builder/query/prepare.js';
import { create, match, query, unwind } from '../builder/query/start.js';
import { DISPOSE } from '../execute/running/calls.js';
import type { Executor, Runnable } from '../execute/executor.js';
import type { NodeValue, PathValue, RelationshipValue } from '../values/graph.js';
import { t } from '../values/t.js';

/** `label` is the case's own: it writes no node without it. */
type Case = (db: Executor, label: string) => Promise<void>;

const numbers = (list: number[]): Runnable<{ n: number }> => unwind(list, 'n').return('n');
const add = (label: string, n: number): Runnable => create(node('x', label, { n }));
const failing = { text: 'UNWIND [1, 0] AS n RETURN 1 / n AS x' };

async function stored(db: Executor, label: string): Promise<unknown[]> {
  const rows = await db.all(
    match(node('x', label))
      .return(({ x }) => ({ n: x.prop('n') }))
      .orderBy(({ n }) => n),
  );
  return rows.map(({ n }) => n);
}

async function drain<R>(rows: AsyncIterable<R>): Promise<R[]> {
  const all: R[] = [];
  for await (const row of rows) all.push(row);
  return all;
}

const createTwo = (label: string): Runnable =>
  unwind([1, 2], 'n')
    .create(({ n }) => node('x', label, { n }))
    .return('n');

const OF_STATEMENTS: Readonly<Record<string, Case>> = {
  async 'all gives every row, in order'(db) {
    same(await db.all(numbers([3, 1, 2])), [{ n: 3 }, { n: 1 }, { n: 2 }]);
    same(await db.all(numbers([])), []);
  },
  async 'first gives the first row, or undefined'(db) {
    same(await db.first(numbers([3, 1])), { n: 3 });
    same(await db.first(numbers([])), undefined);
  },
  async 'one gives the only row, or throws'(db) {
    same(await db.one(numbers([3])), { n: 3 });
    await rejects(db.one(numbers([])), { code: 'NO_ROWS' });
    await rejects(db.one(numbers([1, 2])), { code: 'TOO_MANY_ROWS' });
  },
  async 'first runs a whole write, and one rolls back a write with several rows'(db, label) {
    await rejects(db.one(createTwo(label)), { code: 'TOO_MANY_ROWS' });
    same(await stored(db, label), []);
    same(await db.first(createTwo(label)), { n: 1 });
    same(await stored(db, label), [1, 2]);
  },
  async 'run counts the changes'(db, label) {
    const { counters, notifications, bookmarks } = await db.run(
      create(node('a', label, { n: 1 }).out('R', node('b', label))),
    );
    same(
      [counters.nodesCreated, counters.relationshipsCreated, counters.propertiesSet, counters.nodesDeleted],
      [2, 1, 1, 0],
    );
    ok(Array.isArray(notifications) && Array.isArray(bookmarks));
  },
  async 'takes a prepared query, a printed query and plain text'(db) {
    const double = prepare({ n: t.integer() }, ({ n }) => query().return({ n: n.times(2) }));
    same(await db.all(double({ n: 4 })), [{ n: 8 }]);
    same(await db.all(query().return({ n: 8 }).toCypher({ dialect: db.dialect })), [{ n: 8 }]);
    same(await db.all({ text: 'RETURN $n * 2 AS n', parameters: { n: 4n } }), [{ n: 8 }]);
  },
  async 'keeps INTEGER and FLOAT apart'(db) {
    const halves = query().return({
      whole: param(7).div(2),
      part: float(7).div(2),
      nested: cypher`${param([float(7)])}[0] / 2`,
    });
    same(await db.one(halves), { whole: 3, part: 3.5, nested: 3.5 });
    same(await db.one(halves.toCypher({ dialect: db.dialect })), { whole: 3, part: 3.5, nested: 3.5 });
  },
  async 'gives plain data, with a bigint only past 2^53'(db) {
    const value = {
      list: [7, 0.5, null, { yes: true }],
      text: 'it\'s \\ "名前"',
      large: 2n ** 53n + 1n,
      at: new Date(1e12 + 5),
    };
    same(await db.one(query().return({ value: param(value) })), { value });
  },
  async 'gives nodes, relationships and paths as plain data'(db, label) {
    await db.run(create(node('a', label, { n: 1 }).out('R', node('b', label, { n: 2 }))));
    type Row = { a: NodeValue; r: RelationshipValue; b: NodeValue; p: PathValue };
    const { a, r, b, p } = await db.one<Row>({ text: `MATCH p = (a:${label})-[r]->(b) RETURN a, r, b, p` });
    ok([a, r, b].every(({ elementId }) => typeof elementId === 'string') && a.elementId !== b.elementId);
    same(a, { elementId: a.elementId, labels: [label], properties: { n: 1 } });
    same(r, {
      elementId: r.elementId,
      type: 'R',
      startNodeElementId: a.elementId,
      endNodeElementId: b.elementId,
      properties: {},
    });
    same(p, { nodes: [a, b], relationships: [r] });
  },
  async 'stream gives every row, and can be left early'(db) {
    same(await drain(db.stream(numbers([3, 1, 2]))), [{ n: 3 }, { n: 1 }, { n: 2 }]);
    for await (const { n } of db.stream<{ n: number }>({ text: 'UNWIND range(1, 5000) AS n RETURN n' }))
      if (n === 2) break;
    same(await db.one(numbers([1])), { n: 1 });
    await rejects(drain(db.stream(failing)), { name: 'CypherloomError' });
  },
  async 'a failed query names its text, and writes nothing'(db, label) {
    await rejects(db.all({ text: 'RETURN (' }), { code: 'SYNTAX_ERROR', query: 'RETURN (' });
    await rejects(db.run({ text: `UNWIND [1, 0] AS n CREATE (:${label} {n: 1 / n})` }), { name: 'CypherloomError' });
    same(await stored(db, label), []);
  },
};

export const CASES: Readonly<Record<string, Case>> = {
  ...OF_STATEMENTS,

  async 'a transaction sees its own writes, commits, and gives its value'(db, label) {
    const seen = await db.transaction(async (tx) => {
      await tx.run(add(label, 1));
      same(await drain(tx.stream(numbers([5]))), [{ n: 5 }]);
      return stored(tx, label);
    });
    same([seen, await stored(db, label)], [[1], [1]]);
  },
  async 'a transaction that throws is rolled back with the same error'(db, label) {
    const thrown = new Error('undo');
    const work = (tx: Executor): Promise<never> => tx.run(add(label, 1)).then(() => Promise.reject(thrown));
    await rejects(db.transaction(work), (error) => error === thrown);
    same(await stored(db, label), []);
  },
  async 'a transaction with a failed statement never commits'(db, label) {
    const work = (tx: Executor): Promise<unknown> => tx.run(add(label, 1)).then(() => tx.all(failing).catch(() => {}));
    await rejects(db.transaction(work), { code: 'TRANSACTION_FAILED' });
    same(await stored(db, label), []);
  },
  async 'a transaction refuses calls after its end'(db, label) {
    const [ended] = await db.transaction((tx) => [tx] as const);
    await rejects(ended.run(add(label, 1)), { code: 'TRANSACTION_CLOSED' });
    same(await stored(db, label), []);
  },
  async 'an inner transaction joins the outer one'(db, label) {
    const tx = await db.begin();
    await tx.transaction((inner) => inner.run(add(label, 1)));
    same(await stored(tx, label), [1]);
    await tx.rollback();
    same(await stored(db, label), []);
  },
  async 'begin commits only when told to'(db, label) {
    for (const [n, end] of (['commit', 'rollback', 'close', DISPOSE] as const).entries()) {
      const tx = await db.begin();
      await tx.run(add(label, n));
      await tx[end]();
      await rejects(tx.run(add(label, 9)), { code: 'TRANSACTION_CLOSED' });
    }
    same(await stored(db, label), [0]);
  },
  async 'calls can run side by side, inside a transaction too'(db, label) {
    const fifty = Array.from({ length: 50 }, (_, n) => n);
    await Promise.all(fifty.map((n) => db.run(add(label, n))));
    await db.transaction((tx) => Promise.all(fifty.map((n) => tx.run(add(label, n + 50)))));
    same(await stored(db, label), [...fifty, ...fifty.map((n) => n + 50)]);
  },
  async 'a signal rolls a call back'(db, label) {
    await rejects(db.run(add(label, 1), { signal: AbortSignal.abort() }), { code: 'ABORTED' });
    const controller = new AbortController();
    const work = (tx: Executor): Promise<void> => tx.run(add(label, 2)).then(() => controller.abort());
    await rejects(db.transaction(work, { signal: controller.signal }), { code: 'ABORTED' });
    same(await stored(db, label), []);
  },
};

export const WITHOUT_TRANSACTIONS: Readonly<Record<string, Case>> = {
  ...OF_STATEMENTS,

  async 'transaction and begin are refused, and run nothing'(db, label) {
    await rejects(
      db.transaction((tx) => tx.run(add(label, 1))),
      { code: 'UNSUPPORTED_FEATURE' },
    );
    await rejects(db.begin(), { code: 'UNSUPPORTED_FEATURE' });
    same(await stored(db, label), []);
  },

  async 'calls can run side by side'(db, label) {
    const fifty = Array.from({ length: 50 }, (_, n) => n);
    await Promise.all(fifty.map((n) => db.run(add(label, n))));
    same(await stored(db, label), fifty);
  },

  async 'a signal stops a call that has not been sent'(db, label) {
    await rejects(db.run(add(label, 1), { signal: AbortSignal.abort() }), { code: 'ABORTED' });
    same(await stored(db, label), []);
  },
};
