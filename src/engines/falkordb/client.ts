// The Redis client under the makers' own. `FalkorDB.connect` is not used for a URL: it needs INFO, which a limited user may
// lack, and behind a sentinel it throws from an event handler when the master dies.
import { createRequire } from 'node:module';
import { fail } from '../../execute/index.js';
import { isBundled, loadBundled } from '../bundles.js';
import { requireBeside } from '../installed.js';

/** What is used of that client. */
export interface Redis {
  readonly isReady: boolean;
  sendCommand(words: readonly string[], options?: object): Promise<unknown>;
}

interface OwnRedis extends Redis {
  duplicate(options: object): OwnRedis;
  on(event: 'error', listener: () => void): unknown;
  connect(): Promise<unknown>;
}

interface RedisPackage {
  createClient(): OwnRedis;
}

export interface Target {
  readonly host: string;
  readonly port: number;
  readonly user: string | undefined;
  readonly password: string | undefined;
  /** Absent without TLS. */
  readonly tls: object | undefined;
}

/** Opens one connection, which `signal` closes, at any stage. */
export type Dial = (signal: AbortSignal) => Promise<Redis>;

/** Only a bundler follows this import. */
const importPackage = (): Promise<unknown> => import('@redis/client').catch(failMissing);

function failMissing(cause: unknown): never {
  const message = 'Connecting to FalkorDB needs the package falkordb. Run: npm install falkordb';
  fail('MISSING_DEPENDENCY', message, { cause });
}

/** Gives what gets the package. Outside a bundle, it throws at once if that is not installed. */
function findPackage(): () => Promise<RedisPackage> {
  if (isBundled(importPackage, '@redis/client')) {
    return async () => {
      const module = (await loadBundled(importPackage)) as RedisPackage & { default?: Partial<RedisPackage> };
      return { createClient: module.default?.createClient ?? module.createClient };
    };
  }
  try {
    // From beside the makers' client, since the application may have another version.
    const installed: RedisPackage = createRequire(requireBeside().resolve('falkordb'))('@redis/client');
    return async () => installed;
  } catch (cause) {
    failMissing(cause);
  }
}

/** A class's name would not do to tell them, since a minifier changes it. */
const replies = new WeakSet<object>();

/** Whether the server said so, and not the socket or the client. */
export function isReply(error: unknown): error is Error {
  return error instanceof Object && replies.has(error);
}

export function isReplyLike(error: unknown, pattern: RegExp): boolean {
  return isReply(error) && pattern.test(error.message);
}

const EXACT = { typeMapping: { [':'.charCodeAt(0)]: String } };

/** Sends one command, once. With `exact`, each integer of the reply is a string, since a number would round it. */
export async function sendOn(redis: Redis, words: readonly string[], exact = false): Promise<unknown> {
  try {
    return await redis.sendCommand(words, exact ? EXACT : undefined);
  } catch (error) {
    // A client that has lost its socket knows so before it fails its commands.
    if (redis.isReady && error instanceof Object) replies.add(error);
    throw error;
  }
}

/** A field of a reply that is a map: a flat list under RESP2, and an object under RESP3. */
function fieldOf(reply: unknown, name: string): unknown {
  return Array.isArray(reply) ? reply[reply.indexOf(name) + 1] : Object(reply)[name];
}

export function refuseCluster(): never {
  fail('UNSUPPORTED_FEATURE', 'A Redis cluster is not supported. Connect to a single server, or to its sentinel.');
}

/** Tells a sentinel from a server, and refuses a cluster. Every user may send HELLO. */
export async function modeOf(redis: Redis): Promise<unknown> {
  const greeting = await sendOn(redis, ['HELLO']).catch((error: unknown) => {
    // A proxy may not know the command.
    if (!isReply(error)) throw error;
  });
  const mode = fieldOf(greeting, 'mode');
  return mode === 'cluster' ? refuseCluster() : mode;
}

async function masterOf(sentinel: Redis): Promise<Pick<Target, 'host' | 'port'>> {
  const masters = (await sendOn(sentinel, ['SENTINEL', 'MASTERS'])) as unknown[];
  if (masters.length !== 1) fail('UNSUPPORTED_FEATURE', 'The sentinel must watch exactly one master.');
  return { host: String(fieldOf(masters[0], 'ip')), port: Number(fieldOf(masters[0], 'port')) };
}

/** `createClient` takes tens of milliseconds to build a class for each address, and a duplicate takes none. */
let template: OwnRedis | undefined;

/** Each new connection asks a sentinel again, and so follows a failover. */
export function dialer(target: Target): Dial {
  const loadPackage = findPackage();
  const connect = async ({ host, port, user, password, tls }: Target, signal: AbortSignal): Promise<Redis> => {
    // A client that connects again by itself would hide that the server was gone.
    const socket = { host, port, reconnectStrategy: false, ...(tls && { tls: true, ...tls }), signal };
    template ??= (await loadPackage()).createClient();
    const redis = template.duplicate({ socket, username: user || undefined, password });
    // The command that is under way gets the error too.
    redis.on('error', () => {});
    await redis.connect().catch((error: Error) => {
      if (/^(?:WRONGPASS|NOAUTH|NOPERM|ERR|DENIED|LOADING) /.test(error.message)) replies.add(error);
      throw error;
    });
    return redis;
  };
  return async (signal) => {
    const first = new AbortController();
    signal.addEventListener('abort', () => first.abort(), { once: true });
    const redis = await connect(target, first.signal);
    if ((await modeOf(redis)) !== 'sentinel') return redis;
    const master = await masterOf(redis);
    first.abort();
    return connect({ ...target, ...master }, signal);
  };
}
