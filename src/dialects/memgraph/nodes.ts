import type { Expression } from '../../ast/expressions.js';
import { isAggregate } from '../../ast/functions.js';
import type { BinaryOperator } from '../../ast/operators.js';
import { walkTree } from '../../ast/walk.js';
import type { AstNode } from '../../ast/walk.js';

export function literal(value: unknown): Expression {
  return { kind: 'Literal', value };
}

export function call(name: string, ...args: readonly Expression[]): Expression {
  return { kind: 'FunctionCall', name, args };
}

/** The operands that are present, with the operator between them. */
export function join(operator: BinaryOperator, operands: readonly (Expression | undefined)[]): Expression | undefined {
  return operands.reduce(
    (left, right) => (left && right ? { kind: 'Binary', operator, left, right } : (left ?? right)),
    undefined,
  );
}

/** Whether the node, or any below it, passes the test. */
export function holds(root: AstNode | undefined, test: (node: AstNode) => boolean): boolean {
  let found = false;
  if (root) walkTree(root, (node) => !(found ||= test(node)));
  return found;
}

export function aggregates(root: AstNode): boolean {
  return holds(root, (node) => node.kind === 'CountAll' || (node.kind === 'FunctionCall' && isAggregate(node.name)));
}

/** A parameter's value as a literal, for the places where Memgraph takes no parameter. */
export function inlined(node: Expression): Expression {
  return node.kind === 'Parameter' && node.value !== undefined ? literal(node.value) : node;
}
