import type { Expression } from './expressions.js';

/** The value of a parameter or a literal. */
export function constantOf(expression: Expression | undefined): unknown {
  return expression?.kind === 'Parameter' || expression?.kind === 'Literal' ? expression.value : undefined;
}
