import type { Query } from '../ast/clauses.js';
import type { CommandNode } from '../ast/commands.js';
import { refuse } from '../builder/node.js';
import { DESCRIBE, type Statement } from '../builder/query/statement.js';
import { writeModule, writeStatement } from './statements.js';

function treeOf(statement: Statement & { readonly ast?: CommandNode }): Query | CommandNode {
  if (typeof statement !== 'object' || statement === null || !(DESCRIBE in statement)) {
    refuse(statement, 'toSource()', 'one query, such as parse(text)');
  }
  // Printing holds the limit on nesting, and refuses two values under one name.
  String(statement);
  return statement[DESCRIBE]().ast ?? statement.ast!;
}

/**
 * A TypeScript module that builds the query with the fluent calls and default-exports it. Parameters without values
 * make it a `prepare`.
 *
 * @example
 * ```ts
 * console.log(toSource(parse('MATCH (p:Person) RETURN p')));
 * // import { match, node } from 'cypherloom';
 * //
 * // export default match(node('p', 'Person')).return('p');
 * ```
 */
export function toSource(query: Statement): string {
  const ast = treeOf(query);
  return writeModule((module) => writeStatement(ast, module));
}
