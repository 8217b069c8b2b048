import type { Session, Result, SessionConfig } from 'neo4j-driver';

/** These name only what tells the three apart, so that objects from drivers 5 and 6 both fit. */
export interface AnyDriver {
  session(...args: never[]): unknown;
}

export interface AnySession {
  beginTransaction(...args: never[]): unknown;
}

export interface AnyTransaction {
  run(...args: never[]): unknown;
}

export interface Driver {
  session(config: SessionConfig): Session;
  verifyConnectivity(config?: { database?: string }): Promise<unknown>;
  close(): Promise<void>;
}

export type Run = (text: string, parameters: Record<string, unknown>) => Result;

export function hasMethod(value: unknown, name: string): boolean {
  return typeof (value as Record<string, unknown> | null | undefined)?.[name] === 'function';
}
