import type { Expression, FunctionCall, Index, Property, Raw } from './expressions.js';
import type { DynamicLabel, Label, Pattern } from './patterns.js';

/** `USING [RANGE] INDEX [SEEK] n:L(p)` */
export interface IndexHint {
  readonly kind: 'IndexHint';
  readonly index?: 'RANGE' | 'TEXT' | 'POINT' | undefined;
  readonly seek: boolean;
  readonly variable: string;
  readonly label: string;
  readonly keys: readonly string[];
}

export interface ScanHint {
  readonly kind: 'ScanHint';
  readonly variable: string;
  readonly label: string;
}

export interface JoinHint {
  readonly kind: 'JoinHint';
  readonly variables: readonly string[];
}

export type Hint = IndexHint | ScanHint | JoinHint;

/** `SEARCH n IN (VECTOR INDEX i FOR v WHERE p LIMIT k) SCORE AS s` */
export interface Search {
  readonly kind: 'Search';
  readonly variable: string;
  readonly index: string;
  readonly vector: Expression;
  readonly where?: Expression | undefined;
  readonly limit: Expression;
  readonly score?: string | undefined;
}

export type MatchMode = 'DIFFERENT RELATIONSHIPS' | 'REPEATABLE ELEMENTS';

export interface Match {
  readonly kind: 'Match';
  readonly optional: boolean;
  readonly patterns: readonly Pattern[];
  readonly where?: Expression | undefined;
  readonly mode?: MatchMode | undefined;
  readonly hints?: readonly Hint[] | undefined;
  readonly search?: Search | undefined;
}

export interface ProjectionItem {
  readonly kind: 'ProjectionItem';
  readonly expression: Expression;
  /** The column's name. */
  readonly name: string;
  /** Parsed text gave no alias to an expression that is not a variable, so `name` is that expression's source text. */
  readonly unaliased?: boolean | undefined;
}

export interface SortItem {
  readonly kind: 'SortItem';
  readonly expression: Expression;
  readonly direction?: 'ASC' | 'DESC' | undefined;
}

export interface Paging {
  readonly orderBy?: readonly SortItem[] | undefined;
  readonly skip?: Expression | undefined;
  readonly limit?: Expression | undefined;
}

export interface Projection extends Paging {
  readonly kind: 'With' | 'Return';
  readonly distinct: boolean;
  readonly star: boolean;
  readonly items: readonly ProjectionItem[];
  /** An empty list is `GROUP BY ()`. */
  readonly groupBy?: 'ALL' | readonly Expression[] | undefined;
  /** Only on WITH. It applies after the paging. */
  readonly where?: Expression | undefined;
}

/** ORDER BY, SKIP and LIMIT that follow no projection. */
export interface Page extends Paging {
  readonly kind: 'Page';
}

/** A WHERE with no clause to belong to. Legal only at the start of a fragment, which `append` attaches. */
export interface Where {
  readonly kind: 'Where';
  readonly condition: Expression;
}

export interface Filter {
  readonly kind: 'Filter';
  readonly condition: Expression;
}

export interface Let {
  readonly kind: 'Let';
  readonly items: readonly ProjectionItem[];
}

export interface Unwind {
  readonly kind: 'Unwind';
  readonly list: Expression;
  readonly variable: string;
}

export interface LoadCsv {
  readonly kind: 'LoadCsv';
  readonly url: Expression;
  readonly variable: string;
  readonly headers: boolean;
  readonly fieldTerminator?: string | undefined;
}

export interface Use {
  readonly kind: 'Use';
  /** The parts of a dotted name, or a call such as `graph.byName(…)`. */
  readonly graph: readonly string[] | FunctionCall;
}

export interface Finish {
  readonly kind: 'Finish';
}

export interface Create {
  readonly kind: 'Create';
  readonly patterns: readonly Pattern[];
}

export interface SetProperty {
  readonly kind: 'SetProperty';
  readonly target: Property | Index;
  readonly value: Expression;
}

/** `n = map` or `n += map` */
export interface SetProperties {
  readonly kind: 'SetProperties';
  readonly target: Expression;
  readonly operator: '=' | '+=';
  readonly value: Expression;
}

/** `n:A:B` in SET or REMOVE. */
export interface LabelItem {
  readonly kind: 'LabelItem';
  readonly target: Expression;
  readonly labels: readonly (Label | DynamicLabel)[];
}

export type SetItem = SetProperty | SetProperties | LabelItem;

export interface SetClause {
  readonly kind: 'Set';
  readonly items: readonly SetItem[];
}

/** Part of a MERGE. As a clause, it is legal only at the start of a fragment. */
export interface MergeAction {
  readonly kind: 'MergeAction';
  readonly on: 'CREATE' | 'MATCH';
  readonly items: readonly SetItem[];
}

export interface Merge {
  readonly kind: 'Merge';
  readonly pattern: Pattern;
  readonly actions: readonly MergeAction[];
}

export interface Remove {
  readonly kind: 'Remove';
  readonly items: readonly (Property | Index | LabelItem)[];
}

export interface Delete {
  readonly kind: 'Delete';
  readonly mode?: 'DETACH' | 'NODETACH' | undefined;
  readonly targets: readonly Expression[];
}

export interface Foreach {
  readonly kind: 'Foreach';
  readonly variable: string;
  readonly list: Expression;
  readonly body: Query;
}

export interface InTransactions {
  readonly kind: 'InTransactions';
  /** `true` leaves the number to the server. */
  readonly concurrent?: true | Expression | undefined;
  readonly rows?: Expression | undefined;
  readonly disjointBy?: 'AUTO' | 'NONE' | readonly Expression[] | undefined;
  /** `ON ERROR RETRY [FOR n SECONDS]`. With it, `onError` is what follows THEN. */
  readonly retry?: true | Expression | undefined;
  readonly onError?: 'CONTINUE' | 'BREAK' | 'FAIL' | undefined;
  readonly status?: string | undefined;
}

export interface Call {
  readonly kind: 'Call';
  readonly optional: boolean;
  /** Absent in the older form, `CALL { WITH x … }`, where each branch's first WITH imports. */
  readonly imports?: '*' | readonly string[] | undefined;
  readonly body: Query;
  readonly transactions?: InTransactions | undefined;
}

export interface YieldItem {
  readonly kind: 'YieldItem';
  readonly field: string;
  /** The variable that takes the field: the same as `field` unless renamed. */
  readonly name: string;
}

export interface CallProcedure {
  readonly kind: 'CallProcedure';
  readonly optional: boolean;
  /** With its namespace, joined by dots. */
  readonly name: string;
  /** Its definition says that it only reads. */
  readonly reads?: boolean | undefined;
  /** Absent when the call has no brackets and takes its arguments from the parameters. */
  readonly args?: readonly Expression[] | undefined;
  readonly yields?: '*' | readonly YieldItem[] | undefined;
  readonly where?: Expression | undefined;
}

/** `SHOW … [YIELD … [ORDER BY] [SKIP] [LIMIT]] [WHERE]`. Its columns are the server's to know. */
export interface Show extends Paging {
  readonly kind: 'Show';
  /** Upper-case keywords, such as `RANGE INDEXES` or `PROCEDURES EXECUTABLE`. */
  readonly subject: string;
  /** `TERMINATE` in place of `SHOW`. */
  readonly terminate?: boolean | undefined;
  /** The user after `EXECUTABLE BY`. */
  readonly user?: string | undefined;
  /** Transaction ids or setting names. */
  readonly args?: readonly Expression[] | undefined;
  readonly yields?: '*' | readonly YieldItem[] | undefined;
  readonly where?: Expression | undefined;
}

/** Like `When`, it is a whole part of a query: only USE or NEXT comes before it, and only NEXT after it. */
export interface Union {
  readonly kind: 'Union';
  readonly all: boolean;
  readonly branches: readonly Query[];
}

export interface WhenBranch {
  readonly kind: 'WhenBranch';
  readonly condition: Expression;
  readonly body: Query;
}

export interface When {
  readonly kind: 'When';
  readonly branches: readonly WhenBranch[];
  readonly otherwise?: Query | undefined;
}

/** Separates two parts of a query. The columns of the first are the variables of the second. */
export interface Next {
  readonly kind: 'Next';
}

/** Raw text as clauses. Nothing is known of the scope after it. */
export interface RawClause {
  readonly kind: 'RawClause';
  readonly raw: Raw;
}

export type Clause =
  | Match
  | Projection
  | Page
  | Where
  | Filter
  | Let
  | Unwind
  | LoadCsv
  | Use
  | Finish
  | Create
  | SetClause
  | Merge
  | MergeAction
  | Remove
  | Delete
  | Foreach
  | Call
  | CallProcedure
  | Show
  | Union
  | When
  | Next
  | RawClause;

/** What stands before the first clause of a whole statement. */
export interface Prefix {
  readonly kind: 'Prefix';
  readonly plan?: 'EXPLAIN' | 'PROFILE' | undefined;
  readonly version?: 5 | 25 | undefined;
  /** Such as `['runtime', 'slotted']`. */
  readonly options?: readonly (readonly [name: string, value: string])[] | undefined;
}

export interface Query {
  readonly kind: 'Query';
  readonly clauses: readonly Clause[];
  readonly prefix?: Prefix | undefined;
}
