import type { Clause, Paging } from '../../ast/clauses.js';
import { literal, project, variable } from '../../ast/constructors.js';
import type { Variable } from '../../ast/expressions.js';
import type { RowRules } from '../../builder/query/statement.js';
import { fail } from '../../errors.js';
import type { Page } from '../input/paging.js';
import type { Subject } from '../input/subject.js';
import type { Column } from './include.js';

/** A model's query, before it is wrapped for the caller. */
export interface Plan {
  readonly clauses: readonly Clause[];
  readonly columns: readonly Column[];
  readonly rules?: RowRules | undefined;
  readonly about?: About;
}

/** What a query is about, which its tree does not say. */
export interface About {
  readonly subject: Subject;
  readonly page?: Page | undefined;
  /** The variable in which `page` collects its items. */
  readonly collected?: Variable;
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

/** Lets an executor send the plan again after a lost commit, if twice is as good as once. */
export function idempotentIf(isIdempotent: boolean, plan: Plan): Plan {
  return isIdempotent ? { ...plan, rules: { ...plan.rules, idempotentClauses: plan.clauses } } : plan;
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
