import { preparedOf } from './stamp.js';
import { DESCRIBE } from './statement.js';

function isPrinted(value: object): boolean {
  const { text, parameters } = value as { text?: unknown; parameters?: unknown };
  return typeof text === 'string' && typeof parameters === 'object' && Object.keys(value).length === 2;
}

/**
 * Whether a callback's result is a query, or a list or an object of them. `printedToo` also takes the output of
 * `toCypher()` for one, which has only its form to go by.
 */
export function holdsQuery(value: unknown, printedToo: boolean, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (DESCRIBE in value || ('text' in value && (preparedOf(value) || (printedToo && isPrinted(value))))) return true;
  if (depth === 2) return false;
  const isList = Array.isArray(value) || value instanceof Set;
  const parts = isList ? [...value] : Object.getPrototypeOf(value) === Object.prototype ? Object.values(value) : [];
  return parts.some((part) => holdsQuery(part, printedToo && isList, depth + 1));
}
