// Many rewrites list every variable in scope. In a long query that would square the text, so it forgets those that are done with.
import type { Clause } from '../../ast/clauses.js';
import { isProjection } from '../../ast/guards.js';
import { variablesIn, withVariable, type Scope } from '../../ast/scope.js';
import { aggregates, walkTree, type AstNode } from '../../ast/walk.js';

/** Up to here, every variable is kept. */
const MOST_KEPT = 64;

function namesIn(node: AstNode): readonly string[] {
  if (node.kind === 'Variable') return [node.name];
  return node.kind === 'Call' && typeof node.imports === 'object' ? node.imports : [];
}

/** Whether its result rests on variables that it does not name. */
function readsAll(node: AstNode): boolean {
  if (!isProjection(node)) return node.kind === 'Raw' || node.kind === 'RawClause';
  return node.star && (node.kind === 'Return' || node.distinct || node.items.some(aggregates));
}

/** Gives what takes the scope before the clause at an index, and drops the variables that nothing reads from there on. */
export function keepingLive(clauses: readonly Clause[]): (scope: Scope, at: number) => Scope {
  if (clauses.length <= MOST_KEPT) return (scope) => scope;
  const lastUse = new Map<string, number>();
  let lastToReadAll = -1;
  for (const [at, clause] of clauses.entries()) {
    walkTree(clause, (node) => {
      for (const name of namesIn(node)) lastUse.set(name, at);
      if (readsAll(node)) lastToReadAll = at;
    });
  }
  let isDropping = false;
  return (scope, at) => {
    if (at <= lastToReadAll) return scope;
    const names = [...variablesIn(scope).keys()];
    isDropping ||= names.length > MOST_KEPT;
    if (!isDropping) return scope;
    const live = names.filter((name) => (lastUse.get(name) ?? -1) >= at);
    return live.reduce<Scope>((kept, name) => withVariable(kept, name, undefined), { ...scope, latest: undefined });
  };
}
