import type { Paging, Projection } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { checkNode, checkNodes } from './expressions.js';
import { refuse } from './place.js';
import { find, nameOf, newScope, quote } from './scope.js';
import type { Kind, Scope } from './scope.js';

export function kindOf(expression: Expression, scope: Scope): Kind {
  switch (expression.kind) {
    case 'Variable':
      return find(scope, expression.name) ?? 'unknown';
    case 'Literal':
      return expression.value === null ? 'unknown' : Array.isArray(expression.value) ? 'list' : 'value';
    case 'List':
      return 'list';
    case 'Map':
      return 'value';
    default:
      return 'unknown';
  }
}

/** Checks WITH or RETURN, and gives the scope after it. `named` says that later clauses read its columns. */
export function checkProjection(clause: Projection, before: Scope, depth: number, named: boolean): Scope {
  const { place } = before;
  const after = newScope(place, before, before.constants);
  for (const { expression, name: column, unaliased } of clause.items) {
    checkNode(expression, before, depth, true);
    // The server names a map projection after its subject.
    const implied = unaliased && named && expression.kind === 'MapProjection';
    const name = implied ? nameOf(expression.subject) : column;
    if (unaliased && named && !implied)
      refuse(place, 'MISSING_ALIAS', 'An expression has no name', 'add AS and a name');
    if (after.names.has(name)) {
      refuse(place, 'DUPLICATE_COLUMN', `Column ${quote(name)} appears twice`, 'rename or remove one');
    }
    after.names.set(name, kindOf(expression, before));
  }
  const { aggregates, raw } = place;
  after.open = raw;
  if (!clause.star) {
    after.replaced = before;
    if ((aggregates || clause.distinct) && !clause.groupBy) after.grouping = clause;
  }
  if (typeof clause.groupBy === 'object') checkNodes(clause.groupBy, after, depth);
  const mayAggregate = aggregates || raw || !!clause.groupBy;
  checkPaging(clause, after, depth, mayAggregate);
  checkNode(clause.where, after, depth, mayAggregate);
  if (clause.star) {
    for (const [name, kind] of after.names) before.names.set(name, kind);
    before.open ||= raw;
    return before;
  }
  after.grouping = undefined;
  after.parent = before.constants;
  return after;
}

export function checkPaging({ orderBy, skip, limit }: Paging, scope: Scope, depth: number, aggregates?: boolean): void {
  if (orderBy) for (const key of orderBy) checkNode(key.expression, scope, depth, aggregates);
  if (skip) checkCount('SKIP', skip, scope, depth);
  if (limit) checkCount('LIMIT', limit, scope, depth);
}

function checkCount(keyword: string, count: Expression, scope: Scope, depth: number): void {
  if (count.kind !== 'Literal' && count.kind !== 'Parameter') return checkNode(count, scope, depth);
  const value = count.value as bigint | { __isInteger__?: boolean; high: number } | null | undefined;
  if (value === undefined || (typeof value === 'bigint' ? value >= 0 : value?.__isInteger__ && value.high >= 0)) return;
  refuse(scope.place, 'INVALID_PAGING', `${keyword} has a wrong value`, 'pass a whole number, 0 or more');
}
