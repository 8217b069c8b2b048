import type { Drop } from '../../ast/commands.js';
import { SchemaCommand } from '../../builder/query/command.js';
import { administrationOf } from '../../dialects/commands.js';
import { dialectOf, print } from '../../dialects/index.js';
import type { DialectName } from '../../dialects/options.js';
import { fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import type { ScriptStatement } from '../../parse/scripts/reader.js';
import { upgradeStatement } from '../../parse/scripts/statements.js';
import type { Dialect } from '../../print/dialect.js';
import { readCatalog } from '../../schema/catalog.js';

/** The text to send for a statement of a script. */
export interface Sendable {
  readonly text: string;
  /** For a drop by definition, whose text depends on the name that the server chose. It gives none if that is gone. */
  readonly resolve?: ((db: Executor) => Promise<string | undefined>) | undefined;
}

async function dropByName(db: Executor, { kind, definition }: Drop): Promise<string | undefined> {
  const { type, target } = definition!;
  const wanted = JSON.stringify([
    kind === 'DropIndex' ? 'index' : 'constraint',
    type,
    target.entity,
    target.labels,
    target.properties,
  ]);
  const { name } =
    (await readCatalog(db)).find(
      (item) => JSON.stringify([item.kind, item.type, item.entity, item.labels, item.properties]) === wanted,
    ) ?? {};
  return name && new SchemaCommand({ kind, name, ifExists: false }).toCypher({ dialect: dialectOf(db) }).text;
}

export function failNothingToDrop(): never {
  fail('DATABASE_ERROR', 'There is no such index or constraint to drop.');
}

/** Under `legacy`, a statement in old syntax is printed anew. Any other goes to the server as written. */
export function sendableOf(
  statement: ScriptStatement,
  dialect: DialectName | Dialect,
  legacy: boolean | undefined,
): Sendable {
  const ast = legacy ? upgradeStatement(statement) : undefined;
  if (!ast) return { text: statement.text };
  if (ast.kind === 'Query') return { text: print(ast, { dialect }).text };
  if ('definition' in ast && ast.name === undefined && administrationOf(dialect).keepsNames)
    return { text: statement.text, resolve: (db) => dropByName(db, ast) };
  return { text: new SchemaCommand(ast).toCypher({ dialect }).text };
}
