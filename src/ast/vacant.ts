import { fail } from '../errors.js';
import type { Expression, Literal, Settle } from './expressions.js';
import { mayWrite } from './access.js';
import { transformTree } from './walk.js';
import type { Query } from './clauses.js';

// What `ifGiven` leaves out stays in the tree until it is printed, since only then is it known whether the query writes.

/** Whether a condition was left out. An OR of such conditions is `false`, which narrows, and so stays. */
export function isVacant(node: unknown): boolean {
  return !!(node as Literal | undefined)?.vacant && (node as Literal).value !== false;
}

/** `left AND right`, without a side that is absent or was left out. */
export function both(left: Expression | undefined, right: Expression): Expression {
  return !left || isVacant(left) ? right : isVacant(right) ? left : { kind: 'Binary', operator: 'AND', left, right };
}

const settle: Settle = (query, whole) => {
  if (whole && mayWrite(query)) {
    fail(
      'EMPTY_FILTER',
      'ifGiven left a filter with no condition, in a query that may write. If you mean to match everything, add literal(true).',
    );
  }
  return transformTree(query, (node) => {
    if (node.kind === 'Binary') return node.operator === 'AND' ? both(node.left, node.right) : node;
    if (node.kind === 'Query')
      return { ...node, clauses: node.clauses.filter((each) => !('condition' in each && isVacant(each.condition))) };
    if ('properties' in node && isVacant(node.properties)) node = { ...node, properties: undefined };
    return 'where' in node && node.kind !== 'ListPredicate' && isVacant(node.where)
      ? { ...node, where: undefined }
      : node;
  }) as Query;
};

export const VACANT: Literal = { kind: 'Literal', value: true, vacant: settle };
