// Which clause may follow which, and which may end a body.
import type { Clause } from '../ast/clauses.js';
import { isWrite, traitsOf } from '../ast/traits.js';
import { fail } from '../errors.js';
import { describe, type Place, type Role } from './place.js';

type Kind = Clause['kind'];

/** What to do about a clause that such a body cannot hold at all. */
function cureForBody(kind: Kind, role: Role): string | undefined {
  if (role === 'query' || role === 'CALL') return;
  if (role === 'FOREACH') return isWrite(kind) ? undefined : 'FOREACH only writes. Use UNWIND or a CALL subquery';
  return isWrite(kind) ? `${role} only reads. Use a CALL subquery` : undefined;
}

/** What to do about a clause that cannot follow `last`. */
function cureForOrder(kind: Kind, last: Kind | undefined): string | undefined {
  if (kind === 'Where' && last === 'Return') return "filter before RETURN, or use a model's `where` option";
  if (kind === 'Where') return "it belongs to MATCH, WITH or YIELD. Add `.with('*')` first, or use `.filter`";
  if (kind === 'MergeAction') return 'put it right after MERGE';
  if (kind === 'Next' || !last || last === 'Next' || last === 'RawClause' || last === 'Use') return;
  if (last === 'Return' || last === 'Finish') return 'that ends the query. Use WITH to go on';
  if (last === 'Union' || last === 'When') return 'put that in a CALL subquery to go on';
  if (kind === 'Use' && last !== 'With') return 'put it first';
  if (kind === 'Union' || kind === 'When') return 'put it in a CALL subquery';
}

export function checkOrder(kind: Kind, last: Kind | undefined, place: Place): void {
  if (kind === 'RawClause') return;
  const inBody = kind === 'Where' || kind === 'MergeAction' ? undefined : cureForBody(kind, place.role);
  const cure = inBody ?? cureForOrder(kind, last);
  if (!cure) return;
  const after = place.index ? `follow ${describe({ ...place, outer: undefined }, place.index - 1)}` : 'come first';
  fail('CLAUSE_ORDER', `${describe(place)} cannot ${inBody ? 'stand there' : after}: ${cure}.`);
}

/** Checks the last clause of a body, or the one before NEXT. */
export function checkEnd(last: Kind | undefined, place: Place): void {
  if (!last || last === 'Next') {
    const body = place.outer ? `A body of ${describe(place.outer)}` : 'The query';
    fail('INCOMPLETE_QUERY', `${place.clauses.length ? 'A part beside NEXT' : body} is empty: add a clause.`);
  }
  if ((!traitsOf(last)?.canEnd || place.leavesColumns) && place.role !== 'EXISTS' && place.role !== 'COUNT') {
    const clause = describe(place, place.index - 1);
    fail('INCOMPLETE_QUERY', `A query cannot end with ${clause}: add RETURN, a write or FINISH.`);
  }
}
