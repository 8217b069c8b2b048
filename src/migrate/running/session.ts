import { dialectOf } from '../../dialects/index.js';
import { fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { pluginsOf } from '../../print/plugin.js';
import { findMigrations, type MigrationFile } from '../reading/files.js';
import type { History, Progress } from '../history/records.js';
import { acquireLock, type Lock } from '../history/lock.js';
import type { MigrateUpOptions } from './options.js';
import { recoverHistory } from '../history/protection.js';
import { withoutBlindRetries } from '../history/settling.js';

/**
 * A migration that was applied or undone, or that a dry run would have run.
 *
 * @example
 * ```ts
 * const describe = ({ version, name }: MigrationResult) => `${version}_${name}`;
 * ```
 */
export interface MigrationResult {
  version: string;
  name: string;
  file: string;
  /** In a dry run, the statements that are left to run, as a script. */
  cypher?: string;
}

/** What every call on migrations starts from. */
export interface Session {
  readonly files: readonly MigrationFile[];
  readonly history: History;
  /** Absent in a dry run. */
  readonly lock: Lock | undefined;
  warn(message: string): void;
}

/** Reads the files, and then the history, which only this runner can change until `work` ends. */
export async function withHistory<T>(
  db: Executor,
  options: MigrateUpOptions,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  if (typeof db?.transaction !== 'function' || typeof db.dialect !== 'string') {
    fail('INVALID_ARGUMENT', 'Migrations need an executor: pass connect(driver), not the driver itself.');
  }
  if (pluginsOf(db).some(({ separatesTenants }) => separatesTenants)) {
    const cure =
      'Run it on an executor without that plugin. To change data for each tenant, use withPlugins inside a step';
    fail('INVALID_CONFIGURATION', `A migration is for the whole database, so it cannot run under tenant. ${cure}.`);
  }
  const { folders = 'migrations', encoding, dryRun, lockTimeout = 600_000, onProgress } = options;
  const warn = options.onWarning ?? ((message: string): void => process.emitWarning(message, 'CypherloomWarning'));
  const files = await findMigrations([folders].flat(), dialectOf(db), encoding, warn);
  const onWait = (holder: string): void => onProgress?.({ type: 'waiting', holder });
  const lock = dryRun ? undefined : await acquireLock(withoutBlindRetries(db), lockTimeout, onWait);
  try {
    return await work({ files, history: await recoverHistory(db, lock, warn), lock, warn });
  } finally {
    await lock?.release();
  }
}

export function failUnfinished({ version, name, direction, done }: Progress): never {
  const problem = `Migration ${version}_${name} stopped after ${done} of its steps on the way ${direction}`;
  fail('MIGRATION_FAILED', `${problem}. Mend or remove the step that failed, then run migrate ${direction} again.`);
}
