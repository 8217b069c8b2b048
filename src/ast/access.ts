import type { Query } from './clauses.js';
import { isWrite } from './traits.js';
import { holds } from './walk.js';

/** Neo4j's built-in procedures that only read. Any other may write. */
export const READING_PROCEDURES = [
  'db.index.fulltext.listAvailableAnalyzers',
  'db.index.fulltext.queryNodes',
  'db.index.fulltext.queryRelationships',
  'db.index.vector.queryNodes',
  'db.index.vector.queryRelationships',
  'db.info',
  'db.labels',
  'db.ping',
  'db.propertyKeys',
  'db.relationshipTypes',
  'db.schema.nodeTypeProperties',
  'db.schema.relTypeProperties',
  'db.schema.visualization',
  'dbms.components',
];

export function mayWrite(query: Query): boolean {
  return holds(query, (node) =>
    node.kind === 'CallProcedure'
      ? !node.reads && !READING_PROCEDURES.includes(node.name)
      : node.kind === 'Raw' || node.kind === 'InTransactions' || isWrite(node.kind),
  );
}
