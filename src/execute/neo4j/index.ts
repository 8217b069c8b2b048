export type { Executor, Runnable, Transaction } from '../executor.js';
export type { CallOptions, ExecutorOptions, QueryEvent } from '../options.js';
export type { Plan, Summary } from '../summary.js';
export { connect } from './connect.js';
export type { ConnectOptions } from './connect.js';
