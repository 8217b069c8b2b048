import type { Query } from '../../ast/clauses.js';
import type { CommandNode } from '../../ast/commands.js';
import { refuse } from '../../build/node.js';
import { DESCRIBE } from '../../build/statement.js';
import type { Statement } from '../../build/statement.js';
import { array } from './code.js';
import type { Code } from './code.js';
import type { Module } from './module.js';
import { writeModule, writeStatement } from './statements.js';

function treeOf(statement: Statement): Query | CommandNode {
  const ast =
    (statement as Partial<Statement> | undefined)?.[DESCRIBE]?.().ast ?? (statement as { ast?: CommandNode })?.ast;
  if (!ast || !(DESCRIBE in statement))
    refuse(statement, 'toSource()', 'a query, such as parse(text), or an array of them');
  // Printing holds the limits on nesting, and refuses two values under one name.
  String(statement);
  return ast;
}

function write(ast: Query | CommandNode, module: Module): Code {
  return writeStatement(ast as Query, module);
}

/**
 * A TypeScript module that builds the query with the fluent calls and default-exports it. Parameters without values
 * make it a `prepare`. An array of statements, as `parseScript` gives, becomes one module that exports an array.
 *
 * @example
 * ```ts
 * console.log(toSource(parse('MATCH (p:Person) RETURN p')));
 * // import { match, node } from 'cypherloom';
 * //
 * // export default match(node('p', 'Person')).return('p');
 * ```
 */
export function toSource(query: Statement | readonly Statement[]): string {
  const trees = [query].flat().map(treeOf);
  return writeModule((module) => {
    const codes = trees.map((tree) => write(tree, module));
    return Array.isArray(query) ? array(codes) : codes[0]!;
  });
}
