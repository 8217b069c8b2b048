import type { Clause, Create, Match, Merge } from '../ast/clauses.js';
import type { Add } from '../ast/declarations.js';
import { seeing } from '../ast/scope.js';
import { checkInside, checkNode, checkNodes } from './expressions.js';
import { addMatched } from './patterns.js';
import { refuse, type Position } from './place.js';
import { checkPaging, checkProjection, kindOf } from './projections.js';
import { checkBranches, checkCall } from './subqueries.js';
import { declare, goPast, inner, open, put, use } from './variables.js';

/** Newer servers let LOAD CSV take the name of an earlier variable. */
const addValue: Add<Position> = (at, name, by) => (by.kind === 'LoadCsv' ? put : declare)(at, name);

/** Checks one clause, and gives the position after it. */
export function checkClause(clause: Clause, at: Position, depth: number): Position {
  const { place } = at;
  switch (clause.kind) {
    case 'Match':
      checkMatch(clause, at, depth);
      break;
    case 'With':
    case 'Return':
      if (!clause.star) needs(clause.items, at);
      return checkProjection(clause, at, depth);
    case 'Page':
      checkPaging(clause, at, depth);
      break;
    case 'Where':
    case 'Filter':
      checkNode(clause.condition, at, depth);
      break;
    case 'Let':
      needs(clause.items, at);
      // Each item sees those before it.
      for (const { name, expression } of clause.items) {
        checkNode(expression, at, depth);
        declare(at, name, kindOf(expression, at));
      }
      break;
    case 'Unwind':
    case 'LoadCsv':
      checkNode(clause.kind === 'Unwind' ? clause.list : clause.url, at, depth);
      goPast(clause, at, addValue);
      break;
    case 'Create':
      checkPatterns(clause, at, depth);
      break;
    case 'Merge':
      checkPatterns(clause, at, depth);
      for (const action of clause.actions) checkClause(action, at, depth);
      break;
    case 'MergeAction':
    case 'Set':
    case 'Remove':
      // An item is no level of nesting.
      checkNodes(needs<(typeof clause.items)[number]>(clause.items, at), at, depth - 1);
      break;
    case 'Delete':
      checkNodes(needs(clause.targets, at), at, depth);
      break;
    case 'Foreach':
      checkNode(clause.list, at, depth);
      place.checkBody(clause.body, 'FOREACH', depth + 1, seeing(put(inner(at), clause.variable).scope), at);
      break;
    case 'Call': {
      const end = checkCall(clause, at, depth);
      goPast(clause, at, addValue, end);
      checkNode(clause.transactions, at, depth);
      place.leavesColumns = (!!end && !end.open) || !!clause.transactions?.status;
      break;
    }
    case 'CallProcedure':
      checkNodes(clause.args ?? [], at, depth);
      goPast(clause, at, addValue);
      if (clause.where && !clause.yields) refuse(place, 'CLAUSE_ORDER', 'WHERE has no YIELD', 'yield the fields first');
      checkNode(clause.where, at, depth);
      // A whole query may end with YIELD only when it is that call alone. After NEXT, or inside another, servers differ.
      place.leavesColumns =
        !!clause.yields &&
        !place.outer &&
        place.index === place.clauses.length - 1 &&
        (!!clause.where || place.index > 0) &&
        place.clauses.every(({ kind }) => kind !== 'Next' && kind !== 'Use' && kind !== 'RawClause');
      break;
    case 'Show':
      open(at);
      checkPaging(clause, at, depth);
      break;
    case 'Union':
      needs(clause.branches, at);
      return checkBranches(clause, at, depth);
    case 'When':
      for (const { condition } of needs(clause.branches, at)) checkNode(condition, at, depth);
      return checkBranches(clause, at, depth);
    case 'RawClause':
      checkNode(clause.raw, at, depth);
      // The text may also have dropped variables, which can then be declared again.
      at.scope = seeing(at.scope.imports);
      at.loss = undefined;
      open(at);
      break;
    case 'Next':
      goPast(clause, at, addValue);
      break;
    case 'Use':
    case 'Finish':
      break;
    default:
      clause satisfies never;
  }
  return at;
}

function needs<T>(items: readonly T[], { place }: Position): readonly T[] {
  if (!items.length) refuse(place, 'INCOMPLETE_QUERY', 'There is no item', 'give it one, or leave the clause out');
  return items;
}

function checkPatterns(clause: Match | Create | Merge, at: Position, depth: number): void {
  at.place.purpose = clause.kind;
  at.place.group = undefined;
  goPast(clause, at, addMatched);
  if (clause.kind === 'Merge') checkInside(clause.pattern, at, clause.kind, depth);
  else for (const pattern of needs(clause.patterns, at)) checkInside(pattern, at, clause.kind, depth);
}

function checkMatch(clause: Match, at: Position, depth: number): void {
  const { hints, search, where } = clause;
  checkPatterns(clause, at, depth);
  if (at.place.raw) open(at);
  if (hints) {
    for (const hint of hints) for (const name of 'variable' in hint ? [hint.variable] : hint.variables) use(at, name);
  }
  if (search) {
    use(at, search.variable);
    checkNode(search, at, depth);
  }
  checkNode(where, at, depth);
}
