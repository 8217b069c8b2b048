import type { SortItem } from '../../ast/clauses.js';
import type { Expression, Reference } from '../../ast/expressions.js';
import {
  COMPARISON_PRECEDENCE,
  isTypeName,
  NORMAL_FORMS,
  PRECEDENCE,
  type BinaryOperator,
  type NormalForm,
} from '../../ast/operators.js';
import { printNode } from '../../dialects/index.js';
import { fail } from '../../errors.js';
import { INSPECT, memberOf, nameFor, NODE, Part, refuse, SHAPE, shapeOf, SLIP } from '../node.js';
import { toLabels, type Labels } from '../patterns/labels.js';
import type { Entity } from '../scope/entity.js';
import { listOf, oneOf, orNull, type Shape } from '../scope/shape.js';
import { encode, join, shapeFor, toNode } from './operand.js';
import type * as T from './types.js';

export { shapeOf, toNode };

/** A boolean that is null when an operand is. */
type Truth<V, O = never> = Expr<boolean | T.NullIn<V> | T.NullOf<O>>;

/** The result of `=` and `<>`. */
type Equality<V, O> = Expr<boolean | T.NullInside<V> | T.NullInside<T.ValueOf<O>>>;
/** The result of `<` and its like. */
type Order<V, O> = Expr<boolean | T.NullIn<V> | T.NullOf<O> | T.Unordered<V | T.ValueOf<O>>>;
/** The result of a predicate on a subject `S` that has to be of one type. */
type Test<S, O = never> = Expr<boolean | T.NullOf<S | O>>;

type Calculation<S, O> = Expr<T.Arithmetic<T.ValueOf<S>, T.ValueOf<O>>>;

/** What `eq` and `in` take beside a `V`. */
type Peer<V> = [V] extends [null] ? unknown : V;

/** A sort key with its direction, from `.asc()` or `.desc()`. */
export type Ordering = T.Bare<{
  readonly '~ordering': true;
}>;

/**
 * An immutable Cypher expression whose value, in a row, is a `Value`. An `Expr<unknown>` is accepted everywhere.
 *
 * @example
 * ```ts
 * const isAdult = (age: Expr<number>) => age.gte(18);
 * String(isAdult(variable<number>('age'))); // age >= $p1
 * ```
 */
// Methods take the type from `this`, not from `Value`: that keeps the class covariant, and cheap for the compiler.
export class Expr<out Value = unknown> {
  /** Never set: it carries the type. */
  declare readonly '~type': Value;
  /** Never set. Being a method's type, it tells `Expr<unknown>` from the rest without making the class invariant. */
  declare readonly '~is': { is(value: Value): void }['is'];
  /** @internal */
  declare readonly [NODE]: Expression;
  /** @internal */
  declare readonly [SHAPE]: Shape | undefined;

  /** @internal */
  constructor(node: Expression, shape: Shape | undefined) {
    this[NODE] = node;
    this[SHAPE] = shape;
  }

  /** `n.key`. On a model's variable, the key is the declared name. */
  prop<V, K extends string>(this: T.Typed<V>, key: T.KeyFor<V, K>): Expr<T.PropertyOf<V, K>> {
    return property(this, nameFor(key, '.prop()'));
  }

  /** `=`, or `IS NULL` for a plain `null`. */
  eq<V, O extends T.Operand<Peer<V>> | null>(this: T.Typed<V>, other: O): Equality<V, O> {
    return other === null ? isNull(this, false) : binary(this, '=', other, shapeOf(this));
  }

  /** `<>`, or `IS NOT NULL` for a plain `null`. */
  neq<V, O extends T.Operand<Peer<V>> | null>(this: T.Typed<V>, other: O): Equality<V, O> {
    return other === null ? isNull(this, true) : binary(this, '<>', other, shapeOf(this));
  }

  /** `>` */
  gt<V, O extends T.Operand<Peer<V>>>(this: T.Typed<V>, other: O): Order<V, O> {
    return compare(this, '>', other);
  }

  /** `>=` */
  gte<V, O extends T.Operand<Peer<V>>>(this: T.Typed<V>, other: O): Order<V, O> {
    return compare(this, '>=', other);
  }

  /** `<` */
  lt<V, O extends T.Operand<Peer<V>>>(this: T.Typed<V>, other: O): Order<V, O> {
    return compare(this, '<', other);
  }

  /** `<=` */
  lte<V, O extends T.Operand<Peer<V>>>(this: T.Typed<V>, other: O): Order<V, O> {
    return compare(this, '<=', other);
  }

  /** `IN`. An empty list matches nothing. */
  in<V, O extends T.Operand<(Peer<V> | null)[]>>(
    this: T.Typed<V>,
    list: O,
  ): Truth<T.NullInside<V> | T.NullInside<T.ItemOf<T.ValueOf<O>>>, O> {
    return binary(this, 'IN', list, listOf(shapeOf(this)));
  }

  /** `IS NULL` */
  isNull(): Expr<boolean> {
    return isNull(this, false);
  }

  /** `IS NOT NULL` */
  isNotNull(): Expr<boolean> {
    return isNull(this, true);
  }

  /** `STARTS WITH` */
  startsWith<S extends T.Subject<string>, O extends T.Operand<string>>(this: S, prefix: O): Test<S, O> {
    return binary(this, 'STARTS WITH', prefix);
  }

  /** `ENDS WITH` */
  endsWith<S extends T.Subject<string>, O extends T.Operand<string>>(this: S, suffix: O): Test<S, O> {
    return binary(this, 'ENDS WITH', suffix);
  }

  /** `CONTAINS`, for strings. For a list, use `item.in(list)`. */
  contains<S extends T.Subject<string>, O extends T.Operand<string>>(this: S, part: O): Test<S, O> {
    return binary(this, 'CONTAINS', part);
  }

  /** `=~`: the whole string matches a regular expression, given as a string in the server's syntax. */
  matches<S extends T.Subject<string>, O extends T.Operand<string>>(this: S, pattern: O): Test<S, O> {
    return binary(this, '=~', pattern);
  }

  /** `AND` */
  and<S extends T.Subject<boolean>, O extends T.Condition[]>(this: S, ...others: O): Test<S, O[number]> {
    return expr(join('AND', own(this), others, '.and()')!);
  }

  /** `OR` */
  or<S extends T.Subject<boolean>, O extends T.Condition[]>(this: S, ...others: O): Test<S, O[number]> {
    return expr(join('OR', own(this), others, '.or()')!);
  }

  /** `XOR` */
  xor<S extends T.Subject<boolean>, O extends T.Condition[]>(this: S, ...others: O): Test<S, O[number]> {
    return expr(join('XOR', own(this), others, '.xor()')!);
  }

  /** `+`: adds numbers, joins strings or lists, and moves a temporal value by a duration. */
  plus<V, O extends T.Addend<V>>(this: T.Typed<V>, other: O): Expr<T.Arithmetic<V, T.ValueOf<O>>> {
    return concatenate(this, '+', other);
  }

  /** `||`: joins two strings or two lists, and converts nothing. */
  concat<S extends T.Subject<string | readonly unknown[]>, O extends T.Operand<string | unknown[]>>(
    this: S,
    other: O,
  ): Calculation<S, O> {
    return concatenate(this, '||', other);
  }

  /** `-` */
  minus<V, O extends T.Subtrahend<V>>(this: T.Typed<V>, other: O): Expr<T.Arithmetic<V, T.ValueOf<O>>> {
    return expr(own(binary(this, '-', other)), shifted(this));
  }

  /** `*` */
  times<S extends T.Subject<T.Numeric | T.Duration>, O extends T.Operand<number> | T.Subject<T.Duration>>(
    this: S,
    other: O,
  ): Calculation<S, O> {
    return binary(this, '*', other);
  }

  /** `/`. Two integers give an integer: use `float(2)` for a fraction. */
  div<S extends T.Subject<T.Numeric | T.Duration>, O extends T.Operand<number>>(this: S, other: O): Calculation<S, O> {
    return binary(this, '/', other);
  }

  /** `%` */
  mod<S extends T.Subject<T.Numeric>, O extends T.Operand<number>>(this: S, other: O): Calculation<S, O> {
    return binary(this, '%', other);
  }

  /** `^` */
  pow<S extends T.Subject<T.Numeric>, O extends T.Operand<number>>(this: S, other: O): Expr<number | T.NullOf<S | O>> {
    return binary(this, '^', other);
  }

  /** `-x` */
  negate<S extends T.Subject<T.Numeric>>(this: S): Calculation<S, number> {
    return expr({ kind: 'Unary', operator: '-', operand: own(this) });
  }

  /** `list[index]`, or `n[key]` for a key that the query computes. */
  at<V>(this: T.Typed<V>, index: T.Operand<number | string>): Expr<T.ItemOf<V> | null> {
    const shape = shapeOf(this);
    if (shape?.entity && typeof index === 'string') return property(this, index);
    return expr({ kind: 'Index', subject: own(this), index: toNode(index, undefined, '.at()') }, orNull(shape?.item));
  }

  /** `list[from..to]`, without `to`. Leave out a bound for an open end. */
  slice<
    S extends T.Subject<readonly unknown[]>,
    A extends T.Operand<number> = number,
    B extends T.Operand<number> = number,
  >(this: S, from?: A, to?: B): Expr<T.ItemOf<T.ValueOf<S>>[] | T.NullOf<S | A | B>> {
    const [start, end] = [from, to].map((bound) => (bound === undefined ? bound : toNode(bound)));
    return expr({ kind: 'Slice', subject: own(this), from: start, to: end }, listOf(shapeOf(this)?.item));
  }

  /** `n:A`: the node has all these labels, or the relationship this type. */
  hasLabel<V>(this: T.Typed<V>, ...labels: Labels[]): Truth<V> {
    const all = toLabels(labels, 'LabelAnd') ?? refuse(labels, '.hasLabel()', 'at least one label');
    return expr({ kind: 'HasLabels', operand: own(this), labels: all });
  }

  /** `IS :: type`, such as `'INTEGER NOT NULL'` or `'LIST<STRING>'`. */
  isTyped(type: string): Expr<boolean> {
    return isTyped(this, type, false);
  }

  /** `IS NOT :: type` */
  isNotTyped(type: string): Expr<boolean> {
    return isTyped(this, type, true);
  }

  /** `IS NORMALIZED`, in NFC unless another form is given. */
  isNormalized(form?: NormalForm): Expr<boolean | null> {
    return isNormalized(this, form, false);
  }

  /** `IS NOT NORMALIZED` */
  isNotNormalized(form?: NormalForm): Expr<boolean | null> {
    return isNormalized(this, form, true);
  }

  /** Tells the compiler the value's type, and changes nothing else: `n.prop('name').typed<string>()`. */
  typed<Asserted = unknown>(): Expr<Asserted> {
    return expr(own(this), shapeOf(this));
  }

  /** An ascending key for `orderBy`. */
  asc(): Ordering {
    return ordering(this, 'ASC');
  }

  /** A descending key for `orderBy`. */
  desc(): Ordering {
    return ordering(this, 'DESC');
  }

  /** The expression's text, without its values. */
  toString(): string {
    return printNode(own(this));
  }

  /** @internal JavaScript's `+`, `>` and `==` would work on the text, and send the result as a value. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint !== 'string')
      fail('INVALID_ARGUMENT', "JavaScript's operators do not work on an expression. Use .plus(), .gt() and the like.");
    return printNode(own(this));
  }

  /** @internal */
  [INSPECT](): string {
    return printNode(own(this));
  }
}

/** The methods that a model's properties leave visible. */
type Methods<V, Hidden> = [Extract<Hidden, keyof Expr>] extends [never] ? Expr<V> : Omit<Expr<V>, Hidden & string>;

/** A getter for each of a model's properties. They are nullable when the variable is. */
type Getters<P, Null> = { readonly [K in Exclude<keyof P, 'prop'>]: Expr<P[K] | Null> };

/** The variable that holds a `V`. */
export type Handle<V> = [T.DeclaredIn<V>] extends [never]
  ? Expr<V>
  : Methods<V, Exclude<keyof T.DeclaredIn<V>, 'prop'>> & Getters<T.DeclaredIn<V>, T.NullIn<V>>;

/**
 * A variable in scope, by its model or its value's type. One bound to a model has a getter for each property.
 *
 * @example
 * ```ts
 * const named = <S extends { p: Variable<typeof Person> }>(q: Query<S>) => q.where(({ p }) => p.name.neq(''));
 * match(node('p', Person)).pipe(named).return('p');
 * ```
 */
export type Variable<Of = unknown> = Handle<T.Described<Of>>;

/** Wraps a node. The result fits any `Expr` type: this is the seam between the typed calls and the untyped tree. */
export function expr<V = never>(node: Expression, shape?: Shape): Expr<V> {
  return new Expr(node, shape);
}

function own(self: unknown): Expression {
  return (self as Expr)[NODE];
}

function binary(left: unknown, operator: BinaryOperator, right: unknown, shape?: Shape): Expr<never> {
  if (right === undefined) refuse(right, `\`${printNode(own(left))} ${operator}\``, 'a value');
  const other = shapeOf(right);
  const compared = other && PRECEDENCE[operator] === COMPARISON_PRECEDENCE;
  return expr({
    kind: 'Binary',
    operator,
    left: compared ? toNode(left, other) : own(left),
    right: toNode(right, shape),
  });
}

/** A bound need not be a value that the property can hold: an integer may be compared with 2.5. */
function compare(left: unknown, operator: BinaryOperator, right: unknown): Expr<never> {
  return binary(left, operator, right, typeof right === 'number' && right % 1 ? undefined : shapeOf(left));
}

function concatenate(left: unknown, operator: BinaryOperator, other: unknown): Expr<never> {
  const item = shapeOf(left)?.item;
  const right = toNode(other, item && (Array.isArray(other) ? { item } : item));
  const added = right.kind === 'Parameter' ? item && { item } : shapeFor(other, right);
  const items = item || added?.item ? oneOf([item, added?.item ?? added]) : undefined;
  return expr(
    { kind: 'Binary', operator, left: own(left), right },
    items ? listOf(items) : shifted(isIsoText(shapeOf(other)) ? other : left),
  );
}

function isIsoText(shape: Shape | undefined): boolean {
  return Boolean(shape && (shape.isoText || shape.codec?.isoText || shape.options?.some(isIsoText)));
}

const shiftedShapes = /* @__PURE__ */ new WeakMap<object, Shape>();

/** A date plus a duration is still a date, so an ISO string that it is compared with has to be sent as one. */
function shifted(start: unknown): Shape | undefined {
  const shape = shapeOf(start);
  if (!shape || shape.item) return undefined;
  // One object for each property, so that a CASE of many such results has few shapes.
  const key = shape.codec ?? shape;
  if (!shiftedShapes.has(key)) {
    shiftedShapes.set(key, {
      encoder: { encode: (value) => (typeof value === 'string' ? encode(value, { options: [shape] }) : value) },
      isoText: isIsoText(shape),
    });
  }
  return shiftedShapes.get(key);
}

function isNull(operand: unknown, negated: boolean): Expr<never> {
  return expr({ kind: 'IsNull', operand: own(operand), negated });
}

function isTyped(operand: unknown, name: string, negated: boolean): Expr<never> {
  const type = nameFor(name, 'A type predicate').toUpperCase();
  if (!isTypeName(type)) refuse(type, 'A type predicate', "a Cypher type, such as 'LIST<INTEGER NOT NULL>'");
  return expr({ kind: 'IsTyped', operand: own(operand), negated, type });
}

function isNormalized(operand: unknown, form: NormalForm | undefined, negated: boolean): Expr<never> {
  return expr({
    kind: 'IsNormalized',
    operand: own(operand),
    negated,
    form: form && memberOf(form, NORMAL_FORMS, 'IS NORMALIZED'),
  });
}

function ordering(key: unknown, direction: 'ASC' | 'DESC'): Ordering {
  const item: SortItem = { kind: 'SortItem', expression: own(key), direction };
  return new Part(item, 'a sort key') as unknown as Ordering;
}

/** The node and the shape of `subject.key`, for a subject of the given shape. */
function read(subject: Expression, shape: Shape | undefined, key: string): Expr<never> {
  if (shape?.options) {
    const reads = shape.options.map((option) => read(subject, option, key));
    const known = reads.filter(shapeOf);
    if (new Set(known.map(String)).size > 1) {
      fail(
        'INVALID_ARGUMENT',
        `The models of this value store \`${key}\` in different ways. Read it before they are mixed.`,
      );
    }
    return expr(own(known[0] ?? reads[0]), oneOf(reads.map(shapeOf)));
  }
  const field = shape?.entity?.fields.get(key);
  const found = field?.shape ?? shape?.fields?.get(key);
  const node = field?.label?.read(subject) ?? { kind: 'Property', subject, key: field?.stored ?? key };
  return expr(
    shape?.entity && !field ? Object.assign(node, { [SLIP]: shape.entity }) : node,
    shape?.required ? found : orNull(found),
  );
}

export function property(subject: unknown, key: string): Expr<never> {
  return read(own(subject), shapeOf(subject), key);
}

const variableClasses = /* @__PURE__ */ new WeakMap<Entity, typeof Expr<never>>();

/** A variable, with a getter for each property when its shape has a model. */
export function handle(reference: Reference, shape: Shape | undefined): Expr<never> {
  const entity = shape && (shape.entity ?? shape.options?.find((option) => option?.entity)?.entity);
  if (!entity) return new Expr(reference, shape);
  let Class = variableClasses.get(entity);
  if (!Class) {
    variableClasses.set(entity, (Class = class extends Expr<never> {}));
    for (const key of entity.fields.keys()) {
      if (key === 'prop') continue;
      Object.defineProperty(Class.prototype, key, {
        get() {
          return property(this, key);
        },
      });
    }
  }
  return new Class(reference, shape);
}
