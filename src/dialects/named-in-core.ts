import type * as Named from './named.js';
import { cypher25, cypher5, neo4j } from './neo4j/index.js';

/** The table of `cypherloom/core`. A name that `toCypher` may be given would keep its whole dialect in every bundle. */
export const DIALECTS: typeof Named.DIALECTS = { neo4j, cypher5, cypher25, memgraph: undefined, falkordb: undefined };
