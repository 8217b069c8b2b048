/** @module cypherloom/falkordb */

export type { CallOptions, Executor, ExecutorOptions, QueryEvent, Runnable, Summary } from '../../execute/index.js';
export { connect } from './connect.js';
