import { FLAG, FUNCTION, oneOfRule, type Rule } from '../builder/options.js';
import { arePlugins } from '../dialects/index.js';
import type { ErrorCode } from '../errors.js';
import type { Plugin } from '../print/plugin.js';
import { isObject } from '../values/driver-values.js';
import type { Summary } from './results/summary.js';

/**
 * The options of one call, or of one transaction.
 *
 * @example
 * ```ts
 * const options: CallOptions = { timeout: 5000, metadata: { job: 'report' }, signal: AbortSignal.timeout(10_000) };
 * await db.all(Person.findMany(), options);
 * ```
 */
export interface CallOptions {
  readonly database?: string | undefined;
  /** Milliseconds, after which the transaction is rolled back with `TIMEOUT`. 0 is no limit. */
  readonly timeout?: number | undefined;
  /** Shown by SHOW TRANSACTIONS and in the server's query log. */
  readonly metadata?: Readonly<Record<string, unknown>> | undefined;
  /** Needs Neo4j Enterprise. */
  readonly impersonatedUser?: string | undefined;
  /** Waits for these writes, besides this executor's own. */
  readonly bookmarks?: string | readonly string[] | undefined;
  /** Rolls the transaction back with `ABORTED`. A commit that has begun gets a second to finish. */
  readonly signal?: AbortSignal | undefined;
  /** `iso` gives a ZONED DATETIME as text too; `driver` gives the driver's objects. A model's types come first. */
  readonly temporals?: 'iso' | 'driver' | undefined;
  /** Overrides the choice between a reader and the leader. The database refuses a write under `read`. */
  readonly access?: 'read' | 'write' | undefined;
  /** Runs the query outside a transaction function, and so without retries. IN TRANSACTIONS gets this by itself. */
  readonly autoCommit?: boolean | undefined;
  /** Vouches that twice is as good as once, so a write whose outcome is unknown is sent again. */
  readonly idempotent?: boolean | undefined;
}

/**
 * What `onQuery` is told when an attempt at a query ends.
 *
 * @example
 * ```ts
 * const warnIfSlow = ({ text, duration }: QueryEvent) => duration > 500 && console.warn(text);
 * ```
 */
export interface QueryEvent {
  readonly text: string;
  /** Only with `logParameters`. */
  readonly parameters?: Record<string, unknown>;
  /** From 1. In a transaction, it counts the runs of the whole work. */
  readonly attempt: number;
  /** How many rows were read. `first` and `one` stop as soon as they can. */
  readonly rowCount: number;
  /** The call's, or its transaction's. */
  readonly metadata?: CallOptions['metadata'];
  /** Milliseconds since the call began, with any waits and earlier attempts. */
  readonly duration: number;
  readonly notifications: Summary['notifications'];
  /** If it failed. The driver's own error is left out, since that can quote a value. */
  readonly error?: { readonly code: ErrorCode; readonly message: string; readonly outcome?: 'unknown' };
}

/**
 * The options that every executor takes.
 *
 * @example
 * ```ts
 * const options: ExecutorOptions = { timeout: 30_000, onQuery: ({ text, duration }) => console.log(duration, text) };
 * await embedded(options).close();
 * ```
 */
export interface ExecutorOptions extends Pick<CallOptions, 'timeout' | 'temporals' | 'idempotent'> {
  /** Called when each attempt at a query ends. What it throws is ignored, so that logging cannot fail a committed write. */
  readonly onQuery?: ((event: QueryEvent) => unknown) | undefined;
  /** Gives `onQuery` the parameters too. */
  readonly logParameters?: boolean | undefined;
  /** From `cypherloom/plugins`. They see every query, in transactions too. */
  readonly plugins?: readonly Plugin[] | undefined;
  /** `false` sends a model's call as `toCypher()` prints it, and not in its tuned form. */
  readonly tuned?: boolean | undefined;
}

const isName = (value: unknown): boolean => typeof value === 'string' && value !== '';
export const NAME: Rule = ['a name', isName];

export const CALL_RULES = {
  database: NAME,
  timeout: ['a number of milliseconds', (value) => typeof value === 'number' && value >= 0 && value < 2 ** 31],
  metadata: ['an object', isObject],
  impersonatedUser: NAME,
  bookmarks: ['a list of bookmarks', (value) => [value].flat().every(isName)],
  signal: ['an AbortSignal', (value) => isObject(value) && typeof value.addEventListener === 'function'],
  temporals: /* @__PURE__ */ oneOfRule(['iso', 'driver']),
  access: /* @__PURE__ */ oneOfRule(['read', 'write']),
  autoCommit: FLAG,
  idempotent: FLAG,
} satisfies Record<keyof CallOptions, Rule>;

export const EXECUTOR_RULES = {
  timeout: CALL_RULES.timeout,
  temporals: CALL_RULES.temporals,
  idempotent: FLAG,
  onQuery: FUNCTION,
  logParameters: FLAG,
  plugins: ['a list of plugins, such as [readOnly()]', arePlugins],
  tuned: FLAG,
} satisfies Record<keyof ExecutorOptions, Rule>;

/** A call's options, in read mode if a plugin asks for that. */
export function underPlugins(
  options: CallOptions | undefined,
  plugins: readonly Plugin[] | undefined,
): CallOptions | undefined {
  return plugins?.some(({ readsOnly }) => readsOnly) ? { ...options, access: 'read' } : options;
}
