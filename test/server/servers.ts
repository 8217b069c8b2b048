import type { Driver } from 'neo4j-driver';
import { afterAll, beforeAll, describe, inject, it } from 'vitest';
import type {} from './global-setup.js';
import type { ServerAddress } from './launcher.js';
import { driverFor, wipe } from './provision.js';

export interface TestServer extends ServerAddress {
  /** A bare driver, version 6, with default settings. It closes when the suite ends. */
  readonly driver: Driver;
  /** Costly generated cases are dealt among the servers: this one takes every `of`th, from `at`. */
  readonly turn: { readonly at: number; readonly of: number };
  /** Deletes all data, constraints and indexes. */
  wipe(): Promise<void>;
}

/** Runs a suite once on each server, which is wiped first. A server that could not start shows as a skipped test. */
export function describeOnServers(
  name: string,
  suite: (server: TestServer) => void,
  takes = (_turn: TestServer['turn']) => true,
): void {
  const provided = inject('neo4j');
  if (!provided) throw new Error('A suite that needs a server goes in a file named *.server.test.ts.');

  for (const [at, address] of provided.servers.entries()) {
    const turn = process.env.CYPHERLOOM_THOROUGH ? { at: 0, of: 1 } : { at, of: provided.servers.length };
    if (!takes(turn)) continue;
    describe(`${name} (Neo4j ${address.version})`, () => {
      const driver = driverFor(address);
      beforeAll(() => wipe(driver));
      afterAll(() => driver.close());
      suite({ ...address, driver, turn, wipe: () => wipe(driver) });
    });
  }
  for (const { version, reason } of provided.skipped) it.skip(`${name} (Neo4j ${version}): ${reason}`, () => {});
}

/** For a costly suite that does not rest on the server's version. Under CYPHERLOOM_THOROUGH it runs on each. */
export function describeOnOneServer(
  name: string,
  which: 'oldest' | 'newest',
  suite: (server: TestServer) => void,
): void {
  describeOnServers(name, suite, ({ at, of }) => at === (which === 'oldest' ? 0 : of - 1));
}
