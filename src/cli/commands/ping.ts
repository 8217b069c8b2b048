import { administrationOf } from '../../dialects/commands.js';
import { greet, withDatabase } from '../project/connection.js';
import { print } from '../output.js';
import type { ProjectOptions } from '../project/config.js';
import { loadProject } from '../project/index.js';

export async function ping(options: ProjectOptions): Promise<void> {
  await withDatabase(await loadProject(options), options, async (db, address) => {
    const read = { autoCommit: true, access: 'read' } as const;
    const start = performance.now();
    await greet(db);
    const millis = Math.round(performance.now() - start);
    const text = 'CALL dbms.components() YIELD name, versions, edition RETURN name, versions, edition';
    // A user may be allowed to query, and not to call this.
    const [about] = await db.all({ text }, read).catch(() => []);
    const { name, versions, edition } = (about ?? {}) as { name?: string; versions?: string[]; edition?: string };
    const product =
      name && administrationOf(db.dialect).folder === 'neo4j' ? ` (Neo4j ${versions?.[0]} ${edition})` : '';
    print(`OK: ${address}${product} answered in ${millis} ms`);
  });
}
