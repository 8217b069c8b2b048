import type { Answers } from './language.worker.js';

/** A type can keep the compiler busy for ever, so one that takes longer than this is started anew. */
const PATIENCE = 30_000;

export class Language {
  /** The compiler or its declarations did not arrive. */
  isMissing = false;
  #worker: Worker | undefined;
  readonly #waiting = new Set<(answer?: never) => void>();

  constructor(private readonly assets: string) {}

  /** Gives nothing if the compiler failed, or was stopped. */
  ask<Q extends keyof Answers>(question: Q, code: string, at = 0): Promise<ReturnType<Answers[Q]> | undefined> {
    if (this.isMissing) return Promise.resolve(undefined);
    const { port1, port2 } = new MessageChannel();
    this.#worker ??= Object.assign(new Worker(`${this.assets}language.worker.js`), { onerror: () => this.#fail() });
    this.#worker.postMessage({ question, code, at }, [port2]);
    return new Promise((resolve) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const end = (answer?: never): void => {
        clearTimeout(timer);
        port1.close();
        this.#waiting.delete(end);
        resolve(answer);
      };
      this.#waiting.add(end);
      port1.onmessage = ({ data }) => {
        if (data.isMissing) this.#fail();
        else if (data.started) timer = setTimeout(() => this.close(), PATIENCE);
        else end(data.answer as never);
      };
    });
  }

  #fail(): void {
    this.isMissing = true;
    this.close();
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const end of this.#waiting) end();
  }
}
