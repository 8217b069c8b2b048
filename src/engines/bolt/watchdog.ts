import type { Session } from 'neo4j-driver';
import { CypherloomError, type Interruption } from '../../execute/index.js';
import type { Driver } from './driver.js';
import { noteUnsent } from './errors.js';
import { connectionOf, connectionsGettingReady, drop, type Connection } from './private-fields.js';

/** Neo4j looks for transactions that are out of time every two seconds, and its own answer is the better one. */
const SERVER_GRACE_MS = 3000;
/** How long a connection gets to undo its work, once the caller has given up. */
const RESET_GRACE_MS = 1000;

/** Bounds one transaction by its timeout when the server says nothing, and then drops its connection. */
export class Watchdog {
  readonly #stop: Interruption;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #dropping: ReturnType<typeof setTimeout> | undefined;
  #forget = (): void => {};
  #connection: Connection | undefined;
  #hasTimedOut = false;

  constructor(stop: Interruption) {
    this.#stop = stop;
  }

  /** Starts the clock. Without `dropsOnAbort`, an aborted statement is left to finish. */
  start(timeout: number | undefined, dropsOnAbort: boolean): void {
    if (timeout) {
      const message = `The call took longer than its timeout of ${timeout} ms, and the server has not answered.`;
      const expire = (): void => this.#stop.expire(new CypherloomError('TIMEOUT', message));
      this.#timer = setTimeout(expire, Math.min(timeout + SERVER_GRACE_MS, 2 ** 31 - 1));
    }
    this.#forget = this.#stop.listen((reason) => {
      this.#hasTimedOut = reason instanceof CypherloomError && reason.code === 'TIMEOUT';
      if (!this.#hasTimedOut && !dropsOnAbort) return;
      this.#dropping = setTimeout(() => this.#connection && drop(this.#connection), RESET_GRACE_MS);
    });
  }

  /** Call it as soon as the session has been given work. */
  follow(session: Session): void {
    connectionOf(session).then((connection) => (this.#connection = connection), noteUnsent);
  }

  /** The driver knows that the connection is gone, so it will send nothing more. */
  get isDisconnected(): boolean {
    return this.#connection?.isOpen?.() === false;
  }

  /** Whether the pool has yet to lend a connection. */
  get isWaiting(): boolean {
    return this.#connection === undefined;
  }

  /** The connection is back in its pool, or was never lent. `driver` is that pool's. */
  end(driver?: Driver): void {
    clearTimeout(this.#timer);
    clearTimeout(this.#dropping);
    this.#forget();
    if (driver && this.#hasTimedOut && this.isWaiting) dropUnready(driver);
  }
}

/** A call that timed out with no connection may have waited for one that is stuck in getting ready. */
function dropUnready(driver: Driver): void {
  const waiting = connectionsGettingReady(driver);
  const dropStuck = (): void => {
    for (const connection of connectionsGettingReady(driver)) if (waiting.includes(connection)) drop(connection);
  };
  setTimeout(dropStuck, RESET_GRACE_MS).unref();
}
