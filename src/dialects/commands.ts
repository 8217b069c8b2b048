import type { CommandNode } from '../ast/commands.js';
import { printPrefixed } from '../print/index.js';
import type { CypherText, PrintOptions } from './options.js';
import { printWith } from '../print/passes.js';
import type { Printer } from '../print/printer.js';
import { printUse } from '../print/reading-clauses.js';
import { printMemgraphCommand } from './memgraph/commands.js';
import { printNeo4jCommand } from './neo4j/commands.js';

function printStatement(command: CommandNode, out: Printer): string {
  const use = command.use ? printUse({ kind: 'Use', graph: command.use }, out) + out.newline : '';
  const text = out.memgraph ? printMemgraphCommand(command, out) : printNeo4jCommand(command, out);
  return printPrefixed(command.prefix, use + text, out);
}

export function printCommand(command: CommandNode, options?: PrintOptions): CypherText {
  return printWith(command, printStatement, options, command.prefix?.version);
}
