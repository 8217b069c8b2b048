import type { MapEntry, Settle } from '../../ast/expressions.js';
import type { NodePattern, Range } from '../../ast/patterns.js';
import { fail } from '../../errors.js';
import { recordOf, toEntry, toReference, type Flaw } from '../expressions/operand.js';
import { EMPTIED, nodeOf, refuse, shapeOf } from '../node.js';
import { entityOf, shapeOfEntity, type Entity, type Field } from '../scope/entity.js';
import type { Shapes } from '../scope/scope.js';
import { MODELS, shapeOfAny, toLabels, type LabelPart } from './labels.js';
import { nameOf } from '../../ast/declarations.js';

/** The parts that `node()` and `rel()` have in common. */
export interface Element extends Omit<NodePattern, 'kind' | 'where'> {
  readonly shapes: Shapes | undefined;
  readonly flaw: Flaw | undefined;
  /** The labels were an empty list. */
  readonly unlabelled: boolean;
}

export function fieldOf(entity: Entity, key: string): Field {
  return (
    entity.fields.get(key) ??
    fail(
      'INVALID_ARGUMENT',
      `${entity.name} has no property \`${key}\`. It has: ${[...entity.fields.keys()].join(', ')}.`,
    )
  );
}

/**
 * Reads the `count` arguments of `(variable?, labels?, properties?)`, where a model may come first and properties second.
 */
export function readElement(
  kind: Entity['kind'],
  count: number,
  name: unknown,
  labels: unknown,
  properties: unknown,
): Element {
  const place = kind === 'node' ? 'node()' : 'rel()';
  // A misspelt variable or constant would otherwise match, or create, anything.
  if (count === 1 && name === undefined) refuse(name, place, 'a variable in scope, a name, or nothing');
  if (entityOf(name)) return readElement(kind, count + 1, null, name, labels);
  if (count === 2 && labels === undefined) refuse(labels, place, 'a label or a type, or null for any');
  const model = entityOf(labels);
  if (model && model.kind !== kind) refuse(model, place, `a ${kind} model, which ${model.name} is not`);
  if (
    typeof labels === 'object' &&
    labels &&
    !model &&
    !Array.isArray(labels) &&
    !nodeOf(labels) &&
    properties === undefined
  ) {
    return readElement(kind, 3, name, null, labels);
  }
  const bound = typeof name !== 'string' && name !== null && name !== undefined;
  const variable = bound
    ? toReference(name, place)
    : typeof name === 'string'
      ? ({ kind: 'Variable', name } as const)
      : undefined;
  let flaw: Flaw | undefined = count > 2 && properties === undefined ? [undefined, undefined] : undefined;
  let map: Element['properties'];
  const given = nodeOf(properties);
  if (given)
    map =
      given.kind === 'Parameter' || given.kind === 'Map'
        ? given
        : refuse(given, place, 'its properties as an object or a parameter');
  else if (properties !== undefined) {
    const entity = model ?? shapeOf(name)?.entity;
    const entries: MapEntry[] = [];
    const record = recordOf(properties, place);
    for (const key of Object.keys(record)) {
      const value = record[key];
      const field = entity && fieldOf(entity, key);
      if (value === undefined || value === null) flaw ??= [key, value];
      if (value === undefined) continue;
      if (field?.label) {
        const label = value === null ? undefined : field.label.nameFor(value);
        if (label === undefined) flaw ??= [key, null];
        else labels = labels ? [labels, label] : label;
      } else entries.push(toEntry(field?.stored ?? key, value, field?.shape));
    }
    if (entries.length) map = { kind: 'Map', entries };
    else if (EMPTIED in record) map = { kind: 'Map', entries, vacant: record[EMPTIED] as Settle };
  }
  const expression =
    labels === null || labels === undefined ? undefined : toLabels(labels, kind === 'node' ? 'LabelAnd' : 'LabelOr');
  // Any of no types would match nothing, but a relationship without a type matches everything.
  if (!expression && labels && kind !== 'node') refuse(labels, place, 'at least one type, or null for any');
  const alternatives = Array.isArray(labels)
    ? kind !== 'node' && shapeOfAny(labels)
    : (labels as LabelPart | null)?.[MODELS];
  const shape = model ? shapeOfEntity(model) : alternatives || undefined;
  // One with no name is kept too, for its path.
  const shapes = shape && new Map([[nameOf(variable) ?? '', shape]]);
  return { variable, bound, labels: expression, properties: map, shapes, flaw, unlabelled: !expression && !!labels };
}

export function toRange(min: number | undefined, max: number | undefined, place: string): Range {
  for (const bound of [min, max]) {
    if (bound !== undefined && !(Number.isSafeInteger(bound) && bound >= 0))
      refuse(bound, place, 'whole numbers from 0');
  }
  return { kind: 'Range', min, max };
}
