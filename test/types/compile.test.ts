import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root, run } from '../package/install.js';

it('compiles what must compile, and refuses what must not', async () => {
  await expect(
    run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], import.meta.dirname),
  ).resolves.toBe('');
});
