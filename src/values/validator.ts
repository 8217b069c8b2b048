import { fail } from '../errors.js';
import { messageOf } from './storage.js';

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type SchemaResult<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** The part of Standard Schema (standardschema.dev) that is used here. Zod, Valibot and ArkType implement it. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': { readonly validate: (value: unknown) => SchemaResult<T> | Promise<SchemaResult<T>> };
}

/** `true` or nothing accepts a value; `false` or a message refuses it. */
export type Verdict = boolean | string | undefined | void;

export interface Problem {
  /** The keys that lead from the checked value to the part at fault. */
  readonly path: readonly string[];
  readonly message: string;
}

/** Adds what is wrong with a value to `problems`, and gives the value to go on with. */
export type Check = (value: unknown, problems: Problem[], context?: unknown) => unknown;

function refusePromise<T>(result: T | Promise<T>): T {
  const pending = result as Promise<T> | undefined;
  if (typeof pending?.then !== 'function') return result as T;
  pending.then(undefined, () => {});
  fail('INVALID_MODEL', 'A validator returned a promise. Models do no I/O: run asynchronous checks before the call.');
}

/** Valibot and ArkType end a message with the value, and our errors hold none. */
function withoutValue(message: string): string {
  return message.replace(/(?:: Received| but received) .*| \(was .*/s, '');
}

function schemaCheck(schema: StandardSchema): Check {
  return (value, problems, context) => {
    const result = refusePromise(schema['~standard'].validate(value));
    if (!result.issues) return result.value;
    for (const { path = [], message } of result.issues) {
      const keys = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
      // An update holds only the fields that change, and a schema for the whole model misses the rest.
      if (context === 'update' && keys.length && !Object.hasOwn(value as object, keys[0]!)) continue;
      problems.push({ path: keys, message: withoutValue(message) });
    }
    return value;
  };
}

function functionCheck(rule: (value: unknown, context: unknown) => unknown): Check {
  return (value, problems, context) => {
    let verdict: unknown;
    try {
      verdict = rule(value, context);
    } catch (error) {
      verdict = messageOf(error);
    }
    refusePromise(verdict);
    if (verdict === false || typeof verdict === 'string') {
      problems.push({ path: [], message: verdict || 'was refused by its validator' });
    } else if (verdict && Object.getPrototypeOf(verdict) === Object.prototype) {
      for (const [key, message] of Object.entries(verdict)) {
        if (typeof message === 'string') problems.push({ path: [key], message });
      }
    } else if (verdict !== true && verdict !== undefined) {
      // Null could mean "no error" or, from `match`, "no match".
      fail(
        'INVALID_MODEL',
        'A validator must return true or nothing to accept a value, and false or a message to refuse it.',
      );
    }
    return value;
  };
}

export function toCheck(validator: unknown): Check {
  // An ArkType schema is also a function.
  if (typeof (validator as Partial<StandardSchema> | null)?.['~standard']?.validate === 'function') {
    return schemaCheck(validator as StandardSchema);
  }
  if (typeof validator === 'function') return functionCheck(validator as () => unknown);
  fail(
    'INVALID_MODEL',
    'A validator must be a function or a Standard Schema, such as a Zod, Valibot or ArkType schema.',
  );
}
