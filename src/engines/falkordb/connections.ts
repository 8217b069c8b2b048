import { createRequire } from 'node:module';
import type * as Falkor from 'falkordb';
import { fail } from '../../execute/index.js';

/** What is used of the Redis client behind the makers' own. */
interface Redis {
  readonly isReady: boolean;
  sendCommand(words: readonly string[], options?: object): Promise<unknown>;
}

/** The makers' client, which `FalkorDB.connect` gives. */
export interface Client {
  readonly connection: Promise<unknown>;
  selectGraph(name: string): unknown;
}

/** Sends one command, once. With `exact`, each integer of the reply is a string, since a number would round it. */
export type Send = (words: readonly string[], exact?: boolean) => Promise<unknown>;

export interface Connections {
  /** Lends a connection, on which commands run in turn. */
  use<T>(work: (send: Send) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

const EXACT = { typeMapping: { [':'.charCodeAt(0)]: String } };
const sender =
  (redis: Redis): Send =>
  (words, exact) =>
    redis.sendCommand(words, exact ? EXACT : undefined);

/** The user's client, which stays open. */
export function borrowed(client: Client): Connections {
  return {
    async use(work) {
      const redis = (await client.connection) as Redis;
      if ('masters' in redis)
        fail(
          'UNSUPPORTED_FEATURE',
          'A client of a Redis cluster is not supported. Connect to the node that has the graph.',
        );
      // The client would keep the command until the server is back, however long that takes.
      if (!redis.isReady) fail('CONNECTION_FAILED', 'The FalkorDB client is not connected.');
      return work(sender(redis));
    },
    async close() {},
  };
}

export interface Target {
  readonly host: string;
  readonly port: number;
  readonly user: string | undefined;
  readonly password: string | undefined;
  /** Absent without TLS. */
  readonly tls: object | undefined;
}

function loadClient(): typeof Falkor.FalkorDB {
  try {
    return (createRequire(import.meta.url)('falkordb') as typeof Falkor).FalkorDB;
  } catch (cause) {
    fail('MISSING_DEPENDENCY', 'Connecting to FalkorDB needs the package falkordb. Run: npm install falkordb', {
      cause,
    });
  }
}

/** A query holds its connection until it ends, so calls that run side by side need one each. */
export function pooled({ host, port, user, password, tls }: Target, size: number): Connections {
  const FalkorDB = loadClient();
  const all = new Set<Falkor.FalkorDB>();
  const idle: [Falkor.FalkorDB, Redis][] = [];
  const waiting: (() => void)[] = [];
  let lent = 0;
  let isClosed = false;

  const drop = (client: Falkor.FalkorDB): Promise<void> => (all.delete(client), client.close().catch(() => {}));
  const open = async (): Promise<[Falkor.FalkorDB, Redis]> => {
    // A client that connects again by itself would hide that the server was gone.
    const socket = { host, port, reconnectStrategy: false, ...(tls && { tls: true, ...tls }) };
    const client = await FalkorDB.connect({ socket, username: user || undefined, password } as Falkor.FalkorDBOptions);
    // The command that is under way gets the error too.
    all.add(client.on('error', () => {}));
    return [client, (await client.connection) as unknown as Redis];
  };

  return {
    async use(work) {
      if (lent >= size) await new Promise<void>((resolve) => waiting.push(resolve));
      else lent++;
      let held: (typeof idle)[number] | undefined;
      try {
        while ((held = idle.pop()) && !held[1].isReady) await drop(held[0]);
        held ??= await open();
        return await work(sender(held[1]));
      } finally {
        if (held && isClosed) await drop(held[0]);
        else if (held) idle.push(held);
        const next = waiting.shift();
        if (next) next();
        else lent--;
      }
    },
    async close() {
      isClosed = true;
      await Promise.all([...all].map(drop));
    },
  };
}
