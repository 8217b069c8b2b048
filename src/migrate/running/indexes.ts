// CREATE INDEX returns before the index is filled, and filling it can fail.
import { setTimeout as sleep } from 'node:timers/promises';
import type { CreateIndex, SchemaItem } from '../../ast/commands.js';
import { administrationOf } from '../../dialects/commands.js';
import { dialectOf } from '../../dialects/index.js';
import { CypherloomError } from '../../errors.js';
import type { Executor, Runnable } from '../../execute/executor.js';
import { commandIn } from '../../execute/index.js';
import { describeFailure, readCatalog, type SchemaExecutor } from '../../schema/catalog.js';
import { dropIndex } from '../../schema/drop.js';

const LONGEST_PAUSE_MS = 1000;

function indexCreatedBy(statement: Runnable): CreateIndex | undefined {
  try {
    const { text, parameters = {} } = 'toCypher' in statement ? statement.toCypher() : statement;
    const command = commandIn(text, parameters);
    return command?.kind === 'CreateIndex' ? command : undefined;
  } catch {
    // The server ran it, so it is in a syntax of the server's own.
    return undefined;
  }
}

/** Under IF NOT EXISTS, an index with the same name or the same definition stands for the new one. */
function standsFor(item: SchemaItem, { name, type, target }: CreateIndex): boolean {
  const covered = JSON.stringify([target.entity, target.labels, target.properties]);
  const isSame = item.type === type && JSON.stringify([item.entity, item.labels, item.properties]) === covered;
  return item.kind === 'index' && (isSame || item.name === name);
}

/** A user may be allowed to create indexes, and not to list them. */
function noneIfForbidden(error: unknown): SchemaItem[] {
  if (error instanceof CypherloomError && error.serverCode?.endsWith('Security.Forbidden')) return [];
  throw error;
}

/** Waits for the index that a statement created. A FAILED one is dropped, so that the step can run again, and is thrown. */
export async function awaitIndex(db: Executor, statement: Runnable, database: string | undefined): Promise<void> {
  const command = administrationOf(dialectOf(db)).fillsIndexesLater ? indexCreatedBy(statement) : undefined;
  if (!command) return;
  const there: SchemaExecutor = {
    dialect: db.dialect,
    all: (query) => db.all(query, { database }),
    run: (query) => db.run(query, { database }),
  };
  for (let pause = 10; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const catalog = await readCatalog(there).catch(noneIfForbidden);
    const index = catalog.find((item) => standsFor(item, command));
    if (index?.failure !== undefined) {
      await there.run(dropIndex(index.name!, { ifExists: true }));
      const message = `${describeFailure(index)} It has been dropped. Mend the data or the step, and run again.`;
      throw new CypherloomError('DATABASE_ERROR', message, {
        serverCode: 'Neo.DatabaseError.Schema.IndexCreationFailed',
      });
    }
    if (!index?.isPopulating) return;
    await sleep(pause);
  }
}
