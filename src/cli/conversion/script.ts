// The statements of a script, as trees that builder code can be written from.
import type { Drop, SchemaTarget } from '../../ast/commands.js';
import { array, type Code } from '../../codegen/code.js';
import type { Module } from '../../codegen/module.js';
import { writeStatement } from '../../codegen/statements.js';
import { fail } from '../../errors.js';
import { literalOf } from '../../migrate/reading/script-parameters.js';
import { failAtLine, readScript } from '../../parse/scripts/reader.js';
import { parseStatement, type StatementNode } from '../../parse/scripts/statements.js';
import { withoutUndone } from '../../parse/scripts/transactions.js';
import { nameOf } from '../../schema/from-models.js';
import { floatValue } from '../../values/parameter.js';

/** A whole number is a FLOAT here, and would turn into an INTEGER as a query's value. */
function toValue(literal: unknown): unknown {
  if (typeof literal === 'number') return floatValue(literal);
  if (typeof literal !== 'object' || literal === null) return literal;
  return Array.isArray(literal)
    ? literal.map(toValue)
    : new Map(Object.entries(literal).map(([key, item]) => [key, toValue(item)]));
}

function inDatabase(ast: StatementNode, database: string | undefined): StatementNode {
  if (database === undefined) return ast;
  if (ast.kind !== 'Query') return { ...ast, use: ast.use ?? [database] };
  return ast.clauses[0]?.kind === 'Use'
    ? ast
    : { ...ast, clauses: [{ kind: 'Use', graph: [database] }, ...ast.clauses] };
}

/** Neo4j drops only by name, so what the script creates and then drops by its definition is given one. */
function nameDropped(earlier: StatementNode[], drop: Drop, line: number): Drop {
  const { kind, type, target } = drop.definition!;
  const covered = ({ entity, labels, properties }: SchemaTarget): string =>
    JSON.stringify([entity, labels, properties]);
  const at = earlier.findLastIndex(
    (each) => each.kind === kind && each.type === type && covered(each.target) === covered(target),
  );
  const cure = 'Neo4j now drops only by name, which SHOW INDEXES or SHOW CONSTRAINTS gives';
  const created =
    (earlier[at] as Drop['definition']) ?? failAtLine(line, `the script does not create what this drops. ${cure}`);
  const name = created.name ?? nameOf({ ...target, kind: kind === 'CreateIndex' ? 'index' : 'constraint', type });
  earlier[at] = { ...created, name };
  return { ...drop, name, definition: undefined };
}

export function statementsOf(
  text: string,
  legacy: boolean | undefined,
  say: (problem: string) => void,
): StatementNode[] {
  const items = withoutUndone(readScript(text), say);
  const begin = items.find((item) => item.kind === 'begin');
  if (begin)
    say(
      `the list does not keep the script's transactions, as on line ${begin.line}. Run their statements in db.transaction`,
    );
  const statements: StatementNode[] = [];
  const parameters = new Map<string, unknown>();
  let database: string | undefined;
  for (const item of items) {
    if (item.kind === 'use') database = item.database;
    else if (item.kind === 'param') {
      if (item.clears) parameters.clear();
      for (const binding of item.bindings) {
        const literal = literalOf(binding);
        if (literal !== undefined) parameters.set(binding.name, toValue(literal));
        else {
          parameters.delete(binding.name);
          say(
            `$${binding.name}, on line ${item.line}, is computed by the server, so it becomes an argument of a prepared query`,
          );
        }
      }
    } else if (item.kind === 'statement') {
      const ast = parseStatement(item, { legacy, parameters });
      const named = 'definition' in ast && ast.name === undefined ? nameDropped(statements, ast, item.line) : ast;
      statements.push(inDatabase(named, database));
    }
  }
  if (!statements.length) fail('INVALID_FILE', 'There is no statement to convert.');
  return statements;
}

/** One statement, or a list if there are several. */
export function writeScript(statements: readonly StatementNode[], module: Module): Code {
  const written = statements.map((ast) => writeStatement(ast, module));
  return written.length === 1 ? written[0]! : array(written);
}
