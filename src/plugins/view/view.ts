import type { Clause, Create, Delete, Merge, Query, Remove, SetClause } from '../../ast/clauses.js';
import { binary, hasLabels, invoke, joined } from '../../ast/constructors.js';
import type { Expression, MapEntry, MapExpression, Parameter, Variable } from '../../ast/expressions.js';
import type { LabelExpression, NodePattern } from '../../ast/patterns.js';
import type { Rule } from '../../builder/options.js';
import type { Occasion } from '../../print/plugin.js';
import type { Limits } from '../limits.js';
import type { Names } from './names.js';

// A view makes a query behave as if the graph held only some of its nodes. Every pattern is filtered where it finds a
// node, so whatever a variable holds is in view, and so are the ends of any relationship that it holds.

export type Write = Create | Merge | SetClause | Remove | Delete;

/** What a write turns into. The clauses after it run only for the rows that pass `when`, which comes before `then`. */
export interface Written {
  readonly clauses: readonly Clause[];
  /** In FOREACH: a further one, over this list, that holds these clauses and all after them. */
  readonly within?: readonly [Variable, Expression];
  readonly when?: Expression | undefined;
  readonly then?: readonly Clause[];
}

export interface View {
  readonly limits: Limits;
  /** Whether a node is in view, or nothing if the labels that it is known to have say so. */
  sees(node: Expression, labels?: LabelExpression): Expression | undefined;
  /** For a view in which DELETE only hides a node: whether one that a variable holds is still in view after a DELETE. */
  survives?(node: Expression): Expression;
  /** The same as an entry of a pattern's map, where that says it all. It needs no variable. */
  readonly entry?: MapEntry | undefined;
  /** An error must not show what is out of view. */
  readonly isSecret?: boolean;
  /** A vector index can test `sees` as it searches. */
  readonly filtersIndexes?: boolean;
  /** The most hits that a vector search reads. */
  readonly searchLimit: number;
  /** A name that only the view's own parameter may have, with its value. */
  readonly reserved?: Parameter;
  /** The write's expressions are rewritten already. `fresh` holds the variables that it declares. */
  write(clause: Write, place: Place, fresh: Set<string>): Written;
  /** Changes a clause that follows a lock on some variables. */
  afterLock?(clause: Clause, locked: readonly Expression[]): Clause;
}

/** One rewriting of one query. */
export interface Pass {
  readonly view: View;
  readonly occasion: Occasion;
  readonly root: Query;
  /** A variable that the query does not have. If a clause declares it, pass the scope that it then stays in. */
  fresh(staysIn?: Names): Variable;
  expression(node: Expression, names: Names): Expression;
  /** For where servers differ on which variables can be seen: there every node is filtered, bound or not. */
  unsure<T>(rewrite: () => T): T;
  readonly isSure: boolean;
  /** A DELETE may have run by now, for this row or an earlier one. It is tracked for a view that has `survives`. */
  readonly hasDeleted: boolean;
}

/** Where a clause stands. */
export interface Place {
  readonly pass: Pass;
  readonly names: Names;
  readonly inForeach: boolean;
  /** It ends its body, or its part before NEXT. */
  readonly isLast: boolean;
  readonly followsColumns: boolean;
}

export const SEARCH_LIMIT: Rule = [
  'a whole number from 1',
  (value) => Number.isSafeInteger(value) && (value as number) > 0,
];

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
