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

  constructor(stop: Interruption) {
    this.#stop = stop;
  }

  /** Starts the clock. On a session of the user's there is no `driver`, and an aborted statement is left to finish. */
  start(timeout: number | undefined, driver?: Driver): void {
    if (timeout) this.#timer = setTimeout(() => this.#awaitServer(timeout, driver), timeout);
    this.#forget = this.#stop.listen((reason) => {
      const isTimeout = reason instanceof CypherloomError && reason.code === 'TIMEOUT';
      if (driver) this.#dropping = setTimeout(() => this.#drop(), RESET_GRACE_MS);
      else if (isTimeout) this.#drop();
    });
  }

  #drop(): void {
    if (this.#connection) drop(this.#connection);
  }

  #awaitServer(timeout: number, driver: Driver | undefined): void {
    // A call that has no connection yet may be waiting for one that is stuck in getting ready.
    const unready = (): Connection[] => (driver && this.isWaiting ? connectionsGettingReady(driver) : []);
    const suspects = unready();
    const message = `The call took longer than its timeout of ${timeout} ms, and the server has not answered.`;
    this.#timer = setTimeout(() => {
      for (const connection of unready()) if (suspects.includes(connection)) drop(connection);
      this.#stop.expire(new CypherloomError('TIMEOUT', message));
    }, SERVER_GRACE_MS);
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

  /** The connection is back in its pool, or was never lent. */
  end(): void {
    clearTimeout(this.#timer);
    clearTimeout(this.#dropping);
    this.#forget();
  }
}
