import type { Statement } from '../build/statement.js';
import { CypherloomError, fail } from '../errors.js';
import type { Executor } from '../execute/executor.js';
import type { Dialect } from '../print/options.js';
import { applyJob } from './apply.js';
import type { Job } from './apply.js';
import { compareVersions, findMigrations, versionKey } from './files.js';
import type { MigrationFile } from './files.js';
import { readHistory } from './history.js';
import type { History, Progress } from './history.js';
import { acquireLock } from './lock.js';
import { checkOptions } from './options.js';
import type { MigrateDownOptions, MigrateUpOptions, MigrationOptions } from './options.js';
import { refuseProblems, statusOf } from './plan.js';
import type { MigrationStatus } from './plan.js';
import { checksumOfSteps, loadSteps } from './steps.js';
import type { Direction, Step } from './steps.js';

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

type Choose = (files: readonly MigrationFile[], history: History) => MigrationFile[];

function filesOf(db: Executor, options: MigrationOptions): Promise<MigrationFile[]> {
  if (typeof db?.transaction !== 'function' || typeof db.dialect !== 'string') {
    fail('INVALID_ARGUMENT', 'Migrations need an executor: pass connect(driver), not the driver itself.');
  }
  return findMigrations([options.folders ?? 'migrations'].flat(), db.dialect, options.encoding);
}

const isVersion = (version: string) => (item: { version: string }) => versionKey(item.version) === versionKey(version);

function failUnfinished({ version, name, direction, done }: Progress): never {
  const problem = `Migration ${version}_${name} stopped after ${done} of its steps on the way ${direction}`;
  fail('MIGRATION_FAILED', `${problem}. Mend or remove the step that failed, then run migrate ${direction} again.`);
}

/** The step that failed may be mended, and so may those after it. The committed ones are history. */
function checkResume(file: MigrationFile, steps: readonly Step[], progress: Progress, repeatBatch?: boolean): void {
  const { done, direction } = progress;
  const untouched = file.language === 'script' && file.checksum === progress.checksum && done <= steps.length;
  if (!untouched && checksumOfSteps(steps, done) !== progress.doneChecksum) {
    const path = (direction === 'down' && file.downPath) || file.path;
    const problem = `${path} has changed in its first ${done === 1 ? 'step, which has' : `${done} steps, which have`} run`;
    fail('MIGRATION_CHANGED', `${problem}. Restore that part, and change only what follows.`);
  }
  if (progress.sent && steps[done]?.kind === 'batch' && !repeatBatch) {
    const problem = `${steps[done].place} commits in batches and was interrupted, so a part of it may be applied`;
    fail('MIGRATION_FAILED', `${problem}. Make sure that it is safe to run twice, then rerun with --repeat-batch.`);
  }
}

function printStep({ action, text, place }: Step, dialect: Dialect): string {
  if (typeof action === 'function') return `// ${JSON.stringify(place)} is a function, which a dry run does not call.`;
  try {
    return `${(action as Partial<Statement>).toCypher?.({ dialect, inline: true }).text ?? text};`;
  } catch (error) {
    // Some values, such as bytes, have no literal.
    if (error instanceof CypherloomError) return `${text};`;
    throw error;
  }
}

async function migrate(
  db: Executor,
  direction: Direction,
  options: MigrateUpOptions,
  choose: Choose,
): Promise<MigrationResult[]> {
  const { dryRun, encoding, lockTimeout = 600_000, onProgress } = options;
  const files = await filesOf(db, options);
  const onWait = (holder: string): void => onProgress?.({ type: 'waiting', holder });
  const lock = dryRun ? undefined : await acquireLock(db, lockTimeout, onWait);
  try {
    const history = await readHistory(db);
    const { progress, records } = history;
    refuseProblems(statusOf(files, history, direction === 'down' || options.allowOutOfOrder));
    const chosen = choose(files, history);
    if (progress) {
      const at = chosen.findIndex(isVersion(progress.version));
      if (at < 0 || progress.direction !== direction) failUnfinished(progress);
      chosen.unshift(...chosen.splice(at, 1));
    }

    const jobs: Job[] = [];
    for (const file of chosen) {
      const steps = await loadSteps(file, direction, db.dialect, encoding);
      if (!steps) {
        const lack = file.language === 'cypher' ? 'has no .down.cypher file beside it' : 'does not export `down`';
        fail('MIGRATION_IRREVERSIBLE', `${file.path} ${lack}, so it cannot be undone. Nothing was run.`);
      }
      const resumed = jobs.length === 0 ? progress : undefined;
      if (resumed) checkResume(file, steps, resumed, options.repeatBatch);
      const { version } = (direction === 'down' && records.find(isVersion(file.version))) || file;
      jobs.push({ file, version, direction, steps, done: resumed?.done ?? 0, sent: resumed?.sent ?? false });
    }

    const results: MigrationResult[] = [];
    for (const job of jobs) {
      const { version, name, path: file } = job.file;
      if (lock) {
        const about = { version, name, steps: job.steps.length };
        onProgress?.({ type: 'started', ...about });
        await applyJob(db, lock, job, (at) => onProgress?.({ type: 'step', ...about, step: at + 1 }));
        onProgress?.({ type: 'finished', ...about });
        results.push({ version, name, file });
      } else {
        const statements = job.steps.slice(job.done).map((step) => printStep(step, db.dialect));
        results.push({ version, name, file, cypher: statements.join('\n') });
      }
    }
    return results;
  } finally {
    await lock?.release();
  }
}

function checkTarget(to: string | undefined, known: readonly { version: string }[]): void {
  if (to !== undefined && versionKey(to) !== '0' && !known.some(isVersion(to))) {
    fail('INVALID_ARGUMENT', `No migration has the version ${to}. The status lists the versions.`);
  }
}

/**
 * Applies the pending migrations in order of version, under a lock. Every file is read and checked before any runs.
 *
 * @example
 * ```ts
 * const deploy = async () => {
 *   for (const { name } of await migrateUp(db, { folders: 'migrations' })) console.log(`Applied ${name}`);
 * };
 * ```
 */
export async function migrateUp(db: Executor, options: MigrateUpOptions = {}): Promise<MigrationResult[]> {
  checkOptions('migrateUp', options);
  const { to } = options;
  return migrate(db, 'up', options, (files, { records }) => {
    checkTarget(to, [...files, ...records]);
    const applied = new Set(records.map(({ version }) => versionKey(version)));
    return files.filter(
      ({ version }) => !applied.has(versionKey(version)) && compareVersions(version, to ?? version) <= 0,
    );
  });
}

/**
 * Undoes the migration with the highest version, or several. If one of them has no way down, none is undone.
 *
 * @example
 * ```ts
 * const undoTwo = () => migrateDown(db, { count: 2 });
 * ```
 */
export async function migrateDown(db: Executor, options: MigrateDownOptions = {}): Promise<MigrationResult[]> {
  checkOptions('migrateDown', options);
  const { to, count = 1 } = options;
  return migrate(db, 'down', options, (files, { records, progress }) => {
    if (progress?.direction === 'up') failUnfinished(progress);
    checkTarget(to, [...files, ...records]);
    const versions = records.map(({ version }) => version).sort((a, b) => compareVersions(b, a));
    const undone = to === undefined ? versions.slice(0, count) : versions.filter((one) => compareVersions(one, to) > 0);
    return undone.map(
      (version) =>
        files.find(isVersion(version)) ??
        fail('MIGRATION_IRREVERSIBLE', `Another tool applied ${version}, and no file here undoes it. Nothing was run.`),
    );
  });
}

/**
 * Compares the migration files with the database's history. It writes nothing and takes no lock.
 *
 * @example
 * ```ts
 * const pending = async () => (await migrationStatus(db)).migrations.filter(({ state }) => state === 'pending');
 * ```
 */
export async function migrationStatus(db: Executor, options: MigrationOptions = {}): Promise<MigrationStatus> {
  checkOptions('migrationStatus', options);
  return statusOf(await filesOf(db, options), await readHistory(db), options.allowOutOfOrder);
}
