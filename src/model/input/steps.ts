// The pattern that follows an association.
import { hasLabels, joined, labels, path, literal } from '../../ast/constructors.js';
import type { Expression, Reference } from '../../ast/expressions.js';
import type { NodePattern, Pattern } from '../../ast/patterns.js';
import type { AssociationSpec } from '../definition/association.js';
import type { Definition } from '../definition/definition.js';

export function step(source: Reference, spec: AssociationSpec, link: Reference | undefined, end: NodePattern): Pattern {
  const { types, direction, hops } = spec;
  return path(
    { kind: 'NodePattern', variable: source },
    { kind: 'RelationshipPattern', variable: link, labels: labels(types, 'LabelOr'), direction, hops },
    end,
  );
}

/** The condition that a node which is known to be a `base` is also a `model`. */
export function isA(node: Reference, model: Definition, base: Definition): Expression {
  const further = model.labels.filter((label) => !base.labels.includes(label));
  return further.length > 0 ? hasLabels(node, ...further) : literal(true);
}

/** The same for any of several models. Not every engine takes that in a pattern. */
export function isOneOf(node: Reference, models: readonly Definition[], base: Definition): Expression {
  const tests = models.map((model) => isA(node, model, base));
  return joined('OR', tests)!;
}

/** What a target must pass beyond the labels that all targets share. */
export function targetTests(node: Reference, { targets, target }: AssociationSpec): Expression[] {
  return targets.length > 1 ? [isOneOf(node, targets, target)] : [];
}
