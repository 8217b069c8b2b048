import type { CypherloomError } from '../errors.js';
import type { CypherText } from '../print/index.js';
import type { Query } from '../ast/clauses.js';
import type { DialectName } from '../dialects/options.js';
import type { Dialect } from '../print/dialect.js';
import type { CallOptions } from './options.js';
import type { Summary } from './results/summary.js';

/**
 * One statement for an engine to run. A `bigint` in its parameters is an INTEGER, and a `number` a FLOAT.
 *
 * @example
 * ```ts
 * const describe = ({ text, writes }: Job) => `${writes ? 'write' : 'read'}: ${text}`;
 * ```
 */
export interface Job {
  readonly text: string;
  readonly parameters: Record<string, unknown>;
  /** What the text was printed from, if it is a built query. */
  readonly ast?: Query | undefined;
  /** It came as `{ text, parameters }`, so nothing has checked it. */
  readonly plain: boolean;
  /** It may write. */
  readonly writes: boolean;
  /** What keeps it out of a transaction, as the subject of a sentence. */
  readonly autoCommit: string | undefined;
  readonly temporals: CallOptions['temporals'];
  /** The message of `MISSING_ENDPOINT`, for a node that is deleted while a relationship to it is being created. */
  readonly lostEndpoint?: string | undefined;
  /** The most rows that the caller has a use for, which may be `Infinity`. */
  readonly rowsNeeded?: number | undefined;
  /** Prints it again, for an engine whose dialect rests on what the database holds at the time. */
  printIn(dialect: Dialect): CypherText;
}

/**
 * One row as the database gave it. Its values are in the form of `neo4j-driver`'s, whose records fit as they are.
 *
 * @example
 * ```ts
 * const row: RawRow = { keys: ['n'], get: () => 1n };
 * ```
 */
export interface RawRow {
  readonly keys: readonly PropertyKey[];
  get(index: number): unknown;
}

/**
 * The rows of a stream, and then its summary.
 *
 * @example
 * ```ts
 * const empty: Cursor = { next: async () => ({ done: true, value: summaryOf() }), close: async () => {} };
 * ```
 */
export interface Cursor {
  next(): Promise<IteratorResult<RawRow, Summary>>;
  /** Drops the remaining rows and leaves the transaction usable. */
  close(): Promise<void>;
}

/**
 * Runs statements in one transaction, or in auto-commit. It fails only with `CypherloomError`s.
 *
 * @example
 * ```ts
 * const silent: Channel = eagerChannel(async () => ({ rows: [], summary: summaryOf() }));
 * ```
 */
export interface Channel {
  /** Hands each row to `take`, which never throws. Once that returns false, the other rows may be dropped. */
  execute(job: Job, take: (row: RawRow) => boolean): Promise<Summary>;
  open(job: Job): Cursor;
}

/**
 * What an engine's `begin` gives.
 *
 * @example
 * ```ts
 * const open = (channel: Channel): OpenTransaction => ({ channel, commit: async () => [], rollback: async () => {} });
 * ```
 */
export interface OpenTransaction {
  readonly channel: Channel;
  /** Gives the bookmarks. The connection is free afterwards, whatever the outcome. */
  commit(): Promise<string[]>;
  /** Never fails, and may be called while a statement runs or a cursor is open. */
  rollback(): Promise<void>;
}

/**
 * How to open one transaction.
 *
 * @example
 * ```ts
 * const isReading = (settings: Settings) => settings.access === 'read';
 * ```
 */
export interface Settings extends CallOptions {
  readonly access: 'read' | 'write';
  /** The caller asked for a query, not for a transaction. */
  readonly implicit?: boolean | undefined;
  /** The work is one statement, and runs none of the user's code between its begin and its commit. */
  readonly single?: boolean | undefined;
}

/**
 * Tells an engine that the caller has given up: by a signal, a timeout or `close`.
 *
 * @example
 * ```ts
 * const pause = (stop: Interruption) => stop.race(new Promise((resolve) => setTimeout(resolve, 10)));
 * ```
 */
export interface Interruption {
  /** Throws if it has. */
  check(): void;
  /** Rejects as soon as it has. */
  race<T>(promise: Promise<T>): Promise<T>;
  /** Returns what removes the listener. */
  listen(listener: (reason: Error) => void): () => void;
  /** Throws if it has. What follows cannot be undone, so from here on the caller waits a moment for its end. */
  hold(): void;
  /**
   * For a statement that commits by itself. Once it is `'sent'`, only the database's refusal shows that it was not stored.
   * Once it is `'stored'`, every error has an unknown outcome.
   */
  reached(stage: 'sent' | 'stored'): void;
  /** Gives up for the caller, even during a commit, since the database has not answered within the timeout. */
  expire(reason: CypherloomError): void;
  /** Ends a hold. Call this when the database has refused a commit, before a pause. */
  resume(): void;
}

/** What holds of an engine, whoever begins its transactions. */
export type EngineTraits = Omit<Engine, 'begin'>;

/** An attempt that has failed, and that it would be safe to make again. */
export interface Failure {
  readonly error: unknown;
  readonly settings: Settings;
  /** From 1. */
  readonly attempt: number;
  /** Milliseconds since the first attempt failed. */
  readonly elapsed: number;
}

type Work<T> = (channel: Channel) => Promise<T>;
type Committed<T> = Promise<[T, bookmarks: string[]]>;

/**
 * All that differs between databases: a dialect, and a way to run its text. `createExecutor` adds the rest.
 *
 * @example
 * ```ts
 * const channel = eagerChannel(async () => ({ rows: [], summary: summaryOf() }));
 * const idle: Engine = {
 *   dialect: 'neo4j',
 *   begin: async () => ({ channel, commit: async () => [], rollback: async () => {} }),
 * };
 * ```
 */
export interface Engine {
  readonly dialect: DialectName | Dialect;
  /** For a dialect that is an object: the executor's `dialect`, in which logs and errors then show a query. */
  readonly reportsAs?: DialectName | undefined;
  /** The dialect's `rewrite` also sees `{ text, parameters }`, as raw text. */
  readonly rewritesText?: boolean | undefined;
  /** What a statement sees of other clients. Where this is not given, a model's query is sent as it prints. */
  readonly isolation?: 'read committed' | 'snapshot' | undefined;
  /** A summary counts all that a statement's own clauses wrote. */
  readonly countsClauses?: boolean | undefined;
  /** The database enforces `timeout` itself. */
  readonly keepsTime?: boolean | undefined;
  /** @internal A row's first value is the finished row, from a test's script. */
  readonly scripted?: true;
  /**
   * For a database in which each statement commits by itself, and where `transaction` and `begin` are therefore refused.
   * It gives a write that fails, with `NO_ROWS` or `TOO_MANY_ROWS`, unless its number of rows is within the bounds.
   * `before` asks for the rows that reach its RETURN.
   */
  bounded?(query: Query, bounds: { least: number; most: number; before: boolean }): Query;
  /** Refuses a job by throwing, before any connection is taken. */
  check?(job: Job): void;
  /** A second reading of a stored value that a model's type refused. */
  readonly reinterpret?: ((stored: unknown) => unknown) | undefined;
  begin(settings: Settings, stop: Interruption): Promise<OpenTransaction>;
  /** Commits `work`. `once` begins, works and commits one time, and is all that happens without this. */
  transact?<T>(settings: Settings, stop: Interruption, work: Work<T>, once: () => Committed<T>): Committed<T>;
  /** Milliseconds to wait before another attempt, or nothing to give up. It is asked only where a retry is safe. */
  retryDelay?(failure: Failure): number | undefined;
  /** Whether an error of a commit shows that nothing was stored. Without this, all do but a lost connection. */
  isRefusal?(error: CypherloomError): boolean;
  close?(): Promise<void>;
}

/**
 * A channel for an engine that gives all rows at once.
 *
 * @example
 * ```ts
 * eagerChannel(async (job) => ({ rows: [{ keys: ['text'], get: () => job.text }], summary: summaryOf() }));
 * ```
 */
export function eagerChannel(run: (job: Job) => Promise<{ rows: Iterable<RawRow>; summary: Summary }>): Channel {
  return {
    async execute(job, take) {
      const { rows, summary } = await run(job);
      for (const row of rows) if (!take(row)) break;
      return summary;
    },
    open(job) {
      let result: ReturnType<typeof run> | undefined;
      let rest: Iterator<RawRow> | undefined;
      return {
        async next() {
          const { rows, summary } = await (result ??= run(job));
          const next = (rest ??= rows[Symbol.iterator]()).next();
          return next.done ? { done: true, value: summary } : { done: false, value: next.value };
        },
        async close() {},
      };
    },
  };
}
