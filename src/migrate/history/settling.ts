import { setTimeout as sleep } from 'node:timers/promises';
import { CypherloomError } from '../../errors.js';
import { hasUnknownOutcome } from '../../execute/running/attempt.js';
import { delegating } from '../../execute/running/calls.js';
import type { Executor } from '../../execute/executor.js';
import type { CallOptions } from '../../execute/options.js';

const MAX_TRIES = 6;
const FIRST_PAUSE_MS = 100;

/** The server did not answer, as opposed to refusing. */
export function wasUnanswered(error: unknown): boolean {
  if (!(error instanceof CypherloomError)) return false;
  return error.code === 'CONNECTION_FAILED' || (hasUnknownOutcome(error) && error.serverCode === undefined);
}

/**
 * Runs `work` again while its outcome is unknown. `work` is told of that doubt, and has to find out from the database what
 * is left to do. If the server stays away, the error that is thrown is the one that leaves the outcome open.
 */
export async function untilSettled<T>(work: (isInDoubt: boolean) => Promise<T>): Promise<T> {
  let doubt: unknown;
  for (let tries = 1; ; tries++) {
    try {
      return await work(doubt !== undefined);
    } catch (error) {
      if (!wasUnanswered(error)) throw error;
      if (hasUnknownOutcome(error)) doubt ??= error;
      if (doubt === undefined || tries === MAX_TRIES) throw doubt ?? error;
      await sleep(FIRST_PAUSE_MS * 2 ** (tries - 1));
    }
  }
}

/** An executor's default of `idempotent` vouches for the application's writes, and not for a migration's steps. */
export function withoutBlindRetries(db: Executor): Executor {
  const once = (options: CallOptions | undefined): CallOptions => ({ idempotent: false, ...options });
  return delegating(db, {
    all: (query, options) => db.all(query, once(options)),
    first: (query, options) => db.first(query, once(options)),
    one: (query, options) => db.one(query, once(options)),
    run: (query, options) => db.run(query, once(options)),
    transaction: (work, options) => db.transaction(work, once(options)),
  });
}
