import type { Projection } from '../../../ast/clauses.js';
import { advance, seeing, withVariable, withVariables, type Scope } from '../../../ast/scope.js';
import { aggregates, type AstNode } from '../../../ast/walk.js';
import { HELPER, knownOf, type Known } from '../known.js';
import type { ClausePlace, Place } from '../view.js';
import { reachesGraph, rewritePart } from './expressions.js';
import { rewriteCondition, withScope } from './places.js';

/** Rewrites ORDER BY, SKIP, LIMIT, GROUP BY and WHERE. */
function rewriteSubclauses(clause: Projection, place: Place): Projection {
  const { orderBy, skip, limit, groupBy, where } = clause;
  return {
    ...clause,
    orderBy: orderBy?.map((key) => rewritePart(key, place)),
    skip: skip && rewritePart(skip, place),
    limit: limit && rewritePart(limit, place),
    groupBy: typeof groupBy === 'object' ? groupBy.map((key) => rewritePart(key, place)) : groupBy,
    where: where && rewriteCondition(where, place),
  };
}

/** `keepsAll` says that the user wrote `*`, after which every variable is sure to be there. */
export function rewriteProjection(
  given: Projection,
  place: ClausePlace,
  keepsAll: boolean,
): [Projection, Scope<Known>] {
  const { scope, rewriting } = place;
  const items = given.items.map((item) => rewritePart(item, place));
  let clause = items.every((item, at) => item === given.items[at]) ? given : { ...given, items };

  const columns = new Map<string, Known>();
  for (const { name, expression } of given.items) {
    columns.set(name, place.helpers.includes(name) ? HELPER : knownOf(expression, scope));
  }
  const { orderBy, skip, limit, groupBy, where } = clause;
  const reaches = (node: AstNode | undefined): boolean => !!node && reachesGraph(node, rewriting);
  if (where || groupBy || orderBy?.some(reaches) || reaches(skip) || reaches(limit)) {
    const seen = withScope(place, withVariables(seeing(scope), columns), keepsAll && place.trustsScope);
    // The server groups rows only after it has filtered them, so a condition on the groups starts a new reading.
    const filtersGroups = where && (clause.distinct || items.some(aggregates));
    clause = rewriteSubclauses(clause, filtersGroups ? { ...seen, reading: {} } : seen);
  }
  return [clause, advance(scope, given, (at, name) => withVariable(at, name, columns.get(name)!))];
}
