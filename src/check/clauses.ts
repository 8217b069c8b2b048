import type { Clause, Create, Match, Merge, ProjectionItem } from '../ast/clauses.js';
import { bodiesOf, declare as declareAll, opens, type Add } from '../ast/scope.js';
import { checkInside, checkNode, checkNodes } from './expressions.js';
import { addMatched } from './patterns.js';
import { refuse } from './place.js';
import { checkPaging, checkProjection, kindOf } from './projections.js';
import { declare, innerScope, newScope, use, type Scope } from './scope.js';
import { checkBranches, checkCall } from './subqueries.js';

const addValue: Add<Scope> = (scope, name, by) => {
  // Newer servers let LOAD CSV take the name of an earlier variable.
  if (by.kind === 'LoadCsv') scope.names.set(name, 'unknown');
  else declare(scope, name);
  return scope;
};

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
      needs(clause.items, scope);
      // Each item sees those before it.
      return declareAll(clause, scope, (_, name, by) => {
        const { expression } = by as ProjectionItem;
        checkNode(expression, scope, depth);
        declare(scope, name, kindOf(expression, scope));
        return scope;
      });
    case 'Unwind':
    case 'LoadCsv':
      checkNode(clause.kind === 'Unwind' ? clause.list : clause.url, scope, depth);
      return declareAll(clause, scope, addValue);
    case 'Create':
      checkPatterns(clause, scope, depth);
      break;
    case 'Merge':
      checkPatterns(clause, scope, depth);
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
      return declareAll(clause, scope, addValue);
    case 'CallProcedure':
      checkNodes(clause.args ?? [], scope, depth);
      scope.open ||= opens(clause);
      declareAll(clause, scope, addValue);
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
      scope.open = opens(clause);
      checkPaging(clause, scope, depth);
      break;
    case 'Union':
      return checkBranches(needs(clause.branches, scope), scope, scope.constants, depth);
    case 'When':
      for (const { condition } of needs(clause.branches, scope)) checkNode(condition, scope, depth);
      return checkBranches(bodiesOf(clause), scope, scope, depth);
    case 'RawClause': {
      checkNode(clause.raw, scope, depth);
      // The text may also have dropped variables, which can then be declared again.
      const after = newScope(place, scope.constants, scope.constants);
      after.open = opens(clause);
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

function checkPatterns(clause: Match | Create | Merge, scope: Scope, depth: number): void {
  scope.place.purpose = clause.kind;
  scope.place.group = undefined;
  declareAll(clause, scope, addMatched, true);
  if (clause.kind === 'Merge') checkInside(clause.pattern, scope, clause.kind, depth);
  else for (const pattern of needs(clause.patterns, scope)) checkInside(pattern, scope, clause.kind, depth);
}

function checkMatch(clause: Match, scope: Scope, depth: number): void {
  const { hints, search, where } = clause;
  checkPatterns(clause, scope, depth);
  scope.open ||= scope.place.raw;
  if (hints) {
    for (const hint of hints)
      for (const name of 'variable' in hint ? [hint.variable] : hint.variables) use(scope, name);
  }
  if (search) {
    use(scope, search.variable);
    checkNode(search, scope, depth);
  }
  checkNode(where, scope, depth);
}
