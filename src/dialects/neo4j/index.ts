import type { Dialect } from '../../print/dialect.js';

const features = { tuning: true, pathSearch: "It needs dialect: 'memgraph'." };

/** What both Cypher 5 and Cypher 25 accept, marked as Cypher 25 only where a query needs that. */
export const neo4j: Dialect = { name: 'neo4j', features };
export const cypher5: Dialect = { name: 'cypher5', version: 5, features };
export const cypher25: Dialect = { name: 'cypher25', version: 25, features };
