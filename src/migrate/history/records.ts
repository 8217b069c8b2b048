import { administrationOf } from '../../dialects/commands.js';
import { dialectOf } from '../../dialects/index.js';
import { fail } from '../../errors.js';
import { delegating } from '../../execute/running/calls.js';
import type { Executor } from '../../execute/executor.js';
import type { CallOptions } from '../../execute/options.js';
import type { MigrationFile } from '../reading/files.js';
import type { Direction } from '../reading/step.js';
import { VERSION } from '../reading/versions.js';

/**
 * The stored formats, which `docs/migrations.md` states. Format 2 adds versions of several parts. Each node has the lowest
 * format that can hold it, so that a history with none of those stays open to a release that knows only format 1.
 */
export function formatFor(version?: unknown): bigint {
  return String(version).includes('.') ? 2n : 1n;
}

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

export function hasTransactions(db: Executor): boolean {
  return administrationOf(dialectOf(db)).transactions !== false;
}

/** Runs `work` in a transaction, or where there are none, statement by statement. */
export function together<T>(db: Executor, work: (tx: Executor) => Promise<T>, options?: CallOptions): Promise<T> {
  if (hasTransactions(db)) return db.transaction(work, options);
  return work(options?.database ? delegating(db, { all: (query) => db.all(query, options) }) : db);
}

export function checkFormat({ format, version }: { format?: unknown; version?: unknown } = {}): void {
  if (typeof format === 'number' && format > formatFor(version)) {
    const problem = `The migration history has a node of format ${format} that this release of cypherloom cannot read`;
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

type Stored = Readonly<Record<string, unknown>>;

function toRecord(stored: Stored): HistoryRecord {
  checkFormat(stored);
  const version = textOf(stored.version);
  // A FLOAT of another tool's must not pass for a version of two parts.
  if (!version || !(stored.format === undefined ? /^\d+$/ : VERSION).test(version)) {
    const problem = 'The database holds a SchemaMigration node whose version is not a run of digits';
    const cure = "Relabel that tool's nodes, and then run: cypherloom migrate baseline --to <version>";
    fail('INVALID_CONFIGURATION', `${problem}, so another tool keeps its history here. ${cure}`);
  }
  const checksum = stored.format === undefined ? undefined : textOf(stored.checksum);
  return { version, name: textOf(stored.name), checksum, appliedAt: textOf(stored.executed_at) };
}

function toHistory(state: Stored | undefined, records: readonly Stored[]): History {
  checkFormat(state);
  const progress = state && { ...state, doneChecksum: state.done_checksum };
  return { records: records.map(toRecord), progress: progress as Progress | undefined };
}

export async function readHistory(db: Executor): Promise<History> {
  const read = async (pattern: string): Promise<Stored[]> =>
    (await rowsOf<{ stored: Stored }>(db, `MATCH ${pattern} RETURN properties(n) AS stored`)).map((row) => row.stored);
  // Progress comes first: a migration that finishes between the two reads then shows as applied, not as pending.
  const [state] = await read(`(n:SchemaMigrationState {id: 'progress'})`);
  return toHistory(state, await read('(n:SchemaMigration)'));
}

/** The history in a copy of its nodes. */
export function historyOf(nodes: readonly { labels: readonly string[]; properties: Stored }[]): History {
  const labelled = (label: string): Stored[] =>
    nodes.filter(({ labels }) => labels.includes(label)).map((node) => node.properties);
  const records = labelled('SchemaMigration').map((stored) => ({
    ...stored,
    executed_at: Object(stored.executed_at).DateTime as unknown,
  }));
  return toHistory(
    labelled('SchemaMigrationState').find(({ id }) => id === 'progress'),
    records,
  );
}

export async function writeProgress(tx: Executor, { done, doneChecksum, ...rest }: Progress): Promise<void> {
  const stored = { ...rest, format: formatFor(rest.version), done: BigInt(done), done_checksum: doneChecksum };
  await rowsOf(tx, `MERGE (s:SchemaMigrationState {id: 'progress'}) SET s += $stored`, { stored });
}

export async function clearProgress(tx: Executor): Promise<void> {
  await rowsOf(tx, `MATCH (s:SchemaMigrationState {id: 'progress'}) DELETE s`);
}

/** One statement adds or removes a record and clears the progress, so that no kill can come between. */
const FINISHED = `WITH count(*) AS done MATCH (s:SchemaMigrationState {id: 'progress'}) DELETE s`;

export async function addRecord(tx: Executor, { version, name, checksum }: MigrationFile): Promise<void> {
  // Such a database has no datetime() either.
  const [now, more] = hasTransactions(tx) ? ['datetime()'] : ['$now', { now: new Date() }];
  await rowsOf(
    tx,
    `CREATE (:SchemaMigration {version: $version, name: $name, checksum: $checksum, format: $format, executed_at: ${now}}) ${FINISHED}`,
    { version, name, checksum, format: formatFor(version), ...more },
  );
}

/** Another tool may have stored the version as an INTEGER. */
export async function removeRecord(tx: Executor, version: string): Promise<void> {
  await rowsOf(tx, `MATCH (m:SchemaMigration) WHERE toString(m.version) = $version DELETE m ${FINISHED}`, { version });
}
