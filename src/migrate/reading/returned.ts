import { holdsQuery } from '../../builder/query/unrun.js';
import { fail } from '../../errors.js';
import { delegating } from '../../execute/running/calls.js';
import type { Executor, Runnable } from '../../execute/executor.js';
import { scriptSteps, type Reading } from './script.js';
import { failNothingToDrop } from './upgrades.js';

/** How a statement starts, as a remark such as "Created 5 nodes" or "set the flags" does not. */
const CYPHER =
  /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*(?::(?:param|begin|auto|use)\b|(?:OPTIONAL\s+)?(?:MATCH|CREATE|MERGE|INSERT|FOREACH)\s*(?:\w+\s*=\s*\w*)?\(|(?:CREATE|DROP)\s+(?:\w+\s+){0,2}(?:INDEX|CONSTRAINT|USER|ROLE|DATABASE)\s|CALL\s*(?:[({]|\w+\.\w)|(?:UNWIND|WITH)\b[^]*\bAS\b|LOAD\s+CSV\b|(?:CYPHER|USE|USING|PROFILE|LET)\s[^]*\()/i;

/** An executor that notes what its calls give, so that a function which returns rows is not taken to return steps. */
function noting(tx: Executor, note: (result: unknown) => void): Executor {
  const noted = <T>(call: Promise<T>): Promise<T> => {
    const result = call.then((value) => (note(value), value));
    // A call that nobody awaits fails the transaction, and must not end the process as well.
    result.catch(() => {});
    return result;
  };
  return delegating(tx, {
    all: (query, options) => noted(tx.all(query, options)),
    first: (query, options) => noted(tx.first(query, options)),
    one: (query, options) => noted(tx.one(query, options)),
    stream: (query, options) => {
      const rows = tx.stream(query, options);
      return (note(rows), rows);
    },
    transaction: (work, options) => tx.transaction((inner) => work(noting(inner, note)), options),
  });
}

/** Calls a function step, and runs what it returns as further steps in the same transaction. */
export async function runFunction(work: (tx: Executor) => unknown, tx: Executor, reading: Reading): Promise<void> {
  const results = new WeakSet<object>();
  let hasRead = false;
  const given = noting(tx, (result) => {
    hasRead = true;
    for (const part of [result, ...(Array.isArray(result) ? result : [])])
      if (Object(part) === part) results.add(part as object);
  });
  const refuse = (what: string): never =>
    fail('INVALID_FILE', `it returned ${what}, which nothing would run. Run it on \`tx\`, or return the query itself.`);

  const runText = async (text: string): Promise<void> => {
    // It could be a stored value.
    if (hasRead) refuse('Cypher text after it had read rows');
    for (const step of await scriptSteps(text, 'the text that it returned', { ...reading, db: tx, done: 0 }, String)) {
      await tx.run((await step.statement!(tx)) ?? failNothingToDrop(), { database: step.database });
    }
  };
  const follow = async (pending: unknown, depth: number): Promise<void> => {
    const value = await pending;
    if (depth > 100) refuse('steps that nest without end');
    if (typeof value === 'function') return follow(value(given), depth + 1);
    if (typeof value === 'string') return CYPHER.test(value) ? runText(value) : undefined;
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
    if (results.has(value)) {
      // A stream runs only as it is read.
      if (Symbol.asyncIterator in value) for await (const row of value as AsyncIterable<unknown>) void row;
      return;
    }
    const { text, toCypher } = value as { text?: unknown; toCypher?: unknown };
    if (typeof toCypher === 'function' || (typeof text === 'string' && ('parameters' in value || CYPHER.test(text))))
      return void (await tx.run(value as Runnable));
    if (Symbol.asyncIterator in value)
      for await (const part of value as AsyncIterable<unknown>) await follow(part, depth + 1);
    else if (Symbol.iterator in value) for (const part of value as Iterable<unknown>) await follow(part, depth + 1);
    else if (holdsQuery(value, true)) refuse('an object that holds a query');
  };
  await follow(work, 0);
}
