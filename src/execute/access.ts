import type { Query } from '../ast/clauses.js';
import { walkTree } from '../ast/walk.js';
import type { Dialect } from '../dialects/options.js';

const WRITING = /^(?:Create|Merge|Set|Remove|Delete|Foreach|InTransactions|Raw|RawClause)$/;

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
  let writes = false;
  walkTree(query, (node) => {
    writes ||= node.kind === 'CallProcedure' ? !READING_PROCEDURES.includes(node.name) : WRITING.test(node.kind);
    return !writes;
  });
  return writes;
}

/** Matches a string, a quoted name or a comment: the stretches of a query in which a keyword is only text. */
export const OPAQUE = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|(?:`[^`]*`)+|\/\/[^\n\r]*|\/\*[^]*?\*\//g;

const IN_TRANSACTIONS = /\}\s*IN\s(?:[^{}]{0,200}?\bCONCURRENT\s)?\s*TRANSACTIONS\b/i;
const MEMGRAPH_COMMAND =
  /^\s*(?:SHOW|DROP|PROFILE|ANALYZE|CREATE\s+(?:\w+\s+){0,3}(?:INDEX|CONSTRAINT)(?!\s*=)|USING\b[^]{0,500}?\bPERIODIC\s+COMMIT)\b/i;

/** Why the database would refuse this text inside a transaction, if it would. Text covers raw parts, as a tree cannot. */
export function autoCommitReason(text: string, dialect: Dialect): string | undefined {
  if (dialect !== 'memgraph' && !/TRANSACTIONS/i.test(text)) return undefined;
  const code = text.replace(OPAQUE, ' ');
  if (IN_TRANSACTIONS.test(code) && /\bCALL\b/i.test(code)) return 'CALL { … } IN TRANSACTIONS';
  return dialect === 'memgraph' && MEMGRAPH_COMMAND.test(code) ? 'On Memgraph, this command' : undefined;
}
