import { isKindOf } from '../model/definition/ends.js';
import type { Definition } from '../model/definition/definition.js';
import type { ModelField } from '../model/definition/field.js';
import { definitionsIn, type Models } from '../model/definition/model-list.js';
import { printString } from '../print/literals.js';
import { spell } from '../print/names.js';

function typeOf({ spec: { storage }, required }: ModelField): string {
  const choices =
    storage.cypherType === 'STRING' ? storage.choices?.map((choice) => printString(String(choice))) : undefined;
  return (choices?.join(' | ') ?? storage.cypherType.replaceAll(' NOT NULL', '')) + (required ? '' : '?');
}

function propertiesOf(fields: readonly ModelField[]): string {
  const stored = fields.filter(({ label }) => !label);
  const described = stored.map(
    (field) => `${spell(field.stored).key}: ${typeOf(field)}${field.spec.key ? ' KEY' : ''}`,
  );
  return stored.length > 0 ? ` {${described.join(', ')}}` : '';
}

const labelsOf = (labels: readonly string[]): string => labels.map((label) => spell(label).label).join('');

function describeNode(model: Definition, all: readonly Definition[]): string {
  const parents = all.filter((base) => base.kind === 'node' && isKindOf(model, base) && !isKindOf(base, model));
  const own = model.fieldList.filter(
    ({ spec }) => !parents.some(({ fieldList }) => fieldList.some((field) => field.spec === spec)),
  );
  const optional = own.flatMap(({ label }) => label?.names ?? []);
  const more = optional.length > 0 ? ` may also have ${optional.map((label) => spell(label).label).join(', ')}` : '';
  return `(${labelsOf(model.labels)}${propertiesOf(own)})${more}`;
}

function describeRelationship(model: Definition): string[] {
  const endOf = (models: readonly Definition[]): string =>
    `(${models.length > 0 ? ':' : ''}${models.map(({ name }) => spell(name).key).join('|')})`;
  const link = `-[${labelsOf(model.labels)}${propertiesOf(model.fieldList)}]-${model.symmetric ? '' : '>'}`;
  return model.pairs!().map(({ from, to }) => endOf(from) + link + endOf(to));
}

/**
 * The schema of some models as compact text in Cypher's own notation, such as a language model's prompt needs.
 *
 * @example
 * ```ts
 * console.log(describeModels([Person, Movie, ActedIn]));
 * ```
 */
export function describeModels(models: Models): string {
  const all = [...new Set(definitionsIn(models, 'describeModels'))];
  return [
    'Nodes. A type with ? may be missing, and a node has the properties of each of its labels:',
    ...all.filter(({ kind }) => kind === 'node').map((model) => describeNode(model, all)),
    'Relationships:',
    ...all.filter(({ kind }) => kind === 'relationship').flatMap(describeRelationship),
  ].join('\n');
}
