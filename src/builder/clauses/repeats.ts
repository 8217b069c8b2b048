import type { Projection } from '../../ast/clauses.js';
import { aggregates, holds, sameTree, transformTree, type AstNode } from '../../ast/walk.js';
import { sameParameter } from '../../values/parameter.js';

/**
 * After DISTINCT or an aggregate, the server takes an expression on the earlier variables only if it repeats an item to
 * the letter. So a part of `key` that does, but for the names of its parameters and locals, becomes that item's own.
 */
export function sharing<T extends AstNode>(key: T, { items, distinct, star }: Projection): T {
  if (!holds(key, ({ kind }) => kind === 'Parameter' || kind === 'Local') || !(distinct || items.some(aggregates)))
    return key;
  const isGone = (node: AstNode): boolean =>
    !star && node.kind === 'Variable' && !items.some(({ name }) => name === node.name);
  return transformTree(key, (node) => {
    const item = items.find(({ expression }) => sameTree(expression, node, sameParameter));
    return item && (holds(node, isGone) || aggregates(node)) ? item.expression : undefined;
  }) as T;
}
