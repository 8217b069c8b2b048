import { DESCRIBE } from '../builder/query/statement.js';
import type { Statement } from '../builder/query/statement.js';
import { isRecord } from '../execute/options.js';
import type { CypherText } from '../dialects/options.js';

export function isStatement(value: unknown): value is Statement {
  return isRecord(value) && DESCRIBE in value;
}

/** The text and parameters of a query, a fragment or a printed query, or nothing for any other value. */
export function printedOf(value: unknown): CypherText | undefined {
  if (typeof value === 'string') return { text: value, parameters: {} };
  if (isStatement(value)) return value.toCypher({ check: false });
  if (!isRecord(value) || typeof value.text !== 'string') return undefined;
  return { text: value.text, parameters: isRecord(value.parameters) ? value.parameters : {} };
}
