import type { Expr } from '../expressions/expression.js';
import { call } from './call.js';

/**
 * The path of the file that LOAD CSV is reading, or null outside it.
 *
 * @example
 * ```ts
 * loadCsv('file:///people.csv', 'row').return({ path: file() });
 * ```
 */
export function file(): Expr<string | null> {
  return call('file');
}

/**
 * The number of the line that LOAD CSV is reading, from 1, or null outside it.
 *
 * @example
 * ```ts
 * loadCsv('file:///people.csv', 'row').return({ line: linenumber() });
 * ```
 */
export function linenumber(): Expr<number | null> {
  return call('linenumber');
}
