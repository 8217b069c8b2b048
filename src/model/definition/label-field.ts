import { caseOf, hasLabels, literal } from '../../ast/constructors.js';
import type { LabelField } from '../../builder/scope/entity.js';
import { fail } from '../../errors.js';
import type { PropertySpec } from '../../values/property-type.js';
import { checkName, pascalCase } from './naming.js';

function booleanLabel(name: string, spec: PropertySpec): LabelField {
  return {
    names: [name],
    nameFor: (value) => (value !== null && spec.storage.write(value) ? name : undefined),
    valueFor: (labels) => labels.includes(name),
    read: (subject) => hasLabels(subject, name),
  };
}

function enumLabel(names: ReadonlyMap<unknown, string>, spec: PropertySpec): LabelField {
  const entries = [...names];
  return {
    names: [...names.values()],
    nameFor: (value) => (value === null ? undefined : names.get(spec.storage.write(value))),
    valueFor: (labels) => entries.find(([, name]) => labels.includes(name))?.[0] ?? null,
    read: (subject) => caseOf(entries.map(([value, name]) => [hasLabels(subject, name), literal(value)])),
  };
}

/** How a boolean or an enum is kept in a node's labels. */
export function labelField(field: string, spec: PropertySpec, origin: string): LabelField {
  const { label, storage } = spec;
  if (spec.key || spec.unique || spec.indexed || spec.stored) {
    fail('INVALID_MODEL', `${origin} is stored as a label, so it cannot take key, unique, index or storedAs.`);
  }
  if (spec.fallback && !spec.fixedFallback) {
    fail('INVALID_MODEL', `${origin} is stored as a label, so its default must be a value, not a function.`);
  }
  const place = `The label of ${origin}`;
  if (storage.cypherType === 'BOOLEAN') {
    return booleanLabel(checkName(label === true ? pascalCase(field) : label, place), spec);
  }
  if (typeof label === 'string') {
    fail('INVALID_MODEL', `${origin} is an enum, so asLabel takes nothing, or an object with a label for each value.`);
  }
  const choices = storage.choices as readonly string[];
  const given = new Map(Object.entries(label === true ? {} : label!));
  for (const value of given.keys()) {
    if (!choices.includes(value)) fail('INVALID_MODEL', `asLabel names '${value}', which is not a value of ${origin}.`);
  }
  return enumLabel(
    new Map(choices.map((value) => [value, checkName(given.get(value) ?? pascalCase(value), place)])),
    spec,
  );
}
