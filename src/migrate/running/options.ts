import { checkOptions, FLAG, FUNCTION, type Rule } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { readVersion, VERSION } from '../reading/versions.js';

/**
 * What a runner reports as it goes. A later release may add types.
 *
 * @example
 * ```ts
 * const onProgress = (event: MigrationEvent) => event.type === 'finished' && console.log(event.name);
 * ```
 */
export type MigrationEvent =
  | { type: 'waiting'; holder: string }
  | { type: 'started' | 'finished'; version: string; name: string; steps: number }
  | { type: 'step'; version: string; name: string; steps: number; step: number };

/**
 * Where the migrations are, and how to judge them.
 *
 * @example
 * ```ts
 * const options: MigrationOptions = { folders: ['migrations', 'billing/migrations'] };
 * ```
 */
export interface MigrationOptions {
  /** `migrations` by default. Each may have a subfolder for one database alone, such as `neo4j`. */
  readonly folders?: string | readonly string[] | undefined;
  /** The encoding of files that are neither UTF-8 nor UTF-16, such as `windows-1252`. */
  readonly encoding?: string | undefined;
  /** Accepts a pending migration that is older than an applied one. */
  readonly allowOutOfOrder?: boolean | undefined;
  /** Is told of each file, folder and marker that is passed over. By default they go to `process.emitWarning`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/**
 * The options of `migrateUp`.
 *
 * @example
 * ```ts
 * const preview: MigrateUpOptions = { dryRun: true, to: '20260105093000' };
 * ```
 */
export interface MigrateUpOptions extends MigrationOptions {
  /** The version to end on. `'0'` stands before every migration. */
  readonly to?: string | undefined;
  /** Gives each migration's Cypher, and writes nothing. */
  readonly dryRun?: boolean | undefined;
  /** How long to wait for another runner, in milliseconds. Ten minutes by default. */
  readonly lockTimeout?: number | undefined;
  /** Runs an interrupted IN TRANSACTIONS step again from its start. */
  readonly repeatBatch?: boolean | undefined;
  /** Upgrades Cypher text in the syntax of Neo4j 2 to 4. */
  readonly legacy?: boolean | undefined;
  readonly onProgress?: ((event: MigrationEvent) => void) | undefined;
}

/**
 * The options of `migrateDown`.
 *
 * @example
 * ```ts
 * const everything: MigrateDownOptions = { to: '0' };
 * ```
 */
export interface MigrateDownOptions extends MigrateUpOptions {
  /** How many migrations to undo, unless `to` is given. One by default. */
  readonly count?: number | undefined;
}

/**
 * The options of `baselineMigrations`.
 *
 * @example
 * ```ts
 * const preview: BaselineOptions = { to: '1.10', dryRun: true };
 * ```
 */
export interface BaselineOptions extends Omit<MigrateUpOptions, 'to' | 'repeatBatch' | 'legacy' | 'allowOutOfOrder'> {
  /** The last version whose changes the database has. */
  readonly to: string;
}

const RULES: Readonly<Record<keyof MigrateDownOptions, Rule>> = {
  folders: ['a path or a list of paths', (value) => [value].flat().every((path) => typeof path === 'string' && path)],
  encoding: ['the name of an encoding', (value) => typeof value === 'string'],
  allowOutOfOrder: FLAG,
  onWarning: FUNCTION,
  legacy: FLAG,
  to: [
    "a version, such as '20260105093000' or '1.10'",
    (value) => typeof value === 'string' && VERSION.test(readVersion(value)),
  ],
  dryRun: FLAG,
  lockTimeout: ['a number of milliseconds', (value) => typeof value === 'number' && value >= 0],
  repeatBatch: FLAG,
  onProgress: FUNCTION,
  count: ['a whole number from 1', (value) => Number.isInteger(value) && (value as number) > 0],
};

/** A misspelt `dryRun` must not turn into a real run. */
export function checkCall(call: string, options: MigrateDownOptions): void {
  const { count, ...others } = RULES;
  checkOptions(options ?? (null as never), call === 'migrateDown' ? { ...others, count } : others, call);
  if (options.to !== undefined && options.count !== undefined) {
    fail('INVALID_ARGUMENT', `${call} takes \`to\` or \`count\`, not both.`);
  }
}
