import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { embedded } from 'cypherloom/embedded';
import { describe, expect, it, onTestFinished } from 'vitest';
import { root } from '../package/install.js';
import { trackerTests } from './api.js';

describe('the tracker on the embedded engine', () => trackerTests(embedded));

it('starts, and serves the address that it prints', async () => {
  const args = ['--import', 'tsx', 'docs/examples/tracker/main.ts'];
  const server = spawn(process.execPath, args, {
    cwd: root,
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void server.kill());
  const [line] = await once(server.stdout, 'data');
  const response = await fetch(/http:\S+/.exec(String(line))![0], { headers: { authorization: 'Bearer demo' } });
  expect(Object.keys(await response.json())).toContain('newIssue');
});
