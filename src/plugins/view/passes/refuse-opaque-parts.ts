import { READING_PROCEDURES } from '../../../ast/access.js';
import type { CallProcedure } from '../../../ast/clauses.js';
import { sameParameter } from '../../../values/parameter.js';
import type { Pass, View } from '../view.js';
import { searchOf } from './confine-searches.js';

/** Procedures that tell nothing of the graph. */
const HARMLESS = ['db.ping', 'db.index.fulltext.listAvailableAnalyzers'];

function isTransparent(call: CallProcedure, view: View): boolean {
  if (searchOf(call) || HARMLESS.includes(call.name)) return true;
  // The others list labels, keys and indexes, which only a secret view has to hide.
  return !view.isSecret && READING_PROCEDURES.includes(call.name) && !call.name.includes('.query');
}

/** Invariant: the query holds nothing that reaches the graph unseen by the other passes, unless `allow` names it. */
export const refuseOpaqueParts: Pass = {
  inspect(node, { view: { limits, reserved }, occasion }) {
    if (node.kind === 'FunctionCall') limits.routine('function', node.name);
    if (node.kind === 'Raw') limits.raw();
    if (node.kind !== 'Parameter' || !reserved || node.name !== reserved.name) return;
    occasion.reusable = false;
    if (sameParameter(node.value, reserved.value)) return;
    limits.refuse(
      `another value for its parameter \`${node.name}\``,
      'Rename your parameter, and use one such plugin for each property',
    );
  },

  enterClause(clause, { rewriting: { view } }) {
    const { limits } = view;
    if (clause.kind === 'RawClause') limits.raw();
    if (clause.kind === 'CallProcedure' && !isTransparent(clause, view)) limits.routine('procedure', clause.name);
    if (clause.kind === 'MergeAction') {
      limits.refuse('ON CREATE or ON MATCH after raw text', 'Write the MERGE with the builder');
    }
    if (clause.kind === 'Show' && view.isSecret) {
      limits.command(`${clause.terminate ? 'TERMINATE' : 'SHOW'}, which tells of every tenant`);
    }
    return clause;
  },
};
