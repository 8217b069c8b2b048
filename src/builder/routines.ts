// Typed calls of procedures and of functions that are not built in.
import type { CallProcedure, YieldItem } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { fail } from '../errors.js';
import { CODEC, type ValueType } from '../values/codec.js';
import type { Returned } from './clauses/types.js';
import { expr, type Expr } from './expressions/expression.js';
import { entriesOf, toNode } from './expressions/operand.js';
import type { Described, Empty, Flatten, Intersect, NullIn, Operand } from './expressions/types.js';
import { shapeOfDescriptor, type Descriptor } from './expressions/values.js';
import { memberOf, nameFor, refuse } from './node.js';
import { readOptions } from './options.js';
import { fromAst } from './query/from-ast.js';
import type { Query } from './query/query.js';
import { DESCRIBE, type Statement } from './query/statement.js';

type Descriptors = { readonly [name: string]: Descriptor };

/** The last member of a union. */
type Last<Names> = Intersect<Names extends unknown ? () => Names : never> extends () => infer Name ? Name : never;

/** How many members a union has, as a tuple of `Item`. */
type Times<Names, Item> = [Names] extends [never] ? [] : [Item, ...Times<Exclude<Names, Last<Names>>, Item>];

type Argument<Type> = Operand<NonNullable<Described<Type>>> | NullIn<Described<Type>>;

type OptionalIn<Args> = {
  [K in keyof Args]: Args[K] extends { readonly '~value'?: { readonly traits: infer Traits } }
    ? [Traits & ('optional' | 'default')] extends [never]
      ? never
      : K
    : never;
}[keyof Args];

/** What can stand for any of the arguments. The compiler does not know the order of an object's keys. */
type AnyArgument<Args> = {
  [K in keyof Args]: unknown extends Described<Args[K]> ? unknown : Argument<Args[K]>;
}[keyof Args];

/** The arguments in their order. Their number is checked by the compiler, and each one's type when the call is built. */
type Arguments<Args> = [
  ...Times<Exclude<keyof Args, OptionalIn<Args>>, AnyArgument<Args>>,
  ...Partial<Times<OptionalIn<Args>, AnyArgument<Args>>>,
];

type Columns<Yields> = { -readonly [K in keyof Yields]: Described<Yields[K]> } & {};

/** The columns that one argument of `yield` gives. */
type Yielded<Yields, A> = A extends keyof Yields
  ? { [K in A]: Described<Yields[K]> }
  : { -readonly [K in keyof A]: Described<Yields[A[K] & keyof Yields]> };

/** A procedure's call. By itself it gives every column. */
type ProcedureCall<Yields> = [keyof Yields] extends [never]
  ? Query<Empty>
  : Statement<Columns<Yields>> & {
      /** Takes these columns as variables: their names, or `{ variable: 'column' }` to rename. */
      yield<const A extends ((keyof Yields & string) | { readonly [variable: string]: keyof Yields })[]>(
        ...columns: A
      ): Query<Returned<Intersect<Yielded<Yields, A[number]>>>, Flatten<Intersect<Yielded<Yields, A[number]>>>>;
    };

/** Gives what turns a call's values into its arguments, each sent as its type says. */
function argumentReader(name: string, declared: unknown): (values: readonly unknown[]) => Expression[] {
  const args = entriesOf(declared ?? {}, `The args of ${name}`).map(([key, type]) => ({
    shape: shapeOfDescriptor(type, `The argument \`${key}\` of ${name}`),
    spec: (type as Partial<ValueType>)[CODEC],
  }));
  return (values) => {
    if (values.length > args.length)
      fail('INVALID_ARGUMENT', `${name} takes at most ${args.length} arguments, and got ${values.length}.`);
    const given = args.map(({ spec }, at) => (values[at] === undefined ? spec?.fallback?.() : values[at]));
    // The server has its own defaults for the optional ones at the end.
    const count = args.findLastIndex(({ spec }, at) => given[at] !== undefined || !spec?.optional) + 1;
    return args.slice(0, count).map(({ shape }, at) => toNode(given[at], shape, shape.origin));
  };
}

/**
 * A typed call of a procedure. Its arguments go in the order of `args`, and optional ones at the end may be left out.
 * With `mode: 'read'`, an executor sends a query that has no other write to a reader.
 *
 * @example
 * ```ts
 * const labels = defineProcedure('db.labels', { yields: { label: t.string() }, mode: 'read' });
 * labels().yield('label').return(({ label }) => ({ name: label })); // { name: string }
 * ```
 */
export function defineProcedure<
  Args extends Descriptors = Record<never, never>,
  Yields extends Descriptors = Record<never, never>,
>(
  name: string,
  definition?: { readonly args?: Args; readonly yields?: Yields; readonly mode?: 'read' | 'write' },
): (...args: Arguments<Args>) => ProcedureCall<Yields>;
export function defineProcedure(name: string, definition?: unknown): (...args: unknown[]) => unknown {
  nameFor(name, 'defineProcedure');
  const { args, yields = {}, mode = 'write' } = readOptions(definition, ['args', 'yields', 'mode'], 'defineProcedure');
  const reads = memberOf(mode, ['read', 'write'], `The mode of ${name}`) === 'read';
  const readArguments = argumentReader(name, args);
  const shapes = new Map(
    entriesOf(yields, `The yields of ${name}`).map(([key, type]) => [
      key,
      shapeOfDescriptor(type, `\`${key}\` of ${name}`),
    ]),
  );
  const itemsOf = (column: unknown): YieldItem[] =>
    (typeof column === 'string' ? [[column, column] as const] : entriesOf(column, '.yield()')).map(
      ([variable, field]) => ({
        kind: 'YieldItem',
        field: memberOf(field, [...shapes.keys()], `A column of ${name}`),
        name: variable,
      }),
    );

  return (...values) => {
    const call: CallProcedure = { kind: 'CallProcedure', optional: false, name, reads, args: readArguments(values) };
    const yielding = (columns: readonly unknown[]): Statement => {
      const items = columns.flatMap(itemsOf);
      const clause = items.length > 0 ? { ...call, yields: items } : call;
      return fromAst(
        { kind: 'Query', clauses: [clause] },
        { shapes: new Map(items.map((item) => [item.name, shapes.get(item.field)])) },
      );
    };
    const whole = yielding([...shapes.keys()]);
    if (shapes.size === 0) return whole;
    return {
      toCypher: whole.toCypher.bind(whole),
      toString: () => String(whole),
      [DESCRIBE]: () => whole[DESCRIBE](),
      yield: (...columns: unknown[]) =>
        columns.length > 0 ? yielding(columns) : refuse(columns, '.yield()', 'at least one column'),
    };
  };
}

/**
 * A typed call of a function that is not built in, such as one of APOC's.
 *
 * @example
 * ```ts
 * const join = defineFunction('apoc.text.join', { args: { texts: t.list(t.string()), by: t.string() }, returns: t.string() });
 * String(join(['a', 'b'], '-')); // apoc.text.join($p1, $p2)
 * ```
 */
export function defineFunction<Args extends Descriptors = Record<never, never>, Result extends Descriptor = ValueType>(
  name: string,
  definition?: { readonly args?: Args; readonly returns?: Result },
): (...args: Arguments<Args>) => Expr<Described<Result>>;
export function defineFunction(name: string, definition?: unknown): (...args: unknown[]) => Expr {
  nameFor(name, 'defineFunction');
  const { args, returns } = readOptions(definition, ['args', 'returns'], 'defineFunction');
  const readArguments = argumentReader(name, args);
  const shape = returns === undefined ? undefined : shapeOfDescriptor(returns, `The result of ${name}`);
  return (...values) => expr({ kind: 'FunctionCall', name, args: readArguments(values) }, shape);
}
