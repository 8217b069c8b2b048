import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type * as Main from 'cypherloom';
import type * as Core from 'cypherloom/core';
import type * as Embedded from 'cypherloom/embedded';
import type * as Engine from 'cypherloom/engine';
import type * as Plugins from 'cypherloom/plugins';
import type * as Testing from 'cypherloom/testing';
import { build } from 'esbuild';
import { afterAll, expect, it } from 'vitest';
import { FIRST_QUERY, FIRST_TEXT } from './first-query.js';
import { installPackage, root, run } from './install.js';

const project = await installPackage({ type: 'module', peers: true });
afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

const load = createRequire(join(project, 'package.json'));
const core: typeof Core = load('cypherloom/core');
const main: typeof Main = load('cypherloom');
const engine: typeof Engine = load('cypherloom/engine');
const people = (from: typeof Core) => from.match(from.node('p', 'Person', { born: 1960 })).return('p');

it('bundles the first query, with its checks, in at most 33 kB', async () => {
  const contents = `
    import { count, match, node } from 'cypherloom/core';
    console.log(${FIRST_QUERY}.toCypher().text);
    try { match(node('p')).return('q').toCypher(); } catch ({ code }) { console.log(code); }`;
  const outfile = join(project, 'bundle.js');
  await build({ stdin: { contents, resolveDir: project }, bundle: true, minify: true, format: 'esm', outfile });
  expect(await run(process.execPath, [outfile], project)).toBe(`${FIRST_TEXT}\nUNDEFINED_VARIABLE\n`);
  expect(gzipSync(fs.readFileSync(outfile), { level: 9 }).length).toBeLessThanOrEqual(33_000);
});

it("has the main entry's names, but for the models", () => {
  expect(Object.keys(core).filter((name) => !(name in main))).toEqual([]);
  expect(Object.keys(core)).toEqual(expect.arrayContaining(['match', 't', 'prepare', 'fragment', 'CypherloomError']));
  expect(core).not.toHaveProperty('defineNode');
});

it('shortens no name that a program writes', () => {
  const membersOf = (value: object) => [value, (value as () => void).prototype ?? {}].map(Object.getOwnPropertyNames);
  for (const [name, value] of Object.entries(core))
    expect(membersOf(value), name).toEqual(membersOf(main[name as keyof typeof core]));
  const join = core.defineFunction('text.join', {
    args: { parts: core.t.list(core.t.string()) },
    returns: core.t.date(),
  });
  const compared = core.query().return({ same: join(['a']).eq('2020-01-02') });
  expect(Object.values(compared.toCypher().parameters).at(-1)).toMatchObject({ year: 2020 });
});

it.each(['neo4j', 'cypher5', 'cypher25'] as const)('knows %s by name', (dialect) => {
  expect(people(core).toCypher({ dialect })).toEqual(people(main).toCypher({ dialect }));
});

it.each(['memgraph', 'falkordb'] as const)('takes %s as an object, whatever else is loaded', (name) => {
  const expected = people(main).toCypher({ dialect: name });
  expect(() => people(core).toCypher({ dialect: name })).toThrow(`Pass the object \`${name}\` from cypherloom/engine`);
  expect(people(core).toCypher({ dialect: engine[name] })).toEqual(expected);
  expect(main.compose(people(core)).toCypher({ dialect: name })).toEqual(expected);
  expect(main.prepare({}, () => people(core), { dialect: name })()).toEqual(expected);
});

it.each(['memgraph', 'falkordb'] as const)('is printed by an executor for %s', async (dialect) => {
  const { recordingExecutor }: typeof Testing = load('cypherloom/testing');
  const db = recordingExecutor([], { dialect });
  await db.all(people(core));
  await db.all(core.prepare({}, () => people(core))());
  const { text } = people(main).toCypher({ dialect });
  expect(db.queries.map((call) => call.text)).toEqual([text, text]);
});

it("runs with the main entry's models, under a plugin", async () => {
  const { embedded }: typeof Embedded = load('cypherloom/embedded');
  const { tenant }: typeof Plugins = load('cypherloom/plugins');
  const Person = main.defineNode('Person', { name: core.t.string().key(), born: main.t.date() });
  const db = embedded({ plugins: [tenant({ property: 'org', value: 'acme' })] });
  await db.run(Person.create({ name: 'Ann', born: '1960-01-02' }));
  const named = main.fragment({ p: Person }).return(({ p }) => ({ name: core.toUpper(p.name), born: p.born }));
  const bornOn = core.prepare({ day: core.t.date() }, ({ day }) =>
    core.match(core.node('p', Person, { born: day })).append(named),
  );
  expect(await db.all(bornOn({ day: '1960-01-02' }))).toEqual([{ name: 'ANN', born: '1960-01-02' }]);
  await db.close();
});

it("has the main entry's types, for ESM and CommonJS", async () => {
  const source = `
    import { fragment, type Query } from 'cypherloom';
    import { match, node, type RowOf } from 'cypherloom/core';
    export const one = match(node('p')).append(fragment('p').return({ n: 1 }));
    export const same: Query<unknown> = one;
    // @ts-expect-error
    export const row: RowOf<typeof one> = { n: 'one' };`;
  for (const file of ['a.mts', 'b.cts']) fs.writeFileSync(join(project, file), source);
  const flags = '--strict --noEmit --declaration --module nodenext --target es2022 a.mts b.cts'.split(' ');
  expect(await run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...flags], project)).toBe('');
});
