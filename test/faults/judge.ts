// Rule: a success is stored exactly once, and an error is not stored, unless it says that its outcome is unknown.
import { setTimeout as sleep } from 'node:timers/promises';
import { CypherloomError, defineNode, t, type Executor } from 'cypherloom';
import fc from 'fast-check';
import { expect } from 'vitest';
import { drain } from '../execute/fixtures.js';
import { faultsFor, startFaultyProxy, type Fault, type Protocol } from './proxy.js';

export const Mark = defineNode('Mark', { call: t.string().key(), part: t.integer().key() });

const mark = (call: string, part = 1) => Mark.create({ call, part });
const parts = (call: string) => [1, 2].map((part) => ({ call, part }));

export interface Call {
  /** The parts of the marks that it stores. */
  readonly stores: readonly number[];
  /** It may store only its first parts. */
  readonly inBatches?: boolean;
  run(db: Executor, call: string): Promise<unknown>;
}

export const SINGLE_CALLS: Record<string, Call> = {
  create: { stores: [1], run: (db, call) => db.one(mark(call)) },
  createMany: { stores: [1, 2], run: (db, call) => db.run(Mark.createMany(parts(call))) },
  upsertMany: { stores: [1, 2], run: (db, call) => db.all(Mark.upsertMany(parts(call))) },
  text: {
    stores: [1],
    run: (db, call) => db.all({ text: 'CREATE (m:Mark {call: $call, part: 1}) RETURN m', parameters: { call } }),
  },
  stream: { stores: [1, 2], run: (db, call) => drain(db.stream(Mark.createMany(parts(call)))) },
  'auto-commit': { stores: [1], run: (db, call) => db.one(mark(call), { autoCommit: true }) },
};

export const TRANSACTIONS: Record<string, Call> = {
  transaction: {
    stores: [1, 2],
    run: (db, call) => db.transaction((tx) => tx.run(mark(call)).then(() => tx.run(mark(call, 2)))),
  },
  'transaction with a stream left open': {
    stores: [1],
    run: (db, call) =>
      db.transaction(async (tx) => {
        await tx.run(mark(call));
        await tx.stream({ text: 'UNWIND range(1, 1500) AS n RETURN n' }).next();
      }),
  },
  begin: {
    stores: [1, 2],
    async run(db, call) {
      await using tx = await db.begin();
      for (const part of [1, 2]) await tx.run(mark(call, part));
      await tx.commit();
    },
  },
  'IN TRANSACTIONS': {
    stores: [1, 2],
    inBatches: true,
    run(db, call) {
      const text =
        'UNWIND [1, 2] AS part CALL (part) { CREATE (:Mark {call: $call, part: part}) } IN TRANSACTIONS OF 1 ROW';
      return db.run({ text, parameters: { call } });
    },
  },
};

export interface Subject {
  readonly url: string;
  readonly protocol: Protocol;
  /** An executor with a pool of one, and this default timeout. */
  open(url: string, timeout: number): Executor | Promise<Executor>;
  /** Reaches the server without the proxy. */
  readonly direct: Executor;
  /** The fault may strike while the first connection is made. */
  readonly isCold?: boolean;
}

const TIMEOUT = 1500;
let calls = 0;

/** Runs one call under one fault. It gives the messages that were sent, and what the rule has against the result. */
async function trial(subject: Subject, name: string, { run }: Call, fault?: Fault) {
  const id = `${name} ${process.pid} ${calls++}`;
  using proxy = await startFaultyProxy(subject.url, subject.protocol);
  await using db = await subject.open(proxy.url, fault ? TIMEOUT : 0);
  if (!subject.isCold) await db.all(Mark.count(), { timeout: 0 });
  proxy.set(fault);
  const error: unknown = await run(db, id).then(
    () => undefined,
    (error: unknown) => error,
  );
  const { seen, hasStruck } = proxy;
  proxy.set();
  // With a pool of one, this is answered only if the stalled connection has been dropped.
  await db.all(Mark.count(), { timeout: 0 }).catch((cause: unknown) => {
    throw new Error(`The pool did not recover from ${name}, ${JSON.stringify(fault)}.`, { cause });
  });
  while (proxy.stalled.size > 0) await sleep(20);
  return { id, error, seen, hasStruck, name, fault };
}

/** Strikes each call with every fault that it can meet, or with a seeded sample of so many, all side by side. */
export async function judge(subject: Subject, all: Record<string, Call>, sample = Infinity): Promise<void> {
  const planned: [string, Fault][] = [];
  for (const [name, call] of Object.entries(all)) {
    await call.run(subject.direct, 'to have it planned');
    const { seen, error } = await trial(subject, name, call);
    expect(error).toBeUndefined();
    // The driver has no hold on a socket until its handshake is over.
    const messages = seen.filter((message) => message !== 'HANDSHAKE' && message !== 'VERSION');
    planned.push(...faultsFor(messages).map((fault): [string, Fault] => [name, fault]));
  }
  const size = Math.min(sample, planned.length);
  const [chosen] = fc.sample(fc.shuffledSubarray(planned, { minLength: size, maxLength: size }), {
    seed: 23,
    numRuns: 1,
  });
  const trials: Awaited<ReturnType<typeof trial>>[] = [];
  const work = async (lane: number) => {
    await sleep(lane * 60);
    for (let next; (next = chosen!.pop());) trials.push(await trial(subject, next[0], all[next[0]]!, next[1]));
  };
  await Promise.all(Array.from({ length: 60 }, (_, lane) => work(lane)));

  const marks = await subject.direct.all(Mark.findMany({ orderBy: 'part' }));
  const breaches = trials.flatMap(({ id, name, error, fault }) => {
    const { stores, inBatches } = all[name]!;
    const stored = marks.filter(({ call }) => call === id).map(({ part }) => part);
    const isWhole = String(stored) === String(stores);
    const isUnknown = error instanceof CypherloomError && error.outcome === 'unknown';
    const isTrue =
      error === undefined
        ? isWhole
        : stored.length === 0 || (isUnknown && (isWhole || (inBatches && String(stored) === '1')));
    const isOurs = error === undefined || error instanceof CypherloomError;
    return isTrue && isOurs
      ? []
      : `${name}, ${JSON.stringify(fault)}: stored [${stored}], and gave ${error ?? 'success'}`;
  });
  expect(breaches).toEqual([]);
  expect(trials.filter(({ hasStruck }) => hasStruck).length).toBeGreaterThan(0.8 * size);
  expect(trials.filter(({ error }) => error === undefined).length).toBeGreaterThan(0);
}
