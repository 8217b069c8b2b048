import { LOST_RACE } from '../../builder/query/statement.js';
import { CypherloomError } from '../../errors.js';
import type { Task } from '../statements/task.js';

const RUN_AGAIN =
  'Another client deleted the entity of an upsert, or changed its key, while the upsert waited. Run the transaction again.';

/**
 * The database's own error behind one of ours.
 *
 * @example
 * ```ts
 * rootCause(new CypherloomError('DATABASE_ERROR', 'Failed.', { cause: 'reset' })); // reset
 * ```
 */
export function rootCause(error: unknown): unknown {
  while (error instanceof CypherloomError && error.code !== 'ABORTED') error = error.cause;
  return error;
}

/** Whether a guarded write found that another client had deleted its entity, or changed its key. */
export function lostRace(error: unknown): boolean {
  const cause = rootCause(error);
  // The server shows the text that it could not read on a line of its own.
  return cause !== error && cause instanceof Error && cause.message.includes(`\n"${LOST_RACE}"`);
}

/** Puts the query into one of our errors. A failure to connect, to begin or to commit belongs to the query too. */
export function withQuery(error: unknown, task: Task): unknown {
  if (!(error instanceof CypherloomError) || error.query !== undefined) return error;
  const isOwnRace = lostRace(error) && error.code !== 'TRANSACTION_FAILED';
  return Object.assign(
    error,
    { query: task.shown().text },
    isOwnRace && { code: 'DATABASE_ERROR', message: RUN_AGAIN },
  );
}
