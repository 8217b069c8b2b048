import type { Clause } from '../../ast/clauses.js';
import { caseOf, invoke, literal, map, match, nodePattern, project, subquery } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { uses } from '../../ast/walk.js';
import type { Shape } from '../../builder/scope/shape.js';
import type { Included, Loading } from '../input/listing.js';
import { readField, type Subject } from '../input/subject.js';
import { step, isA } from '../input/steps.js';
import type { Definition } from '../definition/definition.js';

/** A column of a row, or a key of an included map. */
export type Column = readonly [name: string, value: Expression, shape: Shape | undefined];

/** The columns of an entity, and the clauses that must run before them. */
export interface Selection {
  readonly clauses: readonly Clause[];
  readonly columns: readonly Column[];
  /** Those that the clauses declare. */
  readonly variables: readonly Variable[];
}

/** The shape of a node or a relationship that is of any of some models, or of none. */
export function wholeOf(models: readonly Definition[]): Shape {
  const hidden = models.flatMap(({ fieldList }) => fieldList).filter(({ spec }) => spec.hidden);
  return { inParts: true, hides: hidden.length > 0 ? hidden.map(({ stored }) => stored) : undefined };
}

export function columnsOf({ definition, variable }: Subject, fields = definition.shown): Column[] {
  return fields.map((field) => [field.name, readField(variable, field), field.shape]);
}

/** Some columns as one value. */
export function asMap(name: string, columns: readonly Column[]): Column {
  const fields = new Map(columns.flatMap(([key, , shape]) => (shape ? [[key, shape] as const] : [])));
  return [name, map(columns.map(([key, value]) => [key, value])), { fields }];
}

/** A node as one map, with `more` beside its fields. One that may be of several models has the fields of its own. */
export function asOneValue({ subject, fields, variants }: Loading, more: readonly Column[]): Column {
  if (!variants) return asMap('node', [...columnsOf(subject, fields), ...more]);
  const shapes = new Map<string, Shape>();
  const branches = Array.from(variants, ([model, own]) => {
    const tag: Column = ['_model', literal(model.name), {}];
    const [, value, shape] = asMap('', [tag, ...columnsOf(subject, own), ...more]);
    if (!shapes.has(model.name)) shapes.set(model.name, shape!);
    return [isA(subject.variable, model, subject.definition), value] as const;
  });
  // The node is of one of the models, so the last needs no test.
  const [, last] = branches.pop()!;
  return ['node', branches.length > 0 ? caseOf(branches, last) : last, { variants: shapes }];
}

/** A subquery that ends in an aggregate gives exactly one row, so includes never multiply their parent or each other. */
function load(source: Variable, included: Included): [Clause, Column] {
  const { key, spec, subject: target, link, withRelationship, conditions, result } = included;
  const { orderBy, skip, limit } = included.page;
  const nested = beyondFields(included);
  const node = asOneValue(included, nested.columns);
  const relationship: Column = spec.via
    ? asMap('relationship', columnsOf({ definition: spec.via, variable: link }))
    : ['relationship', link, wholeOf(spec.models)];
  const [, item, shape] = withRelationship ? asMap('', [relationship, node]) : node;

  const named = withRelationship || conditions.some((condition) => uses(condition, link));
  const pattern = step(source, spec, named ? link : undefined, nodePattern(target.variable, spec.target.labels));
  const kept = withRelationship ? [link, target.variable] : [target.variable];
  // Only the clause straight after an ORDER BY is sure to see that order.
  const resorted =
    orderBy && nested.clauses.length ? [project('With', [...kept, ...nested.variables], { orderBy })] : [];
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

/** The associations that a row includes, and its extras. */
export function beyondFields({ subject, includes, extras }: Loading): Selection {
  const loaded = includes.map((included) => load(subject.variable, included));
  const clauses = loaded.map(([clause]) => clause);
  const computed = extras.map(({ result, value }) => [result.name, value] as const);
  if (computed.length > 0) clauses.push({ ...project('With', computed), star: true });
  return {
    clauses,
    columns: [
      ...loaded.map(([, column]) => column),
      ...extras.map(({ key, result, shape }): Column => [key, result, shape]),
    ],
    variables: [...includes, ...extras].map(({ result }) => result),
  };
}

/** An entity's fields, the associations that it includes, and its extras. */
export function select(loading: Loading): Selection {
  const more = beyondFields(loading);
  if (loading.variants) return { ...more, columns: [asOneValue(loading, more.columns)] };
  return { ...more, columns: [...columnsOf(loading.subject, loading.fields), ...more.columns] };
}
