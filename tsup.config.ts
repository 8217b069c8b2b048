import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';
import { writeDeclarations } from './.ci/declarations.js';

const entry = {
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
};
const core = 'src/core.ts';

const shared: Options = { format: ['esm', 'cjs'], target: 'node20', removeNodeProtocol: false };

/**
 * Fields of records that never leave the checks, the scope, a traversal or the printer. A user's minifier cannot shorten a field's name,
 * so `cypherloom/core` does, for its size.
 */
const PRIVATE_FIELDS = {
  checks:
    'aggregate group grouping loss mentions findings purpose checkBody role place inherited outer before after earlier leavesColumns',
  traits: 'access canEnd keyword',
  scope: 'Class open latest awaitsWith exportsAll hides subclasses unlabelled',
  traversal: 'root into context contextOf operators children results everywhere parents',
  printer: 'labelScope labelSyntaxes stale pinned isEntity learn known entities override overrides enter spell local',
  layout: 'scoped aliased level entry',
  elements: 'flaw shapes',
};

/** tsup's conversion to CommonJS takes a write to `this.#name` for one to an export of that name, and would overwrite it. */
function mendPrivateFields(): void {
  for (const file of readdirSync('dist').filter((name) => name.endsWith('.cjs') && name !== 'core.cjs')) {
    const text = readFileSync(`dist/${file}`, 'utf8');
    const mended = text.replace(/(\.#\w+)(?: = exports\.\w+)+(?= \S*= )/g, '$1');
    if (mended !== text) writeFileSync(`dist/${file}`, mended);
  }
}

export default defineConfig([
  {
    ...shared,
    entry: { ...entry, cli: 'src/cli/main.ts' },
    // Shared chunks give these entries one copy of the builder, in CJS too.
    splitting: true,
    shims: true,
    // It comes with the package `falkordb`.
    external: ['@redis/client'],
    // The two builds run side by side.
    clean: ['!core.js', '!core.cjs'],
    async onSuccess() {
      mendPrivateFields();
      await writeDeclarations(entry, core);
    },
  },
  {
    ...shared,
    // A copy of its own, so that what a query can print never rests on which other entries are loaded.
    entry: { core },
    splitting: false,
    // Each folds constants that one pass of a user's minifier leaves.
    minifySyntax: true,
    treeshake: 'smallest',
    esbuildOptions(options) {
      options.mangleProps = new RegExp(`^(?:${Object.values(PRIVATE_FIELDS).join(' ').replaceAll(' ', '|')})$`);
    },
    esbuildPlugins: [
      {
        name: 'only the Neo4j dialects',
        setup(build) {
          build.onResolve({ filter: /^\.\/(?:named|path-search)\.js$/ }, ({ path, resolveDir, kind }) =>
            /(?:dialects|print)$/.test(resolveDir)
              ? build.resolve(path.replace('.js', '-in-core.js'), { resolveDir, kind })
              : undefined,
          );
        },
      },
      {
        name: 'functions by their names alone',
        setup(build) {
          build.onLoad({ filter: /ast[\\/]functions\.ts$/ }, ({ path }) => ({
            contents: readFileSync(path, 'utf8').replace(/^( +'[\w. ]+)\(.*',$/gm, "$1',"),
            loader: 'ts',
          }));
        },
      },
    ],
  },
]);
