/**
 * What went wrong, as a string that stays the same in every release. `docs/errors.md` explains each one.
 *
 * @example
 * ```ts
 * const retryLater: ErrorCode[] = ['CONNECTION_FAILED', 'TIMEOUT'];
 * ```
 */
export type ErrorCode =
  // Building and printing
  | 'INVALID_ARGUMENT'
  | 'INVALID_NAME'
  | 'INVALID_VALUE'
  | 'UNDEFINED_VALUE'
  | 'NULL_PROPERTY'
  | 'PARAMETER_CONFLICT'
  | 'MISSING_PARAMETER'
  | 'UNSUPPORTED_FEATURE'
  | 'REFUSED_BY_PLUGIN'
  | 'SUSPICIOUS_QUERY'
  | 'LIMIT_EXCEEDED'
  // Checks
  | 'UNDEFINED_VARIABLE'
  | 'VARIABLE_ALREADY_BOUND'
  | 'VARIABLE_KIND_CONFLICT'
  | 'CLAUSE_ORDER'
  | 'INCOMPLETE_QUERY'
  | 'DUPLICATE_COLUMN'
  | 'MISSING_ALIAS'
  | 'UNION_COLUMNS'
  | 'MISPLACED_AGGREGATE'
  | 'INVALID_PATTERN'
  | 'INVALID_PAGING'
  // Reading Cypher, here or on the server
  | 'SYNTAX_ERROR'
  // Running
  | 'INVALID_CONFIGURATION'
  | 'MISSING_DEPENDENCY'
  | 'CONNECTION_FAILED'
  | 'AUTHENTICATION_FAILED'
  | 'CONSTRAINT_VIOLATION'
  | 'DATABASE_ERROR'
  | 'TIMEOUT'
  | 'ABORTED'
  | 'NO_ROWS'
  | 'TOO_MANY_ROWS'
  | 'NEEDS_AUTO_COMMIT'
  | 'TRANSACTION_CLOSED'
  | 'TRANSACTION_FAILED'
  | 'EXECUTOR_CLOSED'
  // Models
  | 'INVALID_MODEL'
  | 'VALIDATION_FAILED'
  | 'EMPTY_FILTER'
  | 'MISSING_ENDPOINT'
  | 'STORED_DATA_MISMATCH'
  // Migrations and files
  | 'MIGRATION_CHANGED'
  | 'MIGRATION_MISSING'
  | 'MIGRATION_DUPLICATE'
  | 'MIGRATION_OUT_OF_ORDER'
  | 'MIGRATION_LOCKED'
  | 'MIGRATION_IRREVERSIBLE'
  | 'MIGRATION_FAILED'
  | 'INVALID_FILE'
  | 'FILE_EXISTS';

/** One field that failed a model's validation. */
export interface ValidationIssue {
  /** The field's declared name; empty for a rule on the whole model. */
  readonly field: string;
  readonly message: string;
  /** In a bulk call, the index of the row in the input, from 0. */
  readonly row?: number;
}

/** What an error may carry besides its code and message. */
export interface ErrorDetails {
  readonly cause?: unknown;
  readonly serverCode?: string;
  readonly query?: string;
  readonly line?: number;
  readonly column?: number;
  readonly issues?: readonly ValidationIssue[];
  readonly outcome?: 'unknown';
}

const ERROR: unique symbol = Symbol.for('cypherloom.error');

/**
 * Every error that cypherloom throws. `instanceof` also recognises errors from another copy of the package.
 *
 * @example
 * ```ts
 * try {
 *   match(node('p')).toCypher();
 * } catch (error) {
 *   if (error instanceof CypherloomError) console.log(error.code); // INCOMPLETE_QUERY
 * }
 * ```
 */
export class CypherloomError extends Error {
  override readonly name = 'CypherloomError';
  readonly code: ErrorCode;
  /** The database's own code, such as `Neo.ClientError.Statement.SyntaxError`. */
  declare readonly serverCode?: string;
  /** The text of the query that failed on the database. */
  declare readonly query?: string;
  /** Where a syntax error is, from 1. */
  declare readonly line?: number;
  declare readonly column?: number;
  /** Every field that failed validation. */
  declare readonly issues?: readonly ValidationIssue[];
  /** The write may have been stored, whole or in part. On an error without this, it was not. */
  declare readonly outcome?: 'unknown';

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
    Object.defineProperty(this, ERROR, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): value is CypherloomError {
    return typeof value === 'object' && value !== null && ERROR in value;
  }
}

/**
 * Throws a `CypherloomError`, where an expression is wanted.
 *
 * @example
 * ```ts
 * const refuse = (feature: string) => fail('UNSUPPORTED_FEATURE', `This engine has no ${feature}.`);
 * ```
 */
export function fail(code: ErrorCode, message: string, details?: ErrorDetails): never {
  throw new CypherloomError(code, message, details);
}
