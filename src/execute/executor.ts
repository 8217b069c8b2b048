import type { Statement } from '../builder/query/statement.js';
import type { DialectName } from '../dialects/options.js';
import type { CallOptions } from './options.js';
import type { Summary } from './results/summary.js';

declare global {
  // For projects whose `lib` is older than `await using`.
  interface SymbolConstructor {
    readonly asyncDispose: unique symbol;
  }
}

/**
 * What an executor runs: a query, a schema command, a prepared query's call, or text with its parameters. In the last,
 * as in the output of `toCypher()`, a `bigint` is an INTEGER and a `number` is a FLOAT.
 *
 * @example
 * ```ts
 * const firstTen: Runnable<{ n: number }> = { text: 'UNWIND range(1, $last) AS n RETURN n', parameters: { last: 10n } };
 * await db.all(firstTen);
 * ```
 */
export type Runnable<R = unknown> =
  | Statement<R>
  | { readonly text: string; readonly parameters?: Readonly<Record<string, unknown>> | undefined; readonly '~row'?: R };

type AnyRow = Record<string, unknown>;

/**
 * Runs queries. A transaction is an executor too, so a function that takes one works inside and outside a transaction.
 *
 * @example
 * ```ts
 * const addPerson = (executor: Executor, name: string) => executor.one(Person.create({ name }));
 * await addPerson(db, 'Ann');
 * await db.transaction((tx) => addPerson(tx, 'Bob'));
 * ```
 */
export interface Executor {
  /** The dialect that queries are printed in. */
  readonly dialect: DialectName;
  /** Every row. */
  all<R = AnyRow>(query: Runnable<R>, options?: CallOptions): Promise<R[]>;
  /** The first row, if there is one. A write still runs whole. */
  first<R = AnyRow>(query: Runnable<R>, options?: CallOptions): Promise<R | undefined>;
  /** The only row. Otherwise it throws `NO_ROWS` or `TOO_MANY_ROWS`, and rolls back the transaction that it opened. */
  one<R = AnyRow>(query: Runnable<R>, options?: CallOptions): Promise<R>;
  /** What the query did, without its rows. */
  run(query: Runnable, options?: CallOptions): Promise<Summary>;
  /** Rows, fetched as fast as they are taken. It is never retried, and a write commits only after its last row. */
  stream<R = AnyRow>(query: Runnable<R>, options?: CallOptions): AsyncIterableIterator<R>;
  /**
   * Commits when `work` returns and rolls back when it throws. After a deadlock, or a connection lost before the
   * commit, `work` runs again, so it should have no other effects. Inside a transaction, it joins that one.
   */
  transaction<T>(work: (tx: Executor) => T | PromiseLike<T>, options?: CallOptions): Promise<T>;
  /** Opens a transaction that the caller ends. It is never retried. */
  begin(options?: CallOptions): Promise<Transaction>;
  /** Lets running calls finish, ends open streams and transactions, and closes only what this executor opened. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/**
 * A transaction from `begin`. Closing it without a commit rolls it back.
 *
 * @example
 * ```ts
 * const tx: Transaction = await db.begin();
 * try {
 *   await tx.run(Person.create({ name: 'Ann' }));
 *   await tx.commit();
 * } finally {
 *   await tx.close();
 * }
 * ```
 */
export interface Transaction extends Executor {
  /** Throws `TRANSACTION_FAILED`, and rolls back, if one of its statements failed. */
  commit(): Promise<void>;
  /** Does nothing if the transaction has ended. */
  rollback(): Promise<void>;
}
