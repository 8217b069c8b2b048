import { CypherloomError, fail } from '../../errors.js';
import type { Attempt } from './attempt.js';
import { mayHaveChanged } from '../statements/changes.js';
import type { Context } from '../context.js';
import type { Channel, Cursor } from '../engine.js';
import { withQuery } from './failures.js';
import type { CallOptions } from '../options.js';
import { startReport } from '../results/report.js';
import { accept, collect, isLost, rowReader, type Outcome } from '../results/rows.js';
import { checkSignal, type Stop } from './stop.js';
import type { Mode, Task } from '../statements/task.js';

export function transactionClosed(): CypherloomError {
  return new CypherloomError(
    'TRANSACTION_CLOSED',
    'This transaction has ended. Await every call on it before its callback returns, or before its commit.',
  );
}

/** One transaction on the database. Its statements run one at a time, in the order of their calls. */
export class TransactionState {
  /** How many statements have changed something, or may have. */
  #changes = 0;
  /** The writes whose streams are still open. */
  readonly #streaming = new Set<object>();
  /** For each inner transaction that is still open, whether anything has changed since it began. */
  readonly #inner = new Set<() => boolean>();
  /** A row had a column `text`, so a result that looks like a printed query may be that row. */
  sawText = false;
  #ended = false;
  #failure: { readonly cause: unknown } | undefined;
  /** Streams of a model's write whose rows the model has yet to count. */
  #unchecked = 0;
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    readonly context: Context,
    readonly options: CallOptions,
    private readonly attempt: Attempt,
    private readonly channel: Channel,
    /** Keeps the owner of a transaction that is not ours from committing it. */
    private readonly abort?: () => Promise<unknown>,
  ) {}

  get stop(): Stop {
    return this.attempt.stop;
  }

  /** From now on the transaction cannot commit. Neo4j has no savepoints, so a part cannot be undone alone. */
  spoil(cause: unknown): void {
    this.#failure ??= { cause };
  }

  /** Begins an inner transaction. Undoing it, once it has changed something, spoils the whole. */
  join(): { keep(): void; undo(cause: unknown): Promise<void> } {
    const [changes, streaming] = [this.#changes, new Set(this.#streaming)];
    const changed = (): boolean => this.#changes > changes || [...this.#streaming].some((each) => !streaming.has(each));
    this.#inner.add(changed);
    return {
      keep: () => void this.#inner.delete(changed),
      undo: async (cause) => {
        await this.#last;
        this.#inner.delete(changed);
        if (!changed()) return;
        this.spoil(cause);
        await this.abort?.().catch(() => {});
      },
    };
  }

  end(): void {
    this.#ended = true;
  }

  check(): void {
    this.stop.check();
    if (this.#ended) throw transactionClosed();
    if (!this.#failure) return;
    const { cause } = this.#failure;
    const why = cause instanceof CypherloomError ? ` (${cause.code})` : '';
    const message = `An earlier part of this transaction failed${why}, so none of it can commit.`;
    fail('TRANSACTION_FAILED', `${message} Handle that error outside the transaction.`, { cause });
  }

  /** Waits for the statements that were not awaited, and throws unless all went well. */
  async settle(): Promise<void> {
    await this.#last;
    this.check();
  }

  /** As `settle`, and ends the transaction for its users. */
  async prepareCommit(): Promise<void> {
    await this.#last;
    if (this.#unchecked > 0) this.spoil(new Error("The stream of a model's write was not read to its end."));
    if ([...this.#inner].some((changed) => changed()))
      this.spoil(new Error('An inner transaction that has written was still open. Await it, or commit it.'));
    this.check();
    this.end();
    if (this.#changes > 0 || this.#streaming.size > 0) this.attempt.noteChanges();
  }

  #inTurn<T>(signal: AbortSignal | undefined, task: () => Promise<T>): Promise<T> {
    const result = this.#last.then(() => {
      this.check();
      checkSignal(signal);
      return task();
    });
    this.#last = result.catch(() => {});
    return result;
  }

  /** The database ends a transaction in which a statement fails. */
  async #onDatabase<T>(step: Promise<T>): Promise<T> {
    try {
      return await this.stop.race(step);
    } catch (error) {
      if (this.#ended) {
        this.stop.check();
        throw transactionClosed();
      }
      this.spoil(error);
      throw error;
    }
  }

  async execute(task: Task, options: CallOptions, mode: Mode): Promise<Outcome> {
    const report = startReport(this.context, task, this.options);
    const attempt = this.attempt.number;
    try {
      const outcome = await this.#execute(task, options, mode);
      report({ ...outcome, attempt });
      return outcome;
    } catch (error) {
      report({ attempt, error: withQuery(error, task) });
      throw error;
    }
  }

  #execute(task: Task, options: CallOptions, mode: Mode): Promise<Outcome> {
    return this.#inTurn(options.signal, async () => {
      const unwatch = this.stop.watch(options);
      const outcome = await this.#onDatabase(collect(this.channel, task, this.context, mode)).finally(unwatch);
      const [row] = outcome.rows;
      this.sawText ||= typeof row === 'object' && row !== null && 'text' in row;
      if (mayHaveChanged(task, outcome.summary, this.context.engine, outcome.refusal?.error)) {
        this.#changes++;
        if (outcome.refusal) this.spoil(outcome.refusal.error);
      }
      accept(outcome, task, mode);
      return outcome;
    });
  }

  /** `commit` is given when the transaction exists for this stream alone, whose owner then rolls back an early end. */
  async *stream(task: Task, options: CallOptions, commit?: () => Promise<unknown>): AsyncGenerator<unknown, void> {
    const report = startReport(this.context, task, this.options);
    const attempt = this.attempt.number;
    const read = rowReader(task, this.context.engine);
    const unchecked = Number(task.writes && task.checkCount !== undefined);
    let cursor: Cursor | undefined;
    let step: Awaited<ReturnType<Cursor['next']>> | undefined;
    let failure: unknown;
    let count = 0;
    let unwatch = (): void => {};
    try {
      // Only the start takes a turn, so that the loop's body can run other statements.
      step = await this.#inTurn(options.signal, () => {
        unwatch = this.stop.watch(options);
        this.#unchecked += unchecked;
        if (commit) this.attempt.starts(task);
        cursor = this.channel.open(task);
        if (task.writes && !commit) this.#streaming.add(cursor);
        return this.#onDatabase(cursor.next());
      });
      for (; !step.done; step = await this.#onDatabase(cursor!.next())) {
        if (isLost(task, step.value)) continue;
        count++;
        yield read(step.value);
        this.check();
      }
      this.#unchecked -= unchecked;
      if (commit) this.attempt.ran(task, step.value);
      // A cursor that the transaction's end cut short looks finished.
      this.check();
      task.checkCount?.(count);
      await commit?.();
    } catch (error) {
      failure = withQuery(commit ? this.attempt.judge(error) : error, task);
      throw failure;
    } finally {
      unwatch();
      const summary = step?.done ? step.value : undefined;
      if (
        cursor &&
        this.#streaming.delete(cursor) &&
        (!summary || mayHaveChanged(task, summary, this.context.engine, failure))
      ) {
        this.#changes++;
        if (failure !== undefined) this.spoil(failure);
      }
      report({ attempt, count, summary, error: failure });
      if (cursor && !summary && !commit && !this.#ended) {
        // What is left of a write still runs. If that fails, the next call or the commit says so.
        await this.#onDatabase(cursor.close()).catch(() => {});
      }
    }
  }
}
