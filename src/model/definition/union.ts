import type { Definition } from './definition.js';
import type { ModelField } from './field.js';

function isSameField(a: ModelField, b: ModelField | undefined): boolean {
  if (a.spec === b?.spec) return a.stored === b.stored;
  const [one, other] = [a.spec.storage, b?.spec.storage];
  const isAlike = one === other || (!one.kind && !other?.kind && one.cypherType === other?.cypherType);
  return isAlike && a.stored === b?.stored && !a.label && !b.label;
}

/** Two enums of one name take the values of both. */
function widest(fields: readonly ModelField[]): ModelField {
  const [first] = fields as [ModelField];
  const write = (value: unknown): unknown => {
    const fitting = fields.find(({ spec }) => spec.storage.choices?.some((choice) => choice === value) ?? true);
    return (fitting ?? first).spec.storage.write(value);
  };
  const spec = { ...first.spec, storage: { ...first.spec.storage, write } };
  const isPlain = fields.every((field) => field.spec.storage === first.spec.storage);
  const required = fields.every((field) => field.required);
  return { ...first, spec, required, shape: isPlain ? { ...first.shape, required } : { origin: first.shape.origin } };
}

/** What several models have in common, as a model that a filter or an order can name. */
export function anyOf(models: readonly Definition[]): Definition {
  const [first, ...others] = models as [Definition, ...Definition[]];
  if (others.length === 0) return first;
  const fieldList = first.fieldList
    .filter((field) => others.every(({ fields }) => isSameField(field, fields.get(field.name))))
    .map(({ name }) => widest(models.flatMap(({ fields }) => fields.get(name) ?? [])));
  const keyNames = ({ key }: Definition): string => JSON.stringify(key.map(({ name }) => name));
  const key = fieldList.filter((field) => field.spec.key);
  const hasOneKey = key.length === first.key.length && others.every((other) => keyNames(other) === keyNames(first));
  return {
    ...first,
    name: models.map(({ name }) => name).join(' or '),
    labels: first.labels.filter((label) => others.every(({ labels }) => labels.includes(label))),
    fields: new Map(fieldList.map((field) => [field.name, field])),
    fieldList,
    shown: fieldList,
    key: hasOneKey ? key : [],
    associations: first.associations.filter((each) => others.every(({ associations }) => associations.includes(each))),
  };
}
