// Seeded queries over a graph that holds every shape of the schema, with Neo4j's rows as the judge.
import { connect } from 'cypherloom/neo4j';
import { checkCypher, parse } from 'cypherloom/parse';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { analyse } from '../../src/analysis/clauses.js';
import { Graph } from '../../src/analysis/graph.js';
import type { Type } from '../../src/analysis/types.js';
import { definitionsIn } from '../../src/model/definition/model-list.js';
import { describeOnOneServer } from '../server/servers.js';
import * as models from './forum.js';

const graph = new Graph(definitionsIn(models, 'test'));
const VALUES = { STRING: "'admin'", INTEGER: '1', FLOAT: '0.5', DATE: 'date()', 'ZONED DATETIME': 'datetime()' };
const KEYS = [...new Set(graph.nodes.flatMap((model) => [...graph.fieldsOf(model).keys()]))];

/** Ways to reach the last node of a path, `z`, as `x`. */
const DETOURS = [
  'WITH z AS x',
  'WITH collect(z) AS all UNWIND all AS x',
  'WITH {held: z} AS map WITH map.held AS x',
  'UNWIND nodes(path) AS x',
  'CALL (z) { RETURN z AS x }',
];

const label = fc.option(fc.constantFrom(...graph.labels.keys()), { freq: 2, nil: '' });
const step = fc.record({
  type: fc.constantFrom(...graph.types.keys()),
  out: fc.boolean(),
  hops: fc.constantFrom('', '', '*1..2'),
  label,
});
const cases = fc.record({
  start: label,
  steps: fc.array(step, { minLength: 1, maxLength: 2 }),
  detour: fc.constantFrom(...DETOURS),
  key: fc.constantFrom(...KEYS),
});
const SAMPLE = fc.sample(cases, { seed: 27, numRuns: 500 });
type Case = (typeof SAMPLE)[number];

function textOf({ start, steps, detour }: Case, ending: string): string {
  const rest = steps.map(
    ({ type, out, hops, label }, at) =>
      `${out ? '' : '<'}-[:${type}${hops}]-${out ? '>' : ''}(${at === steps.length - 1 ? 'z' : ''}${label && `:${label}`})`,
  );
  return `MATCH path = (${start && `:${start}`})${rest.join('')} ${detour} ${ending}`;
}

function fits(value: unknown, type: Type): boolean {
  if (value === null) return !!type.nullable;
  const kinds = { STRING: 'string', DATE: 'string', INTEGER: 'number', FLOAT: 'number', 'ZONED DATETIME': 'object' };
  return type.kind === 'scalar' && typeof value === kinds[type.name];
}

describeOnOneServer('checkCypher, against Neo4j', 'newest', (server) => {
  const db = connect(server.driver);
  beforeAll(async () => {
    // Two nodes of each model, so that a path can use two relationships of one shape.
    const nodes = graph.nodes.flatMap((model, at) => {
      const fields = model.fieldList.map(({ stored, spec }) => `${stored}: ${VALUES[spec.storage.cypherType]}`);
      return ['a', 'b'].map((twin) => `(${twin}${at}:${model.labels.join(':')} {${fields}})`);
    });
    const twinsOf = (some) => some.flatMap((model) => ['a', 'b'].map((twin) => twin + graph.nodes.indexOf(model)));
    const links = graph.relationships.flatMap((model) =>
      graph
        .stepsOf(model)
        .flatMap(([from, to]) =>
          twinsOf(from).flatMap((a) => twinsOf(to).map((b) => `(${a})-[:${model.name}]->(${b})`)),
        ),
    );
    await db.run({ text: `CREATE ${[...nodes, ...links]}` });
  });

  it('calls a pattern impossible just when it finds no row, and a property unknown just when no row has it', async () => {
    const counts = { impossible: 0, unknown: 0, valid: 0, missed: 0 };
    for (const each of SAMPLE) {
      const text = textOf(each, `RETURN DISTINCT x.${each.key} AS value`);
      const rules = checkCypher(text, models).map(({ rule }) => rule);
      const values = (await db.all({ text })).map(({ value }) => value);
      const isEmpty = values.every((value) => value === null);
      if (rules.includes('impossible-pattern')) expect(values, text).toEqual([]);
      else if (rules.length > 0) expect(isEmpty, text).toBe(true);
      else {
        const type = analyse(parse(text).ast, graph).columns!.get('value')!;
        expect(
          values.filter((value) => !fits(value, type)),
          text,
        ).toEqual([]);
      }
      const faulty = rules.includes('impossible-pattern') ? 'impossible' : 'unknown';
      counts[rules.length > 0 ? faulty : isEmpty ? 'missed' : 'valid']++;
    }
    console.log('checkCypher:', counts);
    expect(Math.min(counts.impossible, counts.unknown, counts.valid)).toBeGreaterThan(10);
    expect(counts.missed).toBeLessThanOrEqual(0.05 * counts.unknown);
  });

  it.each(['label', 'type'])('finds each misspelt %s', (kind) => {
    const names = kind === 'label' ? /(?<=\(z?:)\w+/ : /(?<=\[:)\w+/;
    const planted = SAMPLE.map((each) => textOf(each, 'RETURN x').replace(names, '$&x')).filter((text) =>
      /\wx[)\]*]/.test(text),
    );
    expect(planted.length).toBeGreaterThan(100);
    expect(planted.filter((text) => !checkCypher(text, models).some(({ rule }) => rule === `unknown-${kind}`))).toEqual(
      [],
    );
  });
});
