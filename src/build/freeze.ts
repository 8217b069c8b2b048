import type { Query } from '../ast/clauses.js';
import { astOf } from './state.js';
import type { State } from './state.js';

const trees = /* @__PURE__ */ new WeakMap<State, Query>();

/** A query's tree, frozen on first sight: freezing each node as it is built would triple the cost of building. */
export function frozen(state: State): Query {
  let tree = trees.get(state);
  if (!tree) {
    trees.set(state, (tree = astOf(state)));
    const parts = new Set<object>([tree]);
    for (const part of parts) {
      for (const child of Object.values(Object.freeze(part))) {
        // Bytes cannot be frozen, and a driver's values are not ours to freeze.
        if (
          Array.isArray(child) ||
          (typeof child === 'object' && child && Object.getPrototypeOf(child) === Object.prototype)
        )
          parts.add(child);
      }
    }
  }
  return tree;
}
