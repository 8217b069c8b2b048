import type { Drop } from '../ast/commands.js';
import type { Expr } from '../builder/expressions/expression.js';
import { nodeOf, refuse } from '../builder/node.js';
import { isRecord, readFlag, readOptions } from '../builder/options.js';
import { SchemaCommand } from '../builder/query/command.js';
import { administrationOf } from '../dialects/commands.js';
import { dialectOf } from '../dialects/index.js';
import { readCatalog, type SchemaExecutor } from './catalog.js';
import { createConstraint, type ConstraintDefinition } from './constraints.js';
import { PREAMBLE_FIELDS, readName, readPreamble, type AnyModel, type DropOptions } from './definition.js';
import { createIndex, type IndexDefinition } from './indexes.js';

function drop(kind: Drop['kind'], subject: unknown, options: unknown): SchemaCommand {
  const [call, create, creation] =
    kind === 'DropIndex'
      ? (['dropIndex', createIndex, 'CreateIndex'] as const)
      : (['dropConstraint', createConstraint, 'CreateConstraint'] as const);
  const fields = readOptions(options, ['ifExists', ...PREAMBLE_FIELDS], call);
  const rest = { ifExists: readFlag(fields.ifExists, 'ifExists', call, false), ...readPreamble(fields, call) };
  if (typeof subject === 'string' || nodeOf(subject)) {
    return new SchemaCommand({ kind, name: readName(subject, call), ...rest });
  }
  const command = isRecord(subject) && typeof subject.toCypher !== 'function' ? create(subject as never) : subject;
  const definition = (command as Partial<SchemaCommand> | null | undefined)?.ast;
  if (definition?.kind !== creation) refuse(subject, call, 'a name, a definition, or the command that created it');
  return new SchemaCommand({ kind, name: definition.name, definition, use: definition.use, ...rest });
}

/**
 * `DROP INDEX`, by name, or by the definition or command that created it. Neo4j needs the name, Memgraph the definition.
 *
 * @example
 * ```ts
 * await db.run(dropIndex('person_born', { ifExists: true }));
 * dropIndex({ node: Person, properties: ['born'] }).toCypher({ dialect: 'memgraph' }).text;
 * // DROP INDEX ON :Person(born)
 * ```
 */
export function dropIndex<const Of extends string | AnyModel>(
  index: string | Expr<unknown> | IndexDefinition<Of> | SchemaCommand,
  options?: DropOptions,
): SchemaCommand {
  return drop('DropIndex', index, options);
}

/**
 * `DROP CONSTRAINT`, by name, or by the definition or command that created it.
 *
 * @example
 * ```ts
 * await db.run(dropConstraint('person_name', { ifExists: true }));
 * ```
 */
export function dropConstraint<const Of extends string | AnyModel>(
  constraint: string | Expr<unknown> | ConstraintDefinition<Of> | SchemaCommand,
  options?: DropOptions,
): SchemaCommand {
  return drop('DropConstraint', constraint, options);
}

/**
 * Memgraph's `DROP ALL INDEXES`. Neo4j has no such command: use `dropSchema`.
 *
 * @example
 * ```ts
 * dropAllIndexes().toCypher({ dialect: 'memgraph' }).text; // DROP ALL INDEXES
 * ```
 */
export function dropAllIndexes(): SchemaCommand {
  return new SchemaCommand({ kind: 'DropAllIndexes' });
}

/**
 * Memgraph's `DROP ALL CONSTRAINTS`. Neo4j has no such command: use `dropSchema`.
 *
 * @example
 * ```ts
 * dropAllConstraints().toCypher({ dialect: 'memgraph' }).text; // DROP ALL CONSTRAINTS
 * ```
 */
export function dropAllConstraints(): SchemaCommand {
  return new SchemaCommand({ kind: 'DropAllConstraints' });
}

/**
 * Drops every constraint and index, and gives the commands that it ran. It keeps the data, and Neo4j's lookup indexes,
 * which every database starts with. A dry run only gives the commands.
 *
 * @example
 * ```ts
 * for (const command of await dropSchema(db, { dryRun: true })) console.log(String(command));
 * ```
 */
export async function dropSchema(
  db: SchemaExecutor,
  options?: { readonly dryRun?: boolean | undefined },
): Promise<SchemaCommand[]> {
  const dryRun = readFlag(readOptions(options, ['dryRun'], 'dropSchema').dryRun, 'dryRun', 'dropSchema', false);
  if (typeof db?.all !== 'function') refuse(db, 'dropSchema', 'an executor, such as connect(driver)');
  const commands = !administrationOf(dialectOf(db)).keepsNames
    ? [dropAllConstraints(), dropAllIndexes()]
    : (await readCatalog(db))
        .filter(({ type }) => type !== 'lookup')
        .map(({ kind, name }) => drop(kind === 'index' ? 'DropIndex' : 'DropConstraint', name, { ifExists: true }));
  if (!dryRun) for (const command of commands) await db.run(command);
  return commands;
}
