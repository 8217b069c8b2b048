/** @module cypherloom/migrate */

export { baselineMigrations } from './running/baseline.js';
export type { Config, ConnectionConfig } from './config.js';
export { unlockMigrations } from './history/lock.js';
export type {
  BaselineOptions,
  MigrateDownOptions,
  MigrateUpOptions,
  MigrationEvent,
  MigrationOptions,
} from './running/options.js';
export type { MigrationInfo, MigrationStatus } from './running/plan.js';
export { migrateDown, migrateUp, migrationStatus } from './running/runner.js';
export type { MigrationResult } from './running/session.js';
export type { MigrationStep } from './reading/steps.js';
