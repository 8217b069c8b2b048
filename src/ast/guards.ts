// Named tests of a node's kind, which also narrow its type.
import type { Projection } from './clauses.js';
import type { Reference } from './expressions.js';
import type { NodePattern, Pattern, RelationshipPattern } from './patterns.js';
import type { AstNode, NodeOf } from './walk.js';

/** A node or a relationship in a pattern. */
export function isElement(node: AstNode): node is NodePattern | RelationshipPattern {
  return node.kind === 'NodePattern' || node.kind === 'RelationshipPattern';
}

export function isReference(node: AstNode): node is Reference {
  return node.kind === 'Variable' || node.kind === 'Local';
}

export function isProjection(node: AstNode | undefined): node is Projection {
  return node?.kind === 'With' || node?.kind === 'Return';
}

/** A call of one of these functions, whose names are in lower case. */
export function isCallOf<Name extends string>(
  node: AstNode,
  ...names: Name[]
): node is NodeOf<'FunctionCall'> & { name: Name } {
  return node.kind === 'FunctionCall' && names.some((name) => name === node.name.toLowerCase());
}

/** `shortestPath(…)` or `allShortestPaths(…)`. Unlike the other selectors, these test WHERE as they search. */
export function isShortestPathCall({ selector }: Pattern): boolean {
  return selector?.form === 'shortestPath' || selector?.form === 'allShortestPaths';
}

/** A node of one of these kinds. */
export function isKind<Kind extends AstNode['kind']>(
  node: AstNode | undefined,
  ...kinds: Kind[]
): node is NodeOf<Kind> {
  return kinds.some((kind) => kind === node?.kind);
}
