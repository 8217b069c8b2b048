import type { Query } from '../ast/clauses.js';
import type { CypherText, PrintOptions } from '../print/options.js';
import type { Shape } from './shape.js';

/** How a model finishes the rows of its query. Executors call both before they commit, so a throw undoes the write. */
export interface RowRules {
  /** Turns a decoded row into the row that the caller gets. */
  readonly mapRow?: ((row: Record<string, unknown>) => unknown) | undefined;
  /** Sees the number of rows, once all have arrived. */
  readonly checkCount?: ((count: number) => void) | undefined;
}

/** What an executor needs to know of a query, a prepared query or a schema command. */
export interface Description extends RowRules {
  /** Absent for a schema command. */
  readonly ast?: Query | undefined;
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
  /** The dialect that `text` is in. */
  readonly dialect: PrintOptions['dialect'];
  /** The same call's text and parameters in another dialect. */
  reprint(call: CypherText, options: PrintOptions): CypherText;
}
