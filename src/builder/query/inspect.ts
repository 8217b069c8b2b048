import { inContext, type NodeContext } from '../../ast/context.js';
import { withVariable, type Scope } from '../../ast/scope.js';
import { transformTree, walkTree, type AstNode } from '../../ast/walk.js';
import { toParameter } from '../../values/parameter.js';
import type { AnyPattern, Typed } from '../expressions/types.js';
import { nodeOf, refuse } from '../node.js';
import { frozen } from './freeze.js';
import { fromAst, knowledgeOf, neededBy } from './from-ast.js';
import type { Query } from './query.js';
import { STATE, stateOf } from './state.js';

function treeOf(root: unknown, place: string): AstNode {
  const isNode = typeof root === 'object' && root !== null && !(STATE in root) && 'kind' in root;
  return isNode ? (root as AstNode) : frozen(stateOf(root, place));
}

/**
 * Visits every node of a query or a tree, each before its children. Return `false` to skip a node's children.
 *
 * @example
 * ```ts
 * const labels: string[] = [];
 * walk(match(node('p', 'Person')).return('p'), (node) => {
 *   if (node.kind === 'Label') labels.push(node.name);
 * });
 * ```
 */
export function walk(root: Query<unknown> | AstNode, visit: (node: AstNode) => unknown): void {
  walkTree(treeOf(root, 'walk()'), visit);
}

/** A replacement: a node, a built expression or pattern, or nothing to keep the node. */
export type Change = (
  node: AstNode,
  context: NodeContext,
) => AstNode | Typed<unknown> | AnyPattern | Query<unknown> | undefined | void;

/**
 * A changed copy of a query or a tree. `change` sees each node after its children. A new `value` in a `Parameter` or a
 * `Literal` is converted like any plain value. The query keeps its types, so keep its variables and columns.
 *
 * A callback that takes the node's context too is called for each place where a node stands. Otherwise, and always for a
 * parameter, a node that stands in several places is changed once.
 *
 * @example
 * ```ts
 * const tenant = transform(match(node('p', 'Person')).return('p'), (node) =>
 *   node.kind === 'Label' ? { ...node, name: `Acme_${node.name}` } : undefined,
 * );
 * ```
 */
export function transform<S, R>(query: Query<S, R>, change: Change): Query<S, R>;
export function transform(tree: AstNode, change: Change): AstNode;
export function transform(root: unknown, change: Change): unknown {
  const tree = treeOf(root, 'transform()');
  // A finished value must not be converted again: a FLOAT of 4 would become an INTEGER.
  const finished = new Set<unknown>();
  const remember = (from: AstNode): void => walkTree(from, (node) => void finished.add(node));
  remember(tree);
  const visit = (node: AstNode, context: NodeContext): AstNode | undefined => {
    const result = change(node, context);
    const built = nodeOf(result);
    if (built) remember(built);
    else if (result && 'value' in node && Object.is((result as typeof node).value, node.value)) finished.add(result);
    return built ?? (result as AstNode | undefined);
  };
  const given = tree === root ? [] : [...neededBy(stateOf(root, 'transform()')).keys()];
  const start = given.reduce<Scope>((scope, name) => withVariable(scope, name, undefined), {});
  const changed = transformTree(tree, visit, inContext(tree, change.length > 1, start));
  const ast = transformTree(changed, (node) => {
    const isNew =
      (node.kind === 'Parameter' || node.kind === 'Literal') && !finished.has(node) && node.value !== undefined;
    return isNew ? { ...node, value: toParameter(node.value) } : undefined;
  });
  if (tree === root) return ast;
  return ast.kind === 'Query'
    ? fromAst(ast, knowledgeOf(stateOf(root, 'transform()'), ast))
    : refuse(ast, 'transform()', 'a Query node in place of the root');
}
