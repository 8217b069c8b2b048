import { CypherloomError } from '../../errors.js';
import type { Interruption } from '../engine.js';
import type { CallOptions } from '../options.js';

function abortError(signal: AbortSignal): CypherloomError {
  return new CypherloomError('ABORTED', 'The call was aborted by its signal.', { cause: signal.reason });
}

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}

/** How long a caller who has given up still waits for a commit, whose answer would tell the outcome. */
const COMMIT_GRACE_MS = 1000;

/** Ends one transaction early, for a signal, a timeout or a closing executor. */
export class Stop implements Interruption {
  /** How far the attempt has come towards being stored. */
  stage: 'open' | 'sent' | 'stored' = 'open';
  #reason: CypherloomError | undefined;
  #held = false;
  #grace: ReturnType<typeof setTimeout> | undefined;
  readonly #listeners = new Set<(reason: CypherloomError) => void>();

  get reason(): CypherloomError | undefined {
    return this.#reason;
  }

  trigger(reason: CypherloomError): void {
    this.#reason ??= reason;
    if (this.#held) {
      this.#grace ??= setTimeout(() => this.expire(reason), COMMIT_GRACE_MS);
      return;
    }
    const listeners = [...this.#listeners];
    this.#listeners.clear();
    for (const listener of listeners) listener(this.#reason);
  }

  expire(reason: CypherloomError): void {
    this.#held = false;
    this.trigger(reason);
  }

  hold(): void {
    if (this.#held) return;
    this.check();
    this.#held = true;
    this.reached('sent');
  }

  reached(stage: 'sent' | 'stored'): void {
    if (this.stage !== 'stored') this.stage = stage;
  }

  resume(): void {
    this.stage = 'open';
    this.#held = false;
    this.#endGrace();
    if (this.#reason) this.trigger(this.#reason);
  }

  #endGrace(): void {
    clearTimeout(this.#grace);
    this.#grace = undefined;
  }

  check(): void {
    if (this.#reason) throw this.#reason;
  }

  /** Returns what removes the listener. */
  listen(listener: (reason: CypherloomError) => void): () => void {
    if (this.#reason && !this.#held) listener(this.#reason);
    else this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Unlike `Promise.race`, it keeps nothing once the promise has settled, so a long stream holds no memory. */
  race<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const forget = this.listen(reject);
      promise.then(
        (value) => (forget(), resolve(value)),
        (error: unknown) => (forget(), reject(error)),
      );
    });
  }

  /** Returns what ends the watch. */
  watch({ signal, timeout }: Pick<CallOptions, 'signal' | 'timeout'>): () => void {
    const abort = (): void => this.trigger(abortError(signal!));
    const expire = (): void =>
      this.trigger(new CypherloomError('TIMEOUT', `The call took longer than its timeout of ${timeout} ms.`));
    const timer = timeout ? setTimeout(expire, timeout) : undefined;
    if (signal?.aborted) abort();
    else signal?.addEventListener('abort', abort);
    return () => {
      clearTimeout(timer);
      this.#endGrace();
      signal?.removeEventListener('abort', abort);
    };
  }
}
