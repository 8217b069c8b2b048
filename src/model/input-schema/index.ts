import type { Flatten } from '../../builder/expressions/types.js';
import { isRecord, readOptions, toList } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { setKey } from '../../values/parameter.js';
import { messageOf } from '../../values/storage.js';
import { runChecks } from '../../values/validator.js';
import { definitionOf, type Definition } from '../definition/definition.js';
import { readProperties, toField, type ModelField } from '../definition/field.js';
import type { Changes, NamesWith, NewValues, Properties, Values } from '../definition/types.js';
import { listFields } from '../input/subject.js';
import { fromJson, jsonSchemaOf, orNullSchema, type JsonSchema } from './json.js';

type Purpose = 'create' | 'update';

interface Issue {
  readonly message: string;
  readonly path?: readonly string[];
}

type Result<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/**
 * What `inputSchema` gives: a Standard Schema, which is also a Standard JSON Schema.
 *
 * @example
 * ```ts
 * const schema: InputSchema<{ name: string }> = inputSchema(Person, 'create', { pick: ['name'] });
 * ```
 */
export interface InputSchema<T> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => Result<T>;
    readonly jsonSchema: Readonly<Record<'input' | 'output', (options?: { readonly target?: string }) => JsonSchema>>;
    /** Never set: it carries the types. */
    readonly types?: { readonly input: T; readonly output: T } | undefined;
  };
}

/** The fields that a request may hold, before `pick` and `omit`. */
type Writable<P, For> = For extends 'create' ? NewValues<P> : Omit<Changes<P>, NamesWith<P, 'key'>>;

/** Those fields, each as a row holds it. */
type Parsed<P, Fields, Names> = Flatten<{
  [K in keyof Fields as K extends Names ? K : never]: Values<P>[K & keyof P];
}>;

function readNames(definition: Definition, names: unknown, option: string): Set<ModelField> {
  const refuse = (): never =>
    fail(
      'INVALID_ARGUMENT',
      `The ${option} of inputSchema must list fields of ${definition.name}: ${listFields(definition)}.`,
    );
  return new Set(toList(names).map((name) => definition.fields.get(name as string) ?? refuse()));
}

function furtherFields(definition: Definition, types: unknown = {}): ModelField[] {
  return readProperties(types, 'the extend of inputSchema', (name) => name).map((declaration) => {
    if (definition.fields.has(declaration.name))
      fail('INVALID_ARGUMENT', `inputSchema cannot add \`${declaration.name}\`, which ${definition.name} has already.`);
    return toField(declaration, definition.name);
  });
}

function fieldsFor(definition: Definition, purpose: Purpose, given: unknown): ModelField[] {
  const options = readOptions(given, ['pick', 'omit', 'extend'], 'inputSchema');
  const picked = options.pick === undefined ? undefined : readNames(definition, options.pick, 'pick');
  const omitted = readNames(definition, options.omit, 'omit');
  const isWritable = ({ spec }: ModelField): boolean =>
    !spec.readonly && (purpose === 'create' || !(spec.key || spec.immutable));
  for (const field of picked ?? []) {
    if (!isWritable(field))
      fail('INVALID_ARGUMENT', `inputSchema cannot pick \`${field.name}\`, which no ${purpose} can set.`);
  }
  const own = definition.fieldList.filter(
    (field) => isWritable(field) && !omitted.has(field) && (picked?.has(field) ?? true),
  );
  return [...own, ...furtherFields(definition, options.extend)];
}

function isNeeded({ required, spec, label }: ModelField, purpose: Purpose): boolean {
  const hasDefault = spec.fallback !== undefined || (label !== undefined && spec.storage.cypherType === 'BOOLEAN');
  return purpose === 'create' && required && !hasDefault;
}

/** What a validator outputs is not kept, since the write runs the validator again. */
function parseField(field: ModelField, given: unknown, issues: Issue[]): unknown {
  const path = [field.name];
  if (given === null) {
    if (field.required) issues.push({ path, message: 'is required, so it cannot be null' });
    return null;
  }
  let value: unknown;
  try {
    value = fromJson(given, field.spec.storage);
  } catch (error) {
    issues.push({ path, message: messageOf(error) });
    return undefined;
  }
  for (const problem of runChecks(field.spec.checks, value).problems) {
    issues.push({ path: [...path, ...problem.path], message: problem.message });
  }
  return value;
}

function parse(input: unknown, fields: readonly ModelField[], purpose: Purpose): Result<never> {
  if (!isRecord(input)) return { issues: [{ message: 'must be an object of field values' }] };
  const others = Object.keys(input).filter((key) => !fields.some(({ name }) => name === key));
  const issues: Issue[] = others.map((key) => ({ path: [key], message: 'is not allowed here' }));
  const value = {};
  for (const field of fields) {
    const given = Object.hasOwn(input, field.name) ? input[field.name] : undefined;
    if (given !== undefined) setKey(value, field.name, parseField(field, given, issues));
    else if (isNeeded(field, purpose)) issues.push({ path: [field.name], message: 'is required' });
  }
  return issues.length > 0 ? { issues } : { value: value as never };
}

const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0'];

function describe(fields: readonly ModelField[], purpose: Purpose, target = 'draft-2020-12'): JsonSchema {
  if (!TARGETS.includes(target))
    fail('INVALID_ARGUMENT', `The target of a JSON Schema must be one of ${TARGETS.join(', ')}.`);
  const properties = fields.map(({ name, spec, required }) => {
    const schema = { ...jsonSchemaOf(spec.storage), ...(spec.hidden && { writeOnly: true }) };
    return [name, required ? schema : orNullSchema(schema, target)];
  });
  const required = fields.filter((field) => isNeeded(field, purpose)).map(({ name }) => name);
  const schema = { type: 'object', properties: Object.fromEntries(properties), additionalProperties: false };
  return structuredClone(required.length > 0 ? { ...schema, required } : schema);
}

/**
 * A Standard Schema for the body of a request. It refuses unknown, read-only and omitted fields, and for `'update'` also
 * key and immutable ones. It reads dates and bigints from JSON.
 *
 * @example
 * ```ts
 * const body = inputSchema(Person, 'update');
 * body['~standard'].validate({ name: 'Bo' }).issues?.[0]?.message; // is not allowed here
 * ```
 */
export function inputSchema<
  P,
  For extends Purpose,
  Picked extends keyof Writable<P, For> = keyof Writable<P, For>,
  Omitted extends keyof P = never,
  More extends Properties = Record<never, never>,
>(
  model: { readonly '~model': { readonly properties: P } },
  purpose: For,
  options?: {
    readonly pick?: readonly Picked[] | undefined;
    readonly omit?: readonly Omitted[] | undefined;
    /** Further keys of the body, such as the names of nodes to link. */
    readonly extend?: More;
  },
): NoInfer<
  InputSchema<Parsed<P & More, Writable<P, For> & Writable<More, For>, Exclude<Picked, Omitted> | keyof More>>
> {
  const definition =
    definitionOf(model) ?? fail('INVALID_ARGUMENT', 'The first argument of inputSchema must be a model.');
  if (purpose !== 'create' && purpose !== 'update')
    fail('INVALID_ARGUMENT', "The second argument of inputSchema must be 'create' or 'update'.");
  const fields = fieldsFor(definition, purpose, options);
  const toJsonSchema = (given?: { readonly target?: string }): JsonSchema => describe(fields, purpose, given?.target);
  const jsonSchema = { input: toJsonSchema, output: toJsonSchema };
  return {
    '~standard': { version: 1, vendor: 'cypherloom', validate: (input) => parse(input, fields, purpose), jsonSchema },
  };
}
