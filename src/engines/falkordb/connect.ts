import { isIP } from 'node:net';
import { createExecutor, fail, rules, values, type Executor, type ExecutorOptions } from '../../execute/index.js';
import { readLocation } from '../url.js';
import { dialer } from './client.js';
import { borrowed, pooled, type Client } from './connections.js';
import { falkordbEngine } from './engine.js';

interface ConnectOptions extends ExecutorOptions {
  /** The graph's name. It comes before the one in the URL. */
  readonly graph?: string | undefined;
  /** Another name for `graph`, as the other executors have it. */
  readonly database?: string | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  /** For `falkors://`: the options of Node's `tls.connect`, such as `ca`. */
  readonly tls?: object | undefined;
  /** 16 by default. */
  readonly maxConnectionPoolSize?: number | undefined;
}

type Rule = Parameters<typeof rules.checkOptions>[1][string];
const TEXT: Rule = ['a string', (value) => typeof value === 'string'];
const RULES = {
  ...rules.EXECUTOR_RULES,
  graph: rules.CALL_RULES.database,
  database: rules.CALL_RULES.database,
  user: TEXT,
  password: TEXT,
  tls: ['an object', values.isObject],
  maxConnectionPoolSize: ['a whole number from 1', (value) => Number.isInteger(value) && (value as number) > 0],
} satisfies Record<string, Rule>;

const FORM = 'falkor://user:password@host:port/graph';
const refuse = (problem: string): never => fail('INVALID_CONFIGURATION', problem);

/**
 * An executor for one graph on FalkorDB. It takes a `falkor://` or, for TLS, a `falkors://` URL, or the makers' client with
 * the option `graph`. With neither, it reads GRAPHDB_URL. Only one statement is atomic there, so `transaction` and `begin`
 * are refused.
 *
 * @example
 * ```ts
 * await using db = connect('falkor://localhost:6379/movies', { timeout: 5000 });
 * ```
 */
export function connect(target?: string | URL | Client, options?: ConnectOptions): Executor;
export function connect(options: ConnectOptions): Executor;
export function connect(target?: unknown, options?: ConnectOptions): Executor {
  const isClient = values.isObject(target) && typeof target.selectGraph === 'function';
  if (values.isObject(target) && !isClient && !('href' in target) && !options && !('roQuery' in target))
    return connect(undefined, target);
  const checked = rules.checkOptions(options, RULES, 'connect', 'INVALID_CONFIGURATION');
  const {
    graph = checked.database,
    database: _,
    user,
    password,
    tls,
    maxConnectionPoolSize: size,
    ...defaults
  } = checked;
  if (isClient) {
    if ((user ?? password ?? tls ?? size) !== undefined)
      refuse('An existing client has its own login, TLS and connection. Give those to FalkorDB.connect.');
    const name = graph ?? refuse("With a client, name the graph: connect(client, { graph: 'movies' }).");
    return createExecutor(falkordbEngine(borrowed(target as unknown as Client), name), defaults);
  }

  const source = target === undefined ? 'GRAPHDB_URL' : 'The URL';
  const url = values.isObject(target) ? target.href : (target ?? process.env.GRAPHDB_URL);
  if (typeof url !== 'string' || !url)
    return refuse(`\`connect\` takes ${FORM}, or a client from FalkorDB.connect, or reads GRAPHDB_URL.`);
  const [, secure, rest] =
    /^falkor(s?):\/\/(.*)$/is.exec(url.trim()) ?? refuse(`${source} must start with falkor:// or falkors://.`);
  const location = readLocation(rest!, '6379', source);
  if (location.query) refuse(`${source} has a part after "?", which falkor:// does not take.`);
  if (tls && !secure) refuse('The option `tls` needs a falkors:// URL.');
  const host = location.host.replace(/^\[|\]$/g, '');
  const login = { user: user ?? location.user, password: password ?? location.password };
  const address = {
    host,
    port: Number(location.port),
    ...login,
    tls: secure ? { servername: isIP(host) ? undefined : host, ...tls } : undefined,
  };
  const name = graph ?? location.database ?? refuse(`${source} names no graph. Its form is ${FORM}.`);
  return createExecutor(falkordbEngine(pooled(dialer(address), size ?? 16), name), defaults);
}
