import type { Query } from '../ast/clauses.js';
import { OPAQUE } from '../ast/raw-text.js';
import { isWrite } from '../ast/traits.js';
import { holds } from '../ast/walk.js';
import { administrationOf } from '../dialects/commands.js';
import type { DialectName } from '../dialects/options.js';
import type { Dialect } from '../print/dialect.js';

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
      ? !READING_PROCEDURES.includes(node.name)
      : node.kind === 'Raw' || node.kind === 'InTransactions' || isWrite(node.kind),
  );
}

const IN_TRANSACTIONS = /\}\s*IN\s(?:[^{}]{0,200}?\bCONCURRENT\s)?\s*TRANSACTIONS\b/i;

/** Why the database would refuse this text inside a transaction, if it would. Text covers raw parts, as a tree cannot. */
export function autoCommitReason(text: string, dialect: DialectName | Dialect, isCommand = false): string | undefined {
  const { commitsAlone } = administrationOf(dialect);
  if (!commitsAlone && !/TRANSACTIONS/i.test(text)) return undefined;
  const code = text.replace(OPAQUE, ' ');
  if (IN_TRANSACTIONS.test(code) && /\bCALL\b/i.test(code)) return 'CALL { … } IN TRANSACTIONS';
  return commitsAlone?.(code, isCommand);
}
