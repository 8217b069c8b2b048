import { isObject } from '../values/driver-values.js';
import { showValue } from './parameter-values.js';
import { isStatement, printedOf } from './printed.js';

function isPrinted(value: unknown): boolean {
  return (
    isObject(value) && typeof value.text === 'string' && isObject(value.parameters) && Object.keys(value).length === 2
  );
}

/**
 * Snapshots a query, or `{ text, parameters }`, as its text and a comment for each parameter. Register it in vitest or
 * jest with `expect.addSnapshotSerializer(cypherSerializer)`.
 *
 * @example
 * ```ts
 * cypherSerializer.serialize(match(node('p')).return('p').limit(10));
 * // MATCH (p)
 * // RETURN p
 * // LIMIT $p1
 * // // $p1 = 10
 * ```
 */
export const cypherSerializer = {
  test: (value: unknown): boolean => isStatement(value) || isPrinted(value),
  serialize(value: unknown, _config?: unknown, indentation = ''): string {
    const { text, parameters } = printedOf(value)!;
    const values = Object.entries(parameters).map(([name, item]) => `// $${name} = ${showValue(item, true)}`);
    return [...text.split('\n'), ...values].join(`\n${indentation}`);
  },
};
