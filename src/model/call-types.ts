import type { Expr, Handle, Ordering } from '../builder/expressions/expression.js';
import type { Condition, Flatten, Intersect, Typed, Untyped } from '../builder/expressions/types.js';
import type { Query } from '../builder/query/query.js';
import type { NodeValue, RelationshipValue } from '../values/graph.js';
import type { Changes, Given, Key, Members, Shown, Values } from './definition/types.js';
import type { Endpoint, How } from './input/endpoint.js';

/** A model's query. Its columns are in scope, for a further `.orderBy`. */
export type Rows<Row> = Query<{ readonly [K in keyof Row]: Handle<Row[K]> }, Row>;

export type CountRow = { count: number };

export type Returning = 'entities' | 'count';

/** The rows of a bulk call. */
export type BulkRows<Row, R> = R extends 'count' ? Rows<CountRow> : Rows<Row>;

/** The labels that the compiler knows. With none, a model stands for any. */
export type Known<L extends string> = string extends L ? never : L;

/** The variable that a node model's callbacks receive. It carries the associations, for `related`. */
export type NodeVariable<P, L extends string, A = never> = [A] extends [never]
  ? Handle<NodeValue<Values<P>, Known<L>>>
  : Handle<NodeValue<Values<P>, Known<L>>> & { readonly '~associations'?: A };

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

export type Order<P, Args extends unknown[]> = OneOrder<P, Args> | readonly OneOrder<P, Args>[];

export interface Search<P, Args extends unknown[]> {
  readonly where?: Where<P, Args> | undefined;
  readonly orderBy?: Order<P, Args> | undefined;
}

export interface Selecting<F> {
  /** The fields to fetch. By default, all that are not hidden. */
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

/** The fields that `F` selects. */
export type Selected<P, F> = F extends readonly (infer Name)[]
  ? Flatten<Pick<Values<P>, Certain<F> & keyof P> & Partial<Pick<Values<P>, Exclude<Name, Certain<F>> & keyof P>>>
  : Shown<P>;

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

/** What a model with the labels `L` carries to tell which is its first, if it has several. */
export type Naming<First, L> = [L] extends [First] ? unknown : { readonly '~name'?: First };

export type NameOf<Model, L> = '~name' extends keyof Model ? NonNullable<Model['~name' & keyof Model]> : L;

/** An association's one target, or what its several targets have in common. */
type Reached<Target> = Target extends readonly unknown[]
  ? Modelled<Pick<PropertiesOf<Target[number]>, keyof PropertiesOf<Target[number]>>, never, never, unknown>
  : Target;

type PropertiesOf<Model> = Model extends Modelled<infer P, unknown, unknown, unknown> ? P : never;

/** The parts of an association. */
interface Associating<Target, Count, Via> {
  readonly '~association': { readonly target: Target; readonly count: Count; readonly via: Via };
}

/** The associations by name. This is the first type to look into the functions, so models can refer to each other. */
type AssociationsIn<A> = Intersect<A extends () => infer Declared ? Declared : never>;

/** The relationship that an include's callbacks receive. */
type ViaVariable<Via> = Via extends RelationshipValue ? Expr<RelationshipValue> : Handle<RelationshipValue<Via>>;

/** What `extras` returns. */
export type Extras = Record<string, Typed<unknown>>;

type IncludeOptions<X> =
  X extends Associating<infer Target, infer Count, infer Via>
    ? Reached<Target> extends Modelled<infer P, infer L extends string, infer A, unknown>
      ? Search<P, [node: NodeVariable<P, L, A>, relationship: ViaVariable<Via>]> &
          (Count extends 'many' ? Paging : unknown) & {
            readonly select?: Fields<P>;
            readonly include?: Include<A> | undefined;
            readonly extras?: ((node: NodeVariable<P, L, A>) => Extras) | undefined;
            /** Loads `{ relationship, node }` for each relationship, in place of each node once. */
            readonly relationship?: boolean | undefined;
          }
      : never
    : never;

/** A variable of the builder does not carry its model's associations, so there any name compiles. */
export type AssociationName<A> = [A] extends [never] ? string : keyof AssociationsIn<A> & string;

type AnyCondition = Condition | Readonly<Record<string, unknown>>;
type AnyFilter =
  | AnyCondition
  | ((node: Expr<NodeValue>, relationship: Expr<RelationshipValue>) => AnyCondition | readonly AnyCondition[]);

/** What `related` takes as a filter. */
export type RelatedFilter<A, Name> = [A] extends [never]
  ? AnyFilter | readonly AnyFilter[]
  : IncludeOptions<AssociationsIn<A>[Name & keyof AssociationsIn<A>]> extends { readonly where?: infer Filter }
    ? Exclude<Filter, undefined>
    : never;

/** What `ref`, `new` or `ensure` gives, for a model or one that extends it. */
type Named<Model, H extends How> = Model extends Modelled<unknown, infer L, unknown, unknown> ? Endpoint<L, H> : never;

/** A bare key will do where there is one target. */
type End<Target, H extends How> = Target extends readonly unknown[]
  ? Named<Target[number], H>
  : Named<Target, H> | Key<PropertiesOf<Target>>;

type Entry<Target, Via> =
  | End<Target, How>
  | { readonly node: End<Target, How>; readonly relationship?: Via extends RelationshipValue ? never : Partial<Via> };

type Entries<X, None> =
  X extends Associating<infer Target, infer Count, infer Via>
    ? Count extends 'many'
      ? readonly Entry<Target, Via>[]
      : Entry<Target, Via> | None
    : never;

type Removals<X> =
  X extends Associating<infer Target, infer Count, unknown>
    ? Count extends 'many'
      ? readonly End<Target, 'ref'>[]
      : boolean
    : never;

export interface Linking<A> {
  /** Adds each relationship unless it is there. On a `toOne` it replaces the one that was there. */
  readonly link?: { readonly [K in keyof AssociationsIn<A>]?: Entries<AssociationsIn<A>[K], never> | undefined };
  /** Removes these relationships. A `toOne` takes `true`. */
  readonly unlink?: { readonly [K in keyof AssociationsIn<A>]?: Removals<AssociationsIn<A>[K]> | undefined };
  /** Leaves exactly these. One that stays keeps its properties. */
  readonly relink?: { readonly [K in keyof AssociationsIn<A>]?: Entries<AssociationsIn<A>[K], null> | undefined };
}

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
  ? Reached<X extends Associating<infer Target, unknown, unknown> ? Target : never> extends Modelled<
      infer P,
      unknown,
      infer A,
      unknown
    >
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

/** The row of a node that is of one of several models. `More` is what all of them have beside their fields. */
export type Variants<Model, F, More> =
  Model extends Modelled<infer P, infer L, unknown, unknown>
    ? Flatten<{ _model: NameOf<Model, L> } & Selected<P, F> & More>
    : never;

/** What the callback of an include's `extras` returns. */
type ExtrasIn<O> = Option<O, 'extras'> extends (node: never) => infer E ? E : undefined;

type LoadedNode<Target, O> =
  Target extends Modelled<infer P, unknown, infer A, unknown>
    ? Row<P, A, Option<O, 'include'>, Option<O, 'select'>, ExtrasIn<O>>
    : Variants<Members<Target>, Option<O, 'select'>, Columns<ExtrasIn<O>>>;

/** What an association loads under the options `O`. */
type Loaded<X, O> = O extends false | undefined
  ? undefined
  : X extends Associating<infer Target, infer Count, infer Via>
    ? Linked<Option<O, 'relationship'>, LoadedNode<Target, O>, Via> extends infer Item
      ? Count extends 'many'
        ? Item[]
        : Item | null
      : never
    : never;

type Columns<E> = E extends Extras ? { -readonly [K in keyof E]: E[K]['~type'] } : unknown;

/** What the include `I` loads, and the extras `E`. */
export type BeyondFields<A, I, E> = {
  -readonly [K in keyof I as I[K] extends false | undefined ? never : K]: Loaded<
    AssociationsIn<A>[K & keyof AssociationsIn<A>],
    I[K]
  >;
} & Columns<E>;

/** An entity's fields, or those that `F` selects, with what it includes and its extras. */
export type Row<P, A, I, F = undefined, E = undefined> = I extends object
  ? Flatten<Selected<P, F> & BeyondFields<A, I, E>>
  : E extends object
    ? Flatten<Selected<P, F> & Columns<E>>
    : Selected<P, F>;

/** Each scope as a function of its arguments, which gives a filter. */
export type Scopes<S, P> = {
  readonly [K in keyof S]: (
    ...args: S[K] extends unknown[] ? S[K] : never
  ) => (entity: Typed<{ properties: Values<P> } | null>) => Expr<boolean | null>;
};
