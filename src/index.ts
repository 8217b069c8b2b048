/** @module cypherloom */

export * from './core.js';
export type { Executor } from './execute/executor.js';
export * from './model/index.js';
export { typedRows } from './builder/query/typed-rows.js';
