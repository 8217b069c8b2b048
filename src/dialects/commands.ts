import type { CommandNode } from '../ast/commands.js';
import type { Administration } from '../print/administration.js';
import type { Dialect } from '../print/dialect.js';
import { printStatement, type CypherText } from '../print/index.js';
import { falkordbAdministration } from './falkordb/administration.js';
import { falkordb } from './falkordb/index.js';
import { dialectIn, toDialect } from './index.js';
import { memgraphAdministration } from './memgraph/administration.js';
import { memgraph } from './memgraph/index.js';
import { neo4jAdministration } from './neo4j/administration.js';
import type { DialectName, PrintOptions } from './options.js';

/** Kept apart from the dialects themselves, so that a bundle with no schema command carries none of this. */
const ADMINISTRATIONS = /* @__PURE__ */ new Map([
  [memgraph, memgraphAdministration],
  [falkordb, /* @__PURE__ */ falkordbAdministration(neo4jAdministration)],
]);

/** The subfolders for the migrations of one database alone. */
export const DIALECT_FOLDERS = /* @__PURE__ */ (() =>
  [neo4jAdministration, ...ADMINISTRATIONS.values()].map(({ folder }) => folder))();

/**
 * How a dialect's database keeps its indexes and constraints.
 *
 * @example
 * ```ts
 * administrationOf('memgraph').keepsNames; // false
 * ```
 */
export function administrationOf(given: DialectName | Dialect | undefined): Administration {
  const dialect = toDialect(given);
  return dialect.administration ?? ADMINISTRATIONS.get(dialect) ?? neo4jAdministration;
}

export function printCommand(command: CommandNode, options?: PrintOptions): CypherText {
  const dialect = dialectIn(options);
  const { use } = command;
  for (const plugin of options?.plugins ?? []) plugin.admit?.(command);
  return printStatement(
    command,
    (_, out) =>
      (use ? out.print({ kind: 'Use', graph: use }) + out.newline : '') +
      administrationOf(dialect).printCommand(command, out),
    dialect,
    options,
  );
}

/** The text for Neo4j, or for Memgraph if only Memgraph has the command. */
export function showCommand(command: CommandNode): string {
  const memgraphOnly =
    command.kind === 'CreateIndex'
      ? command.type === 'lookup' && command.target.labels.length > 0
      : command.kind !== 'CreateConstraint' && !('name' in command && command.name !== undefined);
  return printCommand(command, { dialect: memgraphOnly ? 'memgraph' : 'neo4j' }).text;
}
