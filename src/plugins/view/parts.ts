// Small pieces of a query that views and their passes build.
import type { Clause, Query } from '../../ast/clauses.js';
import { binary, hasLabels, invoke, joined } from '../../ast/constructors.js';
import type { Expression, MapExpression, Variable } from '../../ast/expressions.js';
import type { LabelExpression, NodePattern, Range } from '../../ast/patterns.js';
import type { DeclaringPlace, View } from './view.js';

/** A new variable that stays in scope after the clause or the pattern. */
export function newHelper({ rewriting, helpers }: DeclaringPlace): Variable {
  const helper = rewriting.newVariable();
  helpers.push(helper.name);
  return helper;
}

/** Whether a node that fits `labels` is sure to have one of `names`. */
export function requires(labels: LabelExpression | undefined, names: readonly string[]): boolean {
  if (labels?.kind === 'LabelAnd') return labels.operands.some((each) => requires(each, names));
  if (labels?.kind === 'LabelOr') return labels.operands.every((each) => requires(each, names));
  return labels?.kind === 'Label' && names.includes(labels.name);
}

export function hasAny(node: Expression, names: readonly string[]): Expression {
  return joined(
    'OR',
    names.map((name) => hasLabels(node, name)),
  )!;
}

export const listWith = (...items: Expression[]): Expression => ({ kind: 'List', items });
export const body = (...clauses: Clause[]): Query => ({ kind: 'Query', clauses });

export function forEach({ name }: Variable, list: Expression, ...clauses: Clause[]): Clause {
  return { kind: 'Foreach', variable: name, list, body: body(...clauses) };
}

export function every(list: Expression, test: (item: Expression) => Expression): Expression {
  const item = { kind: 'Local' } as const;
  return { kind: 'ListPredicate', quantifier: 'all', variable: item, list, where: test(item) };
}

export function those(list: Expression, test: (item: Expression) => Expression): Expression {
  const item = { kind: 'Local' } as const;
  return { kind: 'ListComprehension', variable: item, list, where: test(item) };
}

export function seesEnds(view: View, relationship: Expression): Expression {
  return binary(view.sees(invoke('startNode', relationship))!, 'AND', view.sees(invoke('endNode', relationship))!);
}

/** Spelt out, since a spread that adds a field is slow, and gives the checks and the printer one more shape to tell apart. */
export function withProperties(
  { variable, bound, labels, where }: NodePattern,
  properties: MapExpression,
): NodePattern {
  return { kind: 'NodePattern', variable, bound, labels, properties, where };
}

/** Whether a relationship of this length can have a node inside it. The embedded engine takes `*2..1` for two steps. */
export function isLong(length: Range | undefined): boolean {
  return length !== undefined && ((length.min ?? 0) > 1 || (length.max ?? 2) > 1);
}
