import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findClasspath, findJava, HERE } from './toolchain.js';

export { ServerUnavailable } from './toolchain.js';

export const VERSIONS = ['5.26.30', '2026.08.1'] as const;

/** The lowest release that the README promises, and the one before it. Only the suite of the stated ranges starts them. */
export const [LOWEST, TOO_OLD] = ['5.23.0', '5.22.0'] as const;

/** Where a test server is. Plain data, so that it can pass between processes. */
export interface ServerAddress {
  /** Without credentials. */
  readonly url: string;
  readonly user: string;
  readonly password: string;
  readonly urlWithCredentials: string;
  readonly version: string;
  /** Whether it takes the `CYPHER 25` prefix. */
  readonly cypher25: boolean;
  /** The folder that `file:///name` reads in LOAD CSV, if it is on this machine. */
  readonly importFolder: string | undefined;
}

export interface LaunchedServer extends ServerAddress {
  /** Ends the process at once, as a crash would, and keeps its data. */
  kill(): Promise<void>;
  /** Starts it again on the same port and data. */
  restart(): Promise<void>;
  /** Ends the process and deletes its data. */
  stop(): Promise<void>;
}

/** A suite plans many queries once each, which the optimising compiler never repays on a small machine. */
const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:ReservedCodeCacheSize=240m'];

export function speaksCypher25(version: string): boolean {
  const [year = 0, month = 0] = version.split('.').map(Number);
  return year > 2025 || (year === 2025 && month >= 6);
}

export async function freePort(): Promise<number> {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address() as AddressInfo;
  await new Promise((resolve) => listener.close(resolve));
  return port;
}

function untilReady(child: ChildProcessWithoutNullStreams, version: string): Promise<void> {
  return new Promise((resolve, reject) => {
    let output = '';
    const giveUp = (why: string) => {
      clearTimeout(timer);
      reject(new Error(`Neo4j ${version} ${why}.\n${output}`));
    };
    const timer = setTimeout(giveUp, 600_000, 'was not ready after ten minutes');
    const read = (chunk: Buffer) => {
      output = (output + chunk.toString()).slice(-20_000);
      if (!/^ready\r?$/m.test(output)) return;
      clearTimeout(timer);
      resolve();
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('error', (error) => giveUp(`did not start: ${error.message}`));
    child.on('close', (code) => giveUp(`ended with code ${code} before it was ready`));
  });
}

/**
 * Starts Neo4j Community on a free loopback port, with its data in a new temporary folder. The server also ends when this
 * process does, since its standard input closes. Throws `ServerUnavailable` when the machine lacks what it needs.
 */
export async function startServer(
  version: string,
  { heap = '1500m', optimised = false } = {},
): Promise<LaunchedServer> {
  const java = findJava(version);
  const classpath = await findClasspath(version);
  const port = await freePort();
  const home = mkdtempSync(join(tmpdir(), 'cypherloom-neo4j-'));
  const importFolder = join(home, 'import');
  mkdirSync(importFolder);

  let child: ChildProcessWithoutNullStreams | undefined;
  const kill = async () => {
    if (child?.kill('SIGKILL')) await once(child, 'exit');
    child = undefined;
  };
  const restart = async () => {
    await kill();
    const opens = ['java.nio', 'sun.nio.ch'].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`);
    const program = [join(HERE, 'Server.java'), join(HERE, 'neo4j.conf'), home, String(port)];
    child = spawn(java, [`-Xmx${heap}`, ...(optimised ? [] : QUICK_START), ...opens, ...program], {
      env: { ...process.env, CLASSPATH: classpath },
    });
    await untilReady(child, version);
  };
  const stop = async () => {
    await kill();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    await restart();
  } catch (error) {
    await stop();
    throw error;
  }
  const [user, password] = ['tester', 'test-password'];
  return {
    url: `bolt://127.0.0.1:${port}`,
    user,
    password,
    urlWithCredentials: `bolt://${user}:${password}@127.0.0.1:${port}`,
    version,
    cypher25: speaksCypher25(version),
    importFolder,
    kill,
    restart,
    stop,
  };
}
