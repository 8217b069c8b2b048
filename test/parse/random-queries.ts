// Random Cypher with sound syntax and scope, and no regard for types: `1 STARTS WITH [n]` is fair.
import fc from 'fast-check';
import { BUILT_IN_FUNCTIONS, typesOf } from '../builder/functions/catalogue.js';

const SPECIAL =
  /^(?:all|any|none|single|exists|reduce|allReduce|property_exists|vector(?:_norm|_distance)?|normalize)$/;
const AGGREGATE = /^(?:avg|collect|count|max|min|percentile|stdev|sum)/i;

const functions = [...BUILT_IN_FUNCTIONS.values()].filter(({ name }) => !SPECIAL.test(name) && !AGGREGATE.test(name));

const LEAVES = [
  ...['1', '-2', '2.0', '0.5', '9007199254740993', "'a'", 'true', 'null', '[]', '{}', '[1, 2]', "['a']", '{k: 1}'],
  ...['n', 'r', 'rs', 'p', 'n.k', 'v', 'v', 'v', 'v.k', 'row.k', '$given', '$open'],
  ...['date()', 'datetime()', "duration('P1D')", 'point({x: 1, y: 2})', '[n, null]', "[{k: 1}, {k: 'a', j: 2}]"],
];
const OPERATORS = [
  '+',
  '+',
  '+',
  '-',
  '*',
  '/',
  '%',
  '^',
  '||',
  '=',
  '<>',
  '<',
  'IN',
  'IN',
  'AND',
  'OR',
  'XOR',
  'CONTAINS',
];

/** Each `_` takes an expression. */
const FORMS = [
  ...[
    '(NOT _)',
    '(-(_))',
    '(_ IS NULL)',
    '(_ IS :: INTEGER)',
    '(_).k',
    '(_).k',
    '(_)[_]',
    '(_)[0]',
    '(_)[_.._]',
    '(_)[.._]',
  ],
  ...[
    '[_, _]',
    '[_]',
    '{k: _, j: _}',
    'n {.k, j: _}',
    'v {.*, .j, k: _}',
    'coalesce(_, _)',
    'head(_)',
    'apoc.any(_, _)',
  ],
  ...['CASE WHEN _ THEN _ ELSE _ END', 'CASE (_) WHEN (_) THEN _ END', 'CASE (_) WHEN > _, IS NULL THEN _ ELSE _ END'],
  ...['[v IN _ WHERE _ | _]', '[v IN _ | _]', '[v IN _ WHERE _]', 'any(v IN _ WHERE _)', 'reduce(v = _, x IN _ | _)'],
  ...['[(n)-[:T {k: _}]->() WHERE _ | _]', 'COLLECT { RETURN _ AS c }', 'EXISTS { MATCH (n) WHERE _ }', '((n)-->())'],
  ...[
    'COLLECT { RETURN _ AS c UNION RETURN _ AS c }',
    'trim(LEADING (_) FROM _)',
    '((_):A|B)',
    'COUNT { (n)--(:$(_)) }',
  ],
];

function filled(form: string, operand: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const texts = form.split(/(?<![a-z])_/);
  return fc
    .array(operand, { minLength: texts.length - 1, maxLength: texts.length - 1 })
    .map((operands) => texts.reduce((text, next, at) => text + operands[at - 1] + next));
}

function expression(depth: number): fc.Arbitrary<string> {
  const leaf = fc.constantFrom(...LEAVES);
  if (depth === 0) return leaf;
  const operand = fc.oneof(leaf, expression(depth - 1));
  const call = fc.tuple(fc.constantFrom(...functions), fc.nat(2)).map(([{ name, exportName }, extra]) => {
    const { required, args } = typesOf(exportName)!;
    return `${name}(${Array(Math.min(required + extra, args.length))
      .fill('_')
      .join(', ')})`;
  });
  const binary = fc.constantFrom(...OPERATORS).map((operator) => `(_ ${operator} _)`);
  return fc.oneof(fc.constantFrom(...FORMS), binary, call).chain((form) => filled(form, operand));
}

const START = "LOAD CSV WITH HEADERS FROM 'file:///a' AS row MATCH p = (n)-[r]->()-[rs*]->() ";
const KEEP = 'row, p, n, r, rs';

/** Each declares `v`. */
const SOURCES = [
  'WITH *, _ AS v',
  `WITH ${KEEP}, _ AS v`,
  'UNWIND _ AS v',
  `WITH ${KEEP}, collect(_) AS v`,
  `WITH ${KEEP}, max(_) AS v`,
  `WITH ${KEEP}, sum(DISTINCT _) AS v`,
  'CALL (*) { RETURN _ AS v UNION ALL RETURN _ AS v }',
  'OPTIONAL CALL (*) { RETURN _ AS v }',
];

const USES = [
  'RETURN _ AS a, _ AS b',
  'RETURN _ AS a ORDER BY _ DESC',
  'WITH * WHERE _ RETURN v',
  'SET n.k = _, n += _, (_).k = _',
  'FOREACH (x IN _ | SET x.k = _)',
  'MERGE (v)-[:T {k: _}]->(n) DELETE _',
  'UNWIND _ AS x RETURN x + _ AS a',
];

export const randomQuery: fc.Arbitrary<string> = fc
  .tuple(
    fc.constantFrom(...SOURCES).chain((form) =>
      filled(
        form,
        expression(2).map((text) => text.replace(/\bv\b/g, 'n')),
      ),
    ),
    fc.constantFrom(...USES).chain((form) => filled(form, expression(2))),
  )
  .map(([source, use]) => `${START}${source} ${use}`);

export const randomParameters = { given: [{ k: 1, j: 'a' }] };
