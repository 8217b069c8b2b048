import type { Expression } from '../../../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../../../ast/nesting.js';
import type { Scope } from '../../../ast/scope.js';
import type { Known } from '../known.js';
import type { Place } from '../view.js';

export function withScope(place: Place, scope: Scope<Known>, trustsScope = place.trustsScope): Place {
  const { rewriting, reading, mayFollowDelete, depth } = place;
  return { rewriting, scope, reading, trustsScope, mayFollowDelete, depth };
}

export function distrusting(place: Place): Place {
  return withScope(place, place.scope, false);
}

export function deeper(place: Place): Place {
  if (place.depth >= 2 * MAX_NESTING) failNesting();
  return { ...place, depth: place.depth + 1 };
}

export function rewriteCondition(given: Expression, place: Place): Expression {
  let condition = place.rewriting.part(given, place);
  for (const pass of place.rewriting.passes) condition = pass.condition?.(condition, place) ?? condition;
  return condition;
}

export function rewriteValue(given: Expression, place: Place): Expression {
  let value = place.rewriting.part(given, place);
  for (const pass of place.rewriting.passes) value = pass.value?.(value, place) ?? value;
  return value;
}
