import type { Binding } from '../../../ast/bindings.js';
import type { Projection } from '../../../ast/clauses.js';
import { kept, literal } from '../../../ast/constructors.js';
import { isProjection } from '../../../ast/guards.js';
import { ownVariables } from '../../../ast/scope.js';
import { HELPER, type Known } from '../known.js';
import { newHelper } from '../parts.js';
import type { Pass } from '../view.js';

/** A bare `WITH *` passes the helpers on, and they change nothing there. */
function onlyPassesOn({ kind, distinct, items, groupBy }: Projection): boolean {
  return kind === 'With' && !distinct && !items.length && !groupBy;
}

/** A long chain of `*` would otherwise search the same variables at each step. */
const WITHOUT_HELPERS = new WeakSet<Binding<Known>>();

function mayHoldHelper(list: Binding<Known> | undefined): boolean {
  for (let at = list; at && !WITHOUT_HELPERS.has(at); at = at.earlier) {
    if (at.value === HELPER) return true;
  }
  if (list) WITHOUT_HELPERS.add(list);
  return false;
}

/** Invariant: `*` neither returns a variable that a pass has added, nor groups by one. */
export const expandStar: Pass = {
  enterClause(clause, place) {
    if (!isProjection(clause) || !clause.star || onlyPassesOn(clause)) return clause;
    if (!mayHoldHelper(place.scope.latest)) return clause;
    const variables = [...ownVariables(place.scope)];
    if (!variables.some(([, known]) => known === HELPER)) return clause;
    if (place.scope.open) place.rewriting.view.limits.refuse('`*` after raw text or YIELD *', 'List the variables');

    const listed = new Set(clause.items.map(({ name }) => name));
    const names = variables.filter(([name, known]) => known !== HELPER && !listed.has(name)).map(([name]) => name);
    const items = [...names.sort().map(kept), ...clause.items];
    // WITH needs an item.
    if (!items.length && clause.kind === 'With')
      items.push({ ...kept(newHelper(place).name), expression: literal(1n) });
    return { ...clause, star: false, items };
  },
};
