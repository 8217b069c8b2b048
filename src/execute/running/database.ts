import { checkOptions } from '../../builder/options.js';
import { toDialect } from '../../dialects/index.js';
import { CypherloomError, fail } from '../../errors.js';
import { Attempt } from './attempt.js';
import { Calls } from './calls.js';
import type { Context } from '../context.js';
import type { Channel, Engine, Settings } from '../engine.js';
import type { Executor, Runnable, Transaction } from '../executor.js';
import { withQuery } from './failures.js';
import { CALL_RULES, EXECUTOR_RULES, underPlugins, type CallOptions, type ExecutorOptions } from '../options.js';
import { startReport } from '../results/report.js';
import { commitWithRetries, type Committed, type Work } from './retries.js';
import { accept, collect, type Outcome } from '../results/rows.js';
import { checkSignal, type Stop } from './stop.js';
import { toTask, type Mode, type Task } from '../statements/task.js';
import { TransactionState } from './transaction-state.js';
import { checkWork, ExplicitTransaction, runWork, type Ending } from './transaction.js';

function executorClosed(): CypherloomError {
  return new CypherloomError(
    'EXECUTOR_CLOSED',
    'This executor is closed. Finish its calls before `close`, or make another.',
  );
}

/** An executor that opens a transaction for each call. */
class Database extends Calls {
  readonly #engine: Engine;
  readonly #context: Context;
  readonly #defaults: CallOptions;
  /** Work that ends by itself, which `close` waits for. */
  readonly #running = new Set<Promise<unknown>>();
  /** Streams and explicit transactions, which only their users or `close` can end. */
  readonly #open = new Set<Stop>();
  #closing: Promise<void> | undefined;

  constructor(engine: Engine, { onQuery, logParameters, plugins, tuned, ...defaults }: ExecutorOptions & CallOptions) {
    const context = { engine, onQuery, logParameters, plugins: plugins && [...plugins], tuned };
    super(context);
    this.#engine = engine;
    this.#context = context;
    this.#defaults = defaults;
  }

  #options(given: CallOptions | undefined): CallOptions {
    if (this.#closing) throw executorClosed();
    const options = { ...this.#defaults, ...checkOptions(given, CALL_RULES, 'a call') };
    checkSignal(options.signal);
    return underPlugins(options, this.#context.plugins)!;
  }

  #forTask(query: unknown, given: CallOptions | undefined, mode: Mode, repeatable: boolean): [Task, Settings] {
    const options = this.#options(given);
    const task = toTask(query, this.#context, options, mode, repeatable);
    return [
      task,
      { access: task.writes ? 'write' : 'read', ...options, autoCommit: task.autoCommit !== undefined, implicit: true },
    ];
  }

  #forTransaction(given: CallOptions | undefined): Settings {
    const options = this.#options(given);
    if (this.#engine.bounded) {
      const cure = 'Put the work in one query, which is atomic';
      fail('UNSUPPORTED_FEATURE', `This database has no transactions of several statements. ${cure}.`);
    }
    if (options.autoCommit)
      fail('INVALID_ARGUMENT', 'A transaction cannot take `autoCommit`. Give it to a single call.');
    return { access: 'write', ...options };
  }

  #track<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => this.#running.delete(work);
    this.#running.add(work);
    work.then(forget, forget);
    return work;
  }

  #watch(stop: Stop, { signal, timeout }: Settings): () => void {
    return stop.watch({ signal, timeout: this.#engine.keepsTime ? undefined : timeout });
  }

  async #managed<T>(settings: Settings, attempt: Attempt, work: Work<T>): Promise<Committed<T>> {
    const unwatch = this.#watch(attempt.stop, settings);
    try {
      return await attempt.stop.race(this.#track(commitWithRetries(this.#engine, settings, attempt, work)));
    } catch (error) {
      throw attempt.judge(error);
    } finally {
      unwatch();
    }
  }

  async #begin(settings: Settings): Promise<[TransactionState, Ending]> {
    const attempt = new Attempt(this.#engine);
    const { stop } = attempt;
    const unwatch = this.#watch(stop, settings);
    const release = (): void => {
      unwatch();
      this.#open.delete(stop);
    };
    this.#open.add(stop);
    const opening = this.#track(this.#engine.begin(settings, stop));
    let ending: Promise<void> | undefined;
    const undo = (): Promise<void> => {
      release();
      return (ending ??= this.#track(opening.then((opened) => opened.rollback(), release)));
    };
    opening.catch(release);
    stop.listen(undo);
    const opened = await stop.race(opening);
    const state = new TransactionState(this.#context, settings, attempt, opened.channel);
    const commit = async (): Promise<void> => {
      try {
        await state.prepareCommit();
        stop.hold();
      } catch (error) {
        await rollback();
        throw error;
      }
      // `close` waits for a commit. A signal and a timeout still bound it.
      this.#open.delete(stop);
      ending = Promise.resolve();
      try {
        await stop.race(this.#track(opened.commit()));
      } catch (error) {
        throw attempt.judge(error);
      } finally {
        release();
      }
    };
    const rollback = (): Promise<void> => {
      state.end();
      return undo();
    };
    return [state, { commit, rollback }];
  }

  protected async call(query: unknown, given: CallOptions | undefined, mode: Mode): Promise<Outcome> {
    const [task, settings] = this.#forTask(query, given, mode, true);
    const report = startReport(this.#context, task, settings);
    const attempt = new Attempt(this.#engine);
    const run = async (channel: Channel): Promise<Outcome> => {
      attempt.starts(task);
      const outcome = await collect(channel, task, this.#context, mode);
      attempt.ran(task, outcome.summary, outcome.refusal?.error);
      accept(outcome, task, mode);
      return outcome;
    };
    const work: Work<Outcome> = {
      run,
      idempotent: task.idempotent || !!settings.idempotent,
      onRetry: (error) => report({ attempt: attempt.number, error }),
    };
    try {
      const [outcome, bookmarks] = await this.#managed({ ...settings, single: true }, attempt, work);
      outcome.summary.bookmarks = bookmarks;
      report({ ...outcome, attempt: attempt.number });
      return outcome;
    } catch (error) {
      report({ attempt: attempt.number, error: withQuery(error, task) });
      throw error;
    }
  }

  async *stream<R>(query: Runnable<R>, given?: CallOptions): AsyncGenerator<R, void> {
    const [task, settings] = this.#forTask(query, given, 'all', false);
    const report = startReport(this.#context, task, settings);
    const [state, { commit, rollback }] = await this.#begin(settings).catch((error: unknown) => {
      report({ attempt: 1, error: withQuery(error, task) });
      throw error;
    });
    try {
      yield* state.stream(task, {}, commit) as AsyncGenerator<R, void>;
    } finally {
      await rollback();
    }
  }

  async transaction<T>(work: (tx: Executor) => T | PromiseLike<T>, given?: CallOptions): Promise<T> {
    checkWork(work);
    const settings = this.#forTransaction(given);
    const attempt = new Attempt(this.#engine);
    const run = async (channel: Channel): Promise<T> => {
      const state = new TransactionState(this.#context, settings, attempt, channel);
      try {
        const result = await runWork(state, settings.temporals, work);
        await state.prepareCommit();
        return result;
      } finally {
        state.end();
      }
    };
    const [value] = await this.#managed(settings, attempt, { run, idempotent: !!settings.idempotent });
    return value;
  }

  async begin(given?: CallOptions): Promise<Transaction> {
    const settings = this.#forTransaction(given);
    const [state, ending] = await this.#begin(settings);
    return new ExplicitTransaction(state, settings.temporals, ending);
  }

  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      // They go first, because running work may be waiting for their locks or connections.
      for (const stop of [...this.#open]) stop.trigger(executorClosed());
      while (this.#running.size > 0) await Promise.allSettled(this.#running);
      await this.#engine.close?.();
    })());
  }
}

const RULES = /* @__PURE__ */ (() => ({ ...CALL_RULES, ...EXECUTOR_RULES }))();

/**
 * An executor on an engine, with typed rows, the models' decoding and transactions. The options are each call's defaults.
 *
 * @example
 * ```ts
 * const executorFor = (engine: Engine) => createExecutor(engine, { timeout: 5000 });
 * ```
 */
export function createExecutor(engine: Engine, options?: ExecutorOptions & CallOptions): Executor {
  if (typeof engine?.begin !== 'function') fail('INVALID_CONFIGURATION', 'An engine needs a `dialect` and a `begin`.');
  toDialect(engine.dialect);
  return new Database(engine, checkOptions(options, RULES, 'createExecutor', 'INVALID_CONFIGURATION'));
}
