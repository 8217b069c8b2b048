import type { Query } from '../../ast/clauses.js';
import type { Occasion } from '../../print/plugin.js';
import { confineSearches } from './passes/confine-searches.js';
import { confineWrites } from './passes/confine-writes.js';
import { expandStar } from './passes/expand-star.js';
import { filterNodes } from './passes/filter-nodes.js';
import { filterPaths } from './passes/filter-paths.js';
import { guardConditions } from './passes/guard-conditions.js';
import { recheckAfterLock } from './passes/recheck-after-lock.js';
import { refuseOpaqueParts } from './passes/refuse-opaque-parts.js';
import { traverse } from './traversal/index.js';
import type { Pass, View } from './view.js';
import { orderDynamicLabels } from './passes/order-dynamic-labels.js';

const PASSES: readonly Pass[] = [
  refuseOpaqueParts,
  recheckAfterLock,
  expandStar,
  filterNodes,
  filterPaths,
  guardConditions,
  confineSearches,
  orderDynamicLabels,
  confineWrites,
];

/** The query as it would be if the graph held only what is in view. */
export function keepInView(query: Query, view: View, occasion: Occasion): Query {
  return traverse(query, view, PASSES, occasion);
}
