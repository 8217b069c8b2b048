import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { modelsOf } from '../../src/cli/commands/introspect.js';
import { modelModule } from '../../src/cli/models/model-source.js';
import { survey } from '../../src/cli/models/survey.js';
import { readCatalog } from '../../src/schema/catalog.js';
import { compileErrors, exportsOf } from '../conformance/road.js';
import { closing } from '../execute/fixtures.js';
import { useFalkorDB } from '../server/falkordb-suite.js';

const server = (await useFalkorDB())!;

describe.skipIf(!server)('introspect', () => {
  async function introspect(...statements: string[]) {
    const db = closing(server.open());
    for (const text of statements) await db.run({ text });
    const source = modelModule(modelsOf(await survey(db, () => {}), await readCatalog(db)));
    return { db, source };
  }

  it('finds a parent from labels that contain one another, and its key', async () => {
    const { source } = await introspect(
      'CREATE CONSTRAINT FOR (s:Stored) REQUIRE s.code IS UNIQUE',
      "CREATE (:Stored:Leaflet {code: 'a', folds: 2})-[:ON]->(:Shelf), (:Stored:Poster {code: 'b'})-[:ON]->(:Wall)",
    );
    expect(source).toContain("defineNode('Stored', {\n  code: t.string().key(),\n});");
    expect(source).toContain("defineNode('Leaflet', {\n  folds: t.integer(),\n}, { extends: Stored });");
    expect(source).toContain("'ON', [{ from: Leaflet, to: Shelf }, { from: Poster, to: Wall }]");
  });

  it('writes models that read every node, and accept every pattern, of seeded graphs', async () => {
    const names = ['A', 'B', 'C', 'D', 'E'];
    const node = fc.record({ labels: fc.subarray(names, { maxLength: 3 }), keys: fc.subarray(['x', 'y', 'z']) });
    const link = fc.tuple(fc.nat(5), fc.constantFrom('R', 'S'), fc.nat(5));
    const graph = fc.tuple(
      fc.array(node, { minLength: 6, maxLength: 6 }),
      fc.array(link, { minLength: 1, maxLength: 5 }),
    );
    const programs: string[] = [];
    for (const [nodes, links] of fc.sample(graph, { seed: 24, numRuns: 40 })) {
      const written = nodes.map(
        ({ labels, keys }, at) => `(${[`n${at}`, ...labels].join(':')} {${keys.map((key) => `${key}: ${at}`)}})`,
      );
      const { db, source } = await introspect(
        `CREATE ${[...written, ...links.map(([a, type, b]) => `(n${a})-[:${type}]->(n${b})`)]}`,
      );
      const models = exportsOf<Record<string, { findMany(): never }>>(source);
      const modelsAt = (at: number) => nodes[at]!.labels.filter((label) => label in models);
      for (const name of names.filter((label) => label in models))
        expect(await db.all(models[name]!.findMany())).toHaveLength(
          nodes.filter(({ labels }) => labels.includes(name)).length,
        );
      const patterns = links.flatMap(([a, type, b]) =>
        modelsAt(a).flatMap((from) => modelsAt(b).map((to) => `node(${from}).out(${type}, node(${to}))`)),
      );
      programs.push(`import { node } from 'cypherloom';\n${source}\nexport const patterns = [node(), ${patterns}];`);
    }
    expect([...compileErrors(programs)]).toEqual([]);
  });
});
