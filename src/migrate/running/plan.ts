import { fail, type ErrorCode } from '../../errors.js';
import type { MigrationFile } from '../reading/files.js';
import type { History, HistoryRecord } from '../history/records.js';
import { compareVersions, isVersion, readVersion, versionKey } from '../reading/versions.js';

/**
 * One migration, as the files and the history tell it.
 *
 * @example
 * ```ts
 * const isWaiting = (migration: MigrationInfo) => migration.state === 'pending';
 * ```
 */
export interface MigrationInfo {
  version: string;
  /** Null for a record that another tool wrote and that has no file. */
  name: string | null;
  file: string | null;
  /** `partial` was begun and not finished. `changed` and `missing` are applied, but their file differs or is gone. */
  state: 'applied' | 'pending' | 'partial' | 'changed' | 'missing';
  /** In ISO 8601. */
  appliedAt: string | null;
}

/**
 * What `migrationStatus` finds. Any problem would stop `migrateUp`.
 *
 * @example
 * ```ts
 * const isCurrent = ({ migrations, problems }: MigrationStatus) =>
 *   problems.length === 0 && migrations.every(({ state }) => state === 'applied');
 * ```
 */
export interface MigrationStatus {
  migrations: MigrationInfo[];
  problems: { code: ErrorCode; version: string; message: string }[];
}

function stateOf(file?: MigrationFile, record?: HistoryRecord): MigrationInfo['state'] {
  if (!record) return file ? 'pending' : 'missing';
  // Another tool's record has no checksum, and its file is in that tool's language.
  if (!record.checksum) return 'applied';
  return !file ? 'missing' : file.checksum === record.checksum ? 'applied' : 'changed';
}

/** Compares the files with the history. */
export function statusOf(files: readonly MigrationFile[], history: History, allowOutOfOrder = false): MigrationStatus {
  const { progress } = history;
  const status: MigrationStatus = { migrations: [], problems: [] };
  const report = (code: ErrorCode, version: string, message: string): void => {
    status.problems.push({ code, version, message });
  };
  const fileOf = new Map<string, MigrationFile>();
  for (const file of files) {
    const twin = fileOf.get(versionKey(file.version));
    if (!twin) fileOf.set(versionKey(file.version), file);
    else {
      const message = `${twin.path} and ${file.path} have the same version. Give the unapplied one a new timestamp.`;
      report('MIGRATION_DUPLICATE', file.version, message);
    }
  }
  const recordOf = new Map(history.records.map((record) => [versionKey(record.version), record]));
  const begun = progress && versionKey(progress.version);
  const latest = [...recordOf.keys(), ...(begun ? [begun] : [])].sort(compareVersions).at(-1);
  const keys = new Set([...fileOf.keys(), ...recordOf.keys(), ...(begun ? [begun] : [])]);
  for (const key of [...keys].sort(compareVersions)) {
    const [file, record] = [fileOf.get(key), recordOf.get(key)];
    const { version, name = null } = file ?? record ?? progress!;
    const state = stateOf(file, record);
    if (state === 'changed') {
      const message = `${file!.path} has changed since it was applied. Restore it, and put the change in a new migration.`;
      report('MIGRATION_CHANGED', version, message);
    } else if (state === 'missing') {
      const message = `Migration ${version}_${name} is in the history, but its file is missing. Restore the file.`;
      report('MIGRATION_MISSING', version, message);
    } else if (state === 'pending' && key !== begun && !allowOutOfOrder && compareVersions(key, latest ?? key) < 0) {
      const cure = 'Give it a new timestamp, or allow this with --allow-out-of-order';
      report('MIGRATION_OUT_OF_ORDER', version, `${file!.path} is out of order: ${latest} has run before it. ${cure}.`);
    }
    const partial = key === begun && (state === 'pending' || state === 'applied');
    const appliedAt = record?.appliedAt ?? null;
    status.migrations.push({ version, name, file: file?.path ?? null, state: partial ? 'partial' : state, appliedAt });
  }
  return status;
}

export function refuseProblems({ problems }: MigrationStatus): void {
  if (!problems[0]) return;
  const shown = problems.slice(0, 5).map((problem) => problem.message);
  const more = problems.length > shown.length ? ` (And ${problems.length - shown.length} more: see the status.)` : '';
  fail(problems[0].code, shown.join(' ') + more);
}

/** The version that `to` names, which must be known or 0. */
export function readTarget(to: string, files: readonly MigrationFile[], { records }: History): string {
  const version = readVersion(to);
  if (versionKey(version) === '0' || [...files, ...records].some(isVersion(version))) return version;
  fail('INVALID_ARGUMENT', `No migration has the version ${to}. The status lists the versions.`);
}

export function pendingUpTo(
  files: readonly MigrationFile[],
  history: History,
  to: string | undefined,
): MigrationFile[] {
  const last = to && readTarget(to, files, history);
  const applied = new Set(history.records.map(({ version }) => versionKey(version)));
  return files.filter(
    ({ version }) => !applied.has(versionKey(version)) && compareVersions(version, last ?? version) <= 0,
  );
}
