import type { Attempt } from './attempt.js';
import type { Channel, Engine, Settings } from '../engine.js';
import { lostRace } from './failures.js';
import type { Stop } from './stop.js';

/** Each loss means that another client has committed, so the next try needs no pause. */
const MAX_LOST_RACES = 100;

export type Committed<T> = [value: T, bookmarks: string[]];

/** What the executor commits for its caller: one statement, or the work of `transaction`. */
export interface Work<T> {
  run(channel: Channel): Promise<T>;
  /** Twice is as good as once. */
  readonly idempotent: boolean;
  /** Told of each failure after which there is another attempt. */
  onRetry?(error: unknown): void;
}

function pause(milliseconds: number, stop: Stop): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  const elapsed = new Promise<void>((resolve) => (timer = setTimeout(resolve, milliseconds)));
  return stop.race(elapsed).finally(() => clearTimeout(timer));
}

function commitOnce<T>(engine: Engine, settings: Settings, attempt: Attempt, work: Work<T>): Promise<Committed<T>> {
  const { stop } = attempt;
  let runs = 0;
  const run = async (channel: Channel): Promise<T> => {
    // An engine may have retries of its own.
    if (runs++ > 0) attempt.next();
    stop.check();
    const value = await stop.race(work.run(channel));
    stop.hold();
    return value;
  };
  const once = async (): Promise<Committed<T>> => {
    const tx = await engine.begin(settings, stop);
    try {
      return [await run(tx.channel), await tx.commit()];
    } catch (error) {
      await tx.rollback();
      throw error;
    }
  };
  return engine.transact?.(settings, stop, run, once) ?? once();
}

/** Commits the work. It runs again only if it is sure not to be stored, or if that would do no harm. */
export async function commitWithRetries<T>(
  engine: Engine,
  settings: Settings,
  attempt: Attempt,
  work: Work<T>,
): Promise<Committed<T>> {
  let firstFailure: number | undefined;
  for (;;) {
    try {
      return await commitOnce(engine, settings, attempt, work);
    } catch (error) {
      const mayBeStored = attempt.mayBeStored(error);
      if (error === attempt.stop.reason || (mayBeStored && !work.idempotent)) throw error;
      firstFailure ??= Date.now();
      const failure = { error, settings, attempt: attempt.number, elapsed: Date.now() - firstFailure };
      const isRace = lostRace(error) && attempt.number < MAX_LOST_RACES;
      const judged = mayBeStored ? attempt.judge(error) : error;
      const delay = isRace ? 0 : engine.retryDelay?.(failure);
      if (delay === undefined) throw error;
      work.onRetry?.(judged);
      attempt.next();
      if (delay > 0) await pause(delay, attempt.stop);
    }
  }
}
