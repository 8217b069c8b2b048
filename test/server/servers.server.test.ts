import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeOnServers } from './servers.js';

describeOnServers('the test server', (server) => {
  const values = async (text: string) =>
    (await server.driver.executeQuery(text)).records.map((record) => record.get(0));

  it('takes Cypher 25 exactly when it says so', async () => {
    expect(
      await values('CYPHER 25 LET a = true RETURN a').then(
        ([a]) => a,
        () => false,
      ),
    ).toBe(server.cypher25);
  });

  it.skipIf(!server.importFolder)('reads CSV files from its import folder', async () => {
    writeFileSync(join(server.importFolder!, 'launcher.csv'), 'a,b\n');
    expect(await values("LOAD CSV FROM 'file:///launcher.csv' AS row RETURN row")).toEqual([['a', 'b']]);
  });

  it('is wiped of data, constraints and indexes', async () => {
    await values('CREATE CONSTRAINT `odd``name` FOR (n:A) REQUIRE n.id IS UNIQUE');
    await values('CREATE INDEX FOR (n:B) ON (n.id)');
    await values('CREATE (:A)-[:R]->(:B)');
    await server.wipe();
    expect(await values('MATCH (n) RETURN n')).toEqual([]);
    expect(await values('SHOW CONSTRAINTS YIELD name')).toEqual([]);
    expect(await values('SHOW INDEXES YIELD type')).toEqual(['LOOKUP', 'LOOKUP']);
  });
});
