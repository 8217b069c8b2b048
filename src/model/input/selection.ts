import { fail } from '../../errors.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import { listFields } from './subject.js';

/** The fields of a `select` option, in its order. Without one, all that are not hidden. */
export function readSelection(
  definition: Definition,
  select: unknown,
  place: string,
  option = 'select',
): readonly ModelField[] {
  if (select === undefined) return definition.shown;
  const refuse = (): never =>
    fail('INVALID_ARGUMENT', `The ${option} of ${place} must be a list of its fields: ${listFields(definition)}.`);
  if (!Array.isArray(select)) return refuse();
  return Array.from(new Set<string>(select), (name) => definition.fields.get(name) ?? refuse());
}
