import type { Expression } from '../../ast/expressions.js';
import { isAggregate } from '../../ast/functions.js';
import type { Keyword } from '../../ast/operators.js';
import { expr, type Expr } from '../expressions/expression.js';
import { encode, shapeFor, toNode } from '../expressions/operand.js';
import type { Operand } from '../expressions/types.js';
import { memberOf, nameFor, Part, refuse } from '../node.js';
import type { Shape } from '../scope/shape.js';

/** What a function takes where it needs a `T`. Most functions give null for null. */
export type Argument<T> = Operand<T> | null;

/**
 * An aggregate's argument with DISTINCT before it.
 *
 * @example
 * ```ts
 * const names: Distinct<Expr<string>> = distinct(variable<string>('name'));
 * ```
 */
export interface Distinct<X> {
  /** Never set: it carries the type. */
  readonly '~distinct': X;
}

/** The argument inside `distinct()`, or the argument itself. */
export type Aggregated<A> = A extends Distinct<infer X> ? X : A;

/** An argument as an expression, with its shape. */
export type Shaped = readonly [node: Expression, shape: Shape | undefined];

const DISTINCT: unique symbol = Symbol.for('cypherloom.distinct');

/**
 * Makes an aggregate see each value once.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ years: count(distinct(p.born)) })); // count(DISTINCT p.born)
 * ```
 */
export function distinct<X>(value: X): Distinct<X> {
  const argument = shaped(value, 'distinct');
  const part = new Part(argument[0], 'distinct(), which goes straight inside an aggregate');
  return Object.assign(part, { [DISTINCT]: argument }) as unknown as Distinct<X>;
}

export function shaped(value: unknown, name: string): Shaped {
  const node = toNode(value, undefined, `${name}()`);
  return [node, shapeFor(value, node)];
}

/** A plain value is stored as the values of `like` are, if it is one of their type; otherwise it stays as it is. */
export function shapedLike(value: unknown, like: Shape | undefined, name: string): Shaped {
  const plain = shaped(value, name);
  if (!like || plain[0].kind !== 'Parameter') return plain;
  try {
    const stored = encode(value, like);
    // A codec hands back a string or a boolean as it is. Anything else that comes back untouched was not encoded.
    return stored !== value || (like.codec && typeof value !== 'object') ? [toNode(stored), like] : plain;
  } catch {
    return plain;
  }
}

export function toCall(name: string, args: readonly Expression[], shape?: Shape, distinct?: boolean): Expr<never> {
  return expr({ kind: 'FunctionCall', name, args, distinct }, shape);
}

export function toArguments(name: string, args: readonly unknown[]): Expression[] {
  return args.map((argument) => toNode(argument, undefined, `${name}()`));
}

/** A call whose result is plain data. */
export function call(name: string, ...args: unknown[]): Expr<never> {
  return toCall(name, toArguments(name, args));
}

/** A call whose result takes its shape from the first argument's. */
export function derive(
  name: string,
  result: (first: Shape | undefined) => Shape | undefined,
  first: unknown,
  ...rest: unknown[]
): Expr<never> {
  const [node, shape] = shaped(first, name);
  return toCall(name, [node, ...toArguments(name, rest)], result(shape));
}

/** Like `derive`, and the first argument may come from `distinct`. */
export function aggregate(
  name: string,
  result: ((first: Shape | undefined) => Shape | undefined) | undefined,
  first: unknown,
  ...rest: unknown[]
): Expr<never> {
  if (typeof first === 'string' && isAggregate(name))
    refuse(first, `${name}()`, 'an expression. For a variable, use a callback or variable()');
  const once = (first as { [DISTINCT]?: Shaped } | null | undefined)?.[DISTINCT];
  const [node, shape] = once ?? shaped(first, name);
  return toCall(name, [node, ...toArguments(name, rest)], result?.(shape), !!once);
}

/** A call whose last argument is a keyword from a closed set. */
export function callWith(name: string, word: unknown, allowed: readonly Keyword[], ...args: unknown[]): Expr<never> {
  const last: Expression = { kind: 'Keyword', word: memberOf(word, allowed, `The last argument of ${name}()`) };
  return toCall(name, [...toArguments(name, args), last]);
}

/**
 * Calls any function by name, such as one of APOC's. `Value` is the type that you say it gives.
 *
 * @example
 * ```ts
 * query().return({ clean: fn<string>('apoc.text.clean', 'Hello, World') });
 * ```
 */
export function fn<Value = unknown>(name: string, ...args: unknown[]): Expr<Value> {
  nameFor(name, 'fn()');
  return args.length ? aggregate(name, undefined, args[0], ...args.slice(1)) : toCall(name, []);
}
