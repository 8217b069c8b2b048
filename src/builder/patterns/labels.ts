import { label, labels as allOf } from '../../ast/constructors.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import type { Label, LabelExpression } from '../../ast/patterns.js';
import { toNode } from '../expressions/operand.js';
import type { Bare, Subject } from '../expressions/types.js';
import { nodeOf, Part, refuse, ROLE, SLIP } from '../node.js';
import { entityOf, type NodeType, type RelationshipType, shapeOfEntity } from '../scope/entity.js';
import { oneOf, type Shape } from '../scope/shape.js';

/** Labels joined by `labelAnd`, `labelOr`, `labelNot` or `labelAny`. */
export type LabelFormula = Bare<{
  readonly '~labels': true;
}>;

/** A label or a type: a name, a model, a formula, or an expression that gives names at run time. */
export type OneLabel =
  string | NodeType | RelationshipType<unknown, unknown, unknown> | LabelFormula | Subject<string | readonly string[]>;

/** In a list, a node has all the labels, and a relationship any of the types. */
export type Labels = OneLabel | readonly OneLabel[];

/** On a formula from `labelOr`: the shape of a value that is of one of its models. */
export const MODELS: unique symbol = Symbol.for('cypherloom.models');

export interface LabelPart {
  readonly [MODELS]?: Shape | undefined;
}

/** Nothing unless all of them are models. */
export function shapeOfAny(labels: readonly unknown[]): Shape | undefined {
  return labels.every(entityOf) ? oneOf(labels.map((each) => shapeOfEntity(entityOf(each)!))) : undefined;
}

/** A formula that only nodes of these models pass. */
export type AnyOfModels<Models> = Bare<{ readonly '~labels': true; readonly '~anyOf': Models }>;

const LABELS = 'labels';

function toLabel(value: unknown, depth = 0): LabelExpression {
  if (typeof value === 'string')
    return /[:|&!*]/.test(value) ? ({ kind: 'Label', name: value, [SLIP]: true } as Label) : label(value);
  const node = nodeOf(value);
  if (node) {
    const isFormula = (value as Part)[ROLE] === LABELS;
    return isFormula ? (node as LabelExpression) : { kind: 'DynamicLabel', any: false, expression: toNode(value) };
  }
  const found = Array.isArray(value) ? toLabels(value, 'LabelAnd', depth + 1) : allOf(entityOf(value)?.labels ?? []);
  return found ?? refuse(value, 'A label or type', 'a name, a model or an expression');
}

/** Nothing for an empty list. */
export function toLabels(value: unknown, kind: 'LabelAnd' | 'LabelOr', depth = 0): LabelExpression | undefined {
  if (!Array.isArray(value)) return toLabel(value);
  if (depth > MAX_NESTING) failNesting();
  let operands: readonly LabelExpression[] = [];
  for (const item of value) {
    const next = toLabel(item, depth);
    operands = operands.concat(next.kind === kind ? next.operands : next);
  }
  return operands.length > 1 ? { kind, operands } : operands[0];
}

function formula(node: LabelExpression | undefined): LabelFormula {
  return new Part(node ?? refuse(null, 'A label expression', 'at least one label'), LABELS) as unknown as LabelFormula;
}

/**
 * All of these labels: `A&B`.
 *
 * @example
 * ```ts
 * String(node('n', labelAnd('Person', labelNot('Retired')))); // (n:Person&!Retired)
 * ```
 */
export function labelAnd(...labels: Labels[]): LabelFormula {
  return formula(toLabels(labels, 'LabelAnd'));
}

/**
 * Any of these labels or types: `A|B`.
 *
 * @example
 * ```ts
 * String(node('n', labelOr('Person', 'Movie'))); // (n:Person|Movie)
 * ```
 */
export function labelOr<Models extends NodeType[]>(...models: Models): AnyOfModels<Models[number]>;
export function labelOr(...labels: OneLabel[]): LabelFormula;
export function labelOr(...labels: OneLabel[]): LabelFormula {
  return Object.assign(formula(toLabels(labels, 'LabelOr')), { [MODELS]: shapeOfAny(labels) });
}

/**
 * Not this label or type: `!A`.
 *
 * @example
 * ```ts
 * String(node('n', labelNot('Archived'))); // (n:!Archived)
 * ```
 */
export function labelNot(label: Labels): LabelFormula {
  return formula({ kind: 'LabelNot', operand: toLabel(label) });
}

/**
 * Any label at all, `%`; or any of the names in a list, `$any(list)`.
 *
 * @example
 * ```ts
 * String(node('n', labelAny())); // (n:%)
 * String(node('n', labelAny(['Person', 'Movie']))); // (n:$any($p1))
 * ```
 */
export function labelAny(
  ...names: [] | [names: readonly string[] | Subject<string | readonly string[]>]
): LabelFormula {
  return formula(
    names.length
      ? { kind: 'DynamicLabel', any: true, expression: toNode(names[0], undefined, 'labelAny()') }
      : { kind: 'AnyLabel' },
  );
}
