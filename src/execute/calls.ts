import { CypherloomError } from '../errors.js';
import type { Dialect } from '../dialects/options.js';
import { copyParameter } from '../values/parameter.js';
import type { Engine } from './engine.js';
import type { Executor, Runnable, Transaction } from './executor.js';
import type { Job } from './job.js';
import type { CallOptions, ExecutorOptions } from './options.js';
import type { Mode, Outcome } from './rows.js';
import type { Summary } from './summary.js';

/** What an executor shares with its transactions. */
export interface Context extends Pick<ExecutorOptions, 'onQuery' | 'logParameters'> {
  readonly engine: Engine;
}

/** Node has the symbol from 20.4. Before that, compilers fall back on this one. */
export const DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/** Starts the clock for `onQuery`, and returns what reports the query's end. */
export function startReport(
  { onQuery, logParameters }: Context,
  job: Job,
): (summary?: Summary, error?: unknown) => void {
  const started = performance.now();
  return (summary, error) => {
    if (!onQuery) return;
    const { code, message } =
      error instanceof CypherloomError ? error : { code: 'DATABASE_ERROR' as const, message: '' };
    const event = {
      text: job.text,
      ...(logParameters && { parameters: copyParameter(job.parameters) as Job['parameters'] }),
      duration: performance.now() - started,
      notifications: summary?.notifications ?? [],
      ...(error !== undefined && { error: { code, message } }),
    };
    (async () => onQuery(event))().catch(() => {});
  };
}

export async function reported(context: Context, job: Job, run: () => Promise<Outcome>): Promise<Outcome> {
  const report = startReport(context, job);
  try {
    const outcome = await run();
    report(outcome.summary);
    return outcome;
  } catch (error) {
    report(undefined, error);
    throw error;
  }
}

/** The calls that are the same on an executor and on a transaction. State is private, so logging one shows no secret. */
export abstract class Calls implements Executor {
  readonly dialect: Dialect;

  constructor({ engine }: Context) {
    this.dialect = engine.dialect;
  }

  protected abstract call(query: unknown, options: CallOptions | undefined, mode: Mode): Promise<Outcome>;
  abstract stream<R>(query: Runnable<R>, options?: CallOptions): AsyncIterableIterator<R>;
  abstract transaction<T>(work: (tx: Executor) => T | PromiseLike<T>, options?: CallOptions): Promise<T>;
  abstract begin(options?: CallOptions): Promise<Transaction>;
  abstract close(): Promise<void>;

  /** The rows and the summary of one call, which no public call gives together. */
  static outcome(db: Executor, query: Runnable, options?: CallOptions): Promise<Outcome> {
    return (db as Calls).call(query, options, 'all');
  }

  async all<R>(query: Runnable<R>, options?: CallOptions): Promise<R[]> {
    return (await this.call(query, options, 'all')).rows as R[];
  }

  async first<R>(query: Runnable<R>, options?: CallOptions): Promise<R | undefined> {
    return (await this.call(query, options, 'first')).rows[0] as R | undefined;
  }

  async one<R>(query: Runnable<R>, options?: CallOptions): Promise<R> {
    return (await this.call(query, options, 'one')).rows[0] as R;
  }

  async run(query: Runnable, options?: CallOptions): Promise<Summary> {
    return (await this.call(query, options, 'run')).summary;
  }

  [DISPOSE](): Promise<void> {
    return this.close();
  }
}
