import type { Binary, Expression } from './expressions.js';
import {
  COMPARISON_PRECEDENCE,
  NOT_PRECEDENCE,
  PRECEDENCE,
  PREDICATE_PRECEDENCE,
  type BinaryOperator,
} from './operators.js';

/** `a + b - c` as `operands` a, b, c and the `operators` between them. */
export interface Chain {
  readonly operands: readonly Expression[];
  readonly operators: readonly BinaryOperator[];
}

/**
 * Flattens, without recursion, the operators of one precedence that read from left to right without brackets.
 * AND, OR and XOR are associative, so they flatten on the right too.
 */
export function chainOf(root: Binary): Chain {
  const level = PRECEDENCE[root.operator];
  const chains = level !== COMPARISON_PRECEDENCE && level !== PREDICATE_PRECEDENCE;
  const continues = (node: Expression): node is Binary =>
    chains && node.kind === 'Binary' && PRECEDENCE[node.operator] === level;
  const operands: Expression[] = [];
  const operators: BinaryOperator[] = [];
  const pending: Binary[] = [root];
  let node = root.left;
  for (let descend = true; ; descend = level < NOT_PRECEDENCE) {
    for (; descend && continues(node); node = node.left) pending.push(node);
    operands.push(node);
    const parent = pending.pop();
    if (!parent) return { operands, operators };
    operators.push(parent.operator);
    node = parent.right;
  }
}

/** Groups the neighbours that belong together. */
export function runsOf<T>(items: readonly T[], together: (a: T, b: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const [at, item] of items.entries()) {
    if (at > 0 && together(items[at - 1]!, item)) runs.at(-1)!.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** The conditions that AND joins. */
export function termsOf(condition: Expression | undefined): readonly Expression[] {
  if (!condition) return [];
  return condition.kind === 'Binary' && condition.operator === 'AND' ? chainOf(condition).operands : [condition];
}
