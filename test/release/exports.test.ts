import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { current, released } from './builds.js';
import type { Build } from './builds.js';

const manifestOf = ({ folder }: Build) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const entries = Object.keys(manifestOf(released).exports).filter((entry) => entry !== './package.json');

function typesOf(build: Build, entry: string): string {
  if (build === current) return manifestOf(build).exports[entry].import.types;
  const { paths } = JSON.parse(readFileSync(join(build.folder, 'tsconfig.json'), 'utf8')).compilerOptions;
  return join('types', paths[`cypherloom${entry.slice(1)}`][0].replace(/\.ts$/, '.d.ts'));
}

/** Each export, each member of one that is a class or an interface, and each string of one that is a union. */
function declared(build: Build, entry: string): string[] {
  const path = join(build.folder, typesOf(build, entry));
  const program = ts.createProgram([path], { module: ts.ModuleKind.NodeNext, types: [], noLib: true, strict: true });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!).flatMap((exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const strings = type.isUnion() ? type.types.filter((each) => each.isStringLiteral()).map(({ value }) => value) : [];
    const members = type.getProperties().map(({ name }) => name.replace(/@\d+$/, ''));
    return [exported.name, ...[...members, ...strings].map((member) => `${exported.name}.${member}`)];
  });
}

it.each(entries)('keeps every export of %s, with its members', (entry) => {
  const [before, after] = [released, current].map((build) => {
    const values = Object.entries(build.require(`cypherloom${entry.slice(1)}`));
    return [...declared(build, entry), ...values.map(([name, value]) => `${name}: ${typeof value}`)];
  });
  expect(before!.length).toBeGreaterThan(1);
  expect(before!.filter((name) => !after!.includes(name))).toEqual([]);
});
