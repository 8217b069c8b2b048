import type { Dialect } from '../print/dialect.js';
import type { Plugin } from '../print/plugin.js';

/**
 * The Cypher to print. `neo4j` suits every supported Neo4j server; the others are strict.
 *
 * @example
 * ```ts
 * const dialect: Dialect = 'cypher25';
 * query().return({ one: 1 }).toCypher({ dialect });
 * ```
 */
export type DialectName = 'neo4j' | 'cypher5' | 'cypher25' | 'memgraph' | 'falkordb';

/**
 * The options of `toCypher`.
 *
 * @example
 * ```ts
 * const forLogs: PrintOptions = { singleLine: true, check: false };
 * match(node('p')).toCypher(forLogs).text; // MATCH (p)
 * ```
 */
export interface PrintOptions {
  /** `neo4j` by default. `cypherloom/engine` has the type of a dialect of your own. */
  readonly dialect?: DialectName | Dialect | undefined;
  /** Writes the values into the text, escaped, and leaves `parameters` empty. */
  readonly inline?: boolean | undefined;
  /** `number` suits JSON transports, and refuses an integer past 2^53. `bigint` by default. */
  readonly integers?: 'bigint' | 'number' | undefined;
  readonly singleLine?: boolean | undefined;
  /** `false` prints a fragment or an unfinished query, still escaped. */
  readonly check?: boolean | undefined;
  /** From `cypherloom/plugins`. */
  readonly plugins?: readonly Plugin[] | undefined;
  /** Prints a model's call in the form that costs the server least. That text may change in any release. */
  readonly tuned?: boolean | undefined;
}
