import { literal } from '../../../ast/constructors.js';
import { isReference } from '../../../ast/guards.js';
import { holds, type AstNode } from '../../../ast/walk.js';
import type { Pass } from '../view.js';

function readsVariable(node: AstNode): boolean {
  return node.kind === 'DynamicLabel' && holds(node.expression, isReference);
}

/**
 * Invariant: a dynamic label is computed after the variables that it reads. Neo4j's planner overlooks that, and a view's
 * conditions can make it start at the label. It plans no two MATCH clauses together if paging stands between them.
 */
export const orderDynamicLabels: Pass = {
  leaveClause(clause, { previous, rewriting }) {
    if (clause.kind !== 'Match' || previous?.kind !== 'Match' || rewriting.view.entry) return undefined;
    if (!clause.patterns.some((pattern) => holds(pattern, readsVariable))) return undefined;
    return { clauses: [{ kind: 'With', distinct: false, star: true, items: [], skip: literal(0n) }, clause] };
  },
};
