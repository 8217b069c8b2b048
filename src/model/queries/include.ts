import type { Clause } from '../../ast/clauses.js';
import { invoke, labels, map, match, nodePattern, path, project, subquery } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { uses } from '../../ast/walk.js';
import type { Shape } from '../../builder/scope/shape.js';
import type { Included, Listing } from '../input/listing.js';
import { readField, type Subject } from '../input/subject.js';

/** A column of a row, or a key of an included map. */
export type Column = readonly [name: string, value: Expression, shape: Shape | undefined];

/** The columns of an entity, and the clauses that must run before them. */
export interface Selection {
  readonly clauses: readonly Clause[];
  readonly columns: readonly Column[];
}

/** The shape of a node or a relationship that no one model describes. */
export const WHOLE: Shape = { inParts: true };

export function columnsOf({ definition, variable }: Subject, fields = definition.fieldList): Column[] {
  return fields.map((field) => [field.name, readField(variable, field), field.shape]);
}

/** Some columns as one value. */
export function asMap(name: string, columns: readonly Column[]): Column {
  const fields = new Map(columns.flatMap(([key, , shape]) => (shape ? [[key, shape] as const] : [])));
  return [name, map(columns.map(([key, value]) => [key, value])), { fields }];
}

/** A subquery that ends in an aggregate gives exactly one row, so includes never multiply their parent or each other. */
function load(source: Variable, included: Included): [Clause, Column] {
  const { key, spec, subject: target, link, withRelationship, conditions, result } = included;
  const { orderBy, skip, limit } = included.page;
  const nested = select(included);
  const node = asMap('node', nested.columns);
  const relationship: Column = spec.via
    ? asMap('relationship', columnsOf({ definition: spec.via, variable: link }))
    : ['relationship', link, WHOLE];
  const [, item, shape] = withRelationship ? asMap('', [relationship, node]) : node;

  const named = withRelationship || conditions.some((condition) => uses(condition, link));
  const pattern = path(
    nodePattern(source),
    {
      kind: 'RelationshipPattern',
      variable: named ? link : undefined,
      labels: labels(spec.types, 'LabelOr'),
      direction: spec.direction,
      hops: spec.hops,
    },
    nodePattern(target.variable, spec.target.labels),
  );
  const kept = withRelationship ? [link, target.variable] : [target.variable];
  // Only the clause straight after an ORDER BY is sure to see that order.
  const resorted =
    orderBy && nested.clauses.length
      ? [project('With', [...kept, ...included.includes.map(({ result }) => result)], { orderBy })]
      : [];
  const list = invoke('collect', item);
  const body = [
    match(pattern, conditions),
    project('With', kept, { distinct: true, orderBy, skip, limit }),
    ...nested.clauses,
    ...resorted,
    project('Return', [[result.name, spec.many ? list : invoke('head', list)]]),
  ];
  return [subquery(source, body), [key, result, spec.many ? { item: shape } : shape]];
}

/** An entity's fields, and the associations that it includes. */
export function select({ subject, fields, includes }: Listing): Selection {
  const loaded = includes.map((included) => load(subject.variable, included));
  return {
    clauses: loaded.map(([clause]) => clause),
    columns: [...columnsOf(subject, fields), ...loaded.map(([, column]) => column)],
  };
}
