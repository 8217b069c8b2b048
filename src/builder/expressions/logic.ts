import type { Literal } from '../../ast/expressions.js';
import { expr, type Expr } from './expression.js';
import { join, toCondition } from './operand.js';
import type { Condition, NullOf } from './types.js';

/**
 * All of the conditions. None at all is true.
 *
 * @example
 * ```ts
 * match(node('p', Person)).where(({ p }) => and(p.born.gte(1960), p.born.lt(1970))).return('p');
 * ```
 */
export function and<C extends Condition[]>(...conditions: C): Expr<boolean | NullOf<C[number]>> {
  return expr(join('AND', undefined, conditions, 'and()') ?? { kind: 'Literal', value: true });
}

/**
 * Any of the conditions. None at all is false, so an empty filter matches nothing.
 *
 * @example
 * ```ts
 * match(node('p', Person)).where(({ p }) => or(...['A', 'B'].map((a) => p.name.startsWith(a)))).return('p');
 * ```
 */
export function or<C extends Condition[]>(...conditions: C): Expr<boolean | NullOf<C[number]>> {
  return expr(join('OR', undefined, conditions, 'or()') ?? { kind: 'Literal', value: false });
}

/**
 * The opposite of a condition, or the absence of a pattern.
 *
 * @example
 * ```ts
 * match(node('p', Person)).where(({ p }) => not(node(p).out(ActedIn, node()))).return('p');
 * ```
 */
export function not<C extends Condition>(condition: C): Expr<boolean | NullOf<C>> {
  const operand = toCondition(condition, 'not()');
  return expr(
    'vacant' in operand ? { ...(operand as Literal), value: true } : { kind: 'Unary', operator: 'NOT', operand },
  );
}
