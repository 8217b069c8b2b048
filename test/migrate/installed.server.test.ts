import { join } from 'node:path';
import type * as Migrate from 'cypherloom/migrate';
import type * as Neo4j from 'cypherloom/neo4j';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { expectError, runNode, useInstalled } from '../cli/installed.js';
import { describeOnOneServer } from '../server/servers.js';
import { CLEAN_SCRIPT, SAVED_SCRIPTS, WINDOWS_1252_SCRIPT } from './project.js';

const installed = useInstalled({ type: 'module', peers: true });

/** No statement is safe to run twice: each would add a second mark, or fail. */
const MIXED = {
  'migrations/1_data.cypher': 'CREATE (:Mark {id: 1}); CREATE (:Mark {id: 2});',
  'migrations/1_data.down.cypher': 'CREATE (:Mark {id: -1});',
  'migrations/2_mixed.cypher': `
    CREATE INDEX passing FOR (n:A) ON (n.a);
    CREATE (:Mark {id: 3});
    DROP INDEX passing;
    CREATE CONSTRAINT lasting FOR (n:A) REQUIRE n.a IS UNIQUE;`,
  'migrations/2_mixed.down.cypher': 'CREATE (:Mark {id: -2}); DROP CONSTRAINT lasting;',
};

/** Kills itself, with no chance to clean up, as soon as the server has answered its nth statement. */
const DOOMED_RUNNER = `
  import { migrateDown, migrateUp } from 'cypherloom/migrate';
  import { connect } from 'cypherloom/neo4j';
  let left = Number(process.argv[3]);
  const db = connect({ onQuery: () => --left || process.kill(process.pid, 'SIGKILL') });
  await (process.argv[2] === 'up' ? migrateUp(db) : migrateDown(db));
  await db.close();`;

describeOnOneServer('migrations from the installed package', 'oldest', (server) => {
  const env = { GRAPHDB_URL: server.urlWithCredentials };
  let db: ReturnType<typeof Neo4j.connect>, migrate: typeof Migrate;
  beforeAll(() => {
    db = installed.require<typeof Neo4j>('cypherloom/neo4j').connect(server.urlWithCredentials);
    migrate = installed.require('cypherloom/migrate');
  });
  beforeEach(() => server.wipe());
  afterAll(() => db.close());

  const column = async (text: string) => (await db.all({ text })).map((row) => Object.values(row)[0]);
  const state = async () => ({
    marks: await column('MATCH (m:Mark) RETURN m.id ORDER BY m.id'),
    history: await column('MATCH (m:SchemaMigration|SchemaMigrationState) RETURN m.version ORDER BY m.version'),
    indexes: await column("SHOW INDEXES YIELD name, labelsOrTypes WHERE labelsOrTypes = ['A'] RETURN name"),
  });
  const clear = async () => {
    await db.run({ text: 'DROP CONSTRAINT lasting IF EXISTS' });
    await db.run({ text: 'MATCH (n) DETACH DELETE n' });
  };

  it('applies each migration once when four runners start together', async () => {
    const slow = `export const up = async (tx) => {
      await tx.run({ text: 'CREATE (:Mark {id: 4})' });
      await new Promise((resolve) => setTimeout(resolve, 1000));
    };`;
    const app = installed.app({ ...MIXED, 'migrations/3_slow.ts': slow }, env);
    const outputs = await Promise.all([1, 2, 3, 4].map(() => app.ok('migrate up')));
    expect(outputs.join('').match(/Applied \w+/g)).toEqual(['Applied 1_data', 'Applied 2_mixed', 'Applied 3_slow']);
    expect(await state()).toEqual({ marks: [1, 2, 3, 4], history: ['1', '2', '3'], indexes: ['lasting'] });
  });

  it('completes a run that was killed after each of its statements in turn', { timeout: 600_000 }, async () => {
    const { folder } = installed.app({ ...MIXED, 'doomed.js': DOOMED_RUNNER });
    // With no time to wait, a rerun must see for itself that the lock's holder is dead.
    const options = { folders: join(folder, 'migrations'), lockTimeout: 0 };
    const kills = { up: 0, down: 0 };
    const crash = async (direction: 'up' | 'down', statement: number) => {
      const { code, err } = await runNode(folder, ['doomed.js', direction, `${statement}`], { env });
      expect([0, 'SIGKILL'], err).toContain(code);
      if (code !== 0) kills[direction]++;
    };
    for (let statement = 1; kills.up === statement - 1; statement++) {
      await clear();
      await crash('up', statement);
      await migrate.migrateUp(db, options);
      expect(await state(), `up, ${statement}`).toEqual({
        marks: [1, 2, 3],
        history: ['1', '2'],
        indexes: ['lasting'],
      });
      if (kills.down < statement - 1) continue;
      await crash('down', statement);
      await migrate.migrateDown(db, { ...options, to: '1' });
      expect(await state(), `down, ${statement}`).toEqual({ marks: [-2, 1, 2, 3], history: ['1'], indexes: [] });
    }
    expect(kills.up).toBeGreaterThan(30);
    expect(kills.down).toBeGreaterThan(10);
  });

  it('completes a run that was killed while the server was building a constraint', async () => {
    const { folder } = installed.app({
      'migrations/1_a.cypher': 'CREATE CONSTRAINT lasting FOR (n:A) REQUIRE n.a IS UNIQUE; CREATE (:Mark {id: 1});',
      'doomed.js': `
        import { migrateUp } from 'cypherloom/migrate';
        import { connect } from 'cypherloom/neo4j';
        const db = connect();
        migrateUp(db);
        while (!(await db.first({ text: "SHOW INDEXES WHERE name = 'lasting'" })));
        process.kill(process.pid, 'SIGKILL');`,
    });
    await db.run({
      text: 'UNWIND range(1, 100000) AS a CALL (a) { CREATE (:A {a: a}) } IN TRANSACTIONS OF 20000 ROWS',
    });
    expect((await runNode(folder, ['doomed.js'], { env })).code).toBe('SIGKILL');
    await migrate.migrateUp(db, { folders: join(folder, 'migrations') });
    expect(await state()).toEqual({ marks: [1], history: ['1'], indexes: ['lasting'] });
    expect(await column("SHOW CONSTRAINTS YIELD name WHERE name = 'lasting'")).toEqual(['lasting']);
  });

  it('gives the same result for files as people save them', async () => {
    const saved = [CLEAN_SCRIPT, ...Object.values(SAVED_SCRIPTS), WINDOWS_1252_SCRIPT];
    const app = installed.app(
      Object.fromEntries(saved.map((content, at) => [`migrations/${at}_café.cypher`, content])),
      env,
    );
    expectError(await app.cli('migrate up'), /11_café.cypher is not UTF-8 or UTF-16 \(see line 1\).*encoding/);
    expect(await column('MATCH (n) RETURN n')).toEqual([]);
    await app.ok('migrate up --encoding windows-1252');
    const cafe = { name: 'Zoë; “€”', note: 'two\nlines', url: 'http://example.com/*x*/', 'naïve;': true };
    expect(await column('MATCH (c:Café) RETURN properties(c)')).toEqual(saved.map(() => cafe));
    // Comments, spaces and semicolons are edits. Encodings and line ends are not.
    expect(await column('MATCH (m:SchemaMigration) RETURN count(DISTINCT m.checksum)')).toEqual([4]);
  });
});
