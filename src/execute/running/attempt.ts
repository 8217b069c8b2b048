// A write happens once, and its result tells the truth. This file decides which errors cannot say that it was not stored.
import { CypherloomError } from '../../errors.js';
import { commitsInBatches, mayChange, mayHaveChanged } from '../statements/changes.js';
import type { EngineTraits } from '../engine.js';
import { Stop } from './stop.js';
import type { Summary } from '../results/summary.js';
import type { Task } from '../statements/task.js';

const ADVICE =
  'Whether the write was stored is not known. To find out, read it back by a key that it sets, before you send it again. See docs/running.md.';

export function hasUnknownOutcome(error: unknown): error is CypherloomError {
  return error instanceof CypherloomError && error.outcome === 'unknown';
}

function markUnknown(error: CypherloomError): CypherloomError {
  if (error.outcome) return error;
  const message = `${error.message}${/[.!?]$/.test(error.message) ? ' ' : '\n'}${ADVICE}`;
  const stack = error.stack?.replace(error.message, () => message);
  return Object.assign(error, { outcome: 'unknown', message, stack });
}

/** The database read the statement, and ran none of it. */
function neverStarted({ code, line }: CypherloomError): boolean {
  return code === 'MISSING_PARAMETER' || (code === 'SYNTAX_ERROR' && line !== undefined);
}

/** The attempt that a call is making, and what its earlier attempts have left in doubt. */
export class Attempt {
  /** From 1. */
  number = 1;
  readonly stop = new Stop();
  readonly #engine: EngineTraits;
  /** Whether a commit would store anything. */
  #changes = false;
  /** The one statement of the attempt, until its result shows what it changed. */
  #running: Task | undefined;
  /** The first error after which the write may have been stored. */
  #doubt: CypherloomError | undefined;

  constructor(engine: EngineTraits) {
    this.#engine = engine;
  }

  /** Starts the next attempt, once the last is known to be over. */
  next(): void {
    this.number++;
    this.#changes = false;
    this.#running = undefined;
    this.stop.resume();
  }

  /** For a transaction of several statements, before its commit. */
  noteChanges(): void {
    this.#changes = true;
  }

  /** For a statement that has the attempt to itself. */
  starts(task: Task): void {
    this.#running = task;
    // A procedure's batches commit, even from inside a transaction.
    if (!task.autoCommit && commitsInBatches(task)) this.stop.reached('sent');
  }

  /** That statement has run to its end. If it was sent to commit by itself, it has. */
  ran(task: Task, summary: Summary, refusal?: unknown): void {
    this.#running = undefined;
    this.#changes = mayHaveChanged(task, summary, this.#engine, refusal);
    if (this.stop.stage === 'sent') this.stop.reached('stored');
  }

  /** Whether this attempt may have stored something, though it ended with `error`. */
  mayBeStored(error: unknown): boolean {
    if (hasUnknownOutcome(error)) return true;
    const { stage, reason } = this.stop;
    const task = this.#running;
    if (stage === 'open' || !(task ? mayChange(task) : this.#changes)) return false;
    if (stage === 'stored' || error === reason || !(error instanceof CypherloomError)) return true;
    if (task && commitsInBatches(task)) return !neverStarted(error);
    return !(this.#engine.isRefusal?.(error) ?? error.code !== 'CONNECTION_FAILED');
  }

  /** The error to throw. Once any attempt may have been stored, no later error may deny it. */
  judge(error: unknown): unknown {
    if (!this.#doubt && !this.mayBeStored(error)) return error;
    if (error instanceof CypherloomError) {
      this.#doubt ??= error;
      return markUnknown(error);
    }
    const code = this.#doubt?.code ?? 'DATABASE_ERROR';
    return markUnknown(new CypherloomError(code, `The call failed with ${String(error)}`, { cause: error }));
  }
}
