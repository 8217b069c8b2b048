/** @module cypherloom/neo4j */

export type {
  CallOptions,
  Executor,
  ExecutorOptions,
  Plan,
  QueryEvent,
  Runnable,
  Summary,
  Transaction,
} from '../../execute/index.js';
export { connect } from './connect.js';
export type { ConnectOptions } from './connect.js';
export { decodeRows, rowsOf } from './rows-of.js';
