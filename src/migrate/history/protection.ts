import { fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { dropBackup, readBackup, writeBackup, type Backup } from './backup.js';
import { historyOf, readHistory, together, type History } from './records.js';
import { failLostLock, type Lock } from './lock.js';
import { untilSettled, wasUnanswered } from './settling.js';
import { differing, FILTER_ADVICE, isLock, isSame, restore, takeSnapshot, type StoredNode } from './snapshot.js';

const withoutLock = (nodes: readonly StoredNode[]): StoredNode[] => nodes.filter((node) => !isLock(node));

/** Runs steps inside a transaction, and throws, so that it is rolled back, if they touched the history or the lock. */
export async function withHistoryChecked(tx: Executor, work: () => Promise<void>): Promise<void> {
  const before = await takeSnapshot(tx);
  await work();
  if (isSame(before, await takeSnapshot(tx))) return;
  fail(
    'MIGRATION_FAILED',
    `It changed the migration history, so it was rolled back. Leave that out: ${FILTER_ADVICE}.`,
  );
}

/** Whether a runner that knew nothing of the copy has finished the migration, so that the copy is out of date. */
function hasMovedOn(before: readonly StoredNode[], now: readonly StoredNode[]): boolean {
  const { direction, version, checksum } =
    before.find(({ properties }) => properties.id === 'progress')?.properties ?? {};
  const isItsRecord = ({ labels, properties }: StoredNode): boolean =>
    labels.includes('SchemaMigration') && properties.version === version && properties.checksum === checksum;
  return direction === 'up' && now.some((node) => isItsRecord(node) && 'executed_at' in node.properties);
}

/** Puts back what this runner's step did to the history, and tells whether there was anything. */
async function repair(db: Executor, before: readonly StoredNode[], { names }: Backup): Promise<boolean> {
  const mine = before.find(isLock)!;
  const now = await takeSnapshot(db);
  const held = now.find(isLock);
  const isMine = held?.properties.owner === mine.properties.owner;
  // A lock that is gone, or has another owner, with nothing else amiss, is one that somebody has taken away.
  const isTaken = !isMine && isSame(withoutLock(before), withoutLock(now));
  if (isTaken || isSame(before, now)) return false;
  const isAnothers = held && !isMine && (held.id !== mine.id || held.properties.pid !== mine.properties.pid);
  if (isAnothers || hasMovedOn(before, now) || (names.length > 0 && !(await readBackup(db)))) failLostLock();
  await untilSettled(() => together(db, async (tx) => restore(tx, before, await takeSnapshot(tx))));
  return true;
}

/**
 * Runs a step that commits by itself, with a copy of the history at hand. It gives what the step threw, and whether the
 * history had to be restored. If the repair fails, the copy stays for the next runner.
 */
export async function withHistoryCopied(
  db: Executor,
  step: () => Promise<void>,
): Promise<{ restored: boolean; failure?: { cause: unknown } }> {
  const before = await takeSnapshot(db);
  if (!before.some(isLock)) failLostLock();
  const backup = await writeBackup(db, before);
  const failure = await step().then(undefined, (cause: unknown) => ({ cause }));
  // After a lost connection the server may still be running the step.
  if (failure && wasUnanswered(failure.cause)) return { restored: false, failure };
  const restored = await repair(db, before, backup);
  await dropBackup(db, backup);
  return { restored, ...(failure && { failure }) };
}

/** The history, or a dead runner's copy of it where that differs. With the `lock`, the copy is put back and dropped. */
export async function recoverHistory(
  db: Executor,
  lock: Lock | undefined,
  warn: (message: string) => void,
): Promise<History> {
  const backup = await readBackup(db);
  const before = backup?.nodes;
  const now = before && (await takeSnapshot(db));
  if (before && now && !isSame(withoutLock(before), withoutLock(now)) && !hasMovedOn(before, now)) {
    const history = historyOf(before);
    const { version, name } = history.progress ?? {};
    const outcome = lock ? 'The history has been restored' : 'The next run restores it, and this is how it was';
    const problem = `A step of migration ${version}_${name} changed the migration history, and its runner stopped before it could repair that`;
    const said = `${problem}. ${outcome}. Leave the history out of that step: ${FILTER_ADVICE}.`;
    if (!lock) return (warn(said), history);
    await lock.transaction(async (tx) => {
      const current = await takeSnapshot(tx);
      await restore(tx, before, current, differing(current, before).find(isLock));
    });
    warn(said);
  }
  if (backup && lock) await dropBackup(db, backup);
  return readHistory(db);
}
