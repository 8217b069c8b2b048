import type { ManagedTransaction, Session } from 'neo4j-driver';
import {
  values,
  type Channel,
  type DialectName,
  type Engine,
  type Interruption,
  type OpenTransaction,
  type Settings,
} from '../../execute/index.js';
import { DriverChannel } from './channel.js';
import { codeAndMessage, fromDriverError, retriableCause, type Server } from './errors.js';
import type { Loan, Sessions } from './sessions.js';

type TransactionConfig = Parameters<Session['beginTransaction']>[0];

function transactionConfig({ timeout, metadata }: Settings): TransactionConfig {
  return { timeout, metadata: metadata && (values.toParameter(metadata, 'The option `metadata`') as object) };
}

/** Runs statements on a transaction, or with `config` on a session, in auto-commit. */
function channelOn(
  server: Server,
  target: Session | Pick<ManagedTransaction, 'run'>,
  config?: TransactionConfig,
): DriverChannel {
  return new DriverChannel(
    (text, parameters) => (config ? (target as Session).run(text, parameters, config) : target.run(text, parameters)),
    (error, job, agent) => fromDriverError(server, error, job, agent),
    server.hasOneResult,
  );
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
  server: Server,
  { session, owned }: Loan,
  settings: Settings,
  stop: Interruption,
  work: (channel: Channel) => Promise<T>,
): Promise<T> {
  /** What the last attempt threw, and what the driver was shown in its place. */
  let thrown: { error: unknown; shown: unknown } | undefined;
  const attempt = async (tx: ManagedTransaction): Promise<T> => {
    const channel = channelOn(server, tx);
    try {
      const value = await work(channel);
      await channel.closeCursors();
      return value;
    } catch (error) {
      thrown = { error, shown: retriableCause(server, error) ?? error };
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
    throw thrown && Object.is(error, thrown.shown) ? thrown.error : fromDriverError(server, error);
  }
}

async function open(server: Server, loan: Loan, settings: Settings): Promise<OpenTransaction> {
  const { session, owned, release } = loan;
  const config = transactionConfig(settings);
  const tx = settings.autoCommit ? undefined : await session.beginTransaction(config);
  const channel = tx ? channelOn(server, tx) : channelOn(server, session, config);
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
      throw fromDriverError(server, error);
    } finally {
      await rollback();
    }
  };
  return { channel, commit, rollback };
}

/** Pooling, routing and retries are the driver's. */
export function driverEngine(server: Server, sessions: Sessions, dialect: DialectName): Engine {
  const take = (settings: Settings, stop: Interruption): Promise<Loan> =>
    sessions.take(settings, stop).catch((error: unknown) => Promise.reject(fromDriverError(server, error)));

  /** A closed session leaves a waiting retry pending for ever, hence the race. */
  const interruptible = async <T>(loan: Loan, stop: Interruption, work: () => Promise<T>): Promise<T> => {
    stop.check();
    return loan.owned ? stop.race(work()) : work();
  };

  const once = async <T>(
    settings: Settings,
    stop: Interruption,
    work: (channel: Channel) => Promise<T>,
  ): Promise<[T, string[]]> => {
    const loan = await take(settings, stop);
    let channel: DriverChannel | undefined;
    try {
      if (settings.autoCommit) channel = channelOn(server, loan.session, transactionConfig(settings));
      const value = await interruptible(loan, stop, () =>
        channel ? work(channel) : withRetries(server, loan, settings, stop, work),
      );
      return [value, loan.session.lastBookmarks()];
    } finally {
      channel?.abandon();
      await loan.release();
    }
  };

  return {
    ...server.traits,
    dialect,
    keepsTime: true,
    async transact(settings, stop, work) {
      for (let tries = 0, merges = false; ; tries++) {
        let used: DriverChannel | undefined;
        try {
          return await once(settings, stop, (channel) => work((used = channel as DriverChannel)));
        } catch (error) {
          merges ||= !!used?.hasMerged;
          if (tries >= (server.retries?.(codeAndMessage(error), merges) ?? 0)) throw error;
          stop.resume();
        }
      }
    },
    async begin(settings, stop) {
      const loan = await take(settings, stop);
      try {
        return await interruptible(loan, stop, () => open(server, loan, settings));
      } catch (error) {
        await loan.release();
        throw fromDriverError(server, error);
      }
    },
    close: () => sessions.close(),
  };
}
