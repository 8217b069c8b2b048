import type { GrafeoDB } from '@grafeo-db/js';
import { fail } from '../../errors.js';
import { eagerChannel } from '../../execute/engine.js';
import type { Backend, Channel, OpenTransaction, Settings } from '../../execute/engine.js';
import type { Job } from '../../execute/job.js';
import type { Stop } from '../../execute/stop.js';
import { changedAnything, summaryOf } from '../../execute/summary.js';
import { fromGrafeoError, isConflict, unsupported } from './grafeo.js';
import { indexKeys } from './key-indexes.js';
import { translate } from '../../dialects/grafeo/parameters.js';
import { asTemporal, rowsOf } from './results.js';
import { rewriteForGrafeo } from '../../dialects/grafeo/rewrites.js';

/** As long as neo4j-driver keeps retrying. */
const RETRY_TIME = 30_000;

function adapt(job: Job): Job {
  if (job.temporals === 'driver') unsupported("temporals: 'driver'", "Pass temporals: 'iso'");
  const plan = /^\s*(EXPLAIN|PROFILE)\b/i.exec(job.text)?.[1];
  if (plan) unsupported(plan.toUpperCase());
  if (job.autoCommit?.endsWith('IN TRANSACTIONS')) unsupported(job.autoCommit);
  return { ...job, translated: translate(rewriteForGrafeo(job)) };
}

/** `indexed` brings the indexes up to date with the constraints, if those may have changed, and waits for that. */
function begin(database: GrafeoDB, settings: Settings, indexed: (changed: boolean) => Promise<void>): OpenTransaction {
  if (settings.database !== undefined) unsupported('the option `database`', 'Open another folder instead');
  if (settings.impersonatedUser !== undefined) unsupported('the option `impersonatedUser`');
  const tx = database.beginTransaction();
  /** Grafeo cannot interrupt a statement, nor end a transaction in which one runs. */
  let running: Promise<unknown> = Promise.resolve();

  const channel = eagerChannel(async (job) => {
    const { text, parameters } = job.translated!;
    const statement = indexed(false).then(async () => {
      const done = await tx.executeCypher(text, parameters);
      await indexed(!job.ast && /\bCONSTRAINT\b/i.test(text));
      return done;
    });
    running = statement.catch(() => {});
    const result = await statement.catch((error: unknown) => Promise.reject(fromGrafeoError(error, job)));
    const { edgesCreated: relationshipsCreated, edgesDeleted: relationshipsDeleted, ...counters } = result.counters;
    const summary = summaryOf({ ...counters, relationshipsCreated, relationshipsDeleted });
    if (settings.access === 'read' && changedAnything(summary)) {
      fail('DATABASE_ERROR', "The query writes, which access: 'read' does not allow.", { query: job.text });
    }
    return { rows: rowsOf(result), summary };
  });
  const rollback = async (): Promise<void> => {
    await running;
    if (tx.isActive) {
      try {
        tx.rollback();
      } catch {
        // A failed commit has rolled back already, though `isActive` stays true.
      }
    }
  };
  const commit = async (): Promise<string[]> => {
    try {
      tx.commit();
      return [];
    } catch (error) {
      await rollback();
      throw fromGrafeoError(error);
    }
  };
  return { channel, commit, rollback };
}

export function grafeoBackend(database: GrafeoDB): Backend {
  let lastWrite: Promise<unknown> = Promise.resolve();
  // A folder may have constraints from a release that gave them no index. Without an index, writes are only slower.
  let indexing = indexKeys(database).catch(() => {});
  const indexed = (changed: boolean): Promise<void> =>
    changed ? (indexing = indexing.then(() => indexKeys(database)).catch(() => {})) : indexing;

  const once = async <T>(settings: Settings, work: (channel: Channel) => Promise<T>): Promise<[T, string[]]> => {
    const tx = begin(database, settings, indexed);
    try {
      return [await work(tx.channel), await tx.commit()];
    } finally {
      await tx.rollback();
    }
  };

  /** Single writes take turns, so they neither clash nor MERGE twice. A transaction cannot: it waits on its user. */
  const attempt = <T>(settings: Settings, work: (channel: Channel) => Promise<T>): Promise<[T, string[]]> => {
    if (!settings.single || settings.access === 'read') return once(settings, work);
    const result = lastWrite.then(() => once(settings, work));
    lastWrite = result.catch(() => {});
    return result;
  };

  const transact = async <T>(
    settings: Settings,
    stop: Stop,
    work: (channel: Channel) => Promise<T>,
  ): Promise<[T, string[]]> => {
    const deadline = Date.now() + RETRY_TIME;
    for (let longest = 2; ; longest = Math.min(longest * 2, 500)) {
      try {
        return await attempt(settings, work);
      } catch (error) {
        if (!isConflict(error) || settings.autoCommit || Date.now() > deadline) throw error;
        stop.resume();
        await stop.race(new Promise((resolve) => setTimeout(resolve, Math.random() * longest)));
      }
    }
  };

  return {
    dialect: 'neo4j',
    isolation: 'snapshot',
    countsClauses: true,
    keepsTime: false,
    adapt,
    reinterpret: asTemporal,
    transact,
    begin: async (settings) => begin(database, settings, indexed),
    async close() {
      await indexing;
      try {
        database.close();
      } catch (error) {
        throw fromGrafeoError(error);
      }
    },
  };
}
