/** @module cypherloom/engine */

/**
 * What builds, walks and rewrites a tree.
 *
 * @example
 * ```ts
 * const two = ast.binary(ast.literal(1n), '+', ast.literal(1n));
 * ```
 */
export * as ast from '../ast/index.js';
export type { AstNode, NodeOf } from '../ast/walk.js';
export { administrationOf } from '../dialects/commands.js';
export { falkordb } from '../dialects/falkordb/index.js';
export { memgraph } from '../dialects/memgraph/index.js';
export type { DialectName } from '../dialects/options.js';
export { CypherloomError, fail } from '../errors.js';
export type { ErrorCode } from '../errors.js';
export { commandIn } from '../parse/statement.js';
export type { Administration } from '../print/administration.js';
export type { Dialect, Printer } from '../print/dialect.js';
export { createExecutor } from './running/database.js';
/**
 * Checks options against rules, and refuses a name that has none.
 *
 * @example
 * ```ts
 * rules.checkOptions({ timeout: 500 }, rules.EXECUTOR_RULES, 'open');
 * ```
 */
export * as rules from './engine-options.js';
/**
 * Tells the driver's values apart, and turns temporal ones into ISO text and back.
 *
 * @example
 * ```ts
 * values.DATE.read(values.DATE.write('2026-01-31')); // 2026-01-31
 * ```
 */
export * as values from './engine-values.js';
export { eagerChannel } from './engine.js';
export type { Channel, Cursor, Engine, Interruption, Job, OpenTransaction, RawRow, Settings } from './engine.js';
export type { Executor, Runnable, Transaction } from './executor.js';
export { rootCause } from './running/failures.js';
export type { CallOptions, ExecutorOptions, QueryEvent } from './options.js';
export { redact } from './results/redaction.js';
export { summaryOf } from './results/summary.js';
export type { Plan, Summary } from './results/summary.js';
export { joinTransaction } from './running/transaction.js';
