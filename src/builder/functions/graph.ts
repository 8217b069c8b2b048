import type { Expr } from '../expressions/expression.js';
import type { Operand } from '../expressions/types.js';
import { call } from './call.js';

/**
 * For `.use`: the graph that holds a node or a relationship.
 *
 * @example
 * ```ts
 * query().use(graphByElementId('4:c0a65d96-4993-4b0c-b036-e7ebd9174905:0')).return({ one: 1 });
 * ```
 */
export function graphByElementId(elementId: Operand<string>): Expr<unknown> {
  return call('graph.byElementId', elementId);
}

/**
 * For `.use` on a composite database: the graph of this name.
 *
 * @example
 * ```ts
 * query().use(graphByName('shop.orders')).return({ one: 1 });
 * ```
 */
export function graphByName(name: Operand<string>): Expr<unknown> {
  return call('graph.byName', name);
}
