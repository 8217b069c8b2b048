/** @module cypherloom/migrate */

export { baselineMigrations } from './baseline.js';
export type { Config, ConnectionConfig } from './config.js';
export { unlockMigrations } from './lock.js';
export type {
  BaselineOptions,
  MigrateDownOptions,
  MigrateUpOptions,
  MigrationEvent,
  MigrationOptions,
} from './options.js';
export type { MigrationInfo, MigrationStatus } from './plan.js';
export { migrateDown, migrateUp, migrationStatus } from './runner.js';
export type { MigrationResult } from './session.js';
export type { MigrationStep } from './steps.js';
