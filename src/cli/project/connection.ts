import { connectTo } from '../../engines/index.js';
import { CypherloomError } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { withProgress } from '../output.js';
import type { Project, ProjectOptions } from './config.js';
import { settingsFor } from './target.js';

/** Returns once the database has answered. Neo4j's `system` runs no query, and its refusal is an answer too. */
export async function greet(db: Executor): Promise<void> {
  try {
    await db.run({ text: 'RETURN 1' }, { autoCommit: true, access: 'read' });
  } catch (error) {
    const isRefusal = error instanceof CypherloomError && error.serverCode?.startsWith('Neo.ClientError.Statement.');
    if (!isRefusal) throw error;
  }
}

/** Connects, and closes afterwards. `work` also gets the URL without its credentials. */
export async function withDatabase<T>(
  project: Project,
  options: ProjectOptions,
  work: (db: Executor, address: string) => Promise<T>,
): Promise<T> {
  const { url, user, password, database } = settingsFor(project, options);
  const db = connectTo(url, { user, password, database: database || undefined });
  try {
    await withProgress('Connecting', () => greet(db));
    return await work(db, (url ?? process.env.NEO4J_URI!).replace(/\/\/.*@/s, '//').replace(/[?#].*/s, ''));
  } finally {
    await db.close();
  }
}
