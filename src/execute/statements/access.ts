import { OPAQUE } from '../../ast/raw-text.js';
import { administrationOf } from '../../dialects/commands.js';
import type { DialectName } from '../../dialects/options.js';
import type { Dialect } from '../../print/dialect.js';

const IN_TRANSACTIONS = /\}\s*IN\s(?:[^{}]{0,200}?\bCONCURRENT\s)?\s*TRANSACTIONS\b/i;

/** `code` is a statement without its strings and comments. */
export function hasInTransactions(code: string): boolean {
  return IN_TRANSACTIONS.test(code) && /\bCALL\b/i.test(code);
}

/** Why the database would refuse this text inside a transaction, if it would. Text covers raw parts, as a tree cannot. */
export function autoCommitReason(text: string, dialect: DialectName | Dialect, isCommand = false): string | undefined {
  const { commitsAlone } = administrationOf(dialect);
  if (!commitsAlone && !/TRANSACTIONS/i.test(text)) return undefined;
  const code = text.replace(OPAQUE, ' ');
  if (hasInTransactions(code)) return 'CALL { … } IN TRANSACTIONS';
  return commitsAlone?.(code, isCommand);
}
