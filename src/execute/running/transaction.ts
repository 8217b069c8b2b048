import { checkOptions } from '../../builder/options.js';
import { holdsQuery } from '../../builder/query/unrun.js';
import { fail } from '../../errors.js';
import { Attempt } from './attempt.js';
import { Calls } from './calls.js';
import type { Channel, EngineTraits } from '../engine.js';
import type { Executor, Runnable, Transaction } from '../executor.js';
import { CALL_RULES, type CallOptions, type ExecutorOptions } from '../options.js';
import type { Outcome } from '../results/rows.js';
import { checkSignal } from './stop.js';
import { toTask, type Mode, type Task } from '../statements/task.js';
import { transactionClosed, TransactionState } from './transaction-state.js';

const FIXED_AT_BEGIN = ['database', 'metadata', 'impersonatedUser', 'bookmarks'] as const;

export function checkWork(work: unknown): void {
  if (typeof work === 'function') return;
  fail('INVALID_ARGUMENT', 'The work of a transaction must be a function, such as async (tx) => { … }.');
}

/** Gives back what a transaction's work returned, unless that is a query, which nothing would run. */
export function refuseUnrun<T>(result: T, printedToo: boolean): T {
  if (!holdsQuery(result, printedToo)) return result;
  fail(
    'INVALID_ARGUMENT',
    'The work of a transaction returned a query that nothing ran. Run it on `tx`, as in (tx) => tx.run(query).',
  );
}

/** The calls of an executor, inside a transaction that someone else ends. */
export class InTransaction extends Calls {
  readonly #state: TransactionState;
  readonly #temporals: CallOptions['temporals'];
  readonly #isOpen: () => boolean;

  constructor(state: TransactionState, temporals: CallOptions['temporals'], isOpen = (): boolean => true) {
    super(state.context);
    this.#state = state;
    this.#temporals = temporals;
    this.#isOpen = isOpen;
  }

  #options(given: CallOptions | undefined): CallOptions {
    if (!this.#isOpen()) throw transactionClosed();
    const options = checkOptions(given, CALL_RULES, 'a call');
    for (const name of FIXED_AT_BEGIN) {
      if (options[name] === undefined || options[name] === this.#state.options[name]) continue;
      fail('INVALID_ARGUMENT', `The option \`${name}\` cannot change inside a transaction. Give it where that begins.`);
    }
    return { temporals: this.#temporals, ...options };
  }

  #task(query: unknown, options: CallOptions, mode: Mode): Task {
    const task = toTask(query, this.#state.context, options, mode);
    if (!task.autoCommit) return task;
    const message = `${task.autoCommit} commits by itself, so it cannot run inside a transaction.`;
    fail('NEEDS_AUTO_COMMIT', `${message} Run it on an executor of a URL, a driver or a session.`, {
      query: task.shown().text,
    });
  }

  protected async call(query: unknown, given: CallOptions | undefined, mode: Mode): Promise<Outcome> {
    const options = this.#options(given);
    return this.#state.execute(this.#task(query, options, mode), options, mode);
  }

  async *stream<R>(query: Runnable<R>, given?: CallOptions): AsyncGenerator<R, void> {
    const options = this.#options(given);
    yield* this.#state.stream(this.#task(query, options, 'all'), options) as AsyncGenerator<R, void>;
  }

  #join(given: CallOptions | undefined): [CallOptions, Ending] {
    const state = this.#state;
    const options = this.#options(given);
    checkSignal(options.signal);
    const inner = state.join();
    const unwatch = state.stop.watch(options);
    const commit = (): Promise<void> => state.settle().then(inner.keep).finally(unwatch);
    const rollback = (cause: unknown = new Error('An inner transaction was rolled back.')): Promise<void> =>
      inner.undo(cause).finally(unwatch);
    return [options, { commit, rollback }];
  }

  async transaction<T>(work: (tx: Executor) => T | PromiseLike<T>, given?: CallOptions): Promise<T> {
    checkWork(work);
    const [{ temporals }, ending] = this.#join(given);
    try {
      const value = await runWork(this.#state, temporals, work);
      await ending.commit();
      return value;
    } catch (error) {
      await ending.rollback(error);
      throw error;
    }
  }

  async begin(given?: CallOptions): Promise<Transaction> {
    const [{ temporals }, ending] = this.#join(given);
    return new ExplicitTransaction(this.#state, temporals, ending);
  }

  /** It opened nothing. */
  async close(): Promise<void> {}
}

/** Calls `work` with an executor that refuses new calls once `work` has ended. */
export async function runWork<T>(
  state: TransactionState,
  temporals: CallOptions['temporals'],
  work: (tx: Executor) => T | PromiseLike<T>,
): Promise<T> {
  let open = true;
  try {
    state.check();
    const result = await state.stop.race((async () => work(new InTransaction(state, temporals, () => open)))());
    return refuseUnrun(result, !state.sawText);
  } finally {
    open = false;
  }
}

export interface Ending {
  commit(): Promise<unknown>;
  rollback(cause?: unknown): Promise<void>;
}

export class ExplicitTransaction extends InTransaction implements Transaction {
  readonly #status: { open: boolean };
  readonly #ending: Ending;

  constructor(state: TransactionState, temporals: CallOptions['temporals'], ending: Ending) {
    const status = { open: true };
    super(state, temporals, () => status.open);
    this.#status = status;
    this.#ending = ending;
  }

  async commit(): Promise<void> {
    if (!this.#status.open) throw transactionClosed();
    this.#status.open = false;
    await this.#ending.commit();
  }

  async rollback(): Promise<void> {
    if (!this.#status.open) return;
    this.#status.open = false;
    await this.#ending.rollback();
  }

  override close(): Promise<void> {
    return this.rollback();
  }
}

/**
 * An executor inside a transaction that someone else began, and will end. `abort` has to keep that owner from committing.
 *
 * @example
 * ```ts
 * const inside = (engine: Engine, channel: Channel, abort: () => Promise<void>) => joinTransaction(engine, channel, abort);
 * ```
 */
export function joinTransaction(
  engine: EngineTraits,
  channel: Channel,
  abort: () => Promise<unknown>,
  { temporals, ...options }: Omit<ExecutorOptions, 'timeout'> = {},
): Executor {
  return new InTransaction(
    new TransactionState(
      { ...options, plugins: options.plugins && [...options.plugins], engine },
      {},
      new Attempt(engine),
      channel,
      abort,
    ),
    temporals,
  );
}
