import { checkOptions } from '../builder/options.js';
import { toDialect } from '../dialects/index.js';
import { CypherloomError, fail } from '../errors.js';
import { Calls, reported, startReport, type Context } from './calls.js';
import type { Channel, Engine, Settings } from './engine.js';
import type { Executor, Runnable, Transaction } from './executor.js';
import { lostRace, withQuery } from './failures.js';
import { CALL_RULES, EXECUTOR_RULES, underPlugins, type CallOptions, type ExecutorOptions } from './options.js';
import { accept, collect, type Mode, type Outcome } from './rows.js';
import { checkSignal, Stop } from './stop.js';
import { toTask, type Task } from './task.js';
import { TransactionState } from './transaction-state.js';
import { checkWork, ExplicitTransaction, runWork, type Ending } from './transaction.js';

/** Each loss means that another client has committed, so the next try needs no pause. */
const MAX_LOST_RACES = 100;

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

  #forTask(query: unknown, given: CallOptions | undefined, repeatable: boolean, isOne = false): [Task, Settings] {
    const options = this.#options(given);
    const task = toTask(query, this.#context, options, repeatable, isOne);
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

  async #managed<T>(settings: Settings, work: (channel: Channel, stop: Stop) => Promise<T>): Promise<[T, string[]]> {
    const stop = new Stop();
    const unwatch = this.#watch(stop, settings);
    const attempt = async (channel: Channel): Promise<T> => {
      stop.resume();
      stop.check();
      const value = await stop.race(work(channel, stop));
      stop.hold();
      return value;
    };
    const once = async (): Promise<[T, string[]]> => {
      const tx = await this.#engine.begin(settings, stop);
      try {
        return [await attempt(tx.channel), await tx.commit()];
      } catch (error) {
        await tx.rollback();
        throw error;
      }
    };
    const commit = async (): Promise<[T, string[]]> => {
      for (let losses = 1; ; losses++) {
        try {
          return await (this.#engine.transact?.(settings, stop, attempt, once) ?? once());
        } catch (error) {
          if (!lostRace(error) || losses === MAX_LOST_RACES) throw error;
        }
      }
    };
    return stop.race(this.#track(commit())).finally(unwatch);
  }

  async #begin(settings: Settings): Promise<[TransactionState, Ending]> {
    const stop = new Stop();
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
    const state = new TransactionState(this.#context, settings, stop, opened.channel);
    const commit = async (): Promise<void> => {
      try {
        await state.prepareCommit();
        stop.hold();
      } catch (error) {
        await rollback();
        throw error;
      }
      release();
      ending = Promise.resolve();
      await this.#track(opened.commit());
    };
    const rollback = (): Promise<void> => {
      state.end();
      return undo();
    };
    return [state, { commit, rollback }];
  }

  protected async call(query: unknown, given: CallOptions | undefined, mode: Mode): Promise<Outcome> {
    const [task, settings] = this.#forTask(query, given, true, mode === 'one');
    return reported(this.#context, task, async () => {
      const work = async (channel: Channel): Promise<Outcome> => {
        const outcome = await collect(channel, task, this.#engine, mode);
        accept(outcome, task, mode);
        return outcome;
      };
      const [outcome, bookmarks] = await this.#managed({ ...settings, single: true }, work);
      outcome.summary.bookmarks = bookmarks;
      return outcome;
    });
  }

  async *stream<R>(query: Runnable<R>, given?: CallOptions): AsyncGenerator<R, void> {
    const [task, settings] = this.#forTask(query, given, false);
    const report = startReport(this.#context, task);
    const [state, { commit, rollback }] = await this.#begin(settings).catch((error: unknown) => {
      report(undefined, withQuery(error, task));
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
    const [value] = await this.#managed(settings, async (channel, stop) => {
      const state = new TransactionState(this.#context, settings, stop, channel);
      try {
        const result = await runWork(state, settings.temporals, work);
        await state.prepareCommit();
        return result;
      } finally {
        state.end();
      }
    });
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
