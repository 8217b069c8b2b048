import { connect, type Executor } from 'cypherloom/falkordb';
import { afterAll } from 'vitest';
import { startFalkorDB, type FalkorServer } from './falkordb.js';
import { ServerUnavailable } from './toolchain.js';

/** What the makers' image sets. */
export const IMAGE_SETTINGS = ['MAX_QUEUED_QUERIES', '25', 'TIMEOUT', '1000', 'RESULTSET_SIZE', '10000'];

/** What a hosted user may send: no GRAPH.CONFIG, no hash commands and no INFO. */
const LIMITED_COMMANDS = ['ping', 'graph.query', 'graph.ro_query', 'graph.constraint', 'graph.delete'];
const MAX_GRAPHS = 2500;

/** A user for each graph, named as it is, who may use that one key. */
function limitedUsers(): string[] {
  const commands = LIMITED_COMMANDS.map((command) => `+${command}`);
  const names = Array.from({ length: MAX_GRAPHS }, (_, at) => `graph${at + 1}`);
  return names.flatMap((name) => ['--user', name, 'on', '>test-password', `~${name}`, ...commands]);
}

const DEPLOYMENTS = {
  plain: {},
  image: { module: IMAGE_SETTINGS, version: '4.22.1' },
  limited: { module: IMAGE_SETTINGS, redis: limitedUsers },
} satisfies Record<string, Parameters<typeof startFalkorDB>[0]>;

export type Deployment = keyof typeof DEPLOYMENTS;

export interface TestFalkorDB extends FalkorServer {
  /** The URL of a new, empty graph. */
  graph(): string;
  /** An executor on a new, empty graph. */
  open(options?: Parameters<typeof connect>[0]): Executor;
}

/**
 * A server for one test file, deployed as its vitest project says. Where the machine cannot run one, it says so and gives
 * nothing, unless servers are required.
 */
export async function useFalkorDB(
  deployment = (process.env.CYPHERLOOM_FALKORDB ?? 'plain') as Deployment,
): Promise<TestFalkorDB | undefined> {
  try {
    const server = await startFalkorDB(DEPLOYMENTS[deployment]);
    afterAll(server.stop);
    let count = 0;
    const graph = () => {
      const name = `graph${++count}`;
      return `${deployment === 'limited' ? server.url.replace('default', name) : server.url}/${name}`;
    };
    return { ...server, graph, open: (options) => connect(graph(), options) };
  } catch (error) {
    if (!(error instanceof ServerUnavailable) || process.env.CYPHERLOOM_REQUIRE_SERVERS === '1') throw error;
    process.stderr.write(`\n*** SKIPPED the tests on FalkorDB: ${error.message}.\n\n`);
    return undefined;
  }
}
