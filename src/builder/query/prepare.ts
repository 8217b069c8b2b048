import type { Query as QueryNode } from '../../ast/clauses.js';
import type { Expression } from '../../ast/expressions.js';
import { walkTree } from '../../ast/walk.js';
import { dialectIn } from '../../dialects/index.js';
import type { PrintOptions } from '../../dialects/options.js';
import { fail } from '../../errors.js';
import type { CypherText } from '../../print/index.js';
import { CODEC, type ValueType } from '../../values/codec.js';
import { copyParameter, setKey, toParameter } from '../../values/parameter.js';
import { expr, type Expr } from '../expressions/expression.js';
import { encode, entriesOf } from '../expressions/operand.js';
import type { Described, Flatten } from '../expressions/types.js';
import { shapeOfDescriptor } from '../expressions/values.js';
import { refuse } from '../node.js';
import type { Shape } from '../scope/shape.js';
import { stamper } from './stamp.js';
import { DESCRIBE, type Statement } from './statement.js';

type Inputs<Types> = { readonly [K in keyof Types]: Expr<Described<Types[K]>> };

/** The names that a call may leave out. An untyped one may be null, but has to be given. */
type Omittable<Types> = {
  [K in keyof Types]: unknown extends Described<Types[K]>
    ? never
    : null extends Described<Types[K]>
      ? K
      : 'default' extends TraitsOf<Types[K]>
        ? K
        : never;
}[keyof Types];

type TraitsOf<Type> = Type extends { readonly '~value'?: { readonly traits: infer Traits } } ? Traits : never;

/** In a map, a key that may be null may be left out. */
type MapArgument<V> =
  V extends Record<string, unknown>
    ? V | Flatten<Partial<V> & { [K in keyof V as null extends V[K] ? never : K]: V[K] }>
    : V;

type Argument<V> = V extends (infer Item)[] ? readonly MapArgument<Item>[] : MapArgument<V>;

type Values<Types> = Flatten<
  { readonly [K in Exclude<keyof Types, Omittable<Types>>]: Argument<Described<Types[K]>> } & {
    readonly [K in Omittable<Types>]?: Argument<Described<Types[K]>> | undefined;
  }
>;

/**
 * Gives `{ text, parameters }` for some values. The argument can be left out when no value is needed.
 *
 * @example
 * ```ts
 * const echo: PreparedQuery<{ n: number }, { n: number }> = prepare({ n: t.integer() }, ({ n }) => query().return({ n }));
 * ```
 */
export type PreparedQuery<V, R> = (
  ...values: Record<never, never> extends V ? [values?: V] : [values: V]
) => CypherText<R>;

interface Slot {
  readonly name: string;
  readonly shape: Shape;
  readonly type: ValueType[typeof CODEC];
  /** It stands after SKIP or LIMIT. */
  readonly counts: boolean;
  readonly inherited: boolean;
}

function countNames(ast: QueryNode | undefined): Set<unknown> {
  const names = new Set<unknown>();
  if (!ast) return names;
  walkTree(ast, (node) => {
    const { skip, limit } = node as { skip?: Expression; limit?: Expression };
    for (const count of [skip, limit]) if (count?.kind === 'Parameter') names.add(count.name);
  });
  return names;
}

function valueFor({ name, shape, type, counts, inherited }: Slot, values: Record<string, unknown>): unknown {
  // A name such as `constructor` is inherited by every object.
  let value = inherited && !Object.hasOwn(values, name) ? undefined : values[name];
  if (value === undefined) {
    value = type.fallback?.() ?? (type.optional ? null : refuse(undefined, shape.origin!, 'a value'));
  }
  const sent =
    value === null && type.optional ? null : toParameter(encode(value, shape) ?? nullFor(shape), shape.origin);
  if (counts && !(typeof sent === 'bigint' && sent >= 0n))
    fail('INVALID_PAGING', `${shape.origin} is a SKIP or LIMIT, so it must be a whole number from 0.`);
  return sent;
}

function nullFor(shape: Shape): never {
  fail('INVALID_VALUE', `${shape.origin} is null. Give it a value, or declare it .optional().`);
}

/**
 * Builds, checks and prints a query once. The result takes values, checks their types, and gives `{ text, parameters }`
 * for a driver or an executor.
 *
 * @example
 * ```ts
 * const bornIn = prepare({ year: t.integer() }, ({ year }) => match(node('p', Person, { born: year })).return('p'));
 * bornIn({ year: 1999 }).parameters; // { year: 1999n }
 * ```
 */
export function prepare<Types extends { readonly [name: string]: ValueType }, R>(
  types: Types,
  build: (parameters: Inputs<Types>) => Statement<R>,
  options?: PrintOptions,
): PreparedQuery<Values<Types>, R> {
  const declared = entriesOf(types, 'prepare()').map(([name, type]) => ({
    name,
    shape: shapeOfDescriptor(type, `Parameter \`${name}\``),
    type: (type as ValueType)[CODEC] ?? refuse(type, 'prepare()', 'a t.* type for each parameter'),
  }));
  const inputs = Object.fromEntries(
    declared.map(({ name, shape }) => [name, expr({ kind: 'Parameter', name }, shape)]),
  );
  const query = build(inputs as unknown as Inputs<Types>);
  if (!(query as Partial<Statement> | undefined)?.[DESCRIBE]) refuse(query, 'The callback of prepare()', 'a query');
  // The query may come from `cypherloom/core`, which knows fewer names.
  const printing = options && { ...options, dialect: dialectIn(options) };
  const { text, parameters: fixed } = query.toCypher(printing);
  const description = query[DESCRIBE]();
  const counts = countNames(description.ast);
  const slots: Slot[] = declared.map((slot) => ({
    ...slot,
    counts: counts.has(slot.name),
    inherited: slot.name in {},
  }));
  // Copying one object of the final shape is the fastest way to make each call's parameters.
  const blank = { ...fixed };
  for (const { name } of slots) {
    if (Object.hasOwn(fixed, name))
      fail('PARAMETER_CONFLICT', `Parameter \`${name}\` is declared by prepare() and also given a value. Rename one.`);
    setKey(blank, name, null);
  }
  const mutable = Object.keys(fixed).filter((name) => typeof fixed[name] === 'object');
  const asNumbers = options?.integers === 'number';
  const stamp = stamper({
    description,
    options: options && { ...options, plugins: options.plugins && [...options.plugins] },
  });
  return (values: unknown = {}) => {
    if (typeof values !== 'object' || !values) refuse(values, 'A prepared query', 'an object of values');
    const parameters = { ...blank };
    for (const name of mutable) parameters[name] = copyParameter(fixed[name], 'bigint');
    for (const slot of slots) {
      const value = valueFor(slot, values as Record<string, unknown>);
      parameters[slot.name] = asNumbers ? copyParameter(value, 'number') : value;
    }
    return stamp({ text, parameters });
  };
}
