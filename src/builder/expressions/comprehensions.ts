import type { Expression, ListPredicate, Reference } from '../../ast/expressions.js';
import type { Item } from '../clauses/types.js';
import { nameFor, refuse } from '../node.js';
import type { Pattern } from '../patterns/pattern.js';
import { SHAPES } from '../patterns/relationship.js';
import type { Handles } from '../patterns/types.js';
import { scopeOfPattern, variablesOf } from '../scope/scope.js';
import { listOf, oneOf, type Shape } from '../scope/shape.js';
import { expr, handle, type Expr, type Handle } from './expression.js';
import { returned, shapeFor, toCondition, toMatchable, toNode } from './operand.js';
import type { Condition, List, NullOf, ValueOf } from './types.js';

/** The callback alone, or after the name to print for its variable. Without one, the name is generated. */
type Naming<Name, Rest extends unknown[]> = Rest | [name: Name, ...Rest];

interface Steps<Input, X> {
  readonly where?: (input: Input) => Condition;
  readonly map?: (input: Input) => X;
}

function reference(name: unknown): Reference {
  return name === undefined ? { kind: 'Local' } : { kind: 'Variable', name: nameFor(name, 'A comprehension') };
}

function invoke(callback: unknown, place: string, ...args: unknown[]): unknown {
  return typeof callback === 'function' ? callback(...args) : refuse(callback, place, 'a callback');
}

function condition(callback: unknown, place: string, ...args: unknown[]): Expression {
  const value = invoke(callback, place, ...args);
  return toCondition(returned(callback as () => unknown, value), place);
}

/** A list, and the variable for its items. */
function iterate(
  given: unknown,
  name: unknown,
  place: string,
): [list: Expression, variable: Reference, item: Expr, shape: Shape | undefined] {
  const list = toNode(given, undefined, place);
  const variable = reference(name);
  const shape = shapeFor(given, list)?.item;
  return [list, variable, handle(variable, shape), shape];
}

/** Applies `{ where, map }`, or a `map` callback alone. */
function apply(steps: unknown, input: unknown, place: string): { where?: Expression; map?: Expression; shape?: Shape } {
  const given = (
    typeof steps === 'function' ? { map: steps } : (steps ?? refuse(steps, place, 'a callback, or { where, map }'))
  ) as Steps<unknown, unknown>;
  const where = 'where' in given ? condition(given.where, place, input) : undefined;
  if (!('map' in given)) return { where };
  const value = invoke(given.map, place, input);
  const map = toNode(value, undefined, place);
  return { where, map, shape: shapeFor(value, map) };
}

/**
 * `[x IN list WHERE … | …]`. It takes a callback that maps each item, or `{ where, map }` with either or both.
 *
 * @example
 * ```ts
 * String(listComprehension([1, 2, 3], 'n', { where: (n) => n.gt(1), map: (n) => n.times(2) }));
 * // [n IN $p1 WHERE n > $p2 | n * $p3]
 * ```
 */
export function listComprehension<L extends List, X = Expr<Item<L>>>(
  list: L,
  steps: ((item: Handle<Item<L>>) => X) | Steps<Handle<Item<L>>, X>,
): Expr<ValueOf<X>[] | NullOf<L>>;
export function listComprehension<L extends List, X = Expr<Item<L>>>(
  list: L,
  name: string,
  steps: ((item: Handle<Item<L>>) => X) | Steps<Handle<Item<L>>, X>,
): Expr<ValueOf<X>[] | NullOf<L>>;
export function listComprehension(given: unknown, ...args: unknown[]): Expr {
  const [list, variable, item, itemShape] = iterate(given, args.at(-2), 'listComprehension()');
  const { where, map, shape } = apply(args.at(-1), item, 'listComprehension()');
  return expr({ kind: 'ListComprehension', variable, list, where, map }, listOf(map ? shape : itemShape));
}

/**
 * `[pattern WHERE … | …]`: a list with an item for each match. The callbacks receive the pattern's new variables.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({
 *   titles: patternComprehension(node(p).out(ActedIn, node('m', Movie)), ({ m }) => m.title),
 * }));
 * ```
 */
export function patternComprehension<V, X>(
  pattern: Pattern<V>,
  steps: ((variables: Handles<V>) => X) | (Steps<Handles<V>, X> & { readonly map: unknown }),
): Expr<ValueOf<X>[]> {
  const place = 'patternComprehension()';
  const node = toMatchable(pattern, place);
  const { where, map, shape } = apply(steps, variablesOf(scopeOfPattern(node, pattern[SHAPES])), place);
  return expr(
    { kind: 'PatternComprehension', pattern: node, where, map: map ?? refuse(map, place, 'a map callback') },
    listOf(shape),
  );
}

type Predicate<L> = Naming<string, [test: (item: Handle<Item<L>>) => Condition]>;

function quantify(
  quantifier: ListPredicate['quantifier'],
  given: unknown,
  args: readonly unknown[],
): Expr<boolean | null> {
  const place = `${quantifier}()`;
  const [list, variable, item] = iterate(given, args.at(-2), place);
  return expr({
    kind: 'ListPredicate',
    quantifier,
    variable,
    list,
    where: condition(args.at(-1), place, item),
  });
}

/**
 * Whether every item passes the test.
 *
 * @example
 * ```ts
 * String(all([1, 2], 'n', (n) => n.gt(0))); // all(n IN $p1 WHERE n > $p2)
 * ```
 */
export function all<L extends List>(list: L, ...test: Predicate<L>): Expr<boolean | null> {
  return quantify('all', list, test);
}

/**
 * Whether some item passes the test.
 *
 * @example
 * ```ts
 * any(['ab', 'cd'], (text) => text.startsWith('a'));
 * ```
 */
export function any<L extends List>(list: L, ...test: Predicate<L>): Expr<boolean | null> {
  return quantify('any', list, test);
}

/**
 * Whether no item passes the test.
 *
 * @example
 * ```ts
 * none([1, 2], (n) => n.lt(0));
 * ```
 */
export function none<L extends List>(list: L, ...test: Predicate<L>): Expr<boolean | null> {
  return quantify('none', list, test);
}

/**
 * Whether exactly one item passes the test.
 *
 * @example
 * ```ts
 * single([1, 2], (n) => n.eq(2));
 * ```
 */
export function single<L extends List>(list: L, ...test: Predicate<L>): Expr<boolean | null> {
  return quantify('single', list, test);
}

type Names = readonly [accumulator: string, item: string];
type Step<L, Initial, X> = (accumulator: Expr<ValueOf<Initial>>, item: Handle<Item<L>>) => X;

function fold(given: unknown, start: unknown, args: readonly unknown[], tested: boolean, place: string): Expr<never> {
  const [names, step, test] = Array.isArray(args[0]) ? (args as [Names, unknown, unknown]) : [[], ...args];
  const [list, variable, item] = iterate(given, names[1], place);
  const accumulator = reference(names[0]);
  const initial = toNode(start, undefined, place);
  const first = shapeFor(start, initial);
  const total = expr(accumulator, first);
  const value = invoke(step, place, total, item);
  const next = toNode(value, undefined, place);
  const predicate = tested ? condition(test, place, total, item) : undefined;
  const shape = tested ? undefined : oneOf([first, shapeFor(value, next), undefined]);
  return expr({ kind: 'Reduce', accumulator, initial, variable, list, step: next, predicate }, shape);
}

/**
 * `reduce(total = initial, x IN list | …)`
 *
 * @example
 * ```ts
 * String(reduce([1, 2, 3], 0, ['sum', 'n'], (sum, n) => sum.plus(n))); // reduce(sum = $p1, n IN $p2 | sum + n)
 * ```
 */
export function reduce<L extends List, Initial, X>(
  list: L,
  initial: Initial,
  step: Step<L, Initial, X>,
): Expr<ValueOf<Initial | X> | NullOf<L>>;
export function reduce<L extends List, Initial, X>(
  list: L,
  initial: Initial,
  names: Names,
  step: Step<L, Initial, X>,
): Expr<ValueOf<Initial | X> | NullOf<L>>;
export function reduce(list: unknown, initial: unknown, ...args: unknown[]): Expr {
  return fold(list, initial, args, false, 'reduce()');
}

/**
 * Like `reduce`, but gives whether `test` holds after every step.
 *
 * @since Neo4j 2025.08
 * @example
 * ```ts
 * allReduce([1, 2, 3], 0, (sum, n) => sum.plus(n), (sum) => sum.lt(10));
 * ```
 */
export function allReduce<L extends List, Initial>(
  list: L,
  initial: Initial,
  ...steps: Naming<Names, [step: Step<L, Initial, unknown>, test: Step<L, Initial, Condition>]>
): Expr<boolean | null> {
  return fold(list, initial, steps, true, 'allReduce()');
}
