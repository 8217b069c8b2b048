import type { Clause } from '../../../ast/clauses.js';
import { isWrite } from '../../../ast/traits.js';
import type { Pass, Write } from '../view.js';

/** FOREACH writes too, but only through the clauses of its body. */
function changesGraph(clause: Clause): clause is Write {
  return isWrite(clause.kind) && clause.kind !== 'Foreach';
}

/** Invariant: every clause that changes the graph goes through the view's own rule for writes. */
export const confineWrites: Pass = {
  leaveClause: (clause, place) => (changesGraph(clause) ? place.rewriting.view.write(clause, place) : undefined),
};
