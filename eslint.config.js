import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const core = ['ast', 'values', 'check', 'print', 'build'];

/** For each folder of `src/`, the other folders that it may import. */
const mayImport = {
  ast: [],
  values: [],
  check: ['ast'],
  print: ['ast', 'values'],
  build: core,
  model: core,
  schema: [...core, 'model'],
  parse: core,
  execute: core,
};
const folders = [...Object.keys(mayImport), 'migrate', 'testing', 'cli'];

const importDirections = Object.entries(mayImport).map(([folder, allowed]) => {
  const refused = folders.filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${refused.join('|')})/`, message: `${folder}/ may import: ${allowed.join(', ') || 'none'}.` },
  ];
  if (folder !== 'execute') patterns.push({ regex: '^[^.]', message: `${folder}/ imports no package.` });
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'docs/api', '.cache', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      'no-undef': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  importDirections,
);
