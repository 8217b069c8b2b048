import { randomUUID } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { administrationOf } from '../../dialects/commands.js';
import { dialectOf } from '../../dialects/index.js';
import { CypherloomError, fail } from '../../errors.js';
import { hasUnknownOutcome } from '../../execute/running/attempt.js';
import type { Executor } from '../../execute/executor.js';
import { readCatalog } from '../../schema/catalog.js';
import { createConstraint } from '../../schema/constraints.js';
import { isStepRunning } from './backup.js';
import { checkFormat, formatFor, rowsOf, together } from './records.js';
import { untilSettled } from './settling.js';

const LEASE_MS = 30_000;
const RENEW_MS = 5_000;
/** No runner asks for a lease this long. */
const FAR_MS = 86_400_000;
const POLL_MS = 200;

const LOCK = `(l:SchemaMigrationState {id: 'lock'})`;
const OWNED = `(l:SchemaMigrationState {id: 'lock', owner: $owner})`;

interface Holder {
  readonly owner: string;
  readonly host: string;
  readonly pid: number;
  readonly expires: number;
  readonly format: number;
}

export interface Lock {
  /**
   * Runs a transaction that commits only if this runner still holds the lock. After a commit whose outcome is unknown, it
   * runs again, once that commit is over. `work` is then told to look whether anything is left to do.
   */
  transaction(work: (tx: Executor, isInDoubt: boolean) => Promise<void>): Promise<void>;
  release(): Promise<void>;
}

/** Containers can share a host's name and still number their processes apart. */
function thisHost(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

function hasEnded({ host, pid }: Holder): boolean {
  if (host !== thisHost() || !(pid > 0)) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Leases go by the server's clock, since runners' clocks may differ. */
function serverMillis(db: Executor): string {
  return administrationOf(dialectOf(db)).now;
}

/** What the loser of a race between runners is told. */
function lostRace(error: unknown): boolean {
  return (
    error instanceof CypherloomError &&
    (error.code === 'CONSTRAINT_VIOLATION' ||
      error.code === 'TIMEOUT' ||
      /TransientError|AlreadyExists|EntityNotFound/.test(error.serverCode ?? ''))
  );
}

async function ensureConstraints(db: Executor): Promise<void> {
  // Where a schema command has to wait for every writer, it would fail beside a runner that is at work.
  const made = administrationOf(dialectOf(db)).keepsNames ? [] : await readCatalog(db);
  for (const [name, node, properties] of [
    ['schema_migration_version_unique', 'SchemaMigration', 'version'],
    ['schema_migration_state_id_unique', 'SchemaMigrationState', 'id'],
  ] as const) {
    if (made.some(({ type, labels }) => type === 'unique' && labels[0] === node)) continue;
    const command = createConstraint({ name, type: 'unique', node, properties, ifNotExists: true });
    for (let attempt = 1; ; attempt++) {
      try {
        await untilSettled(() => db.run(command, { autoCommit: true }));
        break;
      } catch (error) {
        if (attempt === 20 || !lostRace(error)) throw error;
        await sleep(Math.random() * POLL_MS);
      }
    }
  }
}

/** The SET waits for the holder's open transaction, which renews the lease as it commits. */
async function removeAbandoned(db: Executor, { owner, expires }: Holder, timeout: number): Promise<boolean> {
  const unchanged = ['owner', 'expires'].map((key) => `(l.${key} = $${key} OR l.${key} IS NULL)`).join(' AND ');
  const text = `MATCH ${LOCK} SET l.id = 'lock' WITH l WHERE ${unchanged} DETACH DELETE l RETURN 1 AS removed`;
  const parameters = { owner: owner ?? null, expires: Number.isInteger(expires) ? BigInt(expires) : (expires ?? null) };
  return (await untilSettled(() => db.all({ text, parameters }, { autoCommit: true, timeout }))).length > 0;
}

export function failLostLock(): never {
  fail('MIGRATION_LOCKED', 'This runner lost the migration lock, so it has stopped. Run it again.');
}

function holdLock(db: Executor, owner: string): Lock {
  const renew = async (on: Executor): Promise<boolean> => {
    const text = `MATCH ${OWNED} SET l.expires = ${serverMillis(db)} + ${LEASE_MS} RETURN l.owner AS owner`;
    return (await rowsOf(on, text, { owner })).length > 0;
  };
  let inTransaction = false;
  let renewal: Promise<unknown> | undefined;
  // A renewal that fails is harmless here: the next transaction finds out whether the lock was lost.
  const timer = setInterval(() => {
    if (!inTransaction) renewal ??= Promise.allSettled([renew(db)]).then(() => (renewal = undefined));
  }, RENEW_MS).unref();
  return {
    async transaction(work) {
      inTransaction = true;
      try {
        await renewal;
        // The first write keeps the node locked, so nobody takes over however long the work lasts.
        await untilSettled((isInDoubt) =>
          together(db, async (tx) => {
            if (!(await renew(tx))) failLostLock();
            await work(tx, isInDoubt);
            if (!(await renew(tx))) failLostLock();
          }),
        );
      } finally {
        inTransaction = false;
      }
    },
    async release() {
      clearInterval(timer);
      await renewal;
      // If the server is gone, the error that matters is the run's own, and the lease ends by itself.
      const statement = { text: `MATCH ${OWNED} DETACH DELETE l`, parameters: { owner } };
      await Promise.allSettled([untilSettled(() => db.run(statement, { autoCommit: true }))]);
    },
  };
}

/** Waits for the lock, and takes it from a runner whose process has ended or whose lease has run out. */
export async function acquireLock(db: Executor, timeout: number, onWait: (holder: string) => void): Promise<Lock> {
  await ensureConstraints(db);
  const mine = { id: 'lock', owner: randomUUID(), host: thisHost(), pid: BigInt(process.pid), format: formatFor() };
  const started = Date.now();
  for (let waitingFor; ;) {
    const read = `MATCH ${LOCK} RETURN properties(l) AS holder, ${serverMillis(db)} AS now`;
    const [row] = await rowsOf<{ holder: Holder; now: number }>(db, read);
    checkFormat(row?.holder);
    const holder = row ? `process ${row.holder.pid} on ${String(row.holder.host).split(' ')[0]}` : 'another runner';
    try {
      const isBusy = await isStepRunning(db);
      if (!row && !isBusy) {
        const text = `CREATE ${LOCK} SET l += $mine, l.expires = ${serverMillis(db)} + ${LEASE_MS}`;
        await untilSettled(() => db.run({ text, parameters: { mine } }, { autoCommit: true }));
        return holdLock(db, mine.owner);
      }
      // A step may have edited the lock before its runner died. A live runner's next renewal mends the lease.
      const hasLease =
        typeof row?.holder.expires === 'number' &&
        row.holder.expires >= row.now &&
        row.holder.expires < row.now + FAR_MS;
      const abandoned = row && !isBusy && (hasEnded(row.holder) || !hasLease);
      if (abandoned && (await removeAbandoned(db, row.holder, RENEW_MS))) continue;
    } catch (error) {
      if (!lostRace(error)) throw error;
      // A second try at the lock clashes with a first that was stored.
      const owned = await rowsOf(db, `MATCH ${OWNED} RETURN 1`, { owner: mine.owner });
      if (owned.length > 0) return holdLock(db, mine.owner);
    }
    if (Date.now() - started >= timeout) {
      const cure = 'Try again later. If that runner is dead, run: cypherloom migrate unlock';
      fail('MIGRATION_LOCKED', `The migration lock is held by ${holder}. ${cure}`);
    }
    if (waitingFor !== holder && (row || Date.now() - started > RENEW_MS)) onWait((waitingFor = holder));
    await sleep(POLL_MS);
  }
}

/**
 * Removes the migration lock, whoever holds it, and tells whether there was one. A crashed runner's lock is recovered
 * without this, within 30 seconds. A live runner that loses its lock stops before its next commit.
 *
 * @example
 * ```ts
 * if (await unlockMigrations(db)) console.log('Removed a lock.');
 * ```
 */
export async function unlockMigrations(db: Executor): Promise<boolean> {
  try {
    const statement = { text: `MATCH ${LOCK} DETACH DELETE l RETURN 1 AS removed`, parameters: {} };
    return (await db.all(statement, { autoCommit: true, timeout: RENEW_MS })).length > 0;
  } catch (cause) {
    if (!lostRace(cause) || hasUnknownOutcome(cause)) throw cause;
    fail('MIGRATION_LOCKED', 'The runner that holds the lock has a transaction open. Stop that runner.', { cause });
  }
}
