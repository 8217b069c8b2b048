import { isLock } from '../../../ast/constructors.js';
import type { Pass } from '../view.js';

/** Invariant: a node that left the view while the query waited for its lock counts as deleted. */
export const recheckAfterLock: Pass = {
  enterClause(clause, { previous, rewriting: { view } }) {
    if (!view.afterLock || previous?.kind !== 'Set' || !previous.items.every(isLock)) return clause;
    const locked = previous.items.map(({ target }) => target);
    return view.afterLock(clause, locked);
  },
};
