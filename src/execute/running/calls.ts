import { dialectOf, OWN_DIALECT } from '../../dialects/index.js';
import type { DialectName } from '../../dialects/options.js';
import { OWN_PLUGINS } from '../../print/plugin.js';
import type { Context } from '../context.js';
import type { Engine } from '../engine.js';
import type { Executor, Runnable, Transaction } from '../executor.js';
import type { CallOptions } from '../options.js';
import type { Outcome } from '../results/rows.js';
import type { Summary } from '../results/summary.js';
import type { Mode } from '../statements/task.js';

/** Node has the symbol from 20.4. Before that, compilers fall back on this one. */
export const DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/** The calls that are the same on an executor and on a transaction. State is private, so logging one shows no secret. */
export abstract class Calls implements Executor {
  readonly dialect: DialectName;

  /** @internal */
  declare readonly [OWN_DIALECT]: Engine['dialect'];

  constructor({ engine: { dialect, reportsAs }, plugins }: Context) {
    this.dialect = reportsAs ?? (typeof dialect === 'string' ? dialect : 'neo4j');
    Object.defineProperty(this, OWN_DIALECT, { value: reportsAs ?? dialect });
    Object.defineProperty(this, OWN_PLUGINS, { value: plugins });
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

/** An executor that passes each call on to `db`, except those in `changes`. It has no `commit`. */
export function delegating(db: Executor, changes: Partial<Executor>): Executor {
  const close = changes.close ?? (() => db.close());
  const calls: Executor = {
    dialect: db.dialect,
    all: (query, options) => db.all(query, options),
    first: (query, options) => db.first(query, options),
    one: (query, options) => db.one(query, options),
    run: (query, options) => db.run(query, options),
    stream: (query, options) => db.stream(query, options),
    transaction: (work, options) => db.transaction(work, options),
    begin: (options) => db.begin(options),
    close,
    [DISPOSE]: close,
    ...changes,
  };
  return Object.defineProperty(calls, OWN_DIALECT, { value: dialectOf(db) });
}
