import type { CallProcedure, Clause } from '../../ast/clauses.js';
import { binary, caseOf, invoke, isNull, literal, project, variable } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern } from '../../ast/patterns.js';
import { constantOf } from '../lowering/expressions.js';
import type { Fresh } from './patterns.js';
import { unsupported } from './refusal.js';

/**
 * FalkorDB's indexes have no names, so its executor keeps them. A parameter whose name has this form holds the name of an
 * index, and the executor puts in its place the fact about that index which the name ends with.
 */
export const INDEX_PARAMETER = /^(_index\d*)_(fulltext|vector)_(node|relationship)_(label|key|cosine|words|vector)$/;

const SEARCH = /^db\.index\.(fulltext|vector)\.query(Nodes|Relationships)$/;

/** Neo4j's two searches as subqueries with the same columns, best first. Nothing for another procedure. */
export function lowerSearch(clause: CallProcedure, fresh: Fresh): Clause | undefined {
  const [, type, plural] = SEARCH.exec(clause.name) ?? [];
  if (!type) return undefined;
  const [index, second, third] = clause.args ?? [];
  const name = constantOf(index);
  if (typeof name !== 'string' || typeof clause.yields !== 'object' || !second)
    unsupported('A search without a constant name of an index, or without YIELD,');
  const entity = plural === 'Nodes' ? 'node' : 'relationship';
  const prefix = fresh('index').name;
  const about = (what: string, value: unknown = name): Expression => ({
    kind: 'Parameter',
    name: `${prefix}_${type}_${entity}_${what}`,
    value,
  });
  const [hit, score] = [fresh('hit'), fresh('score')];
  const orderBy = [{ kind: 'SortItem', expression: score, direction: 'DESC' }] as const;
  const columns = clause.yields.map(({ field, name }) => [name, field === 'score' ? score : hit] as const);

  let clauses: Clause[];
  if (type === 'fulltext') {
    const words = constantOf(second);
    const options =
      third?.kind === 'Map'
        ? Object.fromEntries(third.entries.map(({ key, value }) => [key, value]))
        : Object.fromEntries(
            Object.entries(constantOf(third) ?? {}).map(([key, value]) => [
              key,
              { kind: 'Parameter', value } as Expression,
            ]),
          );
    const { skip, limit, ...others } = options;
    if (typeof words !== 'string' || Object.keys(others).length)
      unsupported('A full-text search for text that the query computes, or with an analyzer,');
    const yields = [
      { kind: 'YieldItem', field: entity, name: hit.name },
      { kind: 'YieldItem', field: 'score', name: score.name },
    ] as const;
    clauses = [
      {
        kind: 'CallProcedure',
        optional: false,
        name: `db.idx.fulltext.query${plural}`,
        args: [about('label'), about('words', [name, words])],
        yields,
      },
      project('With', [hit, score], { orderBy, skip, limit }),
    ];
  } else {
    clauses = [
      ...scan(hit, score, third!, about, entity, `${prefix}_vector_${entity}_label`),
      project('With', [hit, score], { orderBy, limit: second }),
    ];
  }
  return {
    kind: 'Call',
    optional: false,
    imports: '*',
    body: { kind: 'Query', clauses: [...clauses, project('Return', columns)] },
  };
}

/** Its vector index holds only values that `vecf32` made, and not the lists that Neo4j's does. So every vector is compared. */
function scan(
  hit: Variable,
  score: Variable,
  wanted: Expression,
  about: (what: string) => Expression,
  entity: string,
  label: string,
): Clause[] {
  const element = { variable: hit, labels: { kind: 'Label', name: label } } as const;
  const end: NodePattern = { kind: 'NodePattern' };
  const elements =
    entity === 'node'
      ? [{ ...end, ...element }]
      : [end, { kind: 'RelationshipPattern', direction: 'out', ...element } as const, end];
  const stored: Expression = { kind: 'Index', subject: hit, index: about('key') };
  const is = (type: string): Expression => binary(invoke('typeOf', stored), '=', literal(type));
  const list = caseOf([[is('List'), stored]]);
  const fits = binary(invoke('size', list), '=', about('vector'));
  const vector = caseOf([[is('Vectorf32'), stored]], invoke('vecf32', caseOf([[fits, list]])));
  const distance = (name: string): Expression => invoke(`vec.${name}Distance`, vector, invoke('vecf32', wanted));
  // Neo4j's scores, from 0 to 1.
  const value = caseOf(
    [[about('cosine'), binary(literal(1), '-', binary(distance('cosine'), '/', literal(2)))]],
    binary(literal(1), '/', binary(literal(1), '+', binary(distance('euclidean'), '^', literal(2)))),
  );
  return [
    { kind: 'Match', optional: false, patterns: [{ kind: 'Pattern', elements }], where: isNull(about('label'), true) },
    project('With', [hit, [score.name, value]], { where: binary(variable(score.name), '>=', literal(0n)) }),
  ];
}
