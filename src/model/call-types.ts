import type { Expr, Handle, Ordering } from '../builder/expressions/expression.js';
import type { Condition, Flatten, Intersect, Typed, Untyped } from '../builder/expressions/types.js';
import type { Query } from '../builder/query/query.js';
import type { NodeValue, RelationshipValue } from '../values/graph.js';
import type { Changes, Given, Values } from './definition/types.js';

/** A model's query. Its columns are in scope, for a further `.orderBy`. */
export type Rows<Row> = Query<{ readonly [K in keyof Row]: Handle<Row[K]> }, Row>;

export type CountRow = { count: number };

export type Returning = 'entities' | 'count';

/** The rows of a bulk call. */
export type BulkRows<Row, R> = R extends 'count' ? Rows<CountRow> : Rows<Row>;

/** The variable that a node model's callbacks receive. */
export type NodeVariable<P, L extends string> = Handle<NodeValue<Values<P>, L>>;

export type RelationshipVariable<P> = Handle<RelationshipValue<Values<P>>>;

/** A value, null, or for a field that is no list, an array of those. */
type Wanted<T> =
  T | null | ([NonNullable<T>] extends [readonly unknown[] | ArrayBufferView] ? never : readonly (T | null)[]);

export type FieldFilter<P> = { readonly [K in keyof P]?: Wanted<Given<P[K]>> };

/** What a filter's callback gives. */
export type Conditions<P> = Condition | FieldFilter<P> | readonly (Condition | FieldFilter<P>)[];

type OneFilter<P, Args extends unknown[]> = FieldFilter<P> | ((...variables: Args) => Conditions<P>);

/** Field values, a callback, or several of those, which must all hold. */
export type Where<P, Args extends unknown[]> = OneFilter<P, Args> | readonly OneFilter<P, Args>[];

type SortKeys = Ordering | Typed<unknown> | readonly (Ordering | Typed<unknown>)[];

type OneOrder<P, Args extends unknown[]> =
  | (keyof P & string)
  | { readonly [K in keyof P]?: 'asc' | 'desc' | 'ASC' | 'DESC' }
  | ((...variables: Args) => SortKeys);

export interface Search<P, Args extends unknown[]> {
  readonly where?: Where<P, Args> | undefined;
  readonly orderBy?: OneOrder<P, Args> | readonly OneOrder<P, Args>[] | undefined;
}

export interface Selecting<F> {
  /** The fields to fetch. By default, all. */
  readonly select?: F;
}

export interface Paging {
  readonly skip?: number | bigint | undefined;
  readonly limit?: number | bigint | undefined;
}

export interface Cursor<P> {
  /** The last row of the page before, or nothing for the first page. */
  readonly after?: { readonly [K in keyof P]?: Given<P[K]> | null } | null | undefined;
}

/** What `select` takes. */
export type Fields<P> = readonly (keyof P & string)[] | undefined;

/** The member of a union of one. */
type Sole<Name, All = Name> = Name extends unknown ? ([All] extends [Name] ? Name : never) : never;

/** The names that a list is sure to hold. One that is made at run time may hold any or none. */
type Certain<F extends readonly unknown[]> = number extends F['length']
  ? never
  : { [I in keyof F]: Sole<F[I]> }[number];

/** The fields of `V` that `F` selects. */
export type Selected<V, F> = F extends readonly (infer Name)[]
  ? Flatten<Pick<V, Certain<F> & keyof V> & Partial<Pick<V, Exclude<Name, Certain<F>> & keyof V>>>
  : V;

/** Changes in which a field may be an expression. */
type Computed<P> = { [K in keyof Changes<P>]?: Changes<P>[K] | Typed<Values<P>[K & keyof P]> | Untyped };

/** The changes of an update: values, or a callback that may also give expressions. */
export type Update<P, Variable> = Changes<P> | ((entity: Variable) => Computed<P>);

/** Fields to match by. */
export type By<Name> = Name | readonly Name[];

/** What the compiler knows of a node model. `A` is the union of its own and its parents' `associations` functions. */
export interface Modelled<P, L, A, S> {
  readonly '~model': { readonly properties: P; readonly labels: L; readonly associations: A; readonly scopes: S };
}

/** The associations by name. This is the first type to look into the functions, so models can refer to each other. */
type AssociationsIn<A> = Intersect<A extends () => infer Declared ? Declared : never>;

/** The relationship that an include's callbacks receive. */
type ViaVariable<Via> = Via extends RelationshipValue ? Expr<RelationshipValue> : Handle<RelationshipValue<Via>>;

type IncludeOptions<X> = X extends {
  readonly '~association': {
    readonly target: Modelled<infer P, infer L extends string, infer A, unknown>;
    readonly count: infer Count;
    readonly via: infer Via;
  };
}
  ? Search<P, [node: NodeVariable<P, L>, relationship: ViaVariable<Via>]> &
      (Count extends 'many' ? Paging : unknown) & {
        readonly select?: Fields<P>;
        readonly include?: Include<A> | undefined;
        /** Loads `{ relationship, node }` for each relationship, in place of each node once. */
        readonly relationship?: boolean | undefined;
      }
  : never;

export type Include<A> = { readonly [K in keyof AssociationsIn<A>]?: boolean | IncludeOptions<AssociationsIn<A>[K]> };

/** Refuses the keys of `O` that are not `Known`. The compiler does not look for them in an inferred type. */
type NoOthers<O, Known> = {
  readonly [K in keyof O as K extends Known ? never : string extends K ? never : K]: {
    'There is no such field or option': K;
  };
};

/** The same for a filter or an order that is an object of fields. */
type ExactFields<F, P> = F extends string | readonly unknown[] | ((...variables: never) => unknown)
  ? unknown
  : NoOthers<F, keyof P>;

/** The same for the options of one included association. */
type ExactOptions<O, X> = O extends object
  ? X extends { readonly '~association': { readonly target: Modelled<infer P, unknown, infer A, unknown> } }
    ? NoOthers<O, keyof IncludeOptions<X>> & {
        readonly [K in keyof O]: K extends 'include'
          ? Exact<O[K], A>
          : K extends 'where' | 'orderBy'
            ? ExactFields<O[K], P>
            : unknown;
      }
    : never
  : unknown;

/** Nothing more if `I` names only associations and options that exist, at every level. */
export type Exact<I, A> = {
  readonly [K in keyof I]: K extends keyof AssociationsIn<A>
    ? ExactOptions<I[K], AssociationsIn<A>[K]>
    : { 'The model has no such association': K };
};

/** One included node, alone or with its relationship. A flag that is only known at run time gives either. */
type Linked<Flag, Node, Via> = Flag extends true ? { relationship: Via; node: Node } : Node;

/** The type of an option, or `undefined` when it is not there. */
type Option<O, Name extends string> = O extends unknown ? (Name extends keyof O ? O[Name] : undefined) : never;

/** What an association loads under the options `O`. */
type Loaded<X, O> = O extends false | undefined
  ? undefined
  : X extends {
        readonly '~association': {
          readonly target: Modelled<infer P, unknown, infer A, unknown>;
          readonly count: infer Count;
          readonly via: infer Via;
        };
      }
    ? Linked<Option<O, 'relationship'>, Row<P, A, Option<O, 'include'>, Option<O, 'select'>>, Via> extends infer Item
      ? Count extends 'many'
        ? Item[]
        : Item | null
      : never
    : never;

/** An entity's fields, or those that `F` selects, and what the include `I` loads. */
export type Row<P, A, I, F = undefined> = I extends object
  ? Flatten<
      Selected<Values<P>, F> & {
        -readonly [K in keyof I as I[K] extends false | undefined ? never : K]: Loaded<
          AssociationsIn<A>[K & keyof AssociationsIn<A>],
          I[K]
        >;
      }
    >
  : Selected<Values<P>, F>;

/** Each scope as a function of its arguments, which gives a filter. */
export type Scopes<S, P> = {
  readonly [K in keyof S]: (
    ...args: S[K] extends unknown[] ? S[K] : never
  ) => (entity: Typed<{ properties: Values<P> } | null>) => Expr<boolean | null>;
};
