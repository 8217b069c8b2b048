import { deflateSync, inflateSync } from 'node:zlib';
import { administrationOf } from '../../dialects/commands.js';
import { dialectOf } from '../../dialects/index.js';
import { CypherloomError } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { dropIndex } from '../../schema/drop.js';
import { createIndex } from '../../schema/indexes.js';
import { hasTransactions, rowsOf } from './records.js';
import { untilSettled } from './settling.js';
import type { StoredNode } from './snapshot.js';

// A step that commits by itself can reach every node, and the runner can die before it repairs them. Only the schema is
// out of such a step's reach, and shared by every runner. So a copy of the history is kept in the names of indexes.

const PREFIX = 'schema_migration_backup_';
const PART = new RegExp(`^${PREFIX}(\\d+)_of_(\\d+)_([\\w-]+)$`);
/** Neo4j takes names of up to 16,383 characters. */
const PART_LENGTH = 12_000;
/** The key in the metadata of a step's transaction, by which other runners see that it still runs. */
export const STEP_TAG = 'cypherloomMigrationStep';

export interface Backup {
  readonly names: readonly string[];
  /** Absent if a runner died while it made or dropped the copy, when no step was running. */
  readonly nodes: StoredNode[] | undefined;
}

/** The copy is kept in the names of indexes. */
function canBackUp(db: Executor): boolean {
  return administrationOf(dialectOf(db)).keepsNames;
}

export async function writeBackup(db: Executor, nodes: StoredNode[]): Promise<Backup> {
  const text = deflateSync(JSON.stringify(nodes)).toString('base64url');
  const parts = canBackUp(db) ? text.match(new RegExp(`.{1,${PART_LENGTH}}`, 'g'))! : [];
  const names = parts.map((part, at) => `${PREFIX}${at + 1}_of_${parts.length}_${part}`);
  for (const [at, name] of names.entries()) {
    // A label of its own, since a database may rebuild all the indexes of a label when it gets one more.
    const index = { name, node: 'SchemaMigrationBackup', properties: [`backup_${at + 1}`] };
    try {
      await untilSettled((ifNotExists) => db.run(createIndex({ ...index, ifNotExists }), { autoCommit: true }));
    } catch (error) {
      // A limited user of FalkorDB has nowhere to keep so long a name. The runner's own copy still serves.
      if (at === 0 && error instanceof CypherloomError && error.code === 'UNSUPPORTED_FEATURE')
        return { names: [], nodes };
      throw error;
    }
  }
  return { names, nodes };
}

export async function readBackup(db: Executor): Promise<Backup | undefined> {
  if (!canBackUp(db)) return undefined;
  const indexes = await rowsOf<{ name: string }>(db, 'SHOW INDEXES').catch((error: unknown) => {
    // A user who may only read can still ask for the status.
    if (error instanceof CypherloomError && error.serverCode?.endsWith('.Forbidden')) return [];
    throw error;
  });
  const parts = indexes.map(({ name }) => PART.exec(name)).filter((part) => part !== null);
  if (!parts.length) return undefined;
  parts.sort((a, b) => Number(a[1]) - Number(b[1]));
  const bytes = Buffer.from(parts.map((part) => part[3]).join(''), 'base64url');
  const isWhole = parts.length === Number(parts[0]![2]);
  return {
    names: parts.map(([name]) => name),
    nodes: isWhole ? (JSON.parse(String(inflateSync(bytes))) as StoredNode[]) : undefined,
  };
}

export async function dropBackup(db: Executor, { names }: Backup): Promise<void> {
  for (const name of names) await untilSettled(() => db.run(dropIndex(name, { ifExists: true }), { autoCommit: true }));
}

/** Such a step may have deleted its runner's lock, and the server may go on with it after that runner has died. */
export async function isStepRunning(db: Executor): Promise<boolean> {
  // Without transactions, writes take turns, and a runner's first one waits for the step.
  if (!hasTransactions(db) || !(await readBackup(db))) return false;
  const text = `SHOW TRANSACTIONS YIELD metaData WHERE metaData.${STEP_TAG} IS NOT NULL RETURN true AS running`;
  return (await rowsOf(db, text)).length > 0;
}
