import { CypherloomError, fail } from '../errors.js';
import { issuesOfRules, type SchemaIssue } from './partial-schema.js';
import { messageOf } from './storage.js';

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
  /** What a schema threw. */
  readonly cause?: unknown;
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

/** Zod answers with a promise when a step throws, as it does when one is asynchronous. Parsing again tells which. */
function validate(schema: StandardSchema, value: unknown): SchemaResult<unknown> {
  const result = schema['~standard'].validate(value);
  const { safeParse } = schema as { safeParse?: (value: unknown) => unknown };
  if (!(result instanceof Promise) || !safeParse) return refusePromise(result);
  result.catch(() => {});
  try {
    safeParse.call(schema, value);
  } catch (error) {
    if (!/during synchronous parse/.test(messageOf(error))) throw error;
  }
  return refusePromise(result);
}

function toProblem({ path = [], message }: SchemaIssue): Problem {
  const keys = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
  return { path: keys, message: withoutValue(message) };
}

/** An update holds only the fields that change, and a schema for the whole model misses the rest. */
function ofUpdate(schema: StandardSchema, values: Record<string, unknown>, found: readonly Problem[]): Problem[] {
  const isMissing = ({ path }: Problem): boolean => path.length > 0 && !Object.hasOwn(values, path[0]!);
  const missing = new Set(found.filter(isMissing).map(({ path }) => path[0]!));
  const own = found.filter((problem) => !isMissing(problem));
  return own.length || !missing.size ? own : issuesOfRules(schema, values, missing).map(toProblem);
}

function schemaCheck(schema: StandardSchema): Check {
  return (value, problems, context) => {
    try {
      const result = validate(schema, value);
      if (!result.issues) return result.value;
      const found = Array.from(result.issues, toProblem);
      problems.push(...(context === 'update' ? ofUpdate(schema, value as Record<string, unknown>, found) : found));
    } catch (cause) {
      if (cause instanceof CypherloomError && cause.code === 'INVALID_MODEL') throw cause;
      // The error's own message may quote the value.
      problems.push({ path: [], message: 'made its validator throw: see `cause`', cause });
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

/** Passes a value through a property's validators, up to the first that refuses it. */
export function runChecks(checks: readonly Check[], value: unknown): { output: unknown; problems: Problem[] } {
  const problems: Problem[] = [];
  for (const check of checks) if (!problems.length) value = check(value, problems);
  return { output: value, problems };
}
