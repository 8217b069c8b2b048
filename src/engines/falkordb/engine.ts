import { counted } from '../../dialects/falkordb/counted.js';
import { unsupported } from '../../dialects/falkordb/refusal.js';
import {
  commandIn,
  CypherloomError,
  eagerChannel,
  fail,
  summaryOf,
  type Engine,
  type Interruption,
  type Job,
  type Settings,
} from '../../execute/index.js';
import { isConstraint, readItems, shown } from './catalog.js';
import type { Connections } from './connections.js';
import { fromClientError } from './errors.js';
import { Graph, type Result } from './graph.js';
import { withParameters } from './parameters.js';
import { isNative, runCommand } from './schema.js';
import { withIndexes } from './searches.js';
import { withUniqueChecks } from './unique.js';

/** The schema command in a job, unless it is in FalkorDB's own syntax. */
function commandOf({ ast, text, parameters, plain }: Job): ReturnType<typeof commandIn> {
  try {
    const command = ast ? undefined : commandIn(text, parameters);
    return command && !isNative(command) ? command : undefined;
  } catch (error) {
    if (plain && error instanceof CypherloomError && error.code === 'SYNTAX_ERROR') return undefined;
    throw error;
  }
}

async function show(graph: Graph, constraints: boolean): Promise<Result> {
  const rows = (await readItems(graph)).filter((item) => isConstraint(item) === constraints).map(shown);
  return {
    rows: rows.map((row) => ({ keys: Object.keys(row), get: (at) => Object.values(row)[at] })),
    summary: summaryOf(),
  };
}

/** The server stops a write only if its own TIMEOUT_MAX or TIMEOUT_DEFAULT is set, and never a query that still waits. */
function within<T>(
  timeout: number | undefined,
  writes: boolean,
  work: (isOver: () => boolean) => Promise<T>,
): Promise<T> {
  let isOver = false;
  const result = work(() => isOver);
  if (!timeout) return result;
  const doubt = writes ? ' FalkorDB may still commit the write, unless its setting TIMEOUT_MAX lets it stop one.' : '';
  return new Promise((resolve, reject) => {
    const expire = (): void => {
      isOver = true;
      reject(new CypherloomError('TIMEOUT', `The call took longer than its timeout of ${timeout} ms.${doubt}`));
    };
    // The server's own answer is the better one, since it says that nothing was written.
    const timer = setTimeout(expire, timeout + 250);
    result.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export function falkordbEngine(connections: Connections, name: string): Engine {
  /** The most rows that the server sends. It cuts off the rest without a word. */
  const mostRows = async (graph: Graph): Promise<number> =>
    Number(((await graph.send(['GRAPH.CONFIG', 'GET', 'RESULTSET_SIZE']).catch(() => [])) as unknown[])[1] ?? -1);
  let limit: number | undefined;

  const run = (job: Job, { database = name, access, timeout }: Settings, stop: Interruption): Promise<Result> => {
    const writes = access === 'write' && job.writes;
    let isSent = false;
    const work = async (graph: Graph, isOver: () => boolean): Promise<Result> => {
      const subject = /^\s*SHOW\s+(?:ALL\s+)?(INDEX(?:ES)?|CONSTRAINTS?)\s*;?\s*$/i.exec(job.text)?.[1];
      if (subject) return show(graph, /^C/i.test(subject));
      const command = commandOf(job);
      if (command && !writes) fail('DATABASE_ERROR', "A schema command writes, which access: 'read' does not allow.");
      const { text, parameters } = await withIndexes(graph, await withUniqueChecks(graph, job));
      const statement = command ? text : withParameters(text, parameters);
      limit ??= await mostRows(graph);
      if (isOver()) fail('TIMEOUT', 'The call timed out before it was sent.');
      // A write commits as it ends, so from here on nothing can call it off.
      if (writes) stop.hold();
      else stop.check();
      isSent = true;
      if (command) return { rows: [], summary: await runCommand(graph, command) };
      const result = await graph.query(statement, writes, timeout);
      if (result.count === limit && !writes)
        fail(
          'LIMIT_EXCEEDED',
          `FalkorDB sends at most ${limit} rows, by its setting RESULTSET_SIZE. Read in smaller pages, or raise that.`,
        );
      return result;
    };
    return within(timeout, writes, (isOver) =>
      connections
        .use((send) => work(new Graph(database, send), isOver))
        .catch((error: unknown) => Promise.reject(fromClientError(error, job, isSent))),
    );
  };

  return {
    dialect: 'falkordb',
    isolation: 'snapshot',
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
    close: () => connections.close(),
  };
}
