import type { Clause, Query } from '../ast/clauses.js';
import type { Expression, Reference } from '../ast/expressions.js';
import type { DynamicLabel, PathSearch, Pattern, PatternElement, RelationshipPattern } from '../ast/patterns.js';
import type { Administration } from './administration.js';

/** What a dialect may lack. It has each unless it says otherwise, except the last three, which it has to ask for. */
export type Feature =
  | 'callScope'
  | 'columnNames'
  | 'cypherOptions'
  | 'dynamicKeys'
  | 'finish'
  | 'inlineWhere'
  | 'labelExpressions'
  | 'nonFiniteLiterals'
  | 'normalization'
  | 'optionalCall'
  | 'pathFilters'
  | 'pathSelectors'
  | 'quantifiedPaths'
  | 'typePredicates'
  | 'use'
  | 'versionPrefix'
  | 'zonedTime'
  | 'mixedLabelSyntax'
  | 'pathSearch'
  | 'tuning';

/** The nodes whose printing a dialect can take over. */
export type Printable = Query | Clause | Exclude<Expression, Reference> | Pattern | PatternElement | DynamicLabel;

/**
 * What a dialect's overrides print with. `outer` is how tightly an expression must bind to go without brackets.
 *
 * @example
 * ```ts
 * const printSlice = ({ subject }: NodeOf<'Slice'>, out: Printer) => `slice(${out.print(subject)})`;
 * ```
 */
export interface Printer {
  /** What starts the next line: a line break and the indentation, or a space. */
  readonly newline: string;
  /** The innermost clause that is being printed. */
  readonly clause: Clause | undefined;
  /** How many comprehensions, and how many CASE expressions, are open in that clause. */
  readonly comprehensions: number;
  readonly cases: number;
  print(node: Printable | Reference, outer?: number): string;
  /** Prints this one node without its override. Its parts have theirs. */
  standard(node: Printable | Reference, outer?: number): string;
  /** A label, a type, a key, or the name of an index or a database, quoted if it must be. */
  name(name: string): string;
  variable(name: string): string;
  /** Marks the statement as Cypher 25, or refuses the feature. */
  needs25(feature: string): void;
  /** Throws `UNSUPPORTED_FEATURE`. */
  unsupported(feature: string, cure?: string): never;
}

export interface Quoting {
  /** Further words that need backticks. */
  readonly reserved?: RegExp | undefined;
  /** A name as it stands between backticks. */
  escape(name: string): string;
}

/**
 * How one database's Cypher differs from the standard. `toCypher({ dialect })` takes one.
 *
 * @example
 * ```ts
 * const plain = {
 *   name: 'plain',
 *   features: { quantifiedPaths: false },
 *   print: { CountAll: () => 'count(1)' },
 * };
 * match(node('n')).return({ total: count() }).toCypher({ dialect: plain, singleLine: true }).text; // MATCH (n) RETURN count(1) AS total
 * ```
 */
export interface Dialect {
  /** For messages. */
  readonly name: string;
  /** The one version of Cypher that it reads. Without it, a statement is marked as Cypher 25 when it needs to be. */
  readonly version?: 5 | 25 | undefined;
  /** `false` refuses a feature, and so does a string, which says what to do instead. */
  readonly features?: { readonly [F in Feature]?: boolean | string } | undefined;
  readonly quoting?: Quoting | undefined;
  /** @internal For a query from `cypherloom/core`, which has no printer for these. */
  printSearch?(node: RelationshipPattern, search: PathSearch, text: string, out: never): string;
  /** @internal It takes a string for equal to the number that it spells. */
  readonly coercesStrings?: boolean | undefined;
  /** Changes or refuses a checked query before it is printed. `given` has the values that a call adds by name. */
  rewrite?(query: Query, given: Readonly<Record<string, unknown>>): Query;
  /** By the kind of node. An override returns text, or a node of that kind for the standard printer, or nothing. */
  readonly print?: {
    readonly [K in Printable['kind']]?: (
      node: Printable & { kind: K },
      out: Printer,
      outer: number,
    ) => string | (Printable & { kind: K }) | undefined;
  };
  /** Writes a value into the text, or returns nothing for the standard form. */
  literal?(value: unknown, out: Printer): string | undefined;
  /** Schema commands, and what migrations need to know. Without it, those of the default dialect are used. */
  readonly administration?: Administration | undefined;
}
