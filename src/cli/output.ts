import { relative } from 'node:path';
import { messageOf } from '../values/storage.js';

const TICK_MS = 5000;

/** Hides the passwords of URLs, and those in Cypher's commands on users. */
export function withoutPasswords(text: string): string {
  return text
    .replace(/(:\/\/[^\s:/]{0,200}:)\S{1,1000}@/g, '$1***@')
    .replace(/((?:PASSWORD(?: FROM)?|IDENTIFIED BY)\s+)(['"])(?:\\.|(?!\2).)*\2(\s+TO\s+(['"]).*?\4)?/gi, "$1'***'");
}

/** A path as the user would type it from here. */
export function shown(path: string): string {
  const short = relative('.', path) || '.';
  return short.length < path.length ? short : path;
}

/** Results go to standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Progress and warnings go to standard error, so that results can be piped. */
export function note(text: string): void {
  process.stderr.write(`${withoutPasswords(text)}\n`);
}

export function warn(message: string): void {
  note(`warning: ${oneLine(message)}`);
}

/** A column is as wide as its widest cell, unless that is far wider than a screen. */
export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const all = [head, ...rows];
  const widths = head.map((_, at) => all.reduce((width, row) => Math.max(width, Math.min(row[at]!.length, 200)), 0));
  return all
    .map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at]!))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** Leaves out the excerpt and the caret of a syntax error: its line and column are in the first line. */
export function oneLine(message: string): string {
  const lines = message.trim().split(/\r?\n/);
  return lines
    .filter((_, at) => ![lines[at], at > 0 && lines[at + 1]].some((line) => line && line.trim() === '^'))
    .map((line) => line.trim())
    .join(' ')
    .replace(/\p{Cc}/gu, ' ');
}

export function printError(error: unknown): void {
  note(`error: ${oneLine(messageOf(error))}`);
}

/** Says every few seconds what is still going on. `work` can change what is said. */
export async function withProgress<T>(
  activity: string,
  work: (update: (activity: string) => void) => Promise<T>,
): Promise<T> {
  let since = Date.now();
  const timer = setInterval(() => {
    const seconds = Math.round((Date.now() - since) / 1000);
    if (seconds >= 2) note(`  ${activity} (${seconds} s)`);
  }, TICK_MS).unref();
  try {
    return await work((next) => {
      if (next.split(',')[0] !== activity.split(',')[0]) since = Date.now();
      activity = next;
    });
  } finally {
    clearInterval(timer);
  }
}
