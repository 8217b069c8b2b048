import { fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { applyJob, type Job } from './apply.js';
import type { MigrationFile } from '../reading/files.js';
import { foreignHistory } from '../history/foreign-history.js';
import { hasTransactions, type Progress } from '../history/records.js';
import { checkCall, type MigrateDownOptions, type MigrateUpOptions, type MigrationOptions } from './options.js';
import { pendingUpTo, readTarget, refuseProblems, statusOf, type MigrationStatus } from './plan.js';
import { preflight } from './preflight.js';
import { failUnfinished, withHistory, type MigrationResult, type Session } from './session.js';
import { withoutBlindRetries } from '../history/settling.js';
import type { Direction, Step } from '../reading/step.js';
import { checksumOfSteps, loadSteps } from '../reading/steps.js';
import { compareVersions, isVersion } from '../reading/versions.js';

/** The step that failed may be mended, and so may those after it. The committed ones are history. */
function checkResume(
  db: Executor,
  file: MigrationFile,
  steps: readonly Step[],
  progress: Progress,
  repeatBatch?: boolean,
): void {
  const { done, direction } = progress;
  const untouched = file.language === 'script' && file.checksum === progress.checksum && done <= steps.length;
  if (!untouched && checksumOfSteps(steps, done) !== progress.doneChecksum) {
    const path = (direction === 'down' && file.downPath) || file.path;
    const problem = `${path} has changed in its first ${done === 1 ? 'step, which has' : `${done} steps, which have`} run`;
    fail('MIGRATION_CHANGED', `${problem}. Restore that part, and change only what follows.`);
  }
  const next = steps[done];
  const way = {
    batch: 'in batches',
    elsewhere: 'on another database',
    data: !hasTransactions(db) && 'by itself',
    command: false,
  };
  if (progress.sent && next && way[next.kind] && !repeatBatch) {
    const problem = `${next.place} commits ${way[next.kind]} and was interrupted, so a part of it may be applied`;
    fail('MIGRATION_FAILED', `${problem}. Make sure that it is safe to run twice, then rerun with --repeat-batch.`);
  }
}

async function loadJobs(
  db: Executor,
  chosen: MigrationFile[],
  direction: Direction,
  { history, warn }: Session,
  options: MigrateUpOptions,
): Promise<Job[]> {
  const { progress, records } = history;
  if (progress) {
    const at = chosen.findIndex(isVersion(progress.version));
    if (at < 0 || progress.direction !== direction) failUnfinished(progress);
    chosen.unshift(...chosen.splice(at, 1));
  }
  const jobs: Job[] = [];
  for (const file of chosen) {
    const resumed = jobs.length === 0 ? progress : undefined;
    const { done = 0, sent = false } = resumed ?? {};
    const steps = await loadSteps(
      file,
      { db, direction, legacy: options.legacy, done: done + Number(sent), warn },
      options.encoding,
    );
    if (!steps) {
      const lack = file.language === 'cypher' ? 'has no .down.cypher file beside it' : 'does not export `down`';
      fail('MIGRATION_IRREVERSIBLE', `${file.path} ${lack}, so it cannot be undone. Nothing was run.`);
    }
    if (resumed) checkResume(db, file, steps, resumed, options.repeatBatch);
    const { version } = (direction === 'down' && records.find(isVersion(file.version))) || file;
    jobs.push({ file, version, direction, steps, done, sent });
  }
  return jobs;
}

function migrate(
  db: Executor,
  direction: Direction,
  options: MigrateUpOptions,
  choose: (session: Session) => Promise<MigrationFile[]>,
): Promise<MigrationResult[]> {
  const { onProgress } = options;
  return withHistory(db, options, async (session) => {
    const { files, history, lock } = session;
    refuseProblems(statusOf(files, history, direction === 'down' || options.allowOutOfOrder));
    const jobs = await loadJobs(db, await choose(session), direction, session, options);
    await preflight(
      db,
      jobs.flatMap(({ steps, done }) => steps.slice(done)),
    );

    const results: MigrationResult[] = [];
    for (const job of jobs) {
      const { version, name, path: file } = job.file;
      if (lock) {
        const about = { version, name, steps: job.steps.length };
        onProgress?.({ type: 'started', ...about });
        await applyJob(withoutBlindRetries(db), lock, job, (at) =>
          onProgress?.({ type: 'step', ...about, step: at + 1 }),
        );
        onProgress?.({ type: 'finished', ...about });
        results.push({ version, name, file });
      } else {
        const statements = job.steps.slice(job.done).map((step) => step.shown);
        results.push({ version, name, file, cypher: statements.join('\n') });
      }
    }
    return results;
  });
}

/** What to say where another tool has recorded migrations, which may be these very files. */
async function foreignNotice(db: Executor): Promise<string | undefined> {
  const label = await foreignHistory(db);
  const cure =
    'Record those that it applied, so that they do not run again: cypherloom migrate baseline --to <version>';
  return label && `Another tool has recorded migrations in ${label} nodes, which cypherloom does not read. ${cure}`;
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
  checkCall('migrateUp', options);
  return migrate(db, 'up', options, async ({ files, history, warn }) => {
    const pending = pendingUpTo(files, history, options.to);
    const notice = pending.length > 0 && (await foreignNotice(db));
    if (notice && !history.records.length && !history.progress) fail('INVALID_CONFIGURATION', notice);
    if (notice) warn(notice);
    return pending;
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
  checkCall('migrateDown', options);
  const { to, count = 1 } = options;
  return migrate(db, 'down', options, async ({ files, history }) => {
    const { records, progress } = history;
    if (progress?.direction === 'up') failUnfinished(progress);
    const last = to && readTarget(to, files, history);
    const versions = records.map(({ version }) => version).sort((a, b) => compareVersions(b, a));
    const undone = last ? versions.filter((one) => compareVersions(one, last) > 0) : versions.slice(0, count);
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
  checkCall('migrationStatus', options);
  return withHistory(db, { ...options, dryRun: true }, async ({ files, history, warn }) => {
    const notice = !history.records.length && (await foreignNotice(db));
    if (notice) warn(notice);
    return statusOf(files, history, options.allowOutOfOrder);
  });
}
