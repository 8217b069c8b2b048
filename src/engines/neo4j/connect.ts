import type { AuthToken, AuthTokenManager, Config, ManagedTransaction, Session, SessionConfig } from 'neo4j-driver';
import {
  createExecutor,
  fail,
  joinTransaction,
  rules,
  values,
  type CallOptions,
  type DialectName,
  type Executor,
  type ExecutorOptions,
} from '../../execute/index.js';
import { DriverChannel } from '../bolt/channel.js';
import { hasMethod, type AnyDriver, type AnySession, type AnyTransaction, type Driver } from '../bolt/driver.js';
import { borrowedEndpoint, ownEndpoint } from '../bolt/endpoint.js';
import { driverEngine } from '../bolt/engine.js';
import { fromDriverError, retriableCause, type Server } from '../bolt/errors.js';
import { borrowedSession, pooledSessions, refuseSessionOptions } from '../bolt/sessions.js';
import { addressFromEnvironment, parseUrl, type Address } from '../bolt/url.js';
import { memgraphServer } from '../memgraph/server.js';
import { neo4jServer } from './server.js';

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
  readonly dialect?: DialectName | undefined;
  /** Any of the driver's tokens or token managers. It comes before `user`, `password` and the URL's credentials. */
  readonly auth?: AuthToken | AuthTokenManager | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
}

type Rule = Parameters<typeof rules.checkOptions>[1][string];
type Target = string | URL | AnyDriver;

const TEXT: Rule = ['a string', (value) => typeof value === 'string'];
const RULES = {
  ...rules.EXECUTOR_RULES,
  database: rules.CALL_RULES.database,
  metadata: rules.CALL_RULES.metadata,
  impersonatedUser: rules.CALL_RULES.impersonatedUser,
  dialect: /* @__PURE__ */ rules.oneOfRule(rules.DIALECT_NAMES),
  auth: [
    'a token, such as neo4j.auth.basic(user, password), or a token manager',
    (value) => hasMethod(value, 'getToken') || (values.isObject(value) && typeof value.scheme === 'string'),
  ],
  user: TEXT,
  password: TEXT,
  bookmarkManager: ['a bookmark manager', (value) => hasMethod(value, 'updateBookmarks')],
} satisfies Record<string, Rule>;

/** An error is read as either server's, since a user may connect to one in the other's dialect. */
function serverFor(dialect: DialectName): Server {
  const { traits, hasOneResult } = dialect === 'memgraph' ? memgraphServer : neo4jServer;
  return {
    ...memgraphServer,
    ...neo4jServer,
    traits,
    hasOneResult,
    kinds: [...memgraphServer.kinds, ...neo4jServer.kinds],
  };
}

/** Ours, checked, and the rest, which are the driver's to judge. */
function splitOptions(given: unknown = {}): [ConnectOptions, Config] {
  if (!values.isObject(given)) fail('INVALID_CONFIGURATION', 'The options of `connect` must be an object.');
  if ('scheme' in given || hasMethod(given, 'getToken')) {
    fail('INVALID_CONFIGURATION', 'A token goes inside the options, as in connect(url, { auth: token }).');
  }
  if ('url' in given || 'uri' in given || 'driver' in given || 'username' in given) {
    fail('INVALID_CONFIGURATION', 'The form is connect(urlOrDriver, { user, password, … }), with the URL first.');
  }
  const pick = (ours: boolean): object =>
    Object.fromEntries(Object.entries(given).filter(([name, value]) => value !== undefined && name in RULES === ours));
  return [rules.checkOptions(pick(true), RULES, 'connect', 'INVALID_CONFIGURATION'), pick(false) as Config];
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
  const url = values.isObject(server) ? server.href : server;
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
  const isMemgraph = [read, write].some((each) => 'memgraph' in each && each.memgraph);
  const { dialect = isMemgraph ? 'memgraph' : 'neo4j', auth, user, password, bookmarkManager, ...defaults } = ours;
  const { fetchSize, notificationFilter, ...driverOnly } = config;
  if ('session' in read && 'session' in write) refuseUnused({ auth, user, password, ...driverOnly }, 'driver');
  const [writer, reader = writer] = [...new Set([write, read])].map((server) =>
    'session' in server
      ? borrowedEndpoint(server)
      : ownEndpoint(serverFor(dialect), server, { auth, user, password }, config),
  );
  const sessions = pooledSessions(
    { read: reader!, write: writer! },
    { bookmarkManager, fetchSize, notificationFilter },
  );
  return createExecutor(driverEngine(serverFor(dialect), sessions, dialect), defaults);
}

function connectToTransaction(tx: ManagedTransaction, dialect: DialectName, options: ConnectOptions): Executor {
  const { onQuery, logParameters, temporals, plugins, tuned, ...unused } = options;
  refuseUnused(unused, 'transaction');
  // The `executeWrite` around a managed transaction retries only when it gets the driver's own error back.
  const server = serverFor(dialect);
  const managed = !hasMethod(tx, 'commit');
  const channel = new DriverChannel(
    (text, parameters) => tx.run(text, parameters),
    (error, job, agent) => (managed && retriableCause(server, error)) || fromDriverError(server, error, job, agent),
    server.hasOneResult,
  );
  // A managed transaction has no rollback, but the server ends any transaction in which a statement fails.
  const abort = async (): Promise<unknown> => {
    await channel.closeCursors();
    return tx.run('RETURN 1 / 0 AS `an inner transaction was rolled back`');
  };
  return joinTransaction({ ...server.traits, dialect }, channel, abort, {
    onQuery,
    logParameters,
    temporals,
    plugins,
    tuned,
  });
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
  target?: Target | AnySession | AnyTransaction | { readonly read: Target; readonly write: Target },
  options?: ConnectOptions,
): Executor;
export function connect(options: ConnectOptions): Executor;
export function connect(target?: unknown, options?: ConnectOptions): Executor {
  const isPair = values.isObject(target) && ('read' in target || 'write' in target);
  const isOptions = values.isObject(target) && !isPair && !options && !('href' in target);
  if (isOptions && !['session', 'run', 'then', 'all'].some((name) => hasMethod(target, name))) {
    return connect(undefined, target as ConnectOptions);
  }
  const [ours, config] = splitOptions(options);

  if (hasMethod(target, 'beginTransaction') && hasMethod(target, 'executeWrite')) {
    const { dialect = 'neo4j', auth, user, password, bookmarkManager, ...defaults } = ours;
    refuseSessionOptions(defaults, 'session');
    refuseUnused({ auth, user, password, bookmarkManager, ...config }, 'session');
    return createExecutor(driverEngine(serverFor(dialect), borrowedSession(target as Session), dialect), defaults);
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
