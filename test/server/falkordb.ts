import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installFalkorDB, type FalkorVersion } from './falkordb-install.js';
import { freePort } from './launcher.js';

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
  version = '4.16.3' as FalkorVersion,
} = {}): Promise<FalkorServer> {
  const installed = await installFalkorDB(version);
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
    const started = (child = spawn(installed.redis, [
      ...settings,
      ...redis(port),
      '--loadmodule',
      installed.module,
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
