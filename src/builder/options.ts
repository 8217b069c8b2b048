import { MAX_NESTING } from '../ast/nesting.js';
import { fail, type ErrorCode } from '../errors.js';
import { tagOf } from '../values/driver-values.js';
import { NODE } from './node.js';

/** An object of fields: not an array, a `Map`, a promise, an expression or a query. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    (Object.getPrototypeOf(value) === Object.prototype || (tagOf(value) === 'Object' && !isBuilderObject(value)))
  );
}

export function isBuilderObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && NODE in value;
}

/** Refuses an unknown option, since ignoring a misspelt `where` would widen a query. */
export function readOptions<Name extends string>(
  options: unknown,
  names: readonly Name[],
  place: string,
  code: ErrorCode = 'INVALID_ARGUMENT',
): { readonly [K in Name]?: unknown } {
  if (options === undefined) return {};
  if (!isRecord(options)) fail(code, `The options of ${place} must be an object, with any of: ${names.join(', ')}.`);
  for (const name of Object.keys(options)) {
    if (!names.includes(name as Name)) fail(code, `${place} has no option \`${name}\`. It takes: ${names.join(', ')}.`);
  }
  return options as { [K in Name]?: unknown };
}

export function readFlag(
  value: unknown,
  name: string,
  place: string,
  otherwise: boolean,
  code: ErrorCode = 'INVALID_ARGUMENT',
): boolean {
  return value === undefined ? otherwise : (obey(value, FLAG, name, place, code) as boolean);
}

export function toList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : value === undefined ? [] : [value];
}

export function failTooDeep(option: string, place: string): never {
  fail('LIMIT_EXCEEDED', `The ${option} of ${place} nests more than ${MAX_NESTING} levels deep. Pass one flat array.`);
}

export type Rule = readonly [expected: string, fits: (value: unknown) => boolean];

export const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
export const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];

export function oneOfRule(choices: readonly string[]): Rule {
  return [choices.map((choice) => `'${choice}'`).join(' or '), (value) => choices.includes(value as string)];
}

function obey(value: unknown, [expected, fits]: Rule, name: string, place: string, code: ErrorCode): unknown {
  return fits(value) ? value : fail(code, `In ${place}, the option \`${name}\` must be ${expected}.`);
}

/** The options that are set, each of which fits its rule. */
export function checkOptions<T extends object>(
  options: T | undefined,
  rules: Readonly<Record<string, Rule>>,
  place: string,
  code: ErrorCode = 'INVALID_ARGUMENT',
): T {
  if (options === undefined) return {} as T;
  const given = isRecord(options) ? Object.entries(options).filter(([, value]) => value !== undefined) : undefined;
  const set = readOptions(given ? Object.fromEntries(given) : options, Object.keys(rules), place, code);
  for (const [name, value] of given!) obey(value, rules[name]!, name, place, code);
  return set as T;
}
