import { connect, type Executor } from 'cypherloom/falkordb';
import { afterAll } from 'vitest';
import { startFalkorDB, type FalkorServer } from './falkordb.js';
import { ServerUnavailable } from './toolchain.js';

export interface TestFalkorDB extends FalkorServer {
  /** The URL of a new, empty graph. */
  graph(): string;
  /** An executor on a new, empty graph. */
  open(options?: Parameters<typeof connect>[0]): Executor;
}

/** A server for one test file. Where the machine cannot run one, it says so and gives nothing, unless servers are required. */
export async function useFalkorDB(): Promise<TestFalkorDB | undefined> {
  try {
    const server = await startFalkorDB();
    afterAll(server.stop);
    let count = 0;
    const graph = () => `${server.url}/graph${++count}`;
    return { ...server, graph, open: (options) => connect(graph(), options) };
  } catch (error) {
    if (!(error instanceof ServerUnavailable) || process.env.CYPHERLOOM_REQUIRE_SERVERS === '1') throw error;
    process.stderr.write(`\n*** SKIPPED the tests on FalkorDB: ${error.message}.\n\n`);
    return undefined;
  }
}
