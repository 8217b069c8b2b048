import type { EngineTraits } from './engine.js';
import type { ExecutorOptions } from './options.js';

/** What an executor shares with its transactions. */
export interface Context extends Pick<ExecutorOptions, 'onQuery' | 'logParameters' | 'plugins' | 'tuned'> {
  readonly engine: EngineTraits;
}
