/** @module cypherloom/embedded */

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
export { embedded } from './embedded.js';
