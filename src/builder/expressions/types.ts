import type { ValueType } from '../../values/codec.js';
import type { NodeValue, PointValue, RelationshipValue } from '../../values/graph.js';
import type { NodeType, RelationshipType } from '../scope/entity.js';

/** An expression whose value is a `T`. */
export interface Typed<T> {
  readonly '~type': T;
}

/** An expression of unknown type, which fits anywhere. With `T` as `unknown[]`, also a list of unknown items. */
export interface Untyped<T = unknown> {
  readonly '~type': unknown;
  readonly '~is': (value: T) => void;
}

/** Any pattern, whatever it declares. */
export interface AnyPattern {
  readonly '~pattern': unknown;
}

/** An ISO 8601 duration. */
export type Duration = `P${string}`;

export type Numeric = number | bigint;

/** Values that are not looked into. */
type Opaque = Date | ArrayBufferView;

/** The types that compare with `T`: any string with an enum, any number with an integer, any node with a node. */
// prettier-ignore
type Comparable<T> =
  T extends string ? string
  : T extends Numeric ? Numeric
  : T extends boolean ? boolean
  : T extends Opaque ? T
  : T extends readonly (infer Item)[] ? readonly (Comparable<Item> | null)[]
  : T extends object ? object
  : T;

/** The plain values that stand for a `T`, with expressions allowed inside lists and maps. */
// prettier-ignore
type Plain<T> =
  T extends Numeric ? Numeric
  : T extends Opaque ? T
  : T extends readonly (infer Item)[] ? readonly Operand<Item>[] | ReadonlySet<Operand<Item>> | Untyped<unknown[]> | FloatArray<Item>
  : T extends object ? { readonly [K in keyof T]: Operand<T[K]> }
  : T;

type FloatArray<Item> = number extends Item ? Float32Array | Float64Array : never;

/**
 * What a call takes where it needs a `T`: a plain value, an expression of that type, or an untyped expression.
 *
 * @example
 * ```ts
 * const percent = (part: Expr<number>, whole: Operand<number>) => part.times(100).div(whole);
 * ```
 */
export type Operand<T> = unknown extends T ? unknown : Typed<Comparable<T> | null> | Untyped | Plain<T>;

/** An expression of type `T`, or an untyped one: what a method such as `startsWith` can be called on. */
export type Subject<T> = Typed<T | null> | Untyped;

/**
 * What `where` takes: a boolean expression, an untyped one, a pattern, or a plain boolean.
 *
 * @example
 * ```ts
 * const filters: Condition[] = [variable('n').prop('age').gte(18)];
 * match(node('n')).where(filters).return('n');
 * ```
 */
export type Condition = Subject<boolean> | boolean | AnyPattern;

export type List =
  Subject<readonly unknown[]> | readonly unknown[] | ReadonlySet<unknown> | Float32Array | Float64Array;

/** The type in a row of an expression or a plain value. */
// prettier-ignore
export type ValueOf<X> =
  X extends Typed<infer T> ? T
  : X extends string ? string
  : X extends number ? number
  : X extends boolean ? boolean
  : X extends bigint ? number | bigint
  : X extends undefined ? null
  : X extends Date ? Date
  : X extends Uint8Array | Int8Array ? Uint8Array
  : X extends BigInt64Array | BigUint64Array ? (number | bigint)[]
  : X extends ArrayBufferView ? number[]
  : X extends ReadonlyMap<string, infer Item> ? { [key: string]: ValueOf<Item> }
  : X extends readonly (infer Item)[] | ReadonlySet<infer Item> ? ([Item] extends [never] ? unknown : ValueOf<Item>)[]
  : X extends AnyPattern ? unknown
  : X extends object ? { -readonly [K in keyof X]: ValueOf<Exclude<X[K], undefined>> | Extract<X[K], undefined> }
  : X;

/** `null` if a value of type `T` can be null, else nothing. */
export type NullIn<T> = null extends T ? null : never;

/** `null` if the expression or plain value can be null, else nothing. */
export type NullOf<X> = X extends Typed<infer T> ? NullIn<T> : NullIn<X>;

/** `null` if `=` on a `T` can meet a null: the value itself, or one inside a list or a map. */
// prettier-ignore
export type NullInside<T> =
  null extends T ? null
  : T extends string | Numeric | boolean | Opaque | { elementId: string } ? never
  : T extends readonly (infer Item)[] ? NullInItem<Item>
  : T extends object ? NullInItem<T[keyof T]>
  : never;

/** The same for an item. What nests further may hold a null: following it would not end on a recursive type. */
type NullInItem<T> = null extends T
  ? null
  : T extends string | Numeric | boolean | Opaque | { elementId: string } | undefined
    ? never
    : null;

/** `null` if `<` on a `T` can have no answer: durations, points and maps have no order, and a list may hold a null. */
// prettier-ignore
export type Unordered<T> =
  T extends readonly (infer Item)[] ? (Item extends Duration ? null : NullInItem<Item>)
  : T extends Date ? never
  : T extends string ? (Duration extends T ? (string extends T ? never : null) : never)
  : T extends object ? null
  : never;

/** The type of a list's items. */
export type ItemOf<T> = unknown extends T
  ? unknown
  : T extends readonly (infer Item)[]
    ? Item
    : T extends null
      ? never
      : unknown;

/** The properties of a node or a relationship; nothing for other types. */
export type PropertiesOf<T> = T extends { elementId: string; properties: infer P } ? P : never;

/** The properties that a model declares; nothing for an untyped node and for other types. */
export type DeclaredIn<T> = string extends keyof PropertiesOf<T> ? never : PropertiesOf<T>;

/** `K` if `.prop` takes it. A model refuses an undeclared key, unless the key is only known at run time. */
export type KeyFor<T, K> = [DeclaredIn<T>] extends [never]
  ? K
  : string extends K
    ? K
    : K extends keyof DeclaredIn<T>
      ? K
      : true extends IsOneOfSeveral<DeclaredIn<T>>
        ? K
        : keyof DeclaredIn<T>;

/** A value that may be of several models takes any key, as one with no model does. */
type IsOneOfSeveral<P, All = P> = P extends unknown
  ? [keyof All] extends [never]
    ? true
    : [All, keyof P] extends [P, keyof All]
      ? false
      : true
  : never;

type Member<M, K> = K extends keyof M
  ? Exclude<M[K], undefined> | (undefined extends M[K] ? null : string extends keyof M ? null : never)
  : unknown;

type Unit =
  | 'year'
  | 'quarter'
  | 'month'
  | 'week'
  | 'day'
  | 'hour'
  | 'minute'
  | 'second'
  | 'millisecond'
  | 'microsecond'
  | 'nanosecond';

/** The components of dates, times and durations that are whole numbers. */
// prettier-ignore
type TemporalNumber =
  | Unit | `${Unit}s` | 'weekYear' | 'ordinalDay' | 'dayOfWeek' | 'weekDay' | 'dayOfQuarter' | 'quarterDay'
  | 'epochSeconds' | 'epochMillis' | 'offsetMinutes' | 'offsetSeconds'
  | 'quartersOfYear' | 'monthsOfQuarter' | 'monthsOfYear' | 'daysOfWeek' | 'minutesOfHour' | 'secondsOfMinute'
  | `${'milli' | 'micro' | 'nano'}secondsOfSecond`;

/** The type of `.prop(K)`. */
// prettier-ignore
export type PropertyOf<T, K> =
  T extends null ? null
  : T extends { elementId: string; properties: infer P } ? Member<P, K>
  : T extends string | Date ? (K extends TemporalNumber ? number : K extends 'timezone' | 'offset' ? string : unknown)
  : T extends Opaque | readonly unknown[] ? unknown
  : T extends PointValue ? (K extends 'longitude' | 'latitude' | 'height' ? number : K extends 'crs' ? string : Member<T, K>)
  : T extends object ? Member<T, K>
  : unknown;

/** What `plus` takes after a `T`. */
// prettier-ignore
export type Addend<T> =
  unknown extends T ? unknown
  : T extends Numeric ? Operand<number>
  : T extends Date ? Subject<Duration>
  : T extends string ? Operand<string>
  : T extends readonly unknown[] ? unknown
  : never;

/** What `minus` takes after a `T`. A string may be a date, a time or a duration. */
export type Subtrahend<T> = unknown extends T
  ? unknown
  : T extends Numeric
    ? Operand<number>
    : T extends Date | string
      ? Subject<Duration>
      : never;

/** The result of arithmetic on a `T` and a `U`. */
// prettier-ignore
export type Arithmetic<T, U> =
  T extends null ? null
  : T extends Numeric ? number | Extract<T | U, bigint> | NullIn<U> | (unknown extends U ? unknown : Extract<U, Duration>)
  : T extends Date ? Date | NullIn<U>
  : T extends string ? ([T | NonNullable<U>] extends [Duration | Numeric] ? Duration : string) | NullIn<U>
  : T extends readonly (infer Item)[] ? (Item | (U extends readonly (infer Other)[] ? Other : Exclude<U, null>))[] | NullIn<U>
  : unknown;

/** The type of the values that a model or a `t.*` type stands for. Any other type stands for itself. */
// prettier-ignore
export type Described<T> =
  T extends NodeType<infer P, infer L> ? NodeValue<P, L>
  : T extends RelationshipType<infer P, unknown, unknown> ? RelationshipValue<P>
  : T extends ValueType<infer V> ? V
  : T;

/** The members of a union, intersected. */
export type Intersect<U> = (U extends unknown ? (member: U) => void : never) extends (all: infer I) => void ? I : never;

/** An intersection as one object type, for readable hovers. */
export type Flatten<T> = { [K in keyof T]: T[K] } & {};

/** No variables or keys. */
export type Empty = NonNullable<unknown>;

/**
 * `T` with no name attached. A type that reaches users' inferred types goes through this, so that hovers show its
 * members, and users' declaration files need no name that the package does not export.
 */
export type Bare<T> = T extends unknown ? { [K in keyof T]: T[K] } : never;
