import type { Call, Query, Union, When } from '../ast/clauses.js';
import { bodiesOf } from '../ast/declarations.js';
import { advance, joinBranches, ownVariables, scopeOfBody, type Scope } from '../ast/scope.js';
import { refuse, type Kind, type Place, type Position } from './place.js';
import { find, isOwn, listColumns, losing, refuseBound, use } from './variables.js';

/** Whether a body ends with `RETURN *`. Which outer variables that includes depends on the server's version. */
function returnsAll({ clauses }: Query): boolean {
  const last = clauses.at(-1);
  return last?.kind === 'Return' && last.star;
}

/** Notes what `CALL (*)` around the body would import, if it is inside a subquery expression. */
function noteImports(body: Query, at: Position): void {
  let place: Place | undefined = at.place;
  while (place && (place.role === 'query' || place.role === 'CALL' || place.role === 'FOREACH')) place = place.outer;
  if (!place || at.scope.open) return;
  const names = new Set<string>();
  for (let scope: Scope | undefined = at.scope; scope; scope = scope.imports) {
    for (const name of ownVariables(scope).keys()) if (find(at, name)) names.add(name);
  }
  (place.findings.imports ??= new Map()).set(body, [...names]);
}

/** Checks the body of CALL, and gives the scope at its end if it has columns. */
export function checkCall(clause: Call, at: Position, depth: number): Scope<Kind> | undefined {
  const { imports, body } = clause;
  if (imports === '*') noteImports(body, at);
  else for (const name of imports ?? []) use(at, name);
  const start = scopeOfBody(at.scope, clause, body);
  const end = at.place.checkBody(body, 'CALL', depth + 1, start, losing(at, start));
  // `RETURN *` leaves out the imports in brackets, so only a listed column can clash.
  if (!imports || !returnsAll(body)) {
    for (const name of end?.columns?.keys() ?? []) if (isOwn(at, name)) refuseBound(at, name);
  }
  // It may return a name that was dropped earlier.
  if (end?.open) at.loss = undefined;
  return end;
}

/** Checks the branches of UNION or WHEN, and gives the position after them. */
export function checkBranches(clause: Union | When, at: Position, depth: number): Position {
  const { place, scope } = at;
  const branches = bodiesOf(clause);
  const ends = branches.map((branch) => {
    if (branch.clauses[0]?.kind === 'Union') noteImports(branch, at);
    return place.checkBody(branch, place.role, depth + 1, scopeOfBody(scope, clause, branch), at);
  });
  let joined = joinBranches(ends, (kinds) => (kinds.every((kind) => kind === kinds[0]) ? kinds[0]! : 'unknown'));
  if (joined.open || ((place.outer || scope.latest) && branches.some(returnsAll))) joined = { open: true };
  else {
    ends.forEach((end, index) => {
      const names = [...(end?.columns?.keys() ?? [])];
      if (names.length === joined.columns?.size && names.every((name) => joined.columns?.has(name))) return;
      const cure = `branch 1 returns ${listColumns(joined)}, and branch ${index + 1} ${listColumns(end)}. Return the same names from each`;
      refuse(place, 'UNION_COLUMNS', 'The columns differ', cure);
    });
  }
  const after = advance(scope, clause, (same) => same, joined);
  return losing(at, ends[0] || joined.open ? after : { ...after, columns: undefined });
}
