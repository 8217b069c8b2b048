/** @module cypherloom/testing */

export { executorContract } from './contract.js';
export { toFitModels } from './fit.js';
export { toEqualCypher, toMatchCypher } from './matcher.js';
export { profile } from './profile.js';
export type { Profile } from './profile.js';
export { recordingExecutor } from './recording.js';
export type { RecordingExecutor } from './recording.js';
export { withRollback } from './rollback.js';
export { cypherSerializer } from './serializer.js';
