// Named tests of a node's kind, which also narrow its type.
import type { Projection } from './clauses.js';
import type { NodePattern, RelationshipPattern } from './patterns.js';
import type { AstNode, NodeOf } from './walk.js';

/** A node or a relationship in a pattern. */
export function isElement(node: AstNode): node is NodePattern | RelationshipPattern {
  return node.kind === 'NodePattern' || node.kind === 'RelationshipPattern';
}

export function isProjection(node: AstNode | undefined): node is Projection {
  return node?.kind === 'With' || node?.kind === 'Return';
}

/** A call of one of these functions, whose names are in lower case. */
export function isCallOf(node: AstNode, ...names: string[]): node is NodeOf<'FunctionCall'> {
  return node.kind === 'FunctionCall' && names.includes(node.name.toLowerCase());
}
