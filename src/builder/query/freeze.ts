import type { Query } from '../../ast/clauses.js';
import { astOf, type State } from './state.js';

/** Freezes a tree in place, without recursion. */
export function freezeTree<T extends object>(root: T): T {
  const parts = new Set<object>([root]);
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
  return root;
}

const trees = /* @__PURE__ */ new WeakMap<State, Query>();

/** A query's tree, frozen on first sight, so that building pays nothing for it. */
export function frozen(state: State): Query {
  let tree = trees.get(state);
  if (!tree) trees.set(state, (tree = freezeTree(astOf(state))));
  return tree;
}
