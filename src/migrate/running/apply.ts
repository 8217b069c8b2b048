import { setTimeout as sleep } from 'node:timers/promises';
import { administrationOf } from '../../dialects/commands.js';
import { dialectOf } from '../../dialects/index.js';
import { CypherloomError, fail } from '../../errors.js';
import type { Executor, Runnable } from '../../execute/executor.js';
import type { CallOptions } from '../../execute/options.js';
import { messageOf } from '../../values/storage.js';
import { STEP_TAG } from '../history/backup.js';
import type { MigrationFile } from '../reading/files.js';
import {
  addRecord,
  clearProgress,
  hasTransactions,
  readHistory,
  removeRecord,
  rowsOf,
  writeProgress,
} from '../history/records.js';
import type { Lock } from '../history/lock.js';
import { withHistoryChecked, withHistoryCopied } from '../history/protection.js';
import { untilSettled } from '../history/settling.js';
import { FILTER_ADVICE } from '../history/snapshot.js';
import { mayWriteData } from '../reading/statement-kind.js';
import type { Direction, Step } from '../reading/step.js';
import { checksumOfSteps } from '../reading/steps.js';
import { failNothingToDrop } from '../reading/upgrades.js';
import { awaitIndex } from './indexes.js';

/** A migration that is loaded and ready to run. */
export interface Job {
  readonly file: MigrationFile;
  /** As the history has it. */
  readonly version: string;
  readonly direction: Direction;
  readonly steps: readonly Step[];
  /** The number of steps that an earlier run committed. */
  readonly done: number;
  /** An earlier run sent the next step and never learnt the outcome. */
  readonly sent: boolean;
}

const CLEAN_UP_ATTEMPTS = 20;
const CLEAN_UP_PAUSE_MS = 500;

/**
 * Sends a command that a dead runner may have sent. If that one was building a constraint, the server goes on filling
 * the constraint's index, and removes it only afterwards. Until then the index is in the way.
 */
async function resend(db: Executor, command: Runnable, options: CallOptions): Promise<void> {
  for (let attempts = 0; ; await sleep(CLEAN_UP_PAUSE_MS)) {
    try {
      return void (await db.run(command, options));
    } catch (error) {
      if (
        error instanceof CypherloomError &&
        administrationOf(dialectOf(db)).isRepeat(error.serverCode ?? '', error.message)
      )
        return;
      const code = (error instanceof CypherloomError && error.serverCode) || '';
      if (!/^Neo\..*(?:Index(?:WithName)?AlreadyExists|DeadlockDetected)$/.test(code)) throw error;
      const filling = await rowsOf(db, "SHOW INDEXES YIELD state WHERE state = 'POPULATING'");
      if (!filling.length && ++attempts === CLEAN_UP_ATTEMPTS) throw error;
    }
  }
}

/** A batch that fails may have committed its first pieces. A lost connection hides the outcome of any step. */
function hadNoEffect(step: Step, error: unknown): boolean {
  if (!(error instanceof CypherloomError) || step.work || error.outcome) return false;
  if (step.kind === 'batch') return error.code === 'SYNTAX_ERROR' || error.code === 'MISSING_PARAMETER';
  // What the dialect refuses is never sent, and neither is a drop that finds nothing to drop.
  if (error.code === 'UNSUPPORTED_FEATURE') return true;
  return (error.serverCode !== undefined || step.sent === undefined) && error.code !== 'CONNECTION_FAILED';
}

function failStep(place: string, cause: unknown, more = ''): never {
  const known = cause instanceof CypherloomError ? cause : undefined;
  if (known?.code === 'MIGRATION_LOCKED') throw cause;
  const needsOwnStep = known?.code === 'NEEDS_AUTO_COMMIT' || known?.serverCode?.endsWith('DueToTransactionType');
  const problem = needsOwnStep
    ? 'A function runs in a transaction, which a schema command or IN TRANSACTIONS cannot share. ' +
      'Make that statement a step of its own: export const up = [command, async (tx) => { … }];'
    : messageOf(cause);
  const details = {
    cause,
    ...(known?.serverCode && { serverCode: known.serverCode }),
    ...(known?.outcome && { outcome: known.outcome }),
  };
  fail('MIGRATION_FAILED', `${place} failed: ${problem}${more}`, details);
}

/**
 * Runs the steps that are left. Each run of data steps commits together with the record of how far the migration has
 * come. That record also says when the next step is about to be sent, as such a step can commit no record of its own.
 * Without transactions, every step is such a step.
 */
export async function applyJob(db: Executor, lock: Lock, job: Job, onStep: (at: number) => void): Promise<void> {
  const { file, version, direction, steps } = job;
  const record = async (tx: Executor, done: number, sent: boolean): Promise<void> => {
    if (done === steps.length) return direction === 'up' ? addRecord(tx, file) : removeRecord(tx, version);
    if (done === 0 && !sent) return clearProgress(tx);
    const doneChecksum = checksumOfSteps(steps, done);
    await writeProgress(tx, { version, name: file.name, direction, checksum: file.checksum, done, doneChecksum, sent });
  };
  /** Whether the history shows that `done` steps are committed. */
  const hasReached = async (tx: Executor, done: number): Promise<boolean> => {
    const { records, progress } = await readHistory(tx);
    if (done < steps.length) return progress?.version === version && progress.done === done && progress.sent;
    return records.some((each) => each.version === version) === (direction === 'up');
  };
  /** Commits `work` once, together with the record that `done` steps are committed. */
  const commitUpTo = (done: number, sent: boolean, work?: (tx: Executor) => Promise<void>): Promise<void> =>
    lock.transaction(async (tx, isInDoubt) => {
      // Writing the progress alone can be repeated.
      const isOnce = work !== undefined || done === steps.length;
      if (isInDoubt && isOnce && (await hasReached(tx, done))) return;
      await work?.(tx);
      await record(tx, done, sent);
    });
  const commitData = async (from: number, to: number): Promise<void> => {
    let place = file.path;
    const runSteps = async (tx: Executor): Promise<void> => {
      for (let at = from; at < to; at++) {
        const step = steps[at]!;
        place = step.place;
        onStep(at);
        await (step.work ? step.work(tx) : tx.run((await step.statement!(tx))!));
      }
      if (to - from > 1) place = file.path;
    };
    const work = async (tx: Executor): Promise<void> => {
      await withHistoryChecked(tx, () => runSteps(tx));
      place = file.path;
    };
    await commitUpTo(to, true, to > from ? work : undefined).catch((cause: unknown) => failStep(place, cause));
  };
  const sendAlone = async (at: number): Promise<void> => {
    const step = steps[at]!;
    let inDoubt = job.sent && at === job.done;
    const isRisky =
      step.kind === 'batch' || step.kind === 'data' || (step.kind === 'command' && mayWriteData(step.text));
    const options = {
      autoCommit: true,
      database: step.database,
      metadata: isRisky ? { [STEP_TAG]: version } : undefined,
    };
    const sendOnce = async (): Promise<void> => {
      if (step.work) return void (await step.work(db));
      const statement = await step.statement!(db);
      if (!statement) return inDoubt ? undefined : failNothingToDrop();
      await (inDoubt && step.kind === 'command' ? resend(db, statement, options) : db.run(statement, options));
      if (step.kind === 'command') await awaitIndex(db, statement, step.database);
    };
    // The schema tells whether a command has run. Nothing tells that of a step that commits data by itself.
    const settle = (isInDoubt: boolean): Promise<void> => {
      inDoubt ||= isInDoubt;
      return sendOnce();
    };
    const send = step.kind === 'command' && !isRisky ? () => untilSettled(settle) : sendOnce;
    onStep(at);
    const { restored, failure } = isRisky
      ? await withHistoryCopied(db, send)
      : { restored: false, failure: await send().then(undefined, (cause: unknown) => ({ cause })) };
    const damage = `changed the migration history, which has been restored. Leave that out of such a step: ${FILTER_ADVICE}.`;
    if (failure) {
      if (!inDoubt && hadNoEffect(step, failure.cause)) {
        await Promise.allSettled([commitUpTo(at, false)]);
      }
      failStep(step.place, failure.cause, restored ? ` It had also ${damage}` : '');
    }
    if (!restored) return;
    await commitUpTo(at + 1, false);
    fail(
      'MIGRATION_FAILED',
      `${step.place} ${damage} The step has committed and is recorded, so the next run goes on after it.`,
    );
  };

  for (let at = job.done; ;) {
    let end = at;
    while (steps[end]?.kind === 'data' && hasTransactions(db)) end++;
    // The step before has committed, and must stay recorded if the data steps roll back.
    if (at > job.done && end > at) await commitUpTo(at, false);
    await commitData(at, end);
    if (end === steps.length) return;
    await sendAlone(end);
    at = end + 1;
  }
}
