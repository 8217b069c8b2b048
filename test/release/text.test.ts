import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect, isDeepStrictEqual } from 'node:util';
import type * as Parse from 'cypherloom/parse';
import { transformSync } from 'esbuild';
import { expect, it, vi } from 'vitest';
import { readScript } from '../../src/parse/scripts/reader.js';
import { readScenarios } from '../conformance/scenarios.js';
import { root } from '../package/install.js';
import { current, DIALECTS, outcome, released } from './builds.js';
import type { Build } from './builds.js';
import { MODEL_CALLS, QUERIES } from './corrections.js';
import { modelCalls } from './model-calls.js';

type Printable = { toCypher(options: object): unknown };

const FORMS = DIALECTS.flatMap((dialect) => [{ dialect }, { dialect, inline: true, singleLine: true }]);

// FalkorDB's dialect sends the time of printing as a parameter.
vi.setSystemTime('2026-01-05T12:00:00Z');

/** Each build has classes of its own, so a parameter is compared by how it is shown. */
function shown(result: unknown): string {
  return inspect(result, { depth: null, maxArrayLength: null, maxStringLength: null });
}

function printed(build: () => Printable): unknown {
  return outcome(() => {
    const query = build();
    return FORMS.map((form) => outcome(() => shown(query.toCypher(form))));
  });
}

it('prints each kind of model call as the release does, in each dialect', () => {
  const [before, after] = [released, current].map((build) => {
    const calls = modelCalls(build.require('cypherloom'), build.require('cypherloom/schema'));
    return new Map(Object.entries(calls).map(([name, call]) => [name, printed(call)]));
  });
  expect([...before!].filter(([, result]) => !Array.isArray(result))).toEqual([]);
  const differing = [...before!.keys()].filter((name) => !isDeepStrictEqual(before!.get(name), after!.get(name)));
  expect(differing.sort()).toEqual(MODEL_CALLS.flatMap(({ calls }) => calls).sort());
});

const compiledSources = new Map<string, string>();

function compiled(source: string): string {
  if (!compiledSources.has(source))
    compiledSources.set(source, transformSync(source, { loader: 'ts', format: 'cjs' }).code);
  return compiledSources.get(source)!;
}

/** The query parsed, with its literals as they are and as parameters, and built by the source that the release writes. */
function results(build: Build, text: string): unknown[] {
  const { parse, toSource } = build.require<typeof Parse>('cypherloom/parse');
  const values = Object.fromEntries(Array.from(text.matchAll(/\$(\w+)/g), ([, name]) => [name!, 1]));
  const old = released.require<typeof Parse>('cypherloom/parse');
  const built = (): Printable => {
    const source = old.toSource(old.parse(text, values, { legacy: true }));
    if (QUERIES.some(({ query }) => query === text)) return { toCypher: () => undefined };
    const module = { exports: {} as { default: Printable | ((values: object) => unknown) } };
    new Function('require', 'module', compiled(source))(build.require, module);
    const made = module.exports.default;
    // A prepared query prints in the default dialect alone.
    return typeof made === 'function' ? { toCypher: () => made(values) } : made;
  };
  return [
    printed(() => parse(text, values)),
    printed(() => parse(text, values, { liftLiterals: true, legacy: true })),
    outcome(() => toSource(parse(text, values, { legacy: true }))),
    printed(built),
  ];
}

function compare(texts: Iterable<string>, least: number): void {
  const all = [...new Set(texts)];
  expect(all.length).toBeGreaterThan(least);
  const corrected = QUERIES.map(({ query }) => query);
  const differing = all.filter((text) => !isDeepStrictEqual(results(released, text), results(current, text)));
  for (const text of differing.filter((each) => !corrected.includes(each)))
    expect.soft(results(current, text), text).toEqual(results(released, text));
  expect(differing).toEqual(all.filter((text) => corrected.includes(text)));
}

it("prints the release's own corpus as the release does", () => {
  const read = (path: string) => readFileSync(join(released.folder, 'test', path), 'utf8');
  const legacy: { old: string }[] = JSON.parse(read('parse/legacy.json'));
  const recipes: { query: string }[] = JSON.parse(read('cookbook/recipes.json'));
  const corpus = readScript(read('parse/corpus.cypher')).flatMap((item) =>
    item.kind === 'statement' ? item.text : [],
  );
  const corrected = QUERIES.map(({ query }) => query);
  compare([...corpus, ...legacy.map(({ old }) => old), ...recipes.map(({ query }) => query), ...corrected], 200);
});

const tck = process.env.CYPHERLOOM_TCK ?? join(root, '../shared/tck/scenarios.jsonl');
if (!existsSync(tck))
  process.stderr.write("SKIPPED: the TCK's queries. Set CYPHERLOOM_TCK to the path of its scenarios.\n");

it.skipIf(!existsSync(tck))('prints every TCK query as the release does', { timeout: 600_000 }, () => {
  compare(
    readScenarios(tck).flatMap(({ setup, query }) => [...setup, query]),
    3000,
  );
});
