import { once } from 'node:events';
import { summaryOf, type Plan, type Summary } from '../../../execute/results/summary.js';
import { table } from '../../output.js';

type Counters = Summary['counters'];
type Row = Record<string, unknown>;

/** Waits for a slow reader, so that output does not pile up in memory. One that has left is not waited for. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text) && !process.stdout.destroyed) await once(process.stdout, 'drain').catch(() => {});
}

/** An INTEGER keeps all its digits. JSON has no NaN or infinity, so those are strings. */
export function toJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && !Number.isFinite(value)) return `"${value}"`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, toJson).join(', ')}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${toJson(item)}`)
    .join(', ')}}`;
}

/** Stored text must not move the cursor of a terminal. */
function cell(value: unknown): string {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : toJson(value);
  return text.replace(/\p{Cc}/gu, (sign) =>
    sign === '\n' ? '\\n' : `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** What has been done, by statements that have run. */
export class Tally {
  statements = 0;
  /** Where the last of them starts. */
  line = 0;
  readonly counters: Counters = summaryOf().counters;

  add({ statements, line, counters }: Pick<Tally, 'statements' | 'line' | 'counters'>): void {
    this.statements += statements;
    if (statements) this.line = line;
    for (const name of Object.keys(this.counters) as (keyof Counters)[]) this.counters[name] += counters[name];
  }

  toString(): string {
    const counts = Object.entries(this.counters).filter(([, count]) => count > 0);
    const words = counts.map(([name, count]) => `${name.replace(/[A-Z]/, ' $&').toLowerCase()}: ${count}`);
    return `${plural(this.statements, 'statement')} (${words.join(', ') || 'no changes'})`;
  }
}

/** Prints each result as it comes, and at the end what was committed. */
export class Report {
  #results = 0;
  #shownAt = 0;
  #isShown = false;

  constructor(private readonly json: boolean) {}

  #clear(): void {
    if (this.#isShown) process.stderr.write('\r\x1b[K');
    this.#isShown = false;
  }

  progress(text: () => string): void {
    if (!process.stderr.isTTY || Date.now() - this.#shownAt < 100) return;
    process.stderr.write(`\r\x1b[K${text()}`);
    [this.#shownAt, this.#isShown] = [Date.now(), true];
  }

  async result(
    entry: { line: number; rows: Row[] } | { line: number; text: string; hits?: number; plan?: Plan },
  ): Promise<void> {
    this.#clear();
    if (this.json) return write(`${this.#results++ ? ',' : '{"results": ['}\n  ${toJson(entry)}`);
    if ('text' in entry) return write(`${entry.text}\n`);
    const columns = Object.keys(entry.rows[0]!);
    await write(
      `${table(
        columns.map(cell),
        entry.rows.map((row) => columns.map((column) => cell(row[column]))),
      )}\n\n`,
    );
  }

  async end({ statements, counters }: Tally, summary: string | undefined, error?: string): Promise<void> {
    this.#clear();
    if (!this.json) return summary === undefined ? undefined : write(`${summary}\n`);
    const rest = toJson({ statements, counters, ...(error !== undefined && { error }) }).slice(1);
    await write(`${this.#results ? '\n' : '{"results": ['}], ${rest}\n`);
  }
}
