import type { CommandNode, SchemaItem } from '../ast/commands.js';
import type { Printer } from './dialect.js';

/** A search's procedure for nodes, the one for relationships, and the field that holds the score. */
type Procedures = readonly [nodes: string, relationships: string, score: string];

/**
 * How a database keeps its indexes and constraints. Start from that of a released dialect, and change what differs.
 *
 * @example
 * ```ts
 * const unplanned: Administration = { ...administrationOf(db.dialect), explains: false };
 * ```
 */
export interface Administration {
  /** The subfolder that holds migrations for this database alone. */
  readonly folder: string;
  /** An index or a constraint keeps its name, and is dropped by it. Otherwise it is dropped by its definition. */
  readonly keepsNames: boolean;
  /** A uniqueness constraint comes with an index, and allows no other on its properties. */
  readonly indexesConstraints: boolean;
  /** EXPLAIN finds mistakes in a statement, and its errors tell them from a missing index. */
  readonly explains: boolean;
  /** CREATE INDEX returns at once, and `readSchema` tells how the filling goes. */
  readonly fillsIndexesLater?: boolean;
  /** The types of index and constraint that take no IF NOT EXISTS. */
  readonly unrepeatable: readonly string[];
  readonly searches: {
    readonly fulltextSearch: Procedures;
    readonly vectorSearch: Procedures;
    /** The field that holds a relationship. */
    readonly relationship: string;
    /** A full-text search takes a map of `skip`, `limit` and `analyzer`, and not only a limit. */
    readonly takesOptions: boolean;
  };
  /** `false` says that only one statement is atomic, so a migration records its progress after each step. */
  readonly transactions?: boolean;
  /**
   * For `introspect`, where there is no `valueType()`: expressions for a value's type as that function names it, and for its length
   * if it is a list. BIGINT is an INTEGER past 2^53, and ISO DATETIME a ZONED DATETIME that a `Date` cannot hold.
   */
  describe?(value: string): { readonly type: string; readonly length: string };
  /** The milliseconds since 1970, by the server's clock. */
  readonly now: string;
  printCommand(command: CommandNode, out: Printer): string;
  /** The constraints, then the indexes, less those that belong to a constraint. */
  readSchema(rowsOf: (text: string) => Promise<Record<string, unknown>[]>): Promise<SchemaItem[]>;
  /** Whether it has such a key, existence or type constraint. */
  canRequire(item: Pick<SchemaItem, 'type' | 'entity' | 'propertyType'>): boolean;
  /** Whether an error says that a command has taken effect once already. */
  isRepeat(serverCode: string, message: string): boolean;
  /** What keeps a statement out of a transaction, as the subject of a sentence. `code` has no strings or comments. */
  commitsAlone?(code: string, isCommand: boolean): string | undefined;
}
