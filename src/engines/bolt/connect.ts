import type { AuthToken, AuthTokenManager, Config, ManagedTransaction, Session, SessionConfig } from 'neo4j-driver';
import { fail } from '../../errors.js';
import type { Dialect } from '../../dialects/options.js';
import { Database } from '../../execute/database.js';
import type { Executor } from '../../execute/executor.js';
import { CALL_RULES, checkOptions, EXECUTOR_RULES, isRecord, oneOfRule } from '../../execute/options.js';
import type { CallOptions, ExecutorOptions, Rule } from '../../execute/options.js';
import { Stop } from '../../execute/stop.js';
import { TransactionState } from '../../execute/transaction-state.js';
import { InTransaction } from '../../execute/transaction.js';
import { driverBackend, engineFor } from './engine.js';
import { DriverChannel } from './channel.js';
import { hasMethod } from './driver.js';
import type { AnyDriver, AnySession, AnyTransaction, Driver } from './driver.js';
import { borrowedEndpoint, ownEndpoint } from './endpoint.js';
import { fromDriverError, retriableCause } from './errors.js';
import { borrowedSession, pooledSessions, refuseSessionOptions } from './sessions.js';
import { addressFromEnvironment, parseUrl } from './url.js';
import type { Address } from './url.js';

/**
 * The options of `connect`. With a URL, the driver's own settings, such as `maxConnectionPoolSize`, `fetchSize`,
 * `trustedCertificates` and `clientCertificate`, go here too.
 *
 * @example
 * ```ts
 * const options: ConnectOptions = { database: 'neo4j', timeout: 30_000, maxConnectionPoolSize: 20 };
 * await connect(options).close();
 * ```
 */
export interface ConnectOptions
  extends
    Config,
    ExecutorOptions,
    Pick<CallOptions, 'database' | 'metadata' | 'impersonatedUser'>,
    Pick<SessionConfig, 'bookmarkManager'> {
  /** `memgraph` under a `memgraph://` URL, otherwise `neo4j`. */
  readonly dialect?: Dialect | undefined;
  /** Any of the driver's tokens or token managers. It comes before `user`, `password` and the URL's credentials. */
  readonly auth?: AuthToken | AuthTokenManager | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
}

type Server = string | URL | AnyDriver;

const TEXT: Rule = ['a string', (value) => typeof value === 'string'];
const RULES = {
  ...EXECUTOR_RULES,
  database: CALL_RULES.database,
  metadata: CALL_RULES.metadata,
  impersonatedUser: CALL_RULES.impersonatedUser,
  dialect: /* @__PURE__ */ oneOfRule('neo4j', 'cypher5', 'cypher25', 'memgraph'),
  auth: [
    'a token, such as neo4j.auth.basic(user, password), or a token manager',
    (value) => hasMethod(value, 'getToken') || (isRecord(value) && typeof value.scheme === 'string'),
  ],
  user: TEXT,
  password: TEXT,
  bookmarkManager: ['a bookmark manager', (value) => hasMethod(value, 'updateBookmarks')],
} satisfies Record<string, Rule>;

/** Ours, checked, and the rest, which are the driver's to judge. */
function splitOptions(given: unknown = {}): [ConnectOptions, Config] {
  if (!isRecord(given)) fail('INVALID_CONFIGURATION', 'The options of `connect` must be an object.');
  if ('scheme' in given || hasMethod(given, 'getToken')) {
    fail('INVALID_CONFIGURATION', 'A token goes inside the options, as in connect(url, { auth: token }).');
  }
  if ('url' in given || 'uri' in given || 'driver' in given || 'username' in given) {
    fail('INVALID_CONFIGURATION', 'The form is connect(urlOrDriver, { user, password, … }), with the URL first.');
  }
  const pick = (ours: boolean): object =>
    Object.fromEntries(Object.entries(given).filter(([name, value]) => value !== undefined && name in RULES === ours));
  return [checkOptions(pick(true), RULES, 'INVALID_CONFIGURATION'), pick(false) as Config];
}

function refuseUnused(settings: object, owner: string): void {
  const [name] = Object.entries(settings).find(([, value]) => value !== undefined) ?? [];
  if (name === undefined) return;
  fail(
    'INVALID_CONFIGURATION',
    `The option \`${name}\` has no effect on an existing ${owner}. Give it where that is made.`,
  );
}

function toServer(server: unknown): Address | Driver {
  if (hasMethod(server, 'session')) return server as Driver;
  const url = isRecord(server) ? server.href : server;
  if (typeof url === 'string') return parseUrl(url, 'The URL');
  fail(
    'INVALID_CONFIGURATION',
    '`connect` takes a URL, a driver, a session, a transaction, or { read, write } with a URL or a driver each.',
  );
}

function connectToServers(
  read: Address | Driver,
  write: Address | Driver,
  ours: ConnectOptions,
  config: Config,
): Executor {
  const { dialect, auth, user, password, bookmarkManager, ...defaults } = ours;
  const { fetchSize, notificationFilter, ...driverOnly } = config;
  if ('session' in read && 'session' in write) refuseUnused({ auth, user, password, ...driverOnly }, 'driver');
  const [writer, reader = writer] = [...new Set([write, read])].map((server) =>
    'session' in server ? borrowedEndpoint(server) : ownEndpoint(server, { auth, user, password }, config),
  );
  const sessions = pooledSessions(
    { read: reader!, write: writer! },
    { bookmarkManager, fetchSize, notificationFilter },
  );
  const memgraph = [read, write].some((server) => 'memgraph' in server && server.memgraph);
  return new Database(driverBackend(sessions, dialect ?? (memgraph ? 'memgraph' : 'neo4j')), defaults);
}

function connectToTransaction(tx: ManagedTransaction, dialect: Dialect, options: ConnectOptions): Executor {
  const { onQuery, logParameters, temporals, ...unused } = options;
  refuseUnused(unused, 'transaction');
  // The `executeWrite` around a managed transaction retries only when it gets the driver's own error back.
  const managed = !hasMethod(tx, 'commit');
  const channel = new DriverChannel(
    (text, parameters) => tx.run(text, parameters),
    (error, job, agent) => (managed && retriableCause(error)) || fromDriverError(error, job, agent),
  );
  const context = { engine: engineFor(dialect), onQuery, logParameters };
  // A managed transaction has no rollback, but the server ends any transaction in which a statement fails.
  const abort = async (): Promise<unknown> => {
    await channel.closeCursors();
    return tx.run('RETURN 1 / 0 AS `an inner transaction was rolled back`');
  };
  return new InTransaction(new TransactionState(context, {}, new Stop(), channel, abort), temporals);
}

/**
 * An executor for Neo4j or Memgraph. It takes a URL, an existing driver, session or transaction, or separate servers for
 * reading and writing. With none, it reads GRAPHDB_URL, and then NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD. The first
 * call opens the connection.
 *
 * @example
 * ```ts
 * const graph = connect(process.env.GRAPHDB_URL); // neo4j+s://user:password@host:7687/database
 * console.log(await graph.one(query().return({ answer: 42 }))); // { answer: 42 }
 * await graph.close();
 * ```
 */
export function connect(
  target?: Server | AnySession | AnyTransaction | { readonly read: Server; readonly write: Server },
  options?: ConnectOptions,
): Executor;
export function connect(options: ConnectOptions): Executor;
export function connect(target?: unknown, options?: ConnectOptions): Executor {
  const isPair = isRecord(target) && ('read' in target || 'write' in target);
  const isOptions = isRecord(target) && !isPair && !options && !('href' in target);
  if (isOptions && !['session', 'run', 'then', 'all'].some((name) => hasMethod(target, name))) {
    return connect(undefined, target as ConnectOptions);
  }
  const [ours, config] = splitOptions(options);

  if (hasMethod(target, 'beginTransaction') && hasMethod(target, 'executeWrite')) {
    const { dialect = 'neo4j', auth, user, password, bookmarkManager, ...defaults } = ours;
    refuseSessionOptions(defaults, 'session');
    refuseUnused({ auth, user, password, bookmarkManager, ...config }, 'session');
    return new Database(driverBackend(borrowedSession(target as Session), dialect), defaults);
  }
  if (hasMethod(target, 'run') && !hasMethod(target, 'all')) {
    const { dialect = 'neo4j', ...rest } = ours;
    return connectToTransaction(target as ManagedTransaction, dialect, { ...rest, ...config });
  }
  if (isPair) {
    const { read, write, ...others } = target;
    if (Object.keys(others).length > 0)
      fail('INVALID_CONFIGURATION', 'Options come second: connect({ read, write }, options).');
    return connectToServers(toServer(read), toServer(write), ours, config);
  }
  const server = target === undefined ? addressFromEnvironment() : toServer(target);
  return connectToServers(server, server, ours, config);
}
