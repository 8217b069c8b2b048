import type { Entry } from '../../ast/constructors.js';
import { toNode } from '../../builder/expressions/operand.js';
import { isBuilderObject, isRecord, toList } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { setKey } from '../../values/parameter.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import { Encoder, valueIn, type Data, type Parts, IMMUTABLE } from './encoder.js';
import { Issues } from './issues.js';
import { handleOf, listFields, type Subject } from './subject.js';

/** The checked changes of an update. One that is an expression is the server's to compute, so nothing here can check it. */
export interface Changes extends Parts {
  readonly computed: readonly Entry[];
}

export function readChanges(subject: Subject, changes: unknown, place: string): Changes {
  const { definition, variable } = subject;
  let given = typeof changes === 'function' ? changes(handleOf(variable, definition)) : changes;
  const issues = new Issues(place);
  const computed: Entry[] = [];
  if (isRecord(given)) {
    const plain: Data = {};
    for (const field of definition.fieldList) {
      const value = valueIn(given, field);
      if (!isBuilderObject(value)) setKey(plain, field.name, value);
      else if (field.spec.immutable) issues.add(field.name, IMMUTABLE);
      else if (field.label) issues.add(field.name, 'is stored as a label, so it takes a value and not an expression');
      else if (!field.spec.readonly) computed.push([field.stored, toNode(value, field.shape, place)]);
    }
    given = plain;
  }
  const parts = new Encoder(definition, 'update', issues).split(given);
  issues.throwIfAny();
  return { ...parts, computed };
}

/** The fields that the option `by` names, or else `otherwise`. */
export function readIdentity(
  definition: Definition,
  by: unknown,
  otherwise: readonly ModelField[],
  place: string,
): readonly ModelField[] {
  if (by === undefined) return otherwise;
  return [...new Set(toList(by))].map((name) => {
    const field = definition.fields.get(name as string);
    if (!field)
      fail(
        'INVALID_ARGUMENT',
        `The option by of ${place} must name fields of ${definition.name}: ${listFields(definition)}.`,
      );
    if (field.label || field.spec.timestamp) {
      fail(
        'INVALID_ARGUMENT',
        `${place} cannot match by \`${field.name}\`, which is ${field.label ? 'stored as a label' : 'set by the server'}.`,
      );
    }
    return field;
  });
}

/** A MERGE that creates also writes the fields that it matches by. */
export function checkWritable(identity: readonly ModelField[], place: string): readonly ModelField[] {
  const fixed = identity.find((field) => field.spec.readonly);
  if (fixed)
    fail(
      'INVALID_ARGUMENT',
      `${place} cannot match by \`${fixed.name}\`, which is read-only. Name other fields in the option by.`,
    );
  return identity;
}
