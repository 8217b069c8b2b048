import { checkCypher } from '../analysis/index.js';
import type { Models } from '../model/definition/model-list.js';

/**
 * A matcher that passes if `checkCypher` finds no error in a query or a text. Register it with `expect.extend({ toFitModels })`.
 *
 * @example
 * ```ts
 * toFitModels('MATCH (p:Person) RETURN p.name', [Person]).pass; // true
 * ```
 */
export function toFitModels(received: unknown, models: Models): { pass: boolean; message: () => string } {
  const errors = checkCypher(received as string, models).filter(({ severity }) => severity === 'error');
  const lines = errors.map(({ line, column, message, rule }) => `${line}:${column} ${message} (${rule})`);
  const message =
    errors.length > 0
      ? ['The query does not fit the models:', ...lines].join('\n')
      : 'Expected the query not to fit the models, but it does.';
  return { pass: errors.length === 0, message: () => message };
}
