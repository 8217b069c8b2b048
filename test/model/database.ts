import type { CypherloomError } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import type { Executor } from 'cypherloom/neo4j';
import { beforeEach } from 'vitest';
import type { TestServer } from '../server/servers.js';

export interface TestDatabase {
  readonly db: Executor;
  /** Runs hand-written Cypher on the bare driver, and gives the first column of each row. */
  raw(text: string, parameters?: Record<string, unknown>): Promise<unknown[]>;
}

/** An executor on the suite's server, whose data is deleted before each test. */
export function emptyDatabase(server: TestServer): TestDatabase {
  const raw: TestDatabase['raw'] = async (text, parameters) =>
    (await server.driver.executeQuery(text, parameters)).records.map((record) => record.get(0));
  beforeEach(async () => void (await raw('MATCH (n) DETACH DELETE n')));
  return { db: connect(server.driver), raw };
}

export function rejection(work: Promise<unknown>): Promise<CypherloomError> {
  return work.then(
    () => Promise.reject(new Error('The query did not fail.')),
    (error: CypherloomError) => error,
  );
}
