import { fail } from '../errors.js';
import type { Executor } from '../execute/executor.js';
import type { MigrationFile } from './files.js';
import type { Direction } from './steps.js';

/** The stored format, which `docs/schema-and-migrations.md` states. A release refuses a higher number than its own. */
export const FORMAT = 1n;
export const HISTORY_LABELS: readonly string[] = ['SchemaMigration', 'SchemaMigrationState'];

export interface HistoryRecord {
  readonly version: string;
  readonly name?: string | undefined;
  /** Absent when another tool wrote the record. */
  readonly checksum?: string | undefined;
  readonly appliedAt?: string | undefined;
}

/** The one migration that a run has begun and not finished. */
export interface Progress {
  readonly version: string;
  readonly name: string;
  readonly direction: Direction;
  /** The number of steps that are committed. */
  readonly done: number;
  readonly checksum: string;
  readonly doneChecksum: string;
  /** The next step was sent outside a transaction, and may have taken effect. */
  readonly sent: boolean;
}

export interface History {
  readonly records: readonly HistoryRecord[];
  readonly progress?: Progress | undefined;
}

/** Plain text counts as a write, so a cluster's leader answers, and never a replica that lags behind another runner. */
export function rowsOf<R>(db: Executor, text: string, parameters: Record<string, unknown> = {}): Promise<R[]> {
  return db.all<R>({ text, parameters });
}

export function checkFormat(format: unknown): void {
  if (typeof format === 'number' && format > FORMAT) {
    const problem = `The migration history has format ${format}, and this release of cypherloom knows format ${FORMAT}`;
    fail('INVALID_CONFIGURATION', `${problem}. Upgrade cypherloom.`);
  }
}

function textOf(value: unknown): string | undefined {
  return value instanceof Date
    ? value.toISOString()
    : value === null || value === undefined
      ? undefined
      : String(value);
}

export async function readHistory(db: Executor): Promise<History> {
  // Progress comes first: a migration that finishes between the two reads then shows as applied, not as pending.
  const [state] = await rowsOf<{ stored: Record<string, unknown> }>(
    db,
    `MATCH (s:SchemaMigrationState {id: 'progress'}) RETURN properties(s) AS stored`,
  );
  const rows = await rowsOf<{ stored: Record<string, unknown> }>(
    db,
    'MATCH (m:SchemaMigration) RETURN properties(m) AS stored',
  );
  checkFormat(state?.stored.format);
  const records = rows.map(({ stored }) => {
    checkFormat(stored.format);
    const version = textOf(stored.version);
    if (!version || !/^\d+$/.test(version)) {
      const problem = 'The database holds a SchemaMigration node whose version is not a run of digits';
      fail('INVALID_CONFIGURATION', `${problem}, so another tool keeps its history here. Relabel that tool's nodes.`);
    }
    const checksum = stored.format === undefined ? undefined : textOf(stored.checksum);
    return { version, name: textOf(stored.name), checksum, appliedAt: textOf(stored.executed_at) };
  });
  const progress = state && { ...state.stored, doneChecksum: state.stored.done_checksum };
  return { records, progress: progress as Progress | undefined };
}

export async function writeProgress(tx: Executor, { done, doneChecksum, ...rest }: Progress): Promise<void> {
  const stored = { ...rest, format: FORMAT, done: BigInt(done), done_checksum: doneChecksum };
  await rowsOf(tx, `MERGE (s:SchemaMigrationState {id: 'progress'}) SET s += $stored`, { stored });
}

export async function clearProgress(tx: Executor): Promise<void> {
  await rowsOf(tx, `MATCH (s:SchemaMigrationState {id: 'progress'}) DELETE s`);
}

export async function addRecord(tx: Executor, { version, name, checksum }: MigrationFile): Promise<void> {
  await rowsOf(
    tx,
    'CREATE (:SchemaMigration {version: $version, name: $name, checksum: $checksum, format: $format, executed_at: datetime()})',
    { version, name, checksum, format: FORMAT },
  );
}

/** Another tool may have stored the version as an INTEGER. */
export async function removeRecord(tx: Executor, version: string): Promise<void> {
  await rowsOf(tx, 'MATCH (m:SchemaMigration) WHERE toString(m.version) = $version DELETE m', { version });
}
