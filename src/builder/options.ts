import { MAX_NESTING } from '../ast/nesting.js';
import { NODE } from './node.js';
import { fail } from '../errors.js';
import type { ErrorCode } from '../errors.js';
import { tagOf } from '../values/driver-values.js';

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
  if (value === undefined) return otherwise;
  return typeof value === 'boolean' ? value : fail(code, `The option ${name} of ${place} must be true or false.`);
}

export function toList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : value === undefined ? [] : [value];
}

export function failTooDeep(option: string, place: string): never {
  fail('LIMIT_EXCEEDED', `The ${option} of ${place} nests more than ${MAX_NESTING} levels deep. Pass one flat array.`);
}
