import type { Clause } from '../../ast/clauses.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { failNesting } from '../../ast/nesting.js';
import type { Shape } from '../../builder/scope/shape.js';
import { fail } from '../../errors.js';
import { associationsOf } from '../definition/association.js';
import type { AssociationSpec } from '../definition/association.js';
import { readFilter } from '../input/filter.js';
import { isRecord, readFlag, readOptions } from '../../builder/options.js';
import { readPage } from '../input/paging.js';
import { handleOf, readField } from '../input/subject.js';
import type { Subject } from '../input/subject.js';
import { invoke, labels, map, match, nodePattern, path, project, subquery, uses } from '../../ast/constructors.js';
import type { Namer } from '../../ast/constructors.js';

/** A column of a row, or a key of an included map. */
export type Column = readonly [name: string, value: Expression, shape: Shape | undefined];

/** The columns of an entity, and the clauses that must run before them. */
export interface Selection {
  readonly clauses: readonly Clause[];
  readonly columns: readonly Column[];
}

/** Each level is a subquery, a map and a `collect` deep, of the 500 levels that a query may nest. */
const MAX_DEPTH = 100;

/** The shape of a node or a relationship that no one model describes. */
export const WHOLE: Shape = { inParts: true };

export function columnsOf({ definition, variable }: Subject): Column[] {
  return definition.fieldList.map((field) => [field.name, readField(variable, field), field.shape]);
}

/** Some columns as one value. */
export function asMap(name: string, columns: readonly Column[]): Column {
  const fields = new Map(columns.flatMap(([key, , shape]) => (shape ? [[key, shape] as const] : [])));
  return [name, map(columns.map(([key, value]) => [key, value])), { fields }];
}

/** A subquery that ends in an aggregate gives exactly one row, so includes never multiply their parent or each other. */
function load(
  source: Variable,
  spec: AssociationSpec,
  given: unknown,
  name: Namer,
  place: string,
  depth: number,
): [Clause, Variable, Shape] {
  const allowed = [
    'where',
    'orderBy',
    'include',
    'relationship',
    ...(spec.many ? (['skip', 'limit'] as const) : []),
  ] as const;
  const options = readOptions(given === true ? undefined : given, allowed, place);
  const withRelationship = readFlag(options.relationship, 'relationship', place, false);
  if (withRelationship && spec.hops)
    fail('INVALID_ARGUMENT', `${place} has a variable length, so it has no one relationship to load.`);

  const target: Subject = { definition: spec.target, variable: name('n') };
  const link = name('r');
  const others = [handleOf(link, spec.hops ? undefined : spec.via)];
  const conditions = readFilter(target, options.where, place, others);
  const { orderBy, skip, limit } = readPage(target, spec.many ? options : { ...options, limit: 1 }, place, others);
  if (!withRelationship && orderBy?.some((key) => uses(key.expression, link))) {
    fail(
      'INVALID_ARGUMENT',
      `${place} is ordered by its relationship, and a node may have several. Add relationship: true.`,
    );
  }
  const nested = select(target, options.include, name, place, depth + 1);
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
  const resorted = orderBy && nested.clauses.length ? [project('With', [...kept, ...nested.loaded], { orderBy })] : [];
  const result = name(spec.many ? 'list' : 'one');
  const list = invoke('collect', item);
  const body = [
    match(pattern, conditions),
    project('With', kept, { distinct: true, orderBy, skip, limit }),
    ...nested.clauses,
    ...resorted,
    project('Return', [[result.name, spec.many ? list : invoke('head', list)]]),
  ];
  return [subquery(source, body), result, spec.many ? { item: shape } : shape!];
}

/** An entity's fields, and the associations that `include` asks for. */
export function select(
  subject: Subject,
  include: unknown,
  name: Namer,
  place: string,
  depth = 0,
): Selection & { loaded: Variable[] } {
  const selection = { clauses: [] as Clause[], columns: columnsOf(subject), loaded: [] as Variable[] };
  if (include === undefined) return selection;
  if (depth > MAX_DEPTH) failNesting();
  if (!isRecord(include))
    fail('INVALID_ARGUMENT', `The include of ${place} must be an object, such as { friends: true }.`);
  const { definition } = subject;
  const associations = associationsOf(definition);
  for (const [key, options] of Object.entries(include)) {
    const spec = associations.get(key);
    if (!spec) {
      fail(
        'INVALID_ARGUMENT',
        `${place} cannot include \`${key}\`. The associations of ${definition.name} are: ${[...associations.keys()].join(', ') || 'none'}.`,
      );
    }
    if (options === false || options === undefined) continue;
    const [clause, result, shape] = load(
      subject.variable,
      spec,
      options,
      name,
      `the include ${definition.name}.${key}`,
      depth,
    );
    selection.clauses.push(clause);
    selection.loaded.push(result);
    selection.columns.push([key, result, shape]);
  }
  return selection;
}
