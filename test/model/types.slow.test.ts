import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { beforeAll, expect, it } from 'vitest';

const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const COUNT = 100;

/** Each model has associations with the next, the one before and a distant one, so all of them form cycles. */
function largeSchema(): string {
  const lines = ["import { defineNode, defineRelationship, match, node, t, toMany, toOne } from 'cypherloom';"];
  for (let i = 0; i < COUNT; i++) {
    const [next, before, far] = [(i + 1) % COUNT, (i + COUNT - 1) % COUNT, (i * 7 + 3) % COUNT];
    lines.push(
      `export const M${i} = defineNode('M${i}', { id: t.string().key(), n${i}: t.integer().optional(), at: t.createdAt(), tags: t.list(t.string()).default([]) }, {
        scopes: { above: (m, n: number) => m.n${i}.gt(n) },
        associations: () => ({ next: toMany(R${i}, 'out', M${next}), before: toOne(R${before}, 'in', M${before}), far: toMany('FAR', 'both', M${far}) }),
      });`,
      `export const R${i} = defineRelationship('R${i}', { from: M${i}, to: () => M${next} }, { w${i}: t.float() });`,
    );
  }
  for (let i = 0; i < COUNT; i++) {
    const next = (i + 1) % COUNT;
    lines.push(
      `M${i}.findMany({ where: M${i}.scopes.above(1), include: { next: { where: (m) => m.n${next}.gt(1), include: { before: true } }, far: true } });`,
      `R${i}.create({ from: { id: 'a' }, to: M${next}.new({ id: 'b' }) }, { w${i}: 1 });`,
      `match(node('a', M${i}).out(R${i}, node('b', M${next}))).return(({ b }) => ({ n: b.n${next} }));`,
    );
  }
  const include = '{ next: { include: '.repeat(8) + '{}' + ' } }'.repeat(8);
  lines.push(
    `const deep = M0.findMany({ include: ${include} });`,
    `export const n8: number | null = deep['~row']!${'.next[0]!'.repeat(8)}.n8;`,
  );
  return lines.join('\n');
}

const generated = new Map([
  [here('large-schema.ts'), largeSchema()],
  [
    here('hovers.ts'),
    `import { defineNode, t } from 'cypherloom';
    import { Movie, Person } from './models.js';
    export const Tag = defineNode('Tag', { name: t.string().key(), uses: t.integer().optional() });
    export const row = Movie.findMany({ include: { director: true } })['~row']!;`,
  ],
  [
    here('mistakes.ts'),
    `import { Person } from './models.js';
    Person.create({ name: 'Ann', borne: 1 });
    Person.findMany({ include: { movies: true, films: true } });`,
  ],
]);

let program: ts.Program;

function errorsIn(name: string): string[] {
  const file = program.getSourceFile(here(name))!;
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) => {
      return `${file.getLineAndCharacterOfPosition(start!).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    },
  );
}

beforeAll(() => {
  const { config } = ts.readConfigFile(here('../../tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, here('../..'));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => generated.get(path) ?? ts.sys.readFile(path);
  const examples = ['main', 'library', 'models'].map((name) => here(`./library/${name}.ts`));
  program = ts.createProgram([here('models.check.ts'), ...examples, ...generated.keys()], options, host);
});

it.each(['models.ts', 'models.check.ts', ...['main', 'library', 'models'].map((name) => `./library/${name}.ts`)])(
  'compiles %s, and refuses what it marks as wrong',
  (name) => expect(errorsIn(name)).toEqual([]),
);

it(`compiles ${COUNT} models that refer to each other`, () => {
  expect(errorsIn('large-schema.ts')).toEqual([]);
});

it('shows models and rows plainly in a hover', () => {
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(here('hovers.ts'))!)!);
  expect(
    exported.map((symbol) =>
      checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation),
    ),
  ).toEqual([
    'NodeModel<{ name: PropertyType<string, "key">; uses: PropertyType<number | null, "optional">; }, "Tag", never, {}>',
    '{ title: string; releaseYear: number | null; director: { name: string; born: number | null; nick: string | null; } | null; }',
  ]);
});

it('names the mistake in a short error', () => {
  const errors = errorsIn('mistakes.ts');
  expect(errors).toEqual([
    expect.stringMatching(/^2: .*Did you mean to write 'born'/),
    expect.stringMatching(/^3: .*no such association/),
  ]);
  for (const error of errors) expect(error.length).toBeLessThan(400);
});
