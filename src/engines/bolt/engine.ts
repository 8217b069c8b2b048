import type { ManagedTransaction, Session } from 'neo4j-driver';
import type { Dialect } from '../../dialects/options.js';
import { toParameter } from '../../values/parameter.js';
import type { Backend, Channel, Engine, OpenTransaction, Settings } from '../../execute/engine.js';
import type { Stop } from '../../execute/stop.js';
import { DriverChannel } from './channel.js';
import { fromDriverError, retriableCause } from './errors.js';
import type { Loan, Sessions } from './sessions.js';

type TransactionConfig = Parameters<Session['beginTransaction']>[0];

function transactionConfig({ timeout, metadata }: Settings): TransactionConfig {
  return { timeout, metadata: metadata && (toParameter(metadata, 'The option `metadata`') as object) };
}

function inAutoCommit(session: Session, config: TransactionConfig): DriverChannel {
  return new DriverChannel((text, parameters) => session.run(text, parameters, config));
}

function inTransaction(tx: Pick<ManagedTransaction, 'run'>): DriverChannel {
  return new DriverChannel((text, parameters) => tx.run(text, parameters));
}

/**
 * Sends BEGIN and the statement together, as the driver's `executeQuery` does, which saves one round trip of three. The
 * method is private, and older drivers lack it. Its second argument says that the transaction is a managed one.
 */
function pipelineBegin(session: Session): void {
  type Configurable = { _configureTransactionExecutor?(pipelineBegin: boolean, telemetry: number): void };
  (session as unknown as Configurable)._configureTransactionExecutor?.(true, 0);
}

async function withRetries<T>(
  { session, owned }: Loan,
  settings: Settings,
  stop: Stop,
  work: (channel: Channel) => Promise<T>,
): Promise<T> {
  /** What the last attempt threw, and what the driver was shown in its place. */
  let thrown: { error: unknown; shown: unknown } | undefined;
  const attempt = async (tx: ManagedTransaction): Promise<T> => {
    const channel = inTransaction(tx);
    try {
      const value = await work(channel);
      await channel.closeCursors();
      return value;
    } catch (error) {
      thrown = { error, shown: retriableCause(error) ?? error };
      await (owned ? stop.race(channel.closeCursors()) : channel.closeCursors()).catch(() => {});
      throw thrown.shown;
    } finally {
      if (owned) channel.abandon();
    }
  };
  if (owned && settings.single) pipelineBegin(session);
  try {
    const method = settings.access === 'read' ? 'executeRead' : 'executeWrite';
    return await session[method](attempt, transactionConfig(settings));
  } catch (error) {
    throw thrown && Object.is(error, thrown.shown) ? thrown.error : fromDriverError(error);
  }
}

async function open(loan: Loan, settings: Settings): Promise<OpenTransaction> {
  const { session, owned, release } = loan;
  const config = transactionConfig(settings);
  const tx = settings.autoCommit ? undefined : await session.beginTransaction(config);
  const channel = tx ? inTransaction(tx) : inAutoCommit(session, config);
  const rollback = async (): Promise<void> => {
    // Closing a session of our own resets its connection, which is quicker than waiting for what still runs.
    if (!owned) {
      await channel.closeCursors().catch(() => {});
      await tx?.close().catch(() => {});
    }
    channel.abandon();
    await release();
  };
  const commit = async (): Promise<string[]> => {
    try {
      await channel.closeCursors();
      await tx?.commit();
      return session.lastBookmarks();
    } catch (error) {
      throw fromDriverError(error);
    } finally {
      await rollback();
    }
  };
  return { channel, commit, rollback };
}

export function engineFor(dialect: Dialect): Engine {
  return dialect === 'memgraph' ? { dialect } : { dialect, isolation: 'read committed', countsClauses: true };
}

/** Pooling, routing and retries are the driver's. */
export function driverBackend(sessions: Sessions, dialect: Dialect): Backend {
  const take = (settings: Settings, stop: Stop): Promise<Loan> =>
    sessions.take(settings, stop).catch((error: unknown) => Promise.reject(fromDriverError(error)));

  /** A closed session leaves a waiting retry pending for ever, hence the race. */
  const interruptible = async <T>(loan: Loan, stop: Stop, work: () => Promise<T>): Promise<T> => {
    stop.check();
    return loan.owned ? stop.race(work()) : work();
  };

  return {
    ...engineFor(dialect),
    keepsTime: true,
    async transact(settings, stop, work) {
      const loan = await take(settings, stop);
      let channel: DriverChannel | undefined;
      try {
        if (settings.autoCommit) channel = inAutoCommit(loan.session, transactionConfig(settings));
        const value = await interruptible(loan, stop, () =>
          channel ? work(channel) : withRetries(loan, settings, stop, work),
        );
        return [value, loan.session.lastBookmarks()];
      } finally {
        channel?.abandon();
        await loan.release();
      }
    },
    async begin(settings, stop) {
      const loan = await take(settings, stop);
      try {
        return await interruptible(loan, stop, () => open(loan, settings));
      } catch (error) {
        await loan.release();
        throw fromDriverError(error);
      }
    },
    close: () => sessions.close(),
  };
}
