import type { CypherText } from '../../print/index.js';
import { driverKind, tagOf } from '../../values/driver-values.js';

const HIDDEN = '…';
const POSITION = /\(line \d+, column \d+ \(offset: \d+\)\)/;
/** The numbers in a message about a vector's dimensions are lengths, though a parameter may happen to equal one. */
const LENGTHS = /\bvector\b.* (?:\d+ dimensions|dimension(?:s|ality)? (?:of )?\d+)/i;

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

/** The indexes that a query searches. Their names travel as parameters, but belong to the schema and not to the data. */
function indexesOf(job: CypherText | undefined): string[] {
  const names = Array.from(
    job?.text.matchAll(/\bdb\.index\.\w+\.\w+\(\s*\$(\w+)/g) ?? [],
    ([, name]) => job!.parameters[name!],
  );
  return names.filter((name) => typeof name === 'string');
}

/**
 * A database's message without the parameters' values, since errors end up in logs.
 *
 * @example
 * ```ts
 * redact('Bad value secret', { text: 'RETURN $x', parameters: { x: 'secret' } }); // Bad value …
 * ```
 */
export function redact(message: string, job: CypherText | undefined): string {
  // After a position comes the query's own line.
  const end = POSITION.exec(message)?.index ?? message.length;
  let text = message.slice(0, end);
  const indexes = indexesOf(job);
  const isOfLengths = LENGTHS.test(text);
  const values = [...spellings(job?.parameters, new Set())].filter(
    (value) => value && text.includes(value) && !indexes.includes(value) && !(isOfLengths && /^\d+$/.test(value)),
  );
  for (const value of values.sort((a, b) => b.length - a.length)) {
    // A value may be a part of an index's name.
    const name = indexes.find((index) => index.includes(value));
    text = name
      ? text
          .split(name)
          .map((part) => hide(part, value))
          .join(name)
      : hide(text, value);
  }
  // Neo4j 5 does not say which index it means.
  const unnamed = isOfLengths && indexes.length === 1 && !text.includes(indexes[0]!);
  return text + (unnamed ? ` (index '${indexes[0]}')` : '') + message.slice(end);
}
