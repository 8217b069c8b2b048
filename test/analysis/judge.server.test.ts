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
import { COLUMNS, QUERIES } from './queries.js';
import { columnSource, parameterSource } from '../../src/cli/queries/type-source.js';
import { render } from '../../src/codegen/code.js';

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
          twinsOf(from).flatMap((a) =>
            twinsOf(to).map((b) => `(${a})-[:${model.name}${model.fields.has('since') ? ' {since: 1}' : ''}]->(${b})`),
          ),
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

  it.each(Object.keys(QUERIES))('gives the rows of %s in their types', async (name) => {
    const kindOf = (value: unknown): string => {
      if (Array.isArray(value)) return `${[...new Set(value.map(kindOf))]}[]`;
      return value instanceof Date ? 'Date' : typeof value;
    };
    const rows = await db.all<object>(QUERIES[name]);
    expect(rows.length).toBeGreaterThan(0);
    for (const [column, value] of rows.flatMap((row) => Object.entries(row))) {
      const kind = COLUMNS[name][column];
      expect(value === null ? kind.at(-1) : kindOf(value), column).toBe(value === null ? '?' : kind.replace('?', ''));
    }
  });

  it('leaves at most 5% of the parameters and columns of valid queries unknown', () => {
    const texts = [
      ...SAMPLE.map((each) =>
        textOf(each, `WITH x WHERE x.${each.key} = $wanted RETURN x.${each.key} AS value, count(*) AS n LIMIT $most`),
      ),
      ...Object.values(QUERIES).map(String),
    ];
    const sources = texts
      .filter((text) => checkCypher(text, models).length === 0)
      .map((text) => analyse(parse(text).ast, graph))
      .flatMap(({ parameters, columns }) => [
        ...Array.from(parameters.values(), parameterSource),
        ...Array.from(columns!.values(), (type) => render(columnSource(type, ({ name }) => name))),
      ]);
    const unknown = sources.filter((source) => source.includes('unknown'));
    console.log('unknown:', unknown.length, 'of', sources.length);
    expect(sources.length).toBeGreaterThan(100);
    expect(unknown.length).toBeLessThanOrEqual(0.05 * sources.length);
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
