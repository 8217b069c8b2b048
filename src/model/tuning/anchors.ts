// A filter that names one related node by its key starts there. The planner would scan the label, and test each node.
import { termsOf } from '../../ast/chain.js';
import type { Clause, Match } from '../../ast/clauses.js';
import { joined, project, subquery } from '../../ast/constructors.js';
import { nameOf } from '../../ast/declarations.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { holds, uses } from '../../ast/walk.js';
import { RELATED } from '../input/related.js';
import { elementOf } from '../queries/locking.js';

/** The MATCH of a `related(node, …).some(…)`, with the variable of the node that it reaches. */
function stepOf(term: Expression, node: Variable): { found: Match; end: Variable; isKeyed: boolean } | undefined {
  const [found] = term.kind === 'Subquery' && term.form === 'EXISTS' ? term.body.clauses : [];
  if (found?.kind !== 'Match') return undefined;
  const [start, , end] = found.patterns[0]!.elements;
  if (start?.kind !== 'NodePattern' || nameOf(start.variable) !== node.name || end?.kind !== 'NodePattern')
    return undefined;
  if (end.variable?.kind !== 'Variable' || !end.variable.name.startsWith(RELATED)) return undefined;
  const readsOthers = holds(
    found,
    (part) => part.kind === 'Variable' && part.name !== node.name && !part.name.startsWith(RELATED),
  );
  return readsOthers ? undefined : { found, end: end.variable, isKeyed: end.properties !== undefined };
}

/** The clauses that find, from a key, each `node` that passes the term. */
function startFrom(term: Expression, node: Variable): Clause[] | undefined {
  const { found, end, isKeyed } = stepOf(term, node) ?? {};
  if (!found || !end) return undefined;
  const clauses = isKeyed ? [found] : fromKey(found, end);
  return clauses && [...clauses, project('Return', [node], { distinct: true })];
}

/** The same rows as a MATCH, from the first related node that its conditions name by a key. */
function fromKey(found: Match, node: Variable): Clause[] | undefined {
  const terms = termsOf(found.where);
  for (const term of terms) {
    const start = startFrom(term, node);
    if (start)
      return [
        subquery([], start),
        {
          ...found,
          where: joined(
            'AND',
            terms.filter((each) => each !== term),
          ),
        },
      ];
  }
  return undefined;
}

/** Nothing if no MATCH of the subject has such a filter. A page's total has its MATCH in a subquery. */
export function withAnchors(clauses: readonly Clause[], subject: Variable): Clause[] | undefined {
  let isChanged = false;
  const rewrite = (body: readonly Clause[]): Clause[] =>
    body.flatMap((clause, at): Clause | Clause[] => {
      if (clause.kind === 'Call' && clause.imports?.length === 0)
        return { ...clause, body: { ...clause.body, clauses: rewrite(clause.body.clauses) } };
      if (clause.kind !== 'Match' || clause.optional || !elementOf(clause.patterns[0]!, subject)) return clause;
      const isBound = body.slice(0, at).some((earlier) => earlier.kind !== 'Call' && uses(earlier, subject));
      const anchored = isBound ? undefined : fromKey(clause, subject);
      isChanged ||= anchored !== undefined;
      return anchored ?? clause;
    });
  const rewritten = rewrite(clauses);
  return isChanged ? rewritten : undefined;
}
