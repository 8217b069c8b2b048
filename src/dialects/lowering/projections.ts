import type { Projection } from '../../ast/clauses.js';
import { variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { sameTree, transformTree, walkTree, type AstNode } from '../../ast/walk.js';

/** A sort key or a condition of the clause, with its column in place of each outermost part that repeats an item. */
export function byColumns(expression: Expression, { items }: Projection): Expression {
  const columns = new Map<AstNode, Expression>();
  walkTree(expression, (node) => {
    const isOwn = node.kind === 'Variable' && items.some(({ name }) => name === node.name);
    const item =
      !isOwn &&
      node.kind !== 'Literal' &&
      node.kind !== 'Parameter' &&
      items.find((each) => sameTree(each.expression, node));
    return !(item && columns.set(node, variable(item.name)));
  });
  return transformTree(expression, (node) => columns.get(node)) as Expression;
}
