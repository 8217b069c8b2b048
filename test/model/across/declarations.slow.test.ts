import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** Each model names all the others. */
function schemaOf(count: number): string {
  const names = Array.from({ length: count }, (_, at) => `M${at}`);
  const links = names.map((name) => `to${name}: toMany('R', 'out', '${name}')`).join(', ');
  return `import { defineAssociations, defineNode, t, toMany } from 'cypherloom';
    ${names.map((name) => `const ${name} = defineNode('${name}', { id: t.string().key(), n${name}: t.integer() });`).join('\n')}
    export const models = defineAssociations({ ${names} }, { ${names.map((name) => `${name}: { ${links} }`)} });
    export const deep = models.M0.findMany({ include: { toM1: { include: { toM0: true } } } });`;
}

it.each([8, 16])('writes declarations in line with the source, for %i models that name each other', (count) => {
  const source = schemaOf(count);
  const { config } = ts.readConfigFile(here('../../../tsconfig.json'), ts.sys.readFile);
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, here('../../..'));
  const options = { ...parsed.options, noEmit: false, declaration: true, emitDeclarationOnly: true };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (path === here('generated.ts') ? source : ts.sys.readFile(path));
  const program = ts.createProgram([here('generated.ts')], options, host);
  const file = program.getSourceFile(here('generated.ts'))!;
  let written = '';
  const { diagnostics } = program.emit(file, (_, text) => (written = text));
  expect([...program.getSemanticDiagnostics(file), ...diagnostics].map(({ messageText }) => messageText)).toEqual([]);
  expect(written).toContain('nM1: number');
  expect(written).not.toMatch(/\bany\b/);
  expect(written.length).toBeLessThan(8 * source.length);
});
