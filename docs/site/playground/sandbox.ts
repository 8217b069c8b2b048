// A stranger's code runs in a worker, inside a frame that has no origin and whose policy allows no request. A worker has no
// page to reach or to navigate, and can be ended in the middle of a loop.
import type { State } from './state.js';

export interface Job extends Omit<State, 'code' | 'cypher'> {
  /** JavaScript, or Cypher to convert. */
  readonly source: string;
}

export interface Outcome {
  readonly text?: string;
  readonly parameters?: string;
  readonly findings?: string;
  readonly models?: string;
  /** A `Picture`, as JSON. */
  readonly picture?: string;
  readonly error?: string;
}

const FIELDS = ['text', 'parameters', 'findings', 'models', 'picture', 'error'] as const;
const SECONDS = 2;
const LONGEST = 200_000;

const FRAME = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:">
<script>
  let library, stop = () => {};
  onmessage = ({ source, data, ports: [port] }) => {
    if (source !== parent) return;
    if (!port) return void (library = URL.createObjectURL(new Blob([data], { type: 'text/javascript' })));
    stop();
    const worker = new Worker(library);
    let timer;
    const end = (stop = (outcome) => {
      clearTimeout(timer);
      worker.terminate();
      port.postMessage(outcome);
      port.close();
    });
    worker.onerror = ({ message }) => end({ error: message || 'The code could not run.' });
    worker.onmessage = ({ data }) => {
      if (data !== 'started') end(data);
      else timer ??= setTimeout(end, ${SECONDS * 1000}, { error: 'Stopped after ${SECONDS} seconds. Is there an endless loop?' });
    };
    worker.postMessage(data);
  };
</script>`;

export class Sandbox {
  readonly #frame = document.createElement('iframe');
  readonly #ready: Promise<boolean>;

  constructor(assets: string) {
    const frame = Object.assign(this.#frame, { hidden: true, title: 'Sandbox', srcdoc: FRAME });
    frame.sandbox.add('allow-scripts');
    const loaded = new Promise((resolve) => (frame.onload = resolve));
    const library = fetch(`${assets}runner.worker.js`).then(
      (response) => (response.ok ? response.text() : undefined),
      () => undefined,
    );
    this.#ready = Promise.all([library, loaded]).then(([text]) => {
      if (text) frame.contentWindow?.postMessage(text, '*');
      return text !== undefined;
    });
    document.body.append(frame);
  }

  /** Ends the job before it, and gives nothing if the library did not load. What comes back is the code's own to forge, so only strings are taken. */
  async run(job: Job): Promise<Outcome | undefined> {
    if (!(await this.#ready)) return undefined;
    const { port1, port2 } = new MessageChannel();
    this.#frame.contentWindow?.postMessage(job, '*', [port2]);
    const { data } = await new Promise<MessageEvent>((resolve) => (port1.onmessage = resolve));
    port1.close();
    const field = (key: keyof Outcome): string => (typeof data?.[key] === 'string' ? data[key].slice(0, LONGEST) : '');
    return Object.fromEntries(FIELDS.map((key) => [key, field(key)]));
  }

  close(): void {
    this.#frame.remove();
  }
}
