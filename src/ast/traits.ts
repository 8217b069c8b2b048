import type { Clause } from './clauses.js';

export interface Traits {
  /**
   * What the clause itself does with the graph. Cypher 5 takes one that `reads` after one that `writes` only with a WITH
   * between. A body or a procedure may write, whatever its clause says.
   */
  readonly access: 'none' | 'reads' | 'writes' | 'unknown';
  /** A query may end with it. */
  readonly canEnd: boolean;
  /** For messages, where it is not the kind in capitals. */
  readonly keyword?: string;
}

const PASSES: Traits = { access: 'none', canEnd: false };
const ENDS: Traits = { access: 'none', canEnd: true };
const READS: Traits = { access: 'reads', canEnd: false };
const WRITES: Traits = { access: 'writes', canEnd: true };

const TRAITS: Readonly<Record<Clause['kind'], Traits>> = {
  Match: READS,
  Unwind: READS,
  LoadCsv: { access: 'reads', canEnd: false, keyword: 'LOAD CSV' },
  Call: { access: 'reads', canEnd: true },
  CallProcedure: { access: 'reads', canEnd: true, keyword: 'CALL' },
  Create: WRITES,
  Merge: WRITES,
  Set: WRITES,
  Remove: WRITES,
  Delete: WRITES,
  Foreach: WRITES,
  With: PASSES,
  Filter: PASSES,
  Let: PASSES,
  Use: PASSES,
  Next: PASSES,
  Page: { access: 'none', canEnd: false, keyword: 'ORDER BY, SKIP or LIMIT' },
  Return: ENDS,
  Finish: ENDS,
  Show: ENDS,
  Union: ENDS,
  When: ENDS,
  // These two stand alone only after raw text, or at the start of a fragment.
  Where: ENDS,
  MergeAction: { access: 'none', canEnd: true, keyword: 'ON CREATE or ON MATCH' },
  RawClause: { access: 'unknown', canEnd: true, keyword: 'raw text' },
};

/** Printing and checking ask several times for each clause, and a `Map` is quicker than a key that varies. */
const BY_KIND = /* @__PURE__ */ (() => new Map<string | undefined, Traits>(Object.entries(TRAITS)))();

/** A node that is no clause has none. */
export function traitsOf(kind: string | undefined): Traits | undefined {
  return BY_KIND.get(kind);
}

export function isWrite(kind: string | undefined): boolean {
  return traitsOf(kind)?.access === 'writes';
}

/** Whether Cypher 5 needs a WITH between the two. */
export function readsAfterWrite(before: Clause | undefined, clause: Clause): boolean {
  return isWrite(before?.kind) && traitsOf(clause.kind)?.access === 'reads';
}
