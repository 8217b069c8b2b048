import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createJiti } from 'jiti';
import tseslint from 'typescript-eslint';

const cypherloom = await createJiti(import.meta.url).import('./src/eslint/index.ts', { default: true });

/** The folders of `src/`, from the top of the layers down. Each imports only those before it. */
const layers = [
  ['ast', 'values'],
  ['check', 'print'],
  ['dialects'],
  ['builder'],
  ['model', 'parse'],
  ['schema', 'codegen', 'analysis'],
  ['execute'],
  ['engines', 'plugins'],
  ['migrate', 'testing', 'source'],
  ['cli', 'eslint'],
];
const mayImportPackages = ['engines', 'migrate', 'testing', 'source', 'cli', 'eslint'];

const importDirections = layers.flatMap((layer, at) =>
  layer.map((folder) => {
    const refused = layers
      .slice(at)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [
      { regex: `^(\\.\\./)+(${refused.join('|')})/`, message: `${folder}/ imports only the layers before it.` },
    ];
    if (!mayImportPackages.includes(folder))
      patterns.push({ regex: '^[^.]', message: `${folder}/ imports no package.` });
    if (folder === 'engines')
      patterns.push({
        regex: '^\\.\\./\\.\\./(?!execute/index\\.js$|dialects/(memgraph|grafeo|falkordb)/)',
        message: 'An engine uses only cypherloom/engine.',
      });
    return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

/** A model's call flows one way. */
const modelDirections = [
  ['definition', 'input|queries|tuning'],
  ['input', 'queries|tuning'],
  ['queries', 'tuning'],
].map(([folder, later]) => {
  const [, { patterns }] = importDirections.find(({ files }) => files[0] === 'src/model/**').rules[
    'no-restricted-imports'
  ];
  const own = { regex: `^\\.\\./(${later})/`, message: `model/${folder}/ comes before ${later}.` };
  return {
    files: [`src/model/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [...patterns, own] }] },
  };
});

export default defineConfig(
  { ignores: ['**/dist', '**/.cache', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      'no-undef': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**', 'docs/site/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  {
    files: ['docs/examples/**/*.ts', 'test/**/*.ts'],
    // The type checks are never run, and hold mistakes on purpose.
    ignores: ['**/*.check.ts'],
    languageOptions: { parserOptions: { project: 'test/tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    extends: [cypherloom.configs.recommended],
  },
  importDirections,
  modelDirections,
  // One entry point also has toSource, and another decodes rows with no executor.
  { files: ['src/parse/index.ts', 'src/engines/neo4j/rows-of.ts'], rules: { 'no-restricted-imports': 'off' } },
);
