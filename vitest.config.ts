import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import tsconfig from './tsconfig.json' with { type: 'json' };

const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(path!, import.meta.url)),
}));

const SERVERS = 'test/server/global-setup.ts';

export default defineConfig({
  resolve: { alias },
  test: {
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['**/*.{server,packed,slow}.test.ts', 'test/{release,site}/**', '**/node_modules/**'],
          // No suite changes a module, and loading them anew for each would take a fifth of the time.
          isolate: false,
        },
      },
      { extends: true, test: { name: 'packed', include: ['test/**/*.{packed,slow}.test.ts'] } },
      // FalkorDB's suites again: on a later release with its image's settings, and as a limited user.
      ...['image', 'limited'].map((deployment) => ({
        extends: true as const,
        test: {
          name: `falkordb-${deployment}`,
          include: ['test/falkordb/{connect,migrate,models,plugins}.slow.test.ts'],
          env: { CYPHERLOOM_FALKORDB: deployment },
        },
      })),
      {
        extends: true,
        test: {
          name: 'server',
          include: ['test/**/*.server.test.ts'],
          globalSetup: [SERVERS],
          // The suites share the servers and wipe them.
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
      { extends: true, test: { name: 'site', include: ['test/site/*.test.ts'], sequence: { groupOrder: 3 } } },
      {
        extends: true,
        test: {
          name: 'release',
          include: ['test/release/*.test.ts'],
          globalSetup: ['test/release/global-setup.ts', SERVERS],
          fileParallelism: false,
          sequence: { groupOrder: 2 },
        },
      },
    ],
  },
});
