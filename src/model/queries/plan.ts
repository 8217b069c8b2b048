import type { Clause, Paging } from '../../ast/clauses.js';
import { literal, project, variable } from '../../ast/constructors.js';
import type { Variable } from '../../ast/expressions.js';
import { fromAst } from '../../builder/query/from-ast.js';
import type { Query } from '../../builder/query/query.js';
import type { RowRules } from '../../builder/query/statement.js';
import { fail } from '../../errors.js';
import type { Column } from './include.js';

/** A model's query, before it is wrapped for the caller. */
export interface Plan {
  readonly clauses: readonly Clause[];
  readonly columns: readonly Column[];
  readonly rules?: RowRules | undefined;
}

/** The result fits any `Query` type: this is the seam between a model's typed calls and its untyped plans. */
export function toQuery({ clauses, columns, rules }: Plan): Query<never, never> {
  return fromAst(
    { kind: 'Query', clauses },
    { shapes: new Map(columns.map(([name, , shape]) => [name, shape])), rules },
  );
}

/** RETURN needs a column, also for a model that has no properties. */
function orPlaceholder(columns: readonly Column[], rules: RowRules | undefined): Omit<Plan, 'clauses'> {
  return columns.length
    ? { columns, rules }
    : { columns: [['found', literal(true), undefined]], rules: { ...rules, mapRow: () => ({}) } };
}

export function returning(
  clauses: readonly Clause[],
  given: readonly Column[],
  rules?: RowRules,
  paging?: Paging,
): Plan {
  const result = orPlaceholder(given, rules);
  const entries = result.columns.map(([name, value]) => [name, value] as const);
  return { ...result, clauses: [...clauses, project('Return', entries, paging)] };
}

/** A deleted entity cannot be read, so its columns are taken first. */
export function deleting(
  clauses: readonly Clause[],
  target: Variable,
  removal: Clause,
  given: readonly Column[],
  rules?: RowRules,
): Plan {
  const read = given.length ? [project('With', [target, ...given.map(([name, value]) => [name, value] as const)])] : [];
  return returning(
    [...clauses, ...read, removal],
    given.map(([name, , shape]) => [name, variable(name), shape]),
    rules,
  );
}

export const COUNT: readonly Column[] = [['count', { kind: 'CountAll' }, undefined]];

/** Whether a bulk call gives the one row `{ count }` in place of its entities. */
export function countsOnly(returning: unknown, place: string): boolean {
  if (returning === undefined || returning === 'entities' || returning === 'count') return returning === 'count';
  fail('INVALID_ARGUMENT', `The option returning of ${place} must be 'entities' or 'count'.`);
}
