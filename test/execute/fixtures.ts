import neo4j6 from 'neo4j-driver';
import type { Config, Driver } from 'neo4j-driver';
import neo4j5 from 'neo4j-driver-5';
import { onTestFinished } from 'vitest';
import { CypherloomError } from 'cypherloom';
import { connect, type ConnectOptions, type Executor } from 'cypherloom/neo4j';
import type { ServerAddress } from '../server/launcher.js';

export const DRIVERS = { 5: neo4j5 as unknown as typeof neo4j6, 6: neo4j6 };
export const MAJORS = [5, 6] as const;

export const text = (text: string, parameters?: Record<string, unknown>) => ({ text, parameters });

/** Closes it when the running test ends. */
export function closing<T extends { close(): Promise<void> }>(resource: T): T {
  onTestFinished(() => resource.close());
  return resource;
}

export function open(server: ServerAddress, options?: ConnectOptions): Executor {
  return closing(connect(server.urlWithCredentials, options));
}

export function bareDriver(server: ServerAddress, major: 5 | 6, config?: Config, url = server.url): Driver {
  const neo4j = DRIVERS[major];
  return closing(neo4j.driver(url, neo4j.auth.basic(server.user, server.password), { ...config }));
}

export async function drain<R>(rows: AsyncIterable<R>): Promise<R[]> {
  const all: R[] = [];
  for await (const row of rows) all.push(row);
  return all;
}

export async function failure(promise: Promise<unknown>): Promise<CypherloomError> {
  const error = await promise.then(
    () => new Error('It did not fail.'),
    (error: unknown) => error,
  );
  if (error instanceof CypherloomError) return error;
  throw error;
}

export async function countNodes(db: Executor, label: string): Promise<number> {
  return (await db.one<{ n: number }>({ text: `MATCH (x:${label}) RETURN count(x) AS n` })).n;
}

/** Runs for minutes unless it is interrupted. */
export const ENDLESS = text(
  'UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b WITH a + b AS c WHERE c < 0 RETURN count(c) AS n',
);
