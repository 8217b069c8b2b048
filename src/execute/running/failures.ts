import { LOST_RACE } from '../../builder/query/statement.js';
import { CypherloomError } from '../../errors.js';
import type { Task } from '../statements/task.js';

const RUN_AGAIN =
  'Another client deleted the entity of an upsert, or changed its key, while the upsert waited, or added to what a cascade deletes. Run the transaction again.';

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

/** Names the fields of a model that a uniqueness constraint refused, as a form needs them. */
function nameClashes(error: CypherloomError, { clashesIn }: Task): void {
  const cause = rootCause(error);
  const issues = clashesIn?.(cause instanceof Error ? cause.message : error.message) ?? [];
  if (issues.length === 0) return;
  const fields = issues.map(({ field }) => `\`${field}\``).join(' and ');
  Object.assign(error, { issues, message: `${error.message} (already taken: ${fields})` });
}

/** Puts the query into one of our errors. A failure to connect, to begin or to commit belongs to the query too. */
export function withQuery(error: unknown, task: Task): unknown {
  if (!(error instanceof CypherloomError) || error.query !== undefined) return error;
  if (error.code === 'CONSTRAINT_VIOLATION') nameClashes(error, task);
  const isOwnRace = lostRace(error) && error.code !== 'TRANSACTION_FAILED';
  return Object.assign(
    error,
    { query: task.shown().text },
    isOwnRace && { code: 'DATABASE_ERROR', message: RUN_AGAIN },
  );
}
