import type { Result } from 'neo4j-driver';

export interface Unpacker {
  _disableLosslessIntegers?: boolean;
  _useBigInt?: boolean;
  _unpackNumberOrInteger?: (...args: unknown[]) => unknown;
}

interface Connection {
  _delegate?: Connection;
  _protocol?: { _unpacker?: Unpacker };
  /** `version` is the agent, such as `Neo4j/5.26.0`. */
  _server?: { version?: string };
}

/** Hands over the connection that a result is read from. This uses private fields: without them it does nothing. */
export function withConnection(result: Result, use: (connection: Connection) => void): void {
  const holder = (result as unknown as { _connectionHolder?: { getConnection?(): Promise<Connection | null> } })
    ._connectionHolder;
  holder?.getConnection?.().then(
    (connection) => connection && use(connection._delegate ?? connection),
    () => {},
  );
}
