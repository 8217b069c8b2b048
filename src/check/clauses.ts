import type { Clause, Match } from '../ast/clauses.js';
import { checkNode, checkNodes, checkPatterns } from './expressions.js';
import { refuse } from './place.js';
import { checkPaging, checkProjection, kindOf } from './projections.js';
import { declare, innerScope, newScope, use } from './scope.js';
import type { Scope } from './scope.js';
import { checkBranches, checkCall } from './subqueries.js';

/** Checks one clause, and gives the scope after it. UNION and WHEN give nothing when they return no columns. */
export function checkClause(clause: Clause, scope: Scope, depth: number): Scope | undefined {
  const { place } = scope;
  switch (clause.kind) {
    case 'Match':
      checkMatch(clause, scope, depth);
      break;
    case 'With':
    case 'Return':
      if (!clause.star) needs(clause.items, scope);
      return checkProjection(clause, scope, depth);
    case 'Page':
      checkPaging(clause, scope, depth);
      break;
    case 'Where':
    case 'Filter':
      checkNode(clause.condition, scope, depth);
      break;
    case 'Let':
      for (const { expression, name } of needs(clause.items, scope)) {
        checkNode(expression, scope, depth);
        declare(scope, name, kindOf(expression, scope));
      }
      break;
    case 'Unwind':
      checkNode(clause.list, scope, depth);
      declare(scope, clause.variable);
      break;
    case 'LoadCsv':
      checkNode(clause.url, scope, depth);
      // Neo4j 2026 lets it take the name of an earlier variable.
      scope.names.set(clause.variable, 'unknown');
      break;
    case 'Create':
      checkPatterns(needs(clause.patterns, scope), scope, 'Create', depth);
      break;
    case 'Merge':
      checkPatterns([clause.pattern], scope, 'Merge', depth);
      for (const action of clause.actions) checkClause(action, scope, depth);
      break;
    case 'MergeAction':
    case 'Set':
    case 'Remove':
      // An item is no level of nesting.
      checkNodes(needs<(typeof clause.items)[number]>(clause.items, scope), scope, depth - 1);
      break;
    case 'Delete':
      checkNodes(needs(clause.targets, scope), scope, depth);
      break;
    case 'Foreach': {
      checkNode(clause.list, scope, depth);
      const inner = innerScope(scope);
      inner.names.set(clause.variable, 'unknown');
      place.checkBody(clause.body, 'FOREACH', depth + 1, inner, inner);
      break;
    }
    case 'Call':
      checkCall(clause, scope, depth);
      break;
    case 'CallProcedure':
      checkNodes(clause.args ?? [], scope, depth);
      if (clause.yields === '*') scope.open = true;
      else for (const { name } of clause.yields ?? []) declare(scope, name);
      if (clause.where && !clause.yields) refuse(place, 'CLAUSE_ORDER', 'WHERE has no YIELD', 'yield the fields first');
      checkNode(clause.where, scope, depth);
      // A whole query may end with YIELD only when it is that call alone. After NEXT, or inside another, servers differ.
      place.returns =
        !!clause.yields &&
        !place.outer &&
        place.index === place.clauses.length - 1 &&
        (!!clause.where || place.index > 0) &&
        place.clauses.every(({ kind }) => kind !== 'Next' && kind !== 'Use' && kind !== 'RawClause');
      break;
    case 'Show':
      scope.open = true;
      checkPaging(clause, scope, depth);
      break;
    case 'Union':
      return checkBranches(needs(clause.branches, scope), scope, scope.constants, depth);
    case 'When': {
      const bodies = needs(clause.branches, scope).map(({ condition, body }) => {
        checkNode(condition, scope, depth);
        return body;
      });
      return checkBranches(clause.otherwise ? [...bodies, clause.otherwise] : bodies, scope, scope, depth);
    }
    case 'RawClause': {
      checkNode(clause.raw, scope, depth);
      // The text may also have dropped variables, which can then be declared again.
      const after = newScope(place, scope.constants, scope.constants);
      after.open = true;
      return after;
    }
    case 'Use':
    case 'Finish':
    case 'Next':
      break;
    default:
      clause satisfies never;
  }
  return scope;
}

function needs<T>(items: readonly T[], { place }: Scope): readonly T[] {
  if (!items.length) refuse(place, 'INCOMPLETE_QUERY', 'There is no item', 'give it one, or leave the clause out');
  return items;
}

function checkMatch({ patterns, hints, search, where }: Match, scope: Scope, depth: number): void {
  checkPatterns(needs(patterns, scope), scope, 'Match', depth);
  scope.open ||= scope.place.raw;
  if (hints) {
    for (const hint of hints)
      for (const name of 'variable' in hint ? [hint.variable] : hint.variables) use(scope, name);
  }
  if (search) {
    use(scope, search.variable);
    if (search.score !== undefined) declare(scope, search.score);
    checkNode(search, scope, depth);
  }
  checkNode(where, scope, depth);
}
