import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from './install.js';

const LOCKED = ['.', 'bench/peers', 'docs/site', 'test/package/tools', 'test/testing/jest'];
const packagesIn = (folder: string): { optional?: boolean; resolved?: string }[] =>
  Object.values(JSON.parse(fs.readFileSync(join(root, folder, 'package-lock.json'), 'utf8')).packages);

it('installs at most 320 packages that are not optional', () => {
  expect(packagesIn('.').filter(({ optional }) => !optional).length).toBeLessThanOrEqual(320);
});

it.each(LOCKED)('names no registry in the lock file of %s', (folder) => {
  expect(packagesIn(folder).filter(({ resolved }) => resolved)).toEqual([]);
});
