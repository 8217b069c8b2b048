import type { Clause, Query } from '../../ast/clauses.js';
import type { CommandNode } from '../../ast/commands.js';
import type { PrintOptions } from '../../dialects/options.js';
import type { Dialect } from '../../print/dialect.js';
import type { CypherText } from '../../print/index.js';
import type { Plugin } from '../../print/plugin.js';
import type { Shape } from '../scope/shape.js';
import type { ValidationIssue } from '../../errors.js';

/** Where and how a statement is about to run. */
export interface Circumstances {
  /** Other clients' commits show in the middle of a statement, as on Neo4j. */
  readonly readCommitted: boolean;
  /** The statement has a transaction to itself, which the executor can start again. */
  readonly repeatable: boolean;
  /** How many times it has been read already, and given a short page. */
  readonly attempt: number;
}

/** What an executor sends in place of a model's printed query. With one client, both give the same rows. */
export interface Guarded {
  readonly ast: Query;
  /** Judges a row by one more column, the last, which the caller never sees. */
  readonly keeps?: ((marker: unknown) => boolean) | undefined;
  /** How many rows the caller asked for, and how many `ast` does. */
  readonly page?: { readonly size: number; readonly fetched: number } | undefined;
}

export type Guard = (ast: Query, circumstances: Circumstances) => Guarded | undefined;

/** A guarded statement fails with this in the server's message when its transaction has to start again. */
export const LOST_RACE = 'cypherloom: lost a race';

/** How a model finishes the rows of its query. Executors apply them before they commit, so a throw undoes the write. */
export interface RowRules {
  /** Turns a decoded row into the row that the caller gets. */
  readonly mapRow?: ((row: Record<string, unknown>) => unknown) | undefined;
  /** Sees the number of rows, once all have arrived. */
  readonly checkCount?: ((count: number) => void) | undefined;
  /** How many rows must reach RETURN, and what to throw otherwise, for an engine that cannot wait to commit. */
  readonly bounds?: { readonly least: number; readonly most: number; refuse(count: number): void } | undefined;
  readonly guard?: Guard | undefined;
  /** The same query, or its guarded form, in the form that costs the server least. */
  readonly tune?: ((ast: Query, dialect: Dialect, plugins: readonly Plugin[] | undefined) => Query) | undefined;
  /** Columns that only an executor fetches, and that `mapRow` puts out of sight. */
  readonly unselected?: { readonly shapes: ReadonlyMap<string, Shape>; addTo(ast: Query): Query } | undefined;
  /** The model's own clauses, if running them twice is as good as once. */
  readonly idempotentClauses?: readonly Clause[] | undefined;
  /** The fields at fault, from a database's message about a uniqueness constraint. */
  readonly clashesIn?: ((message: string) => ValidationIssue[]) | undefined;
  /** After `MISSING_ENDPOINT`: a read whose rows are the `row` and the `field` of each end that is missing. */
  readonly findMissing?: (() => Query) | undefined;
  /** The message for an endpoint that is deleted while a relationship to it is being created. */
  readonly lostEndpoint?: string | undefined;
}

/** What an executor needs to know of a query, a prepared query or a schema command. */
export interface Description extends RowRules {
  /** Absent for a schema command. */
  readonly ast?: Query | undefined;
  /** Only for a schema command. */
  readonly command?: CommandNode | undefined;
  /** The columns that have a known shape. */
  readonly columns?: ReadonlyMap<string, Shape> | undefined;
}

export const DESCRIBE: unique symbol = Symbol.for('cypherloom.describe');

/** A query or a schema command whose rows are `R`. */
export interface Statement<R = unknown> {
  toCypher(options?: PrintOptions): CypherText;
  /** @internal */
  [DESCRIBE](): Description;
  /** Never set: it carries the row type. */
  readonly '~row'?: R;
}

/** What a prepared query's result carries out of sight. */
export interface Prepared {
  readonly description: Description;
  /** What `text` was printed with. */
  readonly options: PrintOptions | undefined;
}
