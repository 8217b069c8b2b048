import type { Call, Query } from '../ast/clauses.js';
import { checkNode } from './expressions.js';
import { refuse, type Place } from './place.js';
import { declare, find, isOpen, listNames, newScope, use, type Scope } from './scope.js';

/** Whether a body's columns were written out. `RETURN *` hands on a scope that an earlier clause made. */
function areListed({ place, index, open, replaced }: Scope): boolean {
  return !open && !!replaced && index === place.clauses.length - 1;
}

/** Notes what `CALL (*)` around the body would import, if it is inside a subquery expression. */
function noteImports(body: Query, scope: Scope): void {
  let place: Place | undefined = scope.place;
  while (place && (place.role === 'query' || place.role === 'CALL' || place.role === 'FOREACH')) place = place.outer;
  if (!place || isOpen(scope)) return;
  const names = new Set<string>();
  for (let layer: Scope | undefined = scope; layer; layer = layer.parent) {
    for (const name of layer.names.keys()) if (typeof name === 'string' && find(scope, name)) names.add(name);
  }
  (place.findings.imports ??= new Map()).set(body, [...names]);
}

export function checkCall({ imports, body, transactions }: Call, scope: Scope, depth: number): void {
  const { place } = scope;
  let outer = scope;
  if (imports !== '*') {
    outer = newScope(place);
    outer.replaced = scope;
    if (imports) for (const name of imports) outer.names.set(name, use(scope, name));
    else place.importable = scope;
  } else noteImports(body, scope);
  const columns = place.checkBody(body, 'CALL', depth + 1, outer, imports && outer);
  if (columns) {
    // `RETURN *` leaves out the imports in brackets, so only a listed column can clash.
    const listed = !imports || areListed(columns);
    for (const [name, kind] of columns.names) {
      if (listed) declare(scope, name, kind);
      else scope.names.set(name, kind);
    }
    if (columns.open) {
      // It may return a name that was dropped earlier.
      scope.open = true;
      scope.replaced = undefined;
    }
    place.returns = !columns.open;
  }
  checkNode(transactions, scope, depth);
  if (transactions?.status) place.returns = true;
}

/** Checks the branches of UNION or WHEN, and gives their common columns, if they return any. No WITH drops `kept`. */
export function checkBranches(
  branches: readonly Query[],
  scope: Scope,
  kept: Scope | undefined,
  depth: number,
): Scope | undefined {
  const { place, constants } = scope;
  for (const branch of branches) if (branch.clauses[0]?.kind === 'Union') noteImports(branch, scope);
  const results = branches.map((branch) => place.checkBody(branch, place.role, depth + 1, scope, kept));
  const first = results[0];
  const after = newScope(place, constants, constants);
  after.replaced = scope;
  // Which outer variables a `RETURN *` includes depends on the server's version.
  const inherits = scope.parent || scope.names.size;
  after.open = results.some((columns) => columns && (columns.open || (inherits && !areListed(columns))));
  if (after.open) return after;
  results.forEach((columns, index) => {
    const names = [...(columns?.names ?? [])];
    if (names.length !== (first?.names.size ?? 0) || names.some(([name]) => !first?.names.has(name))) {
      const cure = `branch 1 returns ${listNames(first)}, and branch ${index + 1} ${listNames(columns)}. Return the same names from each`;
      refuse(place, 'UNION_COLUMNS', 'The columns differ', cure);
    }
    for (const [name, kind] of names) after.names.set(name, index && after.names.get(name) !== kind ? 'unknown' : kind);
  });
  return first && after;
}
