import { fail } from '../errors.js';
import { isAggregate } from './functions.js';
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
  const children: AstNode[] = [];
  if (node.kind === 'Parameter' || node.kind === 'Literal') return children;
  // A loop, since `flat` is slow.
  for (const key in node) {
    const value: unknown = node[key as 'kind'];
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) children.push(item);
    } else if (isNode(value)) children.push(value);
  }
  return children;
}

/** Visits each node before its children, without recursion. Returning `false` skips the children. */
export function walkTree(root: AstNode, visit: (node: AstNode) => unknown): void {
  const pending = [root];
  for (let node; (node = pending.pop());) {
    if (visit(node) !== false) for (const child of childrenOf(node).reverse()) pending.push(child);
  }
}

/** What `transformTree` carries down the tree. */
export interface Descent<C> {
  readonly root: C;
  /** Gives what makes the context of each child of a node, in their order. */
  into(node: AstNode, context: C): (child: AstNode) => C;
  /** A node is changed at each place where it stands, unless it is a parameter or a `Local`. */
  readonly everywhere: boolean;
}

interface Frame<C> {
  readonly node: AstNode;
  readonly context: C;
  readonly children: readonly AstNode[];
  readonly results: AstNode[];
  readonly contextOf: ((child: AstNode) => C) | undefined;
}

/**
 * Rebuilds a tree from the leaves up, without recursion. `change` returns a replacement, or nothing to keep the node.
 * A node that appears twice is changed once, so a shared parameter stays shared.
 */
export function transformTree<C = undefined>(
  root: AstNode,
  change: (node: AstNode, context: C) => AstNode | undefined | void,
  descent?: Descent<C>,
): AstNode {
  const done = new Map<AstNode, AstNode>();
  const open = (node: AstNode, context: C): Frame<C> => ({
    node,
    context,
    children: childrenOf(node),
    results: [],
    contextOf: descent?.into(node, context),
  });
  for (const pending = [open(root, descent?.root as C)]; ;) {
    const { node, context, children, results, contextOf } = pending.at(-1)!;
    const child = children[results.length];
    if (child) {
      const inner = contextOf?.(child) as C;
      if (done.has(child)) results.push(done.get(child)!);
      else pending.push(open(child, inner));
      continue;
    }
    const rebuilt = results.some((each, at) => each !== children[at]) ? withChildren(node, results) : node;
    const result = change(rebuilt, context) ?? rebuilt;
    if (!isNode(result)) fail('INVALID_ARGUMENT', 'The callback of transform must return an AST node, or nothing.');
    if (!descent?.everywhere || node.kind === 'Parameter' || node.kind === 'Local') done.set(node, result);
    pending.pop();
    if (!pending.length) return result;
    pending.at(-1)!.results.push(result);
  }
}

export function withChildren(node: AstNode, children: readonly AstNode[]): AstNode {
  let at = 0;
  const next = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(next) : isNode(value) ? children[at++] : value;
  const copy: Record<string, unknown> = { ...node };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = next(copy[key]);
  return copy as unknown as AstNode;
}

/** Whether any node of a tree passes `test`. */
export function holds(root: AstNode | undefined, test: (node: AstNode) => unknown): boolean {
  let found = false;
  if (root) walkTree(root, (node) => !(found ||= !!test(node)));
  return found;
}

/** Whether a tree holds a built-in aggregate. */
export function aggregates(root: AstNode): boolean {
  return holds(root, (node) => node.kind === 'CountAll' || (node.kind === 'FunctionCall' && isAggregate(node.name)));
}

/** Raw text could name any variable. */
export function uses(root: AstNode, { name }: E.Variable): boolean {
  return holds(root, (node) =>
    node.kind === 'Raw'
      ? node.texts.some((text) => text.includes(name))
      : node.kind === 'Variable' && node.name === name,
  );
}

/** Whether two trees are alike, with equal values in their parameters and literals. */
export function sameTree(a: AstNode, b: AstNode, sameValue: (a: unknown, b: unknown) => boolean = Object.is): boolean {
  const pending: [unknown, unknown][] = [[a, b]];
  const locals = new Map<unknown, unknown>();
  for (const [left, right] of pending) {
    if (left === right) continue;
    if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return false;
    const [one, other] = [left as Record<string, unknown>, right as Record<string, unknown>];
    if (one.kind !== other.kind) return false;
    if (one.kind === 'Local' && (locals.get(one) ?? locals.set(one, other).get(one)) !== other) return false;
    for (const key of new Set([...Object.keys(one), ...Object.keys(other)])) {
      const isValue = key === 'value' && (one.kind === 'Parameter' || one.kind === 'Literal');
      if (!isValue) pending.push([one[key] ?? false, other[key] ?? false]);
      else if (!sameValue(one[key], other[key])) return false;
    }
  }
  return true;
}

/**
 * The node of one kind.
 *
 * @example
 * ```ts
 * const isOptional = (clause: NodeOf<'Match'>) => clause.optional;
 * ```
 */
export type NodeOf<Kind extends AstNode['kind']> = AstNode & { readonly kind: Kind };
