import type { Query } from './clauses.js';
import type { BinaryOperator, Keyword, NormalForm } from './operators.js';
import type { LabelExpression, Pattern } from './patterns.js';

/**
 * @internal Gives a query without what was left out of it, or refuses it if it is `whole` and writes. The nodes that
 * need this bring it along, so that a bundle without `ifGiven` does not carry it.
 */
export type Settle = (query: Query, whole: boolean) => Query;

export interface Variable {
  readonly kind: 'Variable';
  readonly name: string;
}

/** A variable that the printer names. The object's identity tells one from another. */
export interface Local {
  readonly kind: 'Local';
}

export type Reference = Variable | Local;

/** One object is one parameter, however often it appears. */
export interface Parameter {
  readonly kind: 'Parameter';
  /** Generated when absent. */
  readonly name?: string | undefined;
  /** Ready for the driver: a `bigint` is an INTEGER, a `number` a FLOAT. Absent when the caller supplies it later. */
  readonly value?: unknown;
}

/** A value written into the text, held in the same form as a parameter's. */
export interface Literal {
  readonly kind: 'Literal';
  readonly value: unknown;
  /** @internal It stands for conditions that `ifGiven` left out. */
  readonly vacant?: Settle;
}

export interface ListExpression {
  readonly kind: 'List';
  readonly items: readonly Expression[];
}

export interface MapEntry {
  readonly kind: 'MapEntry';
  readonly key: string;
  readonly value: Expression;
}

export interface MapExpression {
  readonly kind: 'Map';
  readonly entries: readonly MapEntry[];
  /** @internal It stands for a pattern's properties, all of which `ifGiven` left out. */
  readonly vacant?: Settle;
}

export interface Property {
  readonly kind: 'Property';
  readonly subject: Expression;
  readonly key: string;
}

/** `list[i]`, and the dynamic key `n[key]`. */
export interface Index {
  readonly kind: 'Index';
  readonly subject: Expression;
  readonly index: Expression;
}

export interface Slice {
  readonly kind: 'Slice';
  readonly subject: Expression;
  readonly from?: Expression | undefined;
  readonly to?: Expression | undefined;
}

/** A chain of these can be 100,000 long: read it with `chainOf`, never by recursion. */
export interface Binary {
  readonly kind: 'Binary';
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Unary {
  readonly kind: 'Unary';
  readonly operator: 'NOT' | '-' | '+';
  readonly operand: Expression;
}

export interface IsNull {
  readonly kind: 'IsNull';
  readonly operand: Expression;
  readonly negated: boolean;
}

export interface IsTyped {
  readonly kind: 'IsTyped';
  readonly operand: Expression;
  readonly negated: boolean;
  /** Such as `LIST<INTEGER NOT NULL>`. It passes `isTypeName`. */
  readonly type: string;
}

export interface IsNormalized {
  readonly kind: 'IsNormalized';
  readonly operand: Expression;
  readonly negated: boolean;
  readonly form?: NormalForm | undefined;
}

export interface HasLabels {
  readonly kind: 'HasLabels';
  readonly operand: Expression;
  readonly labels: LabelExpression;
}

/** The missing left operand in `CASE x WHEN > 3` and `WHEN IS NULL`. */
export interface CaseSubject {
  readonly kind: 'CaseSubject';
}

export interface CaseBranch {
  readonly kind: 'CaseBranch';
  /** One condition; or, under a subject, values and predicates on `CaseSubject`. */
  readonly when: readonly Expression[];
  readonly result: Expression;
}

export interface Case {
  readonly kind: 'Case';
  readonly subject?: Expression | undefined;
  readonly branches: readonly CaseBranch[];
  readonly otherwise?: Expression | undefined;
}

export interface FunctionCall {
  readonly kind: 'FunctionCall';
  /** With its namespace, joined by dots. */
  readonly name: string;
  readonly args: readonly Expression[];
  readonly distinct?: boolean | undefined;
}

/** `count(*)` */
export interface CountAll {
  readonly kind: 'CountAll';
}

/** The last argument of `normalize`, `vector`, `vector_distance` and `vector_norm`. */
export interface KeywordArgument {
  readonly kind: 'Keyword';
  readonly word: Keyword;
}

/** `trim(LEADING 'x' FROM source)` */
export interface Trim {
  readonly kind: 'Trim';
  readonly side: 'BOTH' | 'LEADING' | 'TRAILING';
  readonly characters?: Expression | undefined;
  readonly source: Expression;
}

/** `property_exists(n, key)` */
export interface PropertyExists {
  readonly kind: 'PropertyExists';
  readonly subject: Expression;
  readonly key: string;
}

export interface ListComprehension {
  readonly kind: 'ListComprehension';
  readonly variable: Reference;
  readonly list: Expression;
  readonly where?: Expression | undefined;
  readonly map?: Expression | undefined;
}

export interface PatternComprehension {
  readonly kind: 'PatternComprehension';
  readonly pattern: Pattern;
  readonly where?: Expression | undefined;
  readonly map: Expression;
}

export interface ListPredicate {
  readonly kind: 'ListPredicate';
  readonly quantifier: 'all' | 'any' | 'none' | 'single';
  readonly variable: Reference;
  readonly list: Expression;
  readonly where: Expression;
}

/** `reduce`, or `allReduce` when it has a predicate. */
export interface Reduce {
  readonly kind: 'Reduce';
  readonly accumulator: Reference;
  readonly initial: Expression;
  readonly variable: Reference;
  readonly list: Expression;
  readonly step: Expression;
  readonly predicate?: Expression | undefined;
}

/** `.key` in a map projection, or `.*` without a key. */
export interface PropertySelector {
  readonly kind: 'PropertySelector';
  readonly key?: string | undefined;
}

export interface MapProjection {
  readonly kind: 'MapProjection';
  readonly subject: Reference;
  readonly items: readonly (PropertySelector | MapEntry | Variable)[];
}

export interface SubqueryExpression {
  readonly kind: 'Subquery';
  readonly form: 'EXISTS' | 'COUNT' | 'COLLECT';
  readonly body: Query;
  /** The body is one MATCH, written without its keyword: `EXISTS { (a)-->(b) }`. */
  readonly short?: boolean | undefined;
}

/** A pattern as a predicate, or `shortestPath(…)` as a value. */
export interface PatternExpression {
  readonly kind: 'PatternExpression';
  readonly pattern: Pattern;
}

/** `s"…{value}…"`: one more text than values. */
export interface Interpolation {
  readonly kind: 'Interpolation';
  readonly texts: readonly string[];
  readonly values: readonly Expression[];
}

/** Text from the `cypher` template, without its comments: one more text than values. */
export interface Raw {
  readonly kind: 'Raw';
  readonly texts: readonly string[];
  readonly values: readonly (Expression | Pattern | Query)[];
}

export type Expression =
  | Variable
  | Local
  | Parameter
  | Literal
  | ListExpression
  | MapExpression
  | Property
  | Index
  | Slice
  | Binary
  | Unary
  | IsNull
  | IsTyped
  | IsNormalized
  | HasLabels
  | Case
  | CaseSubject
  | FunctionCall
  | CountAll
  | KeywordArgument
  | Trim
  | PropertyExists
  | ListComprehension
  | PatternComprehension
  | ListPredicate
  | Reduce
  | MapProjection
  | SubqueryExpression
  | PatternExpression
  | Interpolation
  | Raw;
