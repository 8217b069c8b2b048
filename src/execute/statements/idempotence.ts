import type { Description } from '../../builder/query/statement.js';
import type { Plugin } from '../../print/plugin.js';

/** Whether running a statement twice is as good as once, by its construction. */
export function isIdempotent(description: Description | undefined, plugins: readonly Plugin[]): boolean {
  const { ast, command, idempotentClauses: own } = description ?? {};
  if (command) return ('ifNotExists' in command && command.ifNotExists) || ('ifExists' in command && command.ifExists);
  if (!ast || !own || !plugins.every(({ addsNoWrites }) => addsNoWrites)) return false;
  // A model's rules outlast `append` and `transform`, which can add any write. Paging changes only the last clause.
  const { clauses } = ast;
  return (
    clauses.length === own.length &&
    clauses.at(-1)?.kind === 'Return' &&
    own.slice(0, -1).every((clause, at) => clause === clauses[at])
  );
}
