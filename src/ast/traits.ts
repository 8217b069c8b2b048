import type { Clause } from './clauses.js';

export function isWrite(kind: Clause['kind'] | undefined): boolean {
  return (
    kind === 'Create' ||
    kind === 'Merge' ||
    kind === 'Set' ||
    kind === 'Remove' ||
    kind === 'Delete' ||
    kind === 'Foreach'
  );
}

/** The clauses that Cypher 5 and Memgraph take after a write only with a WITH between. */
export function isRead(kind: Clause['kind']): boolean {
  return kind === 'Match' || kind === 'Unwind' || kind === 'Call' || kind === 'CallProcedure' || kind === 'LoadCsv';
}
