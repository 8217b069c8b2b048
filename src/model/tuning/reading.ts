import type { Clause, Match, Query } from '../../ast/clauses.js';
import type { Namer } from '../../ast/constructors.js';
import type { About } from '../queries/plan.js';
import type { Plugin } from '../../print/plugin.js';

/** A model's read, split at its MATCH. */
export interface Reading extends About {
  readonly ast: Query;
  /** The user's own clauses, or a guard's. */
  readonly before: readonly Clause[];
  readonly found: Match;
  readonly after: readonly Clause[];
  readonly name: Namer;
  /** The plugins that fix a property to one value, which comes first in the subject's indexes. */
  readonly leading: readonly Plugin[];
}
