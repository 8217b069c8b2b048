import type { Clause, Query } from '../ast/clauses.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import { hasColumns } from '../ast/scope.js';
import { isWrite, traitsOf } from '../ast/traits.js';
import { fail } from '../errors.js';
import { checkClause } from './clauses.js';
import { describe, type Findings, type Place, type Role } from './place.js';
import { newScope, type Scope } from './scope.js';

/**
 * Throws a `CypherloomError` for a query that the servers would refuse, or would run with another meaning than its
 * builder calls had. Where that depends on the server or on raw text, the query passes.
 */
export function checkQuery(query: Query): Findings {
  const findings: Findings = { imports: undefined };
  checkBody(query, 'query', 0, undefined, undefined, findings);
  return findings;
}

function checkBody(
  { clauses }: Query,
  role: Role,
  depth: number,
  outer?: Scope,
  constants?: Scope,
  findings = outer!.place.findings,
): Scope | undefined {
  if (depth > MAX_NESTING) failNesting();
  const place: Place = {
    clauses,
    index: 0,
    outer: outer?.place,
    role,
    findings,
    checkBody,
    importable: outer?.place.importable,
    returns: false,
    aggregate: undefined,
    raw: false,
    purpose: 'Match',
    group: undefined,
  };
  let scope = newScope(place, outer, constants);
  let columns: Scope | undefined;
  // The clause that began the current one: ORDER BY, WHERE and ON CREATE may continue raw text.
  let last: Clause['kind'] | undefined;
  for (const clause of clauses) {
    const { kind } = clause;
    const continues = last === 'RawClause' && (kind === 'Page' || kind === 'Where' || kind === 'MergeAction');
    if (!continues) checkOrder(kind, last, place);
    if (kind === 'Next') {
      checkEnd(last, place);
      scope = columns ?? newScope(place, constants, constants);
    }
    if (kind === 'With' && place.importable) scope.parent = place.importable;
    if (kind !== 'Use' && kind !== 'Union') place.importable = undefined;
    place.returns = place.raw = false;
    const after = checkClause(clause, scope, depth);
    if (kind !== 'Use') place.importable = undefined;
    if (!continues) last = kind;
    columns = hasColumns(last) || last === 'RawClause' ? after : undefined;
    scope = after ?? scope;
    place.index++;
  }
  checkEnd(last, place);
  return columns;
}

function checkOrder(kind: Clause['kind'], last: Clause['kind'] | undefined, place: Place): void {
  const { role, index } = place;
  const starts = !last || last === 'Next' || last === 'RawClause';
  let cure: string | undefined;
  if (kind === 'RawClause') return;
  if (kind === 'Where' && last === 'Return') cure = "filter before RETURN, or use a model's `where` option";
  else if (kind === 'Where') cure = "it belongs to MATCH, WITH or YIELD. Add `.with('*')` first, or use `.filter`";
  else if (kind === 'MergeAction') cure = 'put it right after MERGE';
  else if (role === 'FOREACH' && !isWrite(kind)) cure = 'FOREACH only writes. Use UNWIND or a CALL subquery';
  else if (role !== 'query' && role !== 'CALL' && role !== 'FOREACH' && isWrite(kind)) {
    cure = `${role} only reads. Use a CALL subquery`;
  } else if (kind === 'Next') return;
  else if (last === 'Return' || last === 'Finish') cure = 'that ends the query. Use WITH to go on';
  else if (last === 'Union' || last === 'When') cure = 'put that in a CALL subquery to go on';
  else if (kind === 'Use' && !starts && last !== 'With' && last !== 'Use') cure = 'put it first';
  else if ((kind === 'Union' || kind === 'When') && !starts && last !== 'Use') cure = 'put it in a CALL subquery';
  if (cure) {
    const after = index ? `follow ${describe({ ...place, outer: undefined }, index - 1)}` : 'come first';
    fail('CLAUSE_ORDER', `${describe(place)} cannot ${/ only /.test(cure) ? 'stand there' : after}: ${cure}.`);
  }
}

/** Checks the last clause of a body, or the one before NEXT. */
function checkEnd(last: Clause['kind'] | undefined, place: Place): void {
  if (!last || last === 'Next') {
    const what =
      last || place.clauses.length
        ? 'A part beside NEXT'
        : place.outer
          ? `A body of ${describe(place.outer)}`
          : 'The query';
    fail('INCOMPLETE_QUERY', `${what} is empty: add a clause.`);
  }
  if ((!traitsOf(last)?.ends || place.returns) && place.role !== 'EXISTS' && place.role !== 'COUNT') {
    const clause = describe(place, place.index - 1);
    fail('INCOMPLETE_QUERY', `A query cannot end with ${clause}: add RETURN, a write or FINISH.`);
  }
}
