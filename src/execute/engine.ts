import type { Dialect } from '../dialects/options.js';
import type { Job } from './job.js';
import type { CallOptions } from './options.js';
import type { Stop } from './stop.js';
import type { Summary } from './summary.js';

/** One row as the database gave it, with its values in the driver's form. */
export interface RawRow {
  readonly keys: readonly PropertyKey[];
  get(index: number): unknown;
  /** The first value is the finished row, from a test's script. */
  readonly scripted?: true;
}

export interface Cursor {
  next(): Promise<IteratorResult<RawRow, Summary>>;
  /** Drops the remaining rows and leaves the transaction usable. */
  close(): Promise<void>;
}

/** Runs statements in one transaction, or in auto-commit. It fails only with `CypherloomError`s. */
export interface Channel {
  /** Hands each row to `take`, which never throws. Once that returns false, the other rows may be dropped. */
  execute(job: Job, take: (row: RawRow) => boolean): Promise<Summary>;
  open(job: Job): Cursor;
}

export interface OpenTransaction {
  readonly channel: Channel;
  /** Gives the bookmarks. The connection is free afterwards, whatever the outcome. */
  commit(): Promise<string[]>;
  /** Never fails, and may be called while a statement runs or a cursor is open. */
  rollback(): Promise<void>;
}

export interface Settings extends CallOptions {
  readonly access: 'read' | 'write';
  /** The caller asked for a query, not for a transaction. */
  readonly implicit?: boolean | undefined;
  /** The work is one statement, and runs none of the user's code between its begin and its commit. */
  readonly single?: boolean | undefined;
}

/** What the calls on an executor and on its transactions need to know of a database. */
export interface Engine {
  readonly dialect: Dialect;
  /** What a statement sees of other clients. Where this is not given, a model's query is sent as it prints. */
  readonly isolation?: 'read committed' | 'snapshot' | undefined;
  /** A summary counts all that a statement's own clauses wrote. */
  readonly countsClauses?: boolean | undefined;
  /** Rewrites or refuses a job, before any connection is taken. */
  readonly adapt?: ((job: Job) => Job) | undefined;
  /** A second reading of a stored value that a model's type refused. */
  readonly reinterpret?: ((stored: unknown) => unknown) | undefined;
}

/** All that differs between databases. The calls, their rules and the decoding of rows are shared. */
export interface Backend extends Engine {
  /** The database enforces `timeout` itself. */
  readonly keepsTime: boolean;
  /** Commits `work`, with retries. It frees the connection as soon as it can after `stop`. */
  transact<T>(
    settings: Settings,
    stop: Stop,
    work: (channel: Channel) => Promise<T>,
  ): Promise<[T, bookmarks: string[]]>;
  begin(settings: Settings, stop: Stop): Promise<OpenTransaction>;
  close(): Promise<void>;
}

/** A channel for an engine that gives all rows at once. */
export function eagerChannel(run: (job: Job) => Promise<{ rows: readonly RawRow[]; summary: Summary }>): Channel {
  return {
    async execute(job, take) {
      const { rows, summary } = await run(job);
      rows.every((row) => take(row));
      return summary;
    },
    open(job) {
      let result: ReturnType<typeof run> | undefined;
      let index = 0;
      return {
        async next() {
          const { rows, summary } = await (result ??= run(job));
          return index < rows.length ? { done: false, value: rows[index++]! } : { done: true, value: summary };
        },
        async close() {},
      };
    },
  };
}
