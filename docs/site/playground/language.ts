import type { Answers } from './language.worker.js';

/** A type can keep the compiler busy for ever, so one that takes longer than this is started anew. */
const PATIENCE = 30_000;

export class Language {
  #worker: Worker | undefined;
  readonly #waiting = new Set<(answer?: never) => void>();

  constructor(private readonly assets: string) {}

  /** Gives nothing if the compiler failed, or was stopped. */
  ask<Q extends keyof Answers>(question: Q, code: string, at = 0): Promise<ReturnType<Answers[Q]> | undefined> {
    const { port1, port2 } = new MessageChannel();
    this.#worker ??= Object.assign(new Worker(`${this.assets}language.worker.js`), { onerror: () => this.close() });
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
        if (data.started) timer = setTimeout(() => this.close(), PATIENCE);
        else end(data.answer as never);
      };
    });
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const end of this.#waiting) end();
  }
}
