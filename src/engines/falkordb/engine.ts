import { executedFalkordb } from '../../dialects/falkordb/answers/index.js';
import { counted } from '../../dialects/falkordb/counted.js';
import { unsupported } from '../../dialects/falkordb/refusal.js';
import {
  CypherloomError,
  eagerChannel,
  rootCause,
  type Engine,
  type Interruption,
  type Job,
  type Settings,
} from '../../execute/index.js';
import type { Connections } from './connections.js';
import { fromClientError } from './errors.js';
import { Graph, type Result } from './graph.js';
import { delayAfter, Line } from './line.js';
import { RowCap } from './row-cap.js';
import { commandOf, runQuery, runSchemaCommand } from './statements.js';

/** The server's own answer is the better one, since it says that nothing was written. */
const SERVER_GRACE_MS = 250;

function timedOut({ timeout }: Settings): CypherloomError {
  return new CypherloomError('TIMEOUT', `The call took longer than its timeout of ${timeout} ms.`);
}

/** The server stops a write only if its own TIMEOUT_MAX or TIMEOUT_DEFAULT is set, and never a query that still waits. */
function startClock(timeLeft: number, settings: Settings, stop: Interruption): ReturnType<typeof setTimeout> {
  return setTimeout(() => stop.expire(timedOut(settings)), Math.min(timeLeft + SERVER_GRACE_MS, 2 ** 31 - 1));
}

export function falkordbEngine(connections: Connections, name: string): Engine {
  const cap = new RowCap();
  /** When each call began, since its timeout covers the waits for a full queue too. */
  const starts = new WeakMap<Settings, number>();

  const timeLeft = (settings: Settings): number | undefined => {
    if (!settings.timeout) return undefined;
    const start = starts.get(settings) ?? performance.now();
    starts.set(settings, start);
    return settings.timeout - (performance.now() - start);
  };

  const run = async (job: Job, settings: Settings, stop: Interruption): Promise<Result> => {
    const { database = name, access, single = false } = settings;
    const mayWrite = access === 'write' && job.writes;
    const command = commandOf(job);
    const timeout = timeLeft(settings);
    if (timeout !== undefined && timeout <= 0) throw timedOut(settings);
    // A schema command has several steps, and goes on from the one that was refused.
    const graph = new Graph(database, new Line(connections, stop, single && !command), timeout);
    const clock = timeout === undefined ? undefined : startClock(timeout, settings, stop);
    try {
      return await (command ? runSchemaCommand(graph, command, mayWrite) : runQuery(graph, cap, job, mayWrite));
    } catch (error) {
      throw fromClientError(error, job);
    } finally {
      clearTimeout(clock);
    }
  };

  return {
    dialect: executedFalkordb,
    reportsAs: 'falkordb',
    isolation: 'snapshot',
    countsClauses: true,
    keepsTime: true,
    bounded: counted,
    check(job) {
      if (job.temporals === 'driver') unsupported("temporals: 'driver'", "Pass temporals: 'iso'.");
    },
    async begin(settings, stop) {
      if (settings.impersonatedUser !== undefined) unsupported('The option `impersonatedUser`');
      return {
        channel: eagerChannel((job) => run(job, settings, stop)),
        commit: async () => [],
        rollback: async () => {},
      };
    },
    retryDelay({ error, settings, attempt, elapsed }) {
      // The executor asks about such a write only if twice is as good as once.
      const isInDoubt = error instanceof CypherloomError && error.outcome === 'unknown';
      return delayAfter(rootCause(error), attempt, elapsed, isInDoubt && !settings.autoCommit);
    },
    close: () => connections.close(),
  };
}
