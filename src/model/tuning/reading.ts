import type { Clause, Match, Query } from '../../ast/clauses.js';
import type { Namer } from '../../ast/constructors.js';
import type { About } from '../queries/plan.js';

/** A model's read, split at its MATCH. */
export interface Reading extends About {
  readonly ast: Query;
  /** The user's own clauses, or a guard's. */
  readonly before: readonly Clause[];
  readonly found: Match;
  readonly after: readonly Clause[];
  readonly name: Namer;
  /** The properties that plugins fix to one value, and that come first in the indexes of nodes. */
  readonly leading: readonly string[];
}
