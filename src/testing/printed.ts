import { DESCRIBE, type Statement } from '../builder/query/statement.js';
import type { CypherText } from '../print/index.js';
import { isObject } from '../values/driver-values.js';

export function isStatement(value: unknown): value is Statement {
  return isObject(value) && DESCRIBE in value;
}

/** The text and parameters of a query, a fragment or a printed query, or nothing for any other value. */
export function printedOf(value: unknown): CypherText | undefined {
  if (typeof value === 'string') return { text: value, parameters: {} };
  if (isStatement(value)) return value.toCypher({ check: false });
  if (!isObject(value) || typeof value.text !== 'string') return undefined;
  return { text: value.text, parameters: isObject(value.parameters) ? value.parameters : {} };
}
