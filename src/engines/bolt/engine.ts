import type { Channel, DialectName, Engine, Interruption, Settings } from '../../execute/index.js';
import type { DriverChannel } from './channel.js';
import { codeAndMessage, fromDriverError, isRefusal, retriableCause, type Server } from './errors.js';
import { retryTimeOf } from './private-fields.js';
import type { Loan, Sessions } from './sessions.js';
import { autoCommitChannel, open, runManaged } from './transactions.js';

/** What the attempts of one call have shown, once it has reached a server. */
interface Call {
  readonly retryTime: number;
  hasMerged: boolean;
}

/** The driver's own pauses: a second, doubled each time, give or take a fifth. */
function backOff(attempt: number): number {
  return 1000 * 2 ** (attempt - 1) * (0.8 + 0.4 * Math.random());
}

/** A closed session can leave its work pending for ever, hence the race. */
async function interruptible<T>(loan: Loan, stop: Interruption, work: () => Promise<T>): Promise<T> {
  stop.check();
  return loan.owned ? stop.race(work()) : work();
}

/** Pooling and routing are the driver's, and so are the choice of errors to retry and the time to keep trying. */
export function driverEngine(server: Server, sessions: Sessions, dialect: DialectName): Engine {
  const calls = new WeakMap<Settings, Call>();
  const take = (settings: Settings, stop: Interruption): Promise<Loan> =>
    sessions.take(settings, stop).catch((error: unknown) => Promise.reject(fromDriverError(server, error)));

  async function transact<T>(
    settings: Settings,
    stop: Interruption,
    work: (channel: Channel) => Promise<T>,
  ): Promise<[T, string[]]> {
    const loan = await take(settings, stop);
    const call = calls.get(settings) ?? { retryTime: retryTimeOf(loan.session), hasMerged: false };
    calls.set(settings, call);
    let used: DriverChannel | undefined;
    const run = (channel: DriverChannel): Promise<T> => {
      used = channel;
      return work(channel);
    };
    try {
      const value = await interruptible(loan, stop, () =>
        settings.autoCommit
          ? run(autoCommitChannel(server, loan, settings, stop))
          : runManaged(server, loan, settings, stop, run),
      );
      return [value, loan.session.lastBookmarks()];
    } finally {
      call.hasMerged ||= !!used?.hasMerged;
      if (settings.autoCommit) used?.abandon();
      await loan.release();
    }
  }

  return {
    ...server.traits,
    dialect,
    keepsTime: true,
    transact,
    isRefusal,
    retryDelay({ error, settings, attempt, elapsed }) {
      const call = calls.get(settings);
      if (!call) return undefined;
      if (!settings.autoCommit && retriableCause(server, error) && elapsed <= call.retryTime) return backOff(attempt);
      return attempt <= (server.retries?.(codeAndMessage(error), call.hasMerged) ?? 0) ? 0 : undefined;
    },
    async begin(settings, stop) {
      const loan = await take(settings, stop);
      try {
        return await interruptible(loan, stop, () => open(server, loan, settings, stop));
      } catch (error) {
        await loan.release();
        throw fromDriverError(server, error);
      }
    },
    close: () => sessions.close(),
  };
}
