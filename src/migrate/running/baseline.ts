import { fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { addRecord } from '../history/records.js';
import { checkCall, type BaselineOptions } from './options.js';
import { pendingUpTo, refuseProblems, statusOf } from './plan.js';
import { failUnfinished, withHistory, type MigrationResult } from './session.js';

/**
 * Records the migrations up to a version as applied, and runs none of them. It is for a database that already has their
 * changes, as when it is taken over from another tool.
 *
 * @example
 * ```ts
 * const takeOver = () => baselineMigrations(db, { to: '1.10' });
 * ```
 */
export async function baselineMigrations(db: Executor, options: BaselineOptions): Promise<MigrationResult[]> {
  checkCall('baselineMigrations', options);
  if (options.to === undefined)
    fail('INVALID_ARGUMENT', 'baselineMigrations needs `to`: the last version that the database has.');
  return withHistory(db, options, async ({ files, history, lock }) => {
    refuseProblems(statusOf(files, history, true));
    if (history.progress) failUnfinished(history.progress);
    const chosen = pendingUpTo(files, history, options.to);
    await lock?.transaction(async (tx) => {
      for (const file of chosen) await addRecord(tx, file);
    });
    return chosen.map(({ version, name, path }) => ({ version, name, file: path }));
  });
}
