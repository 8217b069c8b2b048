import type { NodeValue, RelationshipValue } from '../../values/graph.js';
import type { Expr, Ordering } from '../expressions/expression.js';
import type { Handles } from '../patterns/types.js';
import type * as T from '../expressions/types.js';

// A scope is an intersection of `{ name: variable }` objects that is never flattened: a mapped type at each clause
// would exhaust the compiler within 50 clauses. Three keys that start with `~` are markers, not variables.

/** What survives a WITH: a subquery's imports, and a fragment's needs. */
export type Kept<Variables> = T.Bare<{ readonly '~kept': Variables }>;

/** The scope has been through a WITH, so appending it replaces the outer scope. */
export type Closed = T.Bare<{ readonly '~closed': true }>;

/** What a fragment needs of the query that it is appended to. */
export type Needs<Values> = T.Bare<{ readonly '~needs': Values }>;

type Marker = '~kept' | '~closed' | '~needs';

/** The names of the variables in scope. */
// Excluding the markers here would keep a generic scope from naming its own variables.
export type NameIn<S> = keyof S & string;

type KeptBy<S> = S extends { readonly '~kept': infer Variables } ? Variables & Kept<Variables> : unknown;

/** A value, or a callback that makes it from the variables in scope. */
export type Given<S, X> = X | ((variables: S) => X);

/** Like `Given`, where a callback or an array may hold several. */
export type Several<S, X> = X | readonly X[] | ((variables: S) => X | readonly X[]);

/** The tuple keeps a callback's patterns apart: in an array, one that declares nothing would swallow the others. */
export type Patterns<S> =
  | T.AnyPattern
  | readonly T.AnyPattern[]
  | ((variables: S) => T.AnyPattern | readonly T.AnyPattern[] | readonly [T.AnyPattern]);
/** In MATCH each variable also carries its name, so that a pattern can narrow it. */
export type Matches<S> = Patterns<S & { readonly [Name in keyof S]: { readonly '~variable'?: Name } }>;
export type Conditions<S> = Several<S, T.Condition>;
export type SortKeys<S> = Several<S, SortKey<S>>;
export type Assignments<S> = Several<S, Assignment>;
export type Deletables<S> = Several<S, Deletable<S>>;

/** Each thing that a clause's argument gives, with callbacks called and arrays spread. */
// prettier-ignore
type Each<A> =
  A extends (variables: never) => infer X ? (X extends readonly (infer Item)[] ? Item : X)
  : A extends readonly (infer Item)[] ? Item
  : A;

type PatternValues<X> = X extends { readonly '~pattern': { readonly values: infer Values } } ? Values : never;

/** The variables that a clause's patterns declare. */
export type Declared<A, Null = never> = Handles<T.Intersect<PatternValues<Each<A>>>, Null>;

/** One more variable. */
export type One<Name extends string, Value> = Handles<{ [K in Name]: Value }>;

/** An item of the list that an argument gives. */
export type Item<L> = T.ItemOf<T.ValueOf<L>>;

export type Projected<S> = Several<S, NameIn<S> | '*' | { readonly [name: string]: unknown }>;

type ValueIn<S, Name> = Name extends keyof S ? T.ValueOf<S[Name]> : unknown;

/** The names among a projection's arguments. */
type NamesOf<A> = Extract<Each<A>, string>;

/** The objects among a projection's arguments, as one. */
type ObjectsOf<A> = T.Intersect<Exclude<Each<A>, string>>;

/** The types of the columns that objects of expressions give. */
type ColumnsOf<O> = { -readonly [K in keyof O]: T.ValueOf<O[K]> };

/** `S`, where `New` takes the place of any variable of the same name. */
export type Shadow<S, New> = [keyof S & keyof New] extends [never] ? S & New : Omit<S, keyof New> & New;

/** A named type of its own, so that it holds no reference to the scope: a long chain of WITHs would nest those. */
type Holding<Name extends PropertyKey, Variable> = { readonly [K in Name]: Variable };

/** One variable of `S`. */
// It tests only the name, so that it is worked out for a generic scope too.
type Carried<S, Name> = Name extends string ? Holding<Name, S[Name & keyof S]> : never;

/** The variables that objects of expressions declare. */
export type Introduced<A> = ColumnsOf<ObjectsOf<A>> extends infer Values ? Handles<Values> : never;

/** The scope after WITH. */
export type With<S, A> =
  '*' extends NamesOf<A>
    ? Shadow<S, Introduced<A>>
    : T.Intersect<Carried<S, NamesOf<A>>> & Introduced<A> & KeptBy<S> & Closed;

/** The row of a RETURN. */
export type Row<S, A> = T.Flatten<
  {
    [K in '*' extends NamesOf<A> ? Exclude<NameIn<S>, Marker | keyof ObjectsOf<A>> : NamesOf<A>]: ValueIn<S, K>;
  } & ColumnsOf<ObjectsOf<A>>
>;

/** The rows of several branches, as one row whose columns have every branch's type. */
export type Merged<R> = unknown extends R ? unknown : { [K in keyof R & string]: R[K] };

export type SortKey<S> = NameIn<S> | Ordering | T.Typed<unknown>;

/** SKIP and LIMIT take a whole number, or an expression without variables. */
export type Count = number | bigint | T.Subject<number | bigint>;

/** Something that SET takes. */
export type Assignment = T.Bare<{
  readonly '~assignment': true;
}>;

/** Labels that REMOVE takes. */
export type Removal = T.Bare<{
  readonly '~removal': true;
}>;

export type Deletable<S> = NameIn<S> | T.Subject<{ elementId: string } | { nodes: unknown } | readonly unknown[]>;

export type GraphElement = T.Subject<NodeValue<unknown> | RelationshipValue<unknown>>;

/** What a subquery can import: names, everything, or as in `CALL { WITH x … }`, what its first WITH names. */
export type Imports<S> = readonly NameIn<S>[] | '*' | 'with';

/** The scope at the start of a subquery. */
// prettier-ignore
export type Imported<S, I> =
  I extends readonly (infer Name)[] ? Importing<T.Intersect<Carried<S, Name>>>
  : I extends '*' ? Importing<Omit<S, Marker>>
  : Omit<S, Marker>;

type Importing<Variables> = Variables & Kept<Variables>;

/** A query of any scope whose rows are `R`. */
export interface Returning<R = unknown> {
  readonly '~scope': unknown;
  readonly '~row'?: R;
}

/** A nested query, or a callback that builds it on an empty query with the inner scope. */
export type Body<Inner, Start, R> = Returning<R> | ((query: Start, variables: Inner) => Returning<R>);

/** The variables that a subquery's rows give. */
export type Returned<R, Null = never> = unknown extends R ? unknown : Handles<R, Null>;

export type AfterNext<S, R> = [R] extends [unknown] ? Returned<R> & KeptBy<S> & Closed : never;

export type Yielded<A> = A extends '*' ? Record<string, unknown> : { [K in A extends string ? A : keyof A]: unknown };

/** The scope after a part is appended. */
export type Appended<S, Part> = Part extends Closed
  ? Omit<Part, '~kept' | '~needs'> & KeptBy<S>
  : S & Omit<Part, Marker>;

/** The name that a fragment's variable `K` goes by. One of its own that clashes with `S` goes out of sight. */
type NameFor<K, Names, Needed, S> = K extends keyof Names
  ? Names[K] & string
  : K extends keyof Needed
    ? K
    : Exclude<K, keyof S>;

/** A fragment's scope under the caller's names. */
export type Renamed<S, Part, Names> = Part extends { readonly '~needs': infer Needed }
  ? { readonly [K in keyof Part as K extends Marker ? never : NameFor<K, Names, Needed, S>]: Part[K] } & Needs<{
      [K in keyof Needed as NameFor<K, Names, Needed, S>]: Needed[K];
    }> &
      (Part extends Closed ? Closed : unknown)
  : Part;

/** The row after a part is appended: the part's, if it returns any. */
export type LastRow<R, PartRow> = unknown extends PartRow ? R : PartRow;

/** The variables of a fragment that `S` lacks or holds as another type. An untyped variable stands for any. */
type Unmet<S, Values> = {
  [K in keyof Values]: K extends keyof S
    ? S[K] extends T.Typed<Values[K]> | T.Untyped | Expr<NodeValue> | Expr<RelationshipValue>
      ? Loosely<S[K], Values[K], K>
      : K
    : K;
}[keyof Values];

/** A node of another model is no untyped node, although it has the same shape. */
type Loosely<Has, Wants, K> =
  Has extends T.Typed<Wants> ? never : [T.DeclaredIn<T.ValueOf<Has>>] extends [never] ? never : K;

/** Nothing if `S` has what the part needs; otherwise a type that no argument has, which names what is missing. */
export type Satisfies<S, Part> = Part extends { readonly '~needs': infer Values }
  ? [Unmet<S, Values>] extends [never]
    ? unknown
    : { 'This fragment needs the variable': Unmet<S, Values> }
  : unknown;

export interface IndexHintOptions {
  /** Only an index of this kind. */
  readonly index?: 'RANGE' | 'TEXT' | 'POINT';
  /** Seek, never scan. */
  readonly seek?: boolean;
}

export interface SearchOptions<S, Score extends string> {
  /** The vector index's name. */
  readonly index: string;
  readonly vector: Given<S, T.Typed<unknown> | readonly number[] | Float32Array | Float64Array>;
  /** A filter on the properties that the index holds. */
  readonly where?: Several<S, T.Condition>;
  readonly limit: Count;
  /** The variable that takes the similarity. */
  readonly score?: Score;
}

export interface CsvOptions<Headers extends boolean> {
  /** Each row is a map by the first line's names, instead of a list. */
  readonly headers?: Headers;
  readonly fieldTerminator?: string;
}

export type CsvRow<Headers> = Headers extends true ? Record<string, string | null> : (string | null)[];

export interface TransactionOptions<S, Status extends string> {
  /** Rows in each transaction. */
  readonly rows?: Count;
  /** How many transactions run at once; `true` leaves it to the server. */
  readonly concurrent?: boolean | Count;
  /** With `retry`, what happens once the retries fail. */
  readonly onError?: 'CONTINUE' | 'BREAK' | 'FAIL';
  /** Retries a failed transaction, for this many seconds if a number. Cypher 25. */
  readonly retry?: boolean | Count;
  /** Keeps concurrent transactions off the same resources. Cypher 25. */
  readonly disjointBy?:
    | 'AUTO'
    | 'NONE'
    | readonly (NameIn<S> | T.Typed<unknown>)[]
    | ((variables: S) => T.Typed<unknown> | readonly T.Typed<unknown>[]);
  /** The variable that takes each transaction's status. */
  readonly status?: Status;
}

export type TransactionStatus = T.Bare<{
  started: boolean;
  committed: boolean;
  transactionId: string | null;
  errorMessage: string | null;
}>;

/** What follows `CYPHER` before a query: a version to pin, and options such as `runtime: 'slotted'`. */
export interface QueryOptions {
  readonly version?: 5 | 25;
  readonly [option: string]: string | number | boolean | undefined;
}
