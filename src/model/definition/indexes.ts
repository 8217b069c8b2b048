import { readOptions, toList } from '../../builder/options.js';
import { fail } from '../../errors.js';
import type { ModelField } from './field.js';
import { checkName } from './naming.js';

/** An index as a model's option `indexes` takes it. */
export type IndexOption<Name> = { readonly properties: readonly Name[]; readonly name?: string | undefined } & (
  { readonly type?: 'range' | undefined } | { readonly type: 'fulltext'; readonly analyzer?: string | undefined }
);

export interface ModelIndex {
  readonly type: 'range' | 'fulltext';
  /** The first label of the model that declared it. */
  readonly label: string;
  readonly fields: readonly ModelField[];
  readonly name: string | undefined;
  readonly analyzer: string | undefined;
}

function readIndex(given: unknown, model: string, known: ReadonlyMap<string, ModelField>): ModelIndex {
  const place = `An index of ${model}`;
  const options = readOptions(given, ['type', 'properties', 'name', 'analyzer'], place, 'INVALID_MODEL');
  const refuse = (problem: string): never => fail('INVALID_MODEL', `${place} ${problem}.`);
  const { type = 'range', name, analyzer } = options;
  if (type !== 'range' && type !== 'fulltext') return refuse("must have the type 'range' or 'fulltext'");
  if (analyzer !== undefined && type !== 'fulltext') refuse('takes an analyzer only if it is a full-text index');
  const fields = [...new Set(toList(options.properties))].map((property) => {
    const field = typeof property === 'string' ? known.get(property) : undefined;
    if (!field || field.label) return refuse(`must list stored properties, among: ${[...known.keys()].join(', ')}`);
    if (type === 'fulltext' && !field.spec.storage.cypherType.includes('STRING'))
      refuse(`cannot search \`${field.name}\`, which holds no text`);
    return field;
  });
  if (fields.length === 0) refuse("needs properties, as in { properties: ['status', 'due'] }");
  return {
    type,
    label: model,
    fields,
    name: name === undefined ? undefined : checkName(name, `The name of an index of ${model}`),
    analyzer: analyzer === undefined ? undefined : checkName(analyzer, `The analyzer of an index of ${model}`),
  };
}

export function readIndexes(given: unknown, model: string, fields: ReadonlyMap<string, ModelField>): ModelIndex[] {
  return toList(given).map((index) => readIndex(index, model, fields));
}
