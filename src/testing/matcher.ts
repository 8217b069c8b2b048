// Only loads the types of jest's `expect`, which are extended below. Nothing is imported at run time.
import type {} from 'expect';
import { fail } from '../errors.js';
import { Reader } from '../parse/reader.js';
import { Source } from '../parse/source.js';
import { readOnly, readStatement } from '../parse/statement.js';
import { isObject } from '../values/driver-values.js';
import { meanTheSame } from './meaning.js';
import { sameValue, showValue } from './parameter-values.js';
import { printedOf } from './printed.js';
import { compareTexts, diffLines, readText, type Reading } from './text-comparison.js';

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- the frameworks fix these forms */
declare global {
  // Both vitest and @types/jest read their matchers from here.
  namespace jest {
    interface Matchers<R, T> {
      /** Compares a query with text, and with `parameters` if they are given. See `toMatchCypher` in cypherloom/testing. */
      toMatchCypher(text: string, parameters?: Readonly<Record<string, unknown>>): R;
      /** Passes if a query means the same as some text. See `toEqualCypher` in cypherloom/testing. */
      toEqualCypher(text: string, parameters?: Readonly<Record<string, unknown>>): R;
    }
  }
}

declare module 'expect' {
  interface Matchers<R, T> {
    /** Compares a query with text, and with `parameters` if they are given. See `toMatchCypher` in cypherloom/testing. */
    toMatchCypher(text: string, parameters?: Readonly<Record<string, unknown>>): R;
    /** Passes if a query means the same as some text. See `toEqualCypher` in cypherloom/testing. */
    toEqualCypher(text: string, parameters?: Readonly<Record<string, unknown>>): R;
  }
}
/* eslint-enable */

type Values = Readonly<Record<string, unknown>>;

/** Keys each value by its place among the generated parameters, or else by its name. */
function byIdentity(values: Values, { numbering }: Reading): Map<string | number, [name: string, value: unknown]> {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return new Map(given.map(([name, value]) => [numbering.get(name) ?? name, [name, value]]));
}

function diffParameters(expected: ReturnType<typeof byIdentity>, received: ReturnType<typeof byIdentity>): string[] {
  const line = (mark: string, entry: [string, unknown] | undefined): string[] =>
    entry ? [`${mark} $${entry[0]} = ${showValue(entry[1], mark !== '-')}`] : [];
  return [...new Set([...expected.keys(), ...received.keys()])].flatMap((identity) => {
    const [left, right] = [expected.get(identity), received.get(identity)];
    return left && right && sameValue(left[1], right[1]) ? line(' ', right) : [...line('-', left), ...line('+', right)];
  });
}

/**
 * A matcher for vitest and jest: register it with `expect.extend({ toMatchCypher })`. It compares a query, a printed
 * query or a string with text, and with `parameters` if they are given. It ignores layout, comments, keyword case,
 * needless backticks and the numbering of generated parameters, and takes `10` for `10n`.
 *
 * @example
 * ```ts
 * const people = match(node('p', 'Person')).return('p').limit(10);
 * // In a test: expect(people).toMatchCypher('match (p:Person) return p limit $p1', { p1: 10 });
 * toMatchCypher(people, 'match (p:Person) return p limit $p1', { p1: 10 }).pass; // true
 * ```
 */
export function toMatchCypher(
  received: unknown,
  text: string,
  parameters?: Readonly<Record<string, unknown>>,
): { pass: boolean; message: () => string } {
  // A wrong argument throws, so that it fails under `.not` too.
  const printed =
    printedOf(received) ?? fail('INVALID_ARGUMENT', 'toMatchCypher checks a query, { text, parameters } or a string.');
  if (typeof text !== 'string' || (parameters !== undefined && !isObject(parameters))) {
    fail('INVALID_ARGUMENT', 'toMatchCypher takes the expected text and, if they matter, an object of parameters.');
  }
  const [left, right] = [readText(text), readText(printed.text)];
  const { same, lines } = compareTexts(left, right);
  const values = parameters ? diffParameters(byIdentity(parameters, left), byIdentity(printed.parameters, right)) : [];
  const pass = same && values.every((line) => line.startsWith(' '));
  const message = (): string => {
    const heading = pass
      ? 'Expected the query not to match, but it does:'
      : 'The query does not match (- expected, + received):';
    return [heading, diffLines(...lines).join('\n'), values.join('\n')].filter(Boolean).join('\n\n');
  };
  return { pass, message };
}

/**
 * A matcher that holds a ported query against the text that it replaces, with no server. It passes if both have the same
 * tree, apart from the names of variables and parameters, and from whether a value is a literal or a parameter. The names
 * of columns count. Register it with `expect.extend({ toEqualCypher })`.
 *
 * @example
 * ```ts
 * const ported = match(node('p', 'Person', { name: 'Ann' })).return(({ p }) => ({ born: p.prop('born') }));
 * toEqualCypher(ported, 'MATCH (n:Person {name: $name}) RETURN n.born AS born', { name: 'Ann' }).pass; // true
 * ```
 */
export function toEqualCypher(
  received: unknown,
  text: string,
  parameters: Readonly<Record<string, unknown>> = {},
): { pass: boolean; message: () => string } {
  const printed =
    printedOf(received) ?? fail('INVALID_ARGUMENT', 'toEqualCypher checks a query, { text, parameters } or a string.');
  if (typeof text !== 'string' || !isObject(parameters))
    fail('INVALID_ARGUMENT', 'toEqualCypher takes the old text, and an object of its parameters if it has any.');
  const [expected, actual] = [text, printed.text].map((each) =>
    readOnly(new Reader(new Source(each), { legacy: true }), readStatement),
  );
  if (expected?.kind !== 'Query' || actual?.kind !== 'Query') return toMatchCypher(printed, text, parameters);
  const pass = meanTheSame([expected, parameters], [actual, printed.parameters]);
  const show = (title: string, cypher: string, values: Values, sent: boolean): string =>
    [
      title,
      cypher.trim(),
      ...Object.entries(values).map(([name, value]) => `$${name} = ${showValue(value, sent)}`),
    ].join('\n');
  const message = (): string =>
    [
      pass ? 'Expected the queries to differ, but they mean the same.' : 'The queries differ in more than names.',
      show('Expected:', text, parameters, false),
      show('Received:', printed.text, printed.parameters, true),
    ].join('\n\n');
  return { pass, message };
}
