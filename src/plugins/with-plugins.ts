import { arePlugins, dialectOf, OWN_DIALECT } from '../dialects/index.js';
import type { DialectName } from '../dialects/options.js';
import { fail } from '../errors.js';
import { DISPOSE } from '../execute/running/calls.js';
import type { Executor, Runnable, Transaction } from '../execute/executor.js';
import { underPlugins, type CallOptions } from '../execute/options.js';
import { Plugged } from '../execute/statements/source.js';
import type { Summary } from '../execute/results/summary.js';
import { checkWork } from '../execute/running/transaction.js';
import type { Dialect } from '../print/dialect.js';
import { OWN_PLUGINS, pluginsOf, type Plugin } from '../print/plugin.js';
import { refuse } from '../builder/node.js';

/** It holds no state of its own, so making one for each request costs next to nothing. */
class PluggedExecutor implements Executor {
  readonly dialect: DialectName;
  readonly #db: Executor;
  readonly #plugins: readonly Plugin[];

  constructor(db: Executor, plugins: readonly Plugin[]) {
    this.dialect = db.dialect;
    this.#db = db;
    this.#plugins = plugins;
  }

  get [OWN_DIALECT](): Dialect {
    return dialectOf(this.#db);
  }

  get [OWN_PLUGINS](): readonly Plugin[] {
    return [...pluginsOf(this.#db), ...this.#plugins];
  }

  #call<R>(query: Runnable<R>, options: CallOptions | undefined): [Runnable<R>, CallOptions | undefined] {
    return [new Plugged<R>(query, this.#plugins), underPlugins(options, this.#plugins)];
  }

  all<R>(query: Runnable<R>, options?: CallOptions): Promise<R[]> {
    return this.#db.all(...this.#call(query, options));
  }

  first<R>(query: Runnable<R>, options?: CallOptions): Promise<R | undefined> {
    return this.#db.first(...this.#call(query, options));
  }

  one<R>(query: Runnable<R>, options?: CallOptions): Promise<R> {
    return this.#db.one(...this.#call(query, options));
  }

  run(query: Runnable, options?: CallOptions): Promise<Summary> {
    return this.#db.run(...this.#call(query, options));
  }

  stream<R>(query: Runnable<R>, options?: CallOptions): AsyncIterableIterator<R> {
    return this.#db.stream(...this.#call(query, options));
  }

  async transaction<T>(work: (tx: Executor) => T | PromiseLike<T>, options?: CallOptions): Promise<T> {
    checkWork(work);
    return this.#db.transaction(
      (tx) => work(new PluggedExecutor(tx, this.#plugins)),
      underPlugins(options, this.#plugins),
    );
  }

  async begin(options?: CallOptions): Promise<Transaction> {
    return new PluggedTransaction(await this.#db.begin(underPlugins(options, this.#plugins)), this.#plugins);
  }

  /** It opened nothing, and other requests use the executor behind it. */
  async close(): Promise<void> {}

  [DISPOSE](): Promise<void> {
    return this.close();
  }
}

class PluggedTransaction extends PluggedExecutor implements Transaction {
  readonly #tx: Transaction;

  constructor(tx: Transaction, plugins: readonly Plugin[]) {
    super(tx, plugins);
    this.#tx = tx;
  }

  commit(): Promise<void> {
    return this.#tx.commit();
  }

  rollback(): Promise<void> {
    return this.#tx.rollback();
  }

  override close(): Promise<void> {
    return this.#tx.close();
  }
}

/**
 * The same executor or transaction, with further plugins. Closing the result leaves an executor open.
 *
 * @example
 * ```ts
 * const acme = withPlugins(db, tenant({ property: 'org', value: 'acme' }));
 * await acme.all(match(node('p', 'Person')).return('p'));
 * ```
 */
export function withPlugins(tx: Transaction, ...plugins: (Plugin | readonly Plugin[])[]): Transaction;
export function withPlugins(db: Executor, ...plugins: (Plugin | readonly Plugin[])[]): Executor;
export function withPlugins(db: Executor, ...given: (Plugin | readonly Plugin[])[]): Executor {
  const plugins = ([] as Plugin[]).concat(...given);
  if (typeof db?.all !== 'function') refuse(db, 'withPlugins', 'an executor, such as connect(driver)');
  if (!arePlugins(plugins))
    fail('INVALID_ARGUMENT', 'withPlugins takes plugins after the executor, such as readOnly().');
  return 'commit' in db ? new PluggedTransaction(db as Transaction, plugins) : new PluggedExecutor(db, plugins);
}
