// What neo4j-driver has no public way to do. The tests try each on drivers 5.0, 5 and 6, and each does nothing without its field.
import type { Session } from 'neo4j-driver';
import type { Driver } from './driver.js';

/** A socket to the server, as the driver holds it. */
export interface Connection {
  _delegate?: Connection;
  _ch?: { _conn?: { emit(event: 'end'): void; destroy(): void } };
  _protocol?: { _lastMessageSignature?: number };
  isOpen?(): boolean;
  hasOngoingObservableRequests?(): boolean;
}

interface Holder {
  getConnection?(): Promise<Connection | null | undefined>;
}

interface SessionFields {
  _readConnectionHolder?: Holder;
  _writeConnectionHolder?: Holder;
  _transactionExecutor?: { _maxRetryTimeMs?: number };
  _configureTransactionExecutor?(pipelineBegin: boolean, telemetry: number): void;
}

interface DriverFields {
  _connectionProvider?: { _openConnections?: Record<string, Connection> };
}

const fieldsOf = (session: Session): SessionFields => session as unknown as SessionFields;

const DEFAULT_RETRY_TIME_MS = 30_000;

/**
 * Sends BEGIN and the statement together, as the driver's `executeQuery` does, which saves one round trip of three. The
 * second argument says that the transaction is a managed one.
 */
export function pipelineBegin(session: Session): void {
  fieldsOf(session)._configureTransactionExecutor?.(true, 0);
}

/** The driver's setting `maxTransactionRetryTime`. */
export function retryTimeOf(session: Session): number {
  return fieldsOf(session)._transactionExecutor?._maxRetryTimeMs ?? DEFAULT_RETRY_TIME_MS;
}

/** Keeps `executeWrite` to one attempt, since it would retry a lost commit too. Returns what undoes that. */
export function stopRetrying(session: Session): () => void {
  const executor = fieldsOf(session)._transactionExecutor ?? {};
  const setting = executor._maxRetryTimeMs;
  // Even 0 allows one retry.
  executor._maxRetryTimeMs = -1;
  return () => (executor._maxRetryTimeMs = setting);
}

/** The connection that the session has just asked its pool for. It rejects if none can be had. */
export async function connectionOf(session: Session): Promise<Connection | undefined> {
  const { _readConnectionHolder: reading, _writeConnectionHolder: writing } = fieldsOf(session);
  const found = await Promise.all([reading?.getConnection?.(), writing?.getConnection?.()]);
  return found.find((connection) => connection) ?? undefined;
}

/** Ends the socket as if the server had. Its requests fail at once, and the pool forgets it. */
export function drop(connection: Connection): void {
  const socket = (connection._delegate ?? connection)._ch?._conn;
  socket?.emit('end');
  socket?.destroy();
}

/** HELLO, LOGON, RESET and ROUTE, which a server answers at once. */
const PRELIMINARIES = [0x01, 0x6a, 0x0f, 0x66];

/** The connections that wait for an answer which they need before they can be lent. */
export function connectionsGettingReady(driver: Driver): Connection[] {
  const open = Object.values((driver as DriverFields)._connectionProvider?._openConnections ?? {});
  return open.filter(
    (connection) =>
      connection.hasOngoingObservableRequests?.() &&
      PRELIMINARIES.includes(connection._protocol?._lastMessageSignature ?? 0),
  );
}
