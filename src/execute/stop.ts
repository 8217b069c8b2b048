import { CypherloomError } from '../errors.js';
import type { Interruption } from './engine.js';
import type { CallOptions } from './options.js';

function abortError(signal: AbortSignal): CypherloomError {
  return new CypherloomError('ABORTED', 'The call was aborted by its signal.', { cause: signal.reason });
}

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}

/** Ends one transaction early, for a signal, a timeout or a closing executor. */
export class Stop implements Interruption {
  #reason: CypherloomError | undefined;
  #held = false;
  readonly #listeners = new Set<(reason: CypherloomError) => void>();

  trigger(reason: CypherloomError): void {
    this.#reason ??= reason;
    if (this.#held) return;
    const listeners = [...this.#listeners];
    this.#listeners.clear();
    for (const listener of listeners) listener(this.#reason);
  }

  /** A commit is never interrupted, since the caller could not know its outcome. */
  hold(): void {
    this.check();
    this.#held = true;
  }

  /** Ends a hold, when the commit failed and the work runs again. */
  resume(): void {
    this.#held = false;
    if (this.#reason) this.trigger(this.#reason);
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
      signal?.removeEventListener('abort', abort);
    };
  }
}
