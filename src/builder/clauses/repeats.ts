import type { Projection } from '../../ast/clauses.js';
import { aggregates, holds, sameTree, transformTree, type AstNode } from '../../ast/walk.js';
import { sameParameter } from '../../values/parameter.js';

/** Whether a key reads only the projection's own columns, with no aggregate. Most do, and telling so takes no walk. */
function readsOnlyColumns(key: AstNode, items: Projection['items'], depth = 0): boolean {
  switch (key.kind) {
    case 'Variable':
      return items.some(({ name }) => name === key.name);
    case 'Parameter':
    case 'Literal':
      return true;
    case 'SortItem':
      return readsOnlyColumns(key.expression, items, depth);
    case 'Property':
      return depth < 8 && readsOnlyColumns(key.subject, items, depth + 1);
    case 'Binary':
      return depth < 8 && readsOnlyColumns(key.left, items, depth + 1) && readsOnlyColumns(key.right, items, depth + 1);
    default:
      return false;
  }
}

/**
 * After DISTINCT or an aggregate, the server takes an expression on the earlier variables only if it repeats an item to
 * the letter. So a part of `key` that does, but for the names of its parameters and locals, becomes that item's own.
 */
export function reusingItems<T extends AstNode>(key: T, { items, distinct, star }: Projection): T {
  if (readsOnlyColumns(key, items)) return key;
  if (!holds(key, ({ kind }) => kind === 'Parameter' || kind === 'Local') || !(distinct || items.some(aggregates)))
    return key;
  const isGone = (node: AstNode): boolean =>
    !star && node.kind === 'Variable' && !items.some(({ name }) => name === node.name);
  return transformTree(key, (node) => {
    const item = items.find(({ expression }) => sameTree(expression, node, sameParameter));
    return item && (holds(node, isGone) || aggregates(node)) ? item.expression : undefined;
  }) as T;
}
