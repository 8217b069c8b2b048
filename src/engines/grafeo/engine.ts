import type { GrafeoDB } from '@grafeo-db/js';
import { grafeo } from '../../dialects/grafeo/index.js';
import { unsupported } from '../../dialects/grafeo/missing-features.js';
import {
  eagerChannel,
  fail,
  summaryOf,
  type Engine,
  type Job,
  type OpenTransaction,
  type Settings,
} from '../../execute/index.js';
import { fromGrafeoError, isConflict } from './grafeo.js';
import { indexKeys } from './key-indexes.js';
import { asTemporal, rowsOf } from './results.js';

/** As long as neo4j-driver keeps retrying. */
const RETRY_TIME = 30_000;

const retryDelay: Engine['retryDelay'] = ({ error, settings, attempt, elapsed }) => {
  if (!isConflict(error) || settings.autoCommit || elapsed > RETRY_TIME) return undefined;
  return Math.random() * Math.min(2 ** attempt, 500);
};

function check(job: Job): void {
  if (job.temporals === 'driver') unsupported("temporals: 'driver'", "Pass temporals: 'iso'");
  const plan = /^\s*(EXPLAIN|PROFILE)\b/i.exec(job.text)?.[1];
  if (plan) unsupported(plan.toUpperCase());
  if (job.autoCommit?.endsWith('IN TRANSACTIONS')) unsupported(job.autoCommit);
}

/** `indexed` brings the indexes up to date with the constraints, if those may have changed, and waits for that. */
function begin(database: GrafeoDB, settings: Settings, indexed: (changed: boolean) => Promise<void>): OpenTransaction {
  if (settings.database !== undefined) unsupported('the option `database`', 'Open another folder instead');
  if (settings.impersonatedUser !== undefined) unsupported('the option `impersonatedUser`');
  const tx = database.beginTransaction();
  /** Grafeo cannot interrupt a statement, nor end a transaction in which one runs. */
  let running: Promise<unknown> = Promise.resolve();

  const channel = eagerChannel(async (job) => {
    const { text, parameters } = job;
    const statement = indexed(false).then(async () => {
      const done = await tx.executeCypher(text, parameters);
      await indexed(!job.ast && /\bCONSTRAINT\b/i.test(text));
      return done;
    });
    running = statement.catch(() => {});
    const result = await statement.catch((error: unknown) => Promise.reject(fromGrafeoError(error, job)));
    const { edgesCreated: relationshipsCreated, edgesDeleted: relationshipsDeleted, ...counters } = result.counters;
    const summary = summaryOf({ ...counters, relationshipsCreated, relationshipsDeleted });
    if (settings.access === 'read' && Object.values(summary.counters).some(Boolean)) {
      fail('DATABASE_ERROR', "The query writes, which access: 'read' does not allow.");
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

export function grafeoEngine(database: GrafeoDB): Engine {
  let lastWrite: Promise<unknown> = Promise.resolve();
  // A folder may have constraints from a release that gave them no index. Without an index, writes are only slower.
  let indexing = indexKeys(database).catch(() => {});
  const indexed = (changed: boolean): Promise<void> =>
    changed ? (indexing = indexing.then(() => indexKeys(database)).catch(() => {})) : indexing;

  /** Single writes take turns, so they neither clash nor MERGE twice. A transaction cannot: it waits on its user. */
  const transact: Engine['transact'] = (settings, _stop, _work, once) => {
    if (!settings.single || settings.access === 'read') return once();
    const result = lastWrite.then(once);
    lastWrite = result.catch(() => {});
    return result;
  };

  return {
    dialect: grafeo,
    reportsAs: 'neo4j',
    rewritesText: true,
    isolation: 'snapshot',
    countsClauses: true,
    check,
    reinterpret: asTemporal,
    transact,
    retryDelay,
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
