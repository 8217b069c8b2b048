import type { SchemaItem } from '../ast/commands.js';
import type { Statement } from '../builder/query/statement.js';
import { administrationOf } from '../dialects/commands.js';
import { dialectOf } from '../dialects/index.js';
import type { DialectName } from '../dialects/options.js';
import type { CypherText } from '../print/index.js';

/** What this folder needs of an executor. */
export interface SchemaExecutor {
  readonly dialect: DialectName;
  all(query: CypherText): Promise<unknown[]>;
  run(command: Statement): Promise<unknown>;
}

/** A database's constraints, then its indexes, less those that belong to a constraint. */
export function readCatalog(db: SchemaExecutor): Promise<SchemaItem[]> {
  const rowsOf = async (text: string): Promise<Record<string, unknown>[]> =>
    (await db.all({ text, parameters: {} })) as never;
  return administrationOf(dialectOf(db)).readSchema(rowsOf);
}

/** Says that an index is FAILED, and why. */
export function describeFailure({ name, labels, properties, failure }: SchemaItem): string {
  return `The index \`${name}\` on ${labels.join('|')}(${properties.join(', ')}) is FAILED: ${failure?.replace(/\.$/, '')}.`;
}
