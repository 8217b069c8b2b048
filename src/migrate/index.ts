export type { Config, ConnectionConfig } from './config.js';
export { unlockMigrations } from './lock.js';
export type { MigrateDownOptions, MigrateUpOptions, MigrationEvent, MigrationOptions } from './options.js';
export type { MigrationInfo, MigrationStatus } from './plan.js';
export { migrateDown, migrateUp, migrationStatus } from './runner.js';
export type { MigrationResult } from './runner.js';
export type { MigrationStep } from './steps.js';
