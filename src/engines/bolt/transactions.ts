// One attempt at a transaction, on a session that has been lent for it.
import type { ManagedTransaction, Session } from 'neo4j-driver';
import {
  CypherloomError,
  values,
  type Interruption,
  type OpenTransaction,
  type Settings,
} from '../../execute/index.js';
import { DriverChannel } from './channel.js';
import type { Run } from './driver.js';
import { fromDriverError, noteUnsent, type Server } from './errors.js';
import { pipelineBegin, stopRetrying } from './private-fields.js';
import type { Loan } from './sessions.js';

type TransactionConfig = Parameters<Session['beginTransaction']>[0];

function transactionConfig({ timeout, metadata }: Settings): TransactionConfig {
  return { timeout, metadata: metadata && (values.toParameter(metadata, 'The option `metadata`') as object) };
}

function channelOn(server: Server, run: Run): DriverChannel {
  return new DriverChannel(run, (error, job, agent) => fromDriverError(server, error, job, agent), server.hasOneResult);
}

export function autoCommitChannel(server: Server, loan: Loan, settings: Settings, stop: Interruption): DriverChannel {
  const config = transactionConfig(settings);
  return channelOn(server, (text, parameters) => {
    stop.reached('sent');
    const result = loan.session.run(text, parameters, config);
    loan.watchdog.follow(loan.session);
    return result;
  });
}

/** Runs the work through `executeRead` or `executeWrite`, which choose the server even on a session of the user's. */
export async function runManaged<T>(
  server: Server,
  { session, owned, watchdog }: Loan,
  settings: Settings,
  stop: Interruption,
  work: (channel: DriverChannel) => Promise<T>,
): Promise<T> {
  let thrown: { readonly error: unknown } | undefined;
  let hasRun = false;
  let commitIsUnsent = false;
  const attempt = async (tx: ManagedTransaction): Promise<T> => {
    // Only a driver that `stopRetrying` has no hold on comes here twice.
    if (hasRun) throw new CypherloomError('CONNECTION_FAILED', 'The commit failed, and the driver has not said why.');
    hasRun = true;
    const channel = channelOn(server, (text, parameters) => tx.run(text, parameters));
    try {
      const value = await work(channel);
      commitIsUnsent = true;
      if (channel.hasOpenCursors) {
        await channel.closeCursors();
        // If a result failed unread, the driver would skip the commit and report success.
        await tx.run('RETURN 1');
      }
      commitIsUnsent = watchdog.isDisconnected;
      return value;
    } catch (error) {
      if (!commitIsUnsent) thrown = { error };
      await (owned ? stop.race(channel.closeCursors()) : channel.closeCursors()).catch(() => {});
      throw error;
    } finally {
      if (owned) channel.abandon();
    }
  };
  if (owned && settings.single) pipelineBegin(session);
  const retryAgain = stopRetrying(session);
  try {
    const method = settings.access === 'read' ? 'executeRead' : 'executeWrite';
    const committed = session[method](attempt, transactionConfig(settings));
    watchdog.follow(session);
    return await committed;
  } catch (error) {
    if (thrown) throw thrown.error;
    if (commitIsUnsent) noteUnsent(error);
    throw fromDriverError(server, error);
  } finally {
    retryAgain();
  }
}

/** A transaction that the executor ends, or under `autoCommit` the one statement that stands for it. */
export async function open(
  server: Server,
  loan: Loan,
  settings: Settings,
  stop: Interruption,
): Promise<OpenTransaction> {
  const { session, owned, watchdog, release } = loan;
  const beginning = settings.autoCommit ? undefined : session.beginTransaction(transactionConfig(settings));
  watchdog.follow(session);
  const tx = await beginning;
  const channel = tx
    ? channelOn(server, (text, parameters) => tx.run(text, parameters))
    : autoCommitChannel(server, loan, settings, stop);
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
    const isUnsent = watchdog.isDisconnected;
    try {
      await channel.closeCursors();
      await tx?.commit();
      return session.lastBookmarks();
    } catch (error) {
      if (isUnsent) noteUnsent(error);
      throw fromDriverError(server, error);
    } finally {
      await rollback();
    }
  };
  return { channel, commit, rollback };
}
