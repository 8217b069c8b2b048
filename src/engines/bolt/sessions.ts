import type { BookmarkManager, Session, SessionConfig } from 'neo4j-driver';
import { fail, type Interruption, type Settings } from '../../execute/index.js';
import type { Endpoint } from './endpoint.js';
import { Watchdog } from './watchdog.js';

/** The use of a session for one transaction. */
export interface Loan {
  readonly session: Session;
  /** Closing the session is allowed, and is the only way to interrupt its running statement. */
  readonly owned: boolean;
  readonly watchdog: Watchdog;
  /** May be called more than once, and never fails. */
  release(): Promise<void>;
}

export interface Sessions {
  take(settings: Settings, stop: Interruption): Promise<Loan>;
  close(): Promise<void>;
}

/** Makes each transaction wait for the ones that committed before it began. */
function newBookmarkManager(): BookmarkManager {
  const latest = new Set<string>();
  const all = async (): Promise<string[]> => [...latest];
  // Drivers 5.0 to 5.2 also ask for getAllBookmarks, and put a database's name before the two lists.
  const manager = {
    getBookmarks: all,
    getAllBookmarks: all,
    async updateBookmarks(...args: Iterable<string>[]) {
      for (const bookmark of args.at(-2)!) latest.delete(bookmark);
      for (const bookmark of args.at(-1)!) latest.add(bookmark);
    },
  };
  return manager;
}

/** A new session for each transaction, so that calls can run side by side. */
export function pooledSessions(endpoints: Record<Settings['access'], Endpoint>, config: SessionConfig): Sessions {
  const bookmarkManager = config.bookmarkManager ?? newBookmarkManager();
  return {
    async take({ access, database: chosen, impersonatedUser, bookmarks, timeout }, stop) {
      const endpoint = endpoints[access];
      const database = chosen ?? endpoint.database ?? endpoints.write.database ?? endpoints.read.database;
      const driver = await endpoint.driver();
      const watchdog = new Watchdog(stop);
      watchdog.start(timeout, driver);
      await endpoint.reach(database, stop).catch((error: unknown) => {
        watchdog.end();
        throw error;
      });
      const session = driver.session({
        ...config,
        defaultAccessMode: access === 'read' ? 'READ' : 'WRITE',
        database,
        impersonatedUser,
        bookmarks: bookmarks && [bookmarks].flat(),
        bookmarkManager,
        disableAutoCommitRetries: true,
      });
      const close = async (): Promise<void> => {
        const closed = session.close().catch(() => {});
        // A session that still waits for its pool holds nothing, and gives back what it is lent later.
        if (!watchdog.isWaiting) await closed;
        watchdog.end();
      };
      let closing: Promise<void> | undefined;
      return { session, owned: true, watchdog, release: () => (closing ??= close()) };
    },
    async close() {
      await Promise.all([...new Set(Object.values(endpoints))].map((endpoint) => endpoint.close()));
    },
  };
}

export function refuseSessionOptions(options: Partial<Settings>, owner: string): void {
  for (const name of ['database', 'impersonatedUser', 'bookmarks'] as const) {
    if (options[name] === undefined) continue;
    const cure = 'Give it to driver.session(), or connect to the driver';
    fail('INVALID_CONFIGURATION', `The option \`${name}\` cannot change on an existing ${owner}. ${cure}.`);
  }
}

/** The user's session. It runs one transaction at a time, so calls take turns. */
export function borrowedSession(session: Session): Sessions {
  let last: Promise<void> = Promise.resolve();
  let heldByUser = false;
  return {
    async take(settings, stop) {
      refuseSessionOptions(settings, 'session');
      // The call may come from inside that transaction or loop, and would then wait for itself.
      if (heldByUser) {
        const message = 'This executor has one session, on which a transaction or a stream is open.';
        fail('INVALID_CONFIGURATION', `${message} Make the call on that transaction, or connect to the driver.`);
      }
      const previous = last;
      let pass: (() => void) | undefined;
      last = new Promise((resolve) => (pass = resolve));
      await previous;
      heldByUser = !settings.single;
      // After a stop the session only finishes its rollback, which later calls can wait for.
      const forget = stop.listen(() => (heldByUser = false));
      const watchdog = new Watchdog(stop);
      watchdog.start(settings.timeout);
      const release = async (): Promise<void> => {
        forget();
        watchdog.end();
        if (pass) heldByUser = false;
        pass?.();
        pass = undefined;
      };
      return { session, owned: false, watchdog, release };
    },
    async close() {},
  };
}
