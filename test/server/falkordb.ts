import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from './launcher.js';
import { HERE, ServerUnavailable } from './toolchain.js';

export const FALKORDB_VERSION = '4.16.3';
const CACHE = join(HERE, `../../.cache/falkordb-${FALKORDB_VERSION}`);
const MODULE = join(CACHE, 'node_modules/@falkordblite/linux-x64/bin/falkordb.so');
const REDIS = join(CACHE, 'redis/bin/redis-server');

/**
 * Gets the makers' module from npm, and Redis from conda-forge: the one in the makers' package needs a newer glibc than
 * Debian 12 has. FalkorDB is under the SSPL, so tests run it and the package never holds it.
 */
export async function installFalkorDB(): Promise<void> {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new ServerUnavailable('its launcher needs Linux on x64');
  const steps = [
    [
      MODULE,
      'npm',
      [
        'install',
        '--prefix',
        CACHE,
        '--ignore-scripts',
        '--no-audit',
        `@falkordblite/linux-x64@8.2.3-falkordb.${FALKORDB_VERSION}`,
      ],
    ],
    [
      REDIS,
      'micromamba',
      [
        'create',
        '-y',
        '-q',
        '-p',
        join(CACHE, 'redis'),
        '--override-channels',
        '-c',
        'conda-forge',
        'redis-server=8.8.0',
      ],
    ],
  ] as const;
  for (const [file, command, args] of steps) {
    if (existsSync(file)) continue;
    await promisify(execFile)(command, args).catch((error: Error & { code?: unknown }) => {
      throw new ServerUnavailable(
        error.code === 'ENOENT' ? `it needs \`${command}\` on the path` : error.message.slice(0, 400),
      );
    });
  }
}

export interface FalkorServer {
  /** With the password, and without a graph. */
  readonly url: string;
  readonly port: number;
  /** Ends the process at once, as a crash would. Its data is gone. */
  kill(): Promise<void>;
  restart(): Promise<void>;
  stop(): Promise<void>;
}

/** Starts FalkorDB on a free loopback port. `redis` and `module` are further settings of each. */
export async function startFalkorDB({
  redis = (_port: number): string[] => [],
  module = [] as string[],
} = {}): Promise<FalkorServer> {
  await installFalkorDB();
  const port = await freePort();
  const home = mkdtempSync(join(tmpdir(), 'cypherloom-falkordb-'));
  let child: ChildProcess | undefined;
  const killNow = () => child?.kill('SIGKILL');
  const kill = async () => {
    if (child?.exitCode === null && !child.signalCode && killNow()) await once(child, 'exit');
  };
  const restart = async () => {
    await kill();
    // Never set BOLT_PORT: that one listens on every interface.
    const settings = [
      '--bind',
      '127.0.0.1',
      '--port',
      String(port),
      '--dir',
      home,
      '--save',
      '',
      '--requirepass',
      'test-password',
    ];
    const started = (child = spawn(REDIS, [
      ...settings,
      ...redis(port),
      '--loadmodule',
      MODULE,
      'THREAD_COUNT',
      '2',
      'CMD_INFO',
      'no',
      ...module,
    ]));
    await new Promise<void>((resolve, reject) => {
      let output = '';
      started.stdout.on(
        'data',
        (chunk) => (output = (output + chunk).slice(-5000)).includes('Ready to accept') && resolve(),
      );
      started.on('error', reject).on('exit', () => reject(new Error(`FalkorDB ended before it was ready.\n${output}`)));
    });
  };
  process.on('exit', killNow);
  await restart();
  const stop = async () => {
    process.off('exit', killNow);
    await kill();
    rmSync(home, { recursive: true, force: true });
  };
  return { url: `falkor://default:test-password@127.0.0.1:${port}`, port, kill, restart, stop };
}
