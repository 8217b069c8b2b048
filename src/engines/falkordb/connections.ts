import { fail, type Interruption } from '../../execute/index.js';
import { modeOf, type Dial, type Redis } from './client.js';

/** The makers' client, which `FalkorDB.connect` gives. */
export interface Client {
  readonly connection: Promise<unknown>;
  selectGraph(name: string): unknown;
}

export interface Connections {
  /** Lends a connection until `work` ends, or the caller gives up. */
  use<T>(stop: Interruption, work: (redis: Redis) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** The user's client, which stays open. */
export function borrowed(client: Client): Connections {
  let isChecked = false;
  const lend = async (): Promise<Redis> => {
    const redis = (await client.connection) as Redis;
    // The client would keep the command until the server is back, however long that takes.
    if (!redis.isReady) fail('CONNECTION_FAILED', 'The FalkorDB client is not connected.');
    if (!isChecked) await modeOf(redis);
    isChecked = true;
    return redis;
  };
  return {
    use: async (stop, work) => stop.race(work(await stop.race(lend()))),
    async close() {},
  };
}

interface Connection {
  readonly redis: Promise<Redis>;
  readonly closer: AbortController;
}

/** A query holds its connection until it ends, so calls that run side by side need one each. */
export function pooled(dial: Dial, size: number): Connections {
  const all = new Set<Connection>();
  const idle: (readonly [Connection, Redis])[] = [];
  const waiting = new Set<() => void>();
  let lent = 0;

  const drop = (connection: Connection): void => {
    all.delete(connection);
    connection.closer.abort();
  };
  const passTurn = (): void => {
    const [next] = waiting;
    if (next && waiting.delete(next)) next();
    else lent--;
  };
  const awaitTurn = async (stop: Interruption): Promise<void> => {
    if (lent < size) return void lent++;
    let turn = (): void => {};
    await stop.race(new Promise<void>((resolve) => waiting.add((turn = resolve)))).catch((error: unknown) => {
      // The turn may have come in the same moment.
      if (!waiting.delete(turn)) passTurn();
      throw error;
    });
  };
  const take = (): Connection => {
    for (let last = idle.pop(); last; last = idle.pop()) {
      const [connection, redis] = last;
      if (redis.isReady) return connection;
      drop(connection);
    }
    const closer = new AbortController();
    const connection = { redis: dial(closer.signal), closer };
    all.add(connection);
    return connection;
  };

  return {
    async use(stop, work) {
      await awaitTurn(stop);
      const connection = take();
      let finished: Redis | undefined;
      try {
        const redis = await stop.race(connection.redis);
        return await stop.race(work(redis).finally(() => (finished = redis)));
      } finally {
        // One that the caller gave up on may never answer, and would hold up its next command until it did.
        if (finished) idle.push([connection, finished]);
        else drop(connection);
        passTurn();
      }
    },
    async close() {
      for (const connection of all) drop(connection);
    },
  };
}
