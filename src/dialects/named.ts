import type { Dialect } from '../print/dialect.js';
import { falkordb } from './falkordb/index.js';
import { memgraph } from './memgraph/index.js';
import { cypher25, cypher5, neo4j } from './neo4j/index.js';
import type { DialectName } from './options.js';

/** The one table of the released names. `cypherloom/core` is built with `named-in-core.ts` in place of this file. */
export const DIALECTS: Readonly<Record<DialectName, Dialect | undefined>> = {
  neo4j,
  cypher5,
  cypher25,
  memgraph,
  falkordb,
};
