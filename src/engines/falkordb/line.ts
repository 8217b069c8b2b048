import { setTimeout as sleep } from 'node:timers/promises';
import { CypherloomError, type Interruption } from '../../execute/index.js';
import { isReply, isReplyLike, sendOn } from './client.js';
import type { Connections } from './connections.js';

/** As long as neo4j-driver keeps retrying. */
const RETRY_TIME_MS = 30_000;
const MAX_RECONNECTIONS = 3;

/**
 * The pause before another attempt, if there is to be one. A full queue is waited out. `mayReconnect` says that the work
 * can safely run again after a lost connection.
 */
export function delayAfter(
  error: unknown,
  attempt: number,
  elapsed: number,
  mayReconnect: boolean,
): number | undefined {
  if (isReplyLike(error, /^Max pending queries exceeded/))
    return elapsed > RETRY_TIME_MS ? undefined : (0.5 + Math.random()) * Math.min(5 * 2 ** attempt, 500);
  const isLost = error instanceof Object && !isReply(error) && !(error instanceof CypherloomError);
  return isLost && mayReconnect && attempt <= MAX_RECONNECTIONS ? 100 * attempt : undefined;
}

export interface Sending {
  /** It commits as it ends, so once it is sent, nothing can call it off. */
  readonly writes?: boolean;
  readonly exact?: boolean;
}

/** The commands of one call. Each takes whichever connection is free. */
export class Line {
  readonly #connections: Connections;
  readonly #stop: Interruption;
  /** The executor can start the whole call again, and shows that in its log. */
  #isRetriedWhole: boolean;
  #isStored = false;

  constructor(connections: Connections, stop: Interruption, isRetriedWhole: boolean) {
    this.#connections = connections;
    this.#stop = stop;
    this.#isRetriedWhole = isRetriedWhole;
  }

  /** The write has committed, so the reads that finish its rows are retried here, each by itself. */
  noteStored(): void {
    this.#stop.reached('stored');
    this.#isStored = true;
    this.#isRetriedWhole = false;
  }

  async send(words: readonly string[], { writes = false, exact = false }: Sending = {}): Promise<unknown> {
    const started = Date.now();
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.#connections.use(this.#stop, async (redis) => {
          if (writes) this.#stop.hold();
          return sendOn(redis, words, exact);
        });
      } catch (error) {
        const delay = delayAfter(error, attempt, Date.now() - started, this.#isStored && !writes);
        if (delay === undefined || this.#isRetriedWhole) throw error;
        await this.#stop.race(sleep(delay));
      }
    }
  }

  /** One of the server's settings, unless the user may not read them. */
  async setting(name: string): Promise<number | undefined> {
    try {
      const [, value] = (await this.send(['GRAPH.CONFIG', 'GET', name])) as unknown[];
      return Number(value);
    } catch (error) {
      if (isReply(error)) return undefined;
      throw error;
    }
  }
}
