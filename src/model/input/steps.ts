// The pattern that follows an association.
import { hasLabels, joined, labels, path } from '../../ast/constructors.js';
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

/** The condition that a node is of one of several models. Not every engine takes that in a pattern. */
export function isOneOf(node: Reference, models: readonly Definition[]): Expression {
  return joined(
    'OR',
    models.map((model) => hasLabels(node, ...model.labels)),
  )!;
}

/** What a target must pass beyond the labels that all targets share. */
export function targetTests(node: Reference, { targets }: AssociationSpec): Expression[] {
  return targets.length > 1 ? [isOneOf(node, targets)] : [];
}
