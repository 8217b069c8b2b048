import * as fs from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { root } from '../package/install.js';

const folder = join(root, 'test/types');
const { config } = ts.readConfigFile(join(folder, 'tsconfig.json'), ts.sys.readFile);
const filesOf = (include: string[]) =>
  ts.parseJsonConfigFileContent({ ...config, include }, ts.sys, folder).fileNames.map((file) => relative(root, file));

/** Vitest runs these without a look at their types. One inside a string is for a program that its test compiles. */
function assertsTypes(source: string): boolean {
  if (!/expectTypeOf|assertType|@ts-expect-error/.test(source)) return false;
  const file = ts.createSourceFile('test.ts', source, ts.ScriptTarget.Latest);
  const asserts = (node: ts.Node): boolean =>
    (ts.isIdentifier(node) && ['expectTypeOf', 'assertType'].includes(node.text)) || !!ts.forEachChild(node, asserts);
  return asserts(file) || (file as { commentDirectives?: unknown[] }).commentDirectives !== undefined;
}

it.each([
  ['expectTypeOf(1).toBeNumber();', true],
  ['assertType<string>(1);', true],
  ['// @ts-expect-error\nf(1);', true],
  ['const program = `\n// @ts-expect-error\nexpectTypeOf(1)`;', false],
])('tells whether %j asserts a type', (source, asserts) => expect(assertsTypes(source)).toBe(asserts));

it('compiles every test file that asserts a type', () => {
  const compiled = filesOf(config.include);
  const asserting = filesOf(['..']).filter((file) => assertsTypes(fs.readFileSync(join(root, file), 'utf8')));
  expect(asserting.length).toBeGreaterThan(5);
  expect(asserting.filter((file) => !compiled.includes(file))).toEqual([]);
});

it('names no file that is gone', () => {
  expect(config.include.filter((pattern: string) => filesOf([pattern]).length === 0)).toEqual([]);
});
