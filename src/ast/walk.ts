import { fail } from '../errors.js';
import type * as C from './clauses.js';
import type * as E from './expressions.js';
import type * as P from './patterns.js';

/**
 * Any node of a query's tree: plain readonly data, told apart by `kind`. A later release may add kinds and fields.
 *
 * @example
 * ```ts
 * const isWrite = (node: AstNode) => node.kind === 'Create' || node.kind === 'Merge';
 * ```
 */
export type AstNode =
  | C.Query
  | C.Prefix
  | C.Clause
  | C.Hint
  | C.Search
  | C.ProjectionItem
  | C.SortItem
  | C.SetItem
  | C.InTransactions
  | C.YieldItem
  | C.WhenBranch
  | E.Expression
  | E.MapEntry
  | E.CaseBranch
  | E.PropertySelector
  | P.Pattern
  | P.PatternElement
  | P.PathSelector
  | P.PathSearch
  | P.PathLambda
  | P.Range
  | P.LabelExpression;

function isNode(value: unknown): value is AstNode {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

/** A node's children, in the order of its fields. A user's value is data, whatever its keys. */
export function childrenOf(node: AstNode): AstNode[] {
  return node.kind === 'Parameter' || node.kind === 'Literal' ? [] : Object.values(node).flat().filter(isNode);
}

/** Visits each node before its children, without recursion. Returning `false` skips the children. */
export function walkTree(root: AstNode, visit: (node: AstNode) => unknown): void {
  const pending = [root];
  for (let node; (node = pending.pop());) {
    if (visit(node) !== false) for (const child of childrenOf(node).reverse()) pending.push(child);
  }
}

/**
 * Rebuilds a tree from the leaves up, without recursion. `change` returns a replacement, or nothing to keep the node.
 * A node that appears twice is changed once, so a shared parameter stays shared.
 */
export function transformTree(root: AstNode, change: (node: AstNode) => AstNode | undefined | void): AstNode {
  const done = new Map<unknown, AstNode>();
  const changed = (value: unknown): unknown => (Array.isArray(value) ? value.map(changed) : (done.get(value) ?? value));
  const pending = [root];
  for (let node; (node = pending.at(-1));) {
    const children = childrenOf(node);
    const height = pending.length;
    for (const child of children.reverse()) if (!done.has(child)) pending.push(child);
    if (pending.length > height) continue;
    pending.pop();
    if (done.has(node)) continue;
    const rebuilt = children.some((child) => done.get(child) !== child)
      ? (Object.fromEntries(Object.entries(node).map(([key, value]) => [key, changed(value)])) as unknown as AstNode)
      : node;
    const result = change(rebuilt) ?? rebuilt;
    if (!isNode(result)) fail('INVALID_ARGUMENT', 'The callback of transform must return an AST node, or nothing.');
    done.set(node, result);
  }
  return done.get(root)!;
}
