// What `cypherloom/engine` has for checking the options of an engine's own `connect`.
export { checkOptions, oneOfRule } from '../builder/options.js';
export { DIALECT_NAMES } from '../dialects/index.js';
export { CALL_RULES, EXECUTOR_RULES } from './options.js';
