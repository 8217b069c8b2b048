import { defineConfig } from 'tsup';

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    neo4j: 'src/engines/neo4j/index.ts',
    embedded: 'src/engines/grafeo/index.ts',
    falkordb: 'src/engines/falkordb/index.ts',
    engine: 'src/execute/index.ts',
    plugins: 'src/plugins/index.ts',
    schema: 'src/schema/index.ts',
    migrate: 'src/migrate/index.ts',
    parse: 'src/parse/index.ts',
    testing: 'src/testing/index.ts',
    eslint: 'src/eslint/index.ts',
    cli: 'src/cli/main.ts',
  },
  format: ['esm', 'cjs'],
  target: 'node20',
  // Shared chunks give all entries one copy of the core, in CJS too.
  splitting: true,
  shims: true,
  dts: true,
  clean: true,
  removeNodeProtocol: false,
});
