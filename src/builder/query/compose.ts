import { append } from '../clauses/composing.js';
import type { Appended, Kept, LastRow, Needs } from '../clauses/types.js';
import { entriesOf } from '../expressions/operand.js';
import type { Described, Empty, Flatten, Intersect } from '../expressions/types.js';
import { shapeOfDescriptor, type Descriptor } from '../expressions/values.js';
import { nameFor } from '../node.js';
import type { Handles } from '../patterns/types.js';
import { bind, NO_VARIABLES } from '../scope/scope.js';
import { wrap, type Query } from './query.js';
import { renamedFragment } from './renaming.js';
import { EMPTY, start, stateOf } from './state.js';

/** The types of the variables that one argument of `fragment` names. */
type Needed<A> = A extends string ? { [K in A]: unknown } : { -readonly [K in keyof A]: Described<A[K]> };

type FragmentScope<Values> = Handles<Values> & Needs<Values> & Kept<Needs<Values>>;

/**
 * Starts clauses that use variables of the query they will be appended to: names, or objects of models and `t.*` types.
 * A fragment may begin with WHERE, ORDER BY, SKIP, LIMIT, ON CREATE or ON MATCH.
 *
 * @example
 * ```ts
 * const bornAfter = (year: number) => fragment({ p: Person }).where(({ p }) => p.born.gt(year));
 * match(node('p', Person)).append(bornAfter(1960)).return('p');
 * ```
 */
export function fragment<const A extends (string | { readonly [name: string]: Descriptor })[]>(
  ...variables: A
): Query<FragmentScope<Flatten<Intersect<Needed<A[number]>>>>> {
  let scope = NO_VARIABLES;
  for (const given of variables) {
    if (typeof given !== 'object') scope = bind(scope, nameFor(given, 'fragment()'), undefined, true);
    else
      for (const [name, type] of entriesOf(given, 'fragment()'))
        scope = bind(scope, name, shapeOfDescriptor(type, `\`${name}\``), true);
  }
  return wrap({ ...start(scope, NO_VARIABLES), frame: { base: NO_VARIABLES, rename: renamedFragment } });
}

/** Each part appended to the one before. An array of unknown length gives a query of unknown scope and rows. */
type Composed<Parts, S, R> = Parts extends readonly [Query<infer Part, infer PartRow>, ...infer Rest]
  ? Composed<Rest, Appended<S, Part>, LastRow<R, PartRow>>
  : Query<S, R>;

/**
 * Joins queries and fragments in order, as `append` does.
 *
 * @example
 * ```ts
 * compose(match(node('p', Person)), fragment({ p: Person }).return(({ p }) => ({ name: p.name })), fragment().limit(5));
 * ```
 */
export function compose<const Parts extends readonly Query<unknown>[]>(
  ...parts: Parts
): Parts extends readonly [Query<infer S, infer R>, ...infer Rest] ? Composed<Rest, S, R> : Query<Empty>;
export function compose(...parts: readonly unknown[]): Query<unknown> {
  const [first = EMPTY, ...rest] = parts.map((part) => stateOf(part, 'compose()'));
  return wrap(rest.reduce(append, first));
}
