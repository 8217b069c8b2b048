export type { Executor, Runnable, Transaction } from '../../execute/executor.js';
export type { CallOptions, ExecutorOptions, QueryEvent } from '../../execute/options.js';
export type { Plan, Summary } from '../../execute/summary.js';
export { embedded } from './embedded.js';
