export type { Executor, Runnable, Transaction } from '../../execute/executor.js';
export type { CallOptions, ExecutorOptions, QueryEvent } from '../../execute/options.js';
export type { Plan, Summary } from '../../execute/summary.js';
export { connect } from '../bolt/connect.js';
export type { ConnectOptions } from '../bolt/connect.js';
