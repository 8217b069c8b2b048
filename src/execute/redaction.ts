import { driverKind, tagOf } from '../values/driver-values.js';
import type { Job } from './job.js';

const HIDDEN = '…';
const POSITION = /\(line \d+, column \d+ \(offset: \d+\)\)/;

/** The ways in which a database may write each value of the parameters. */
function spellings(value: unknown, found: Set<string>): Set<string> {
  if (typeof value === 'string') {
    found.add(value).add(JSON.stringify(value).slice(1, -1)).add(value.replace(/['\\]/g, '\\$&'));
  } else if (typeof value === 'number' || typeof value === 'bigint') {
    found.add(String(value));
  } else if (typeof value === 'object' && value && !ArrayBuffer.isView(value)) {
    if (tagOf(value) === 'Date') found.add((value as Date).toISOString().replace(/:00\.000Z$|\.?0*Z$/, ''));
    else if (driverKind(value)) found.add(String(value));
    else for (const item of Object.values(value)) spellings(item, found);
  }
  return found;
}

function hide(message: string, value: string): string {
  const isNumber = /^-?\d+(?:\.\d+)?$/.test(value);
  // A short text is likely to be a word of the message too, so it counts only between quotes.
  if (!isNumber && value.length < 4)
    return ["'", '"', '`'].reduce((text, q) => text.replaceAll(q + value + q, q + HIDDEN + q), message);
  if (!isNumber) return message.replaceAll(value, HIDDEN);
  return message.replace(new RegExp(`(?<![\\w.])${value.replace('.', '\\.')}(?:\\.0)?(?!\\w|\\.\\d)`, 'g'), HIDDEN);
}

/** A database's message without the values that it quotes, since errors end up in logs. */
export function redact(message: string, job: Job | undefined): string {
  // After a position comes the query's own line.
  const end = POSITION.exec(message)?.index ?? message.length;
  let text = message.slice(0, end);
  const values = [...spellings(job?.parameters, new Set())].filter((value) => value && text.includes(value));
  for (const value of values.sort((a, b) => b.length - a.length)) text = hide(text, value);
  return text + message.slice(end);
}
