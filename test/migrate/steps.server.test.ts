import { create, node } from 'cypherloom';
import { baselineMigrations, migrateDown, migrateUp, migrationStatus } from 'cypherloom/migrate';
import { connect } from 'cypherloom/neo4j';
import { afterAll, beforeEach, describe, expect, it } from 'vitest';
import { describeOnServers } from '../server/servers.js';
import { OLD_DUMP, folderWith, writeFiles } from './project.js';

// The migrations lie outside the checkout, and cannot import the package.
Object.assign(globalThis, { mark: (id: number) => create(node('m', 'Mark', { id })) });

describeOnServers('what a migration holds', (server) => {
  const db = connect(server.driver);
  beforeEach(() => server.wipe());
  afterAll(() => db.close());

  const column = async (text: string) => (await db.all({ text })).map((row) => Object.values(row)[0]);
  const marks = () => column('MATCH (m:Mark) RETURN m.id ORDER BY m.id');
  const versions = () => column('MATCH (m:SchemaMigration) RETURN [m.version, m.format] ORDER BY m.version');
  const indexes = () =>
    column("SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP' AND NOT name STARTS WITH 'schema_' RETURN name");

  it.each([
    '() => [mark(1), mark(2)]',
    'async () => [Promise.resolve(mark(1)), [mark(2)]]',
    'async (tx) => { await tx.run(mark(1)); return mark(2); }',
    '() => () => new Set([mark(1), mark(2)])',
    'function* () { yield mark(1); yield mark(2); }',
    "() => 'CREATE (:Mark {id: 1}); CREATE (:Mark {id: 2})'",
    "() => ({ text: 'UNWIND $ids AS id CREATE (:Mark {id: id})', parameters: { ids: [1, 2] } })",
    '(tx) => tx.all({ text: "UNWIND [1, 2] AS id CREATE (:Mark {id: id}) RETURN \'CREATE (:Mark {id: 3})\' AS text" })',
    "async (tx) => { await tx.run(mark(1)); await tx.run(mark(2)); return 'Created two'; }",
  ])('runs what %s returns, and takes no result for a step', async (up) => {
    await migrateUp(db, { folders: folderWith({ '1_a.JS': `export const up = ${up};` }) });
    expect(await marks()).toEqual([1, 2]);
  });

  it.each(['() => ({ first: mark(1) })', "() => [mark(1), 'CREATE INDEX FOR (n:A) ON (n.a)']"])(
    'records nothing for %s',
    async (up) => {
      const folders = folderWith({ '1_a.TS': `export const up: unknown = ${up};` });
      await expect(migrateUp(db, { folders })).rejects.toMatchObject({ code: 'MIGRATION_FAILED' });
      expect([await marks(), await versions()]).toEqual([[], []]);
    },
  );

  it.each([
    ['CREATE (:Box {size: $size})', /line 2.*\$size has no value/],
    ['CREATE (:Box {size: 1}', /line 2 would fail/],
    ['CALL no.such()', /line 2 would fail/],
    [':param size => nonsense()\nRETURN $size', /would fail/],
    ['CREATE CONSTRAINT FOR (n:A) REQUIRE n.b IS NOT NULL', /Enterprise/],
    [':source other.cypher', /line 2.*:source/],
    [':use nowhere\nRETURN 1', /nowhere/],
    [':begin\nRETURN 1', /line 2.*no :commit/],
    ["RETURN 'a;", /2_b.cypher, line 2/],
    ['// Down Migration\nDROP INDEX i', /line 2.*both halves/],
    ["// assume q' RETURN false\nMATCH (m:Mark) DELETE m", /line 2.*condition/],
  ])('refuses %j before the first step, in a dry run too', async (rest, message) => {
    const folders = folderWith({
      '1_a.cypher': 'CREATE (:Mark {id: 1})',
      '2_b.cypher': `CREATE INDEX i FOR (n:A) ON (n.a);\n${rest}`,
    });
    for (const dryRun of [true, false]) await expect(migrateUp(db, { folders, dryRun })).rejects.toThrow(message);
    expect([await column('MATCH (n) RETURN n'), await indexes()]).toEqual([[], []]);
  });

  it("honours a script's parameters and transactions", async () => {
    const script = `:use neo4j
      :param {whole: 3, real: 3.0}
      :param day => date('2026-01-05') + duration({days: $whole})
      :begin
      CREATE (:Mark {id: 1, types: [valueType($whole), valueType($real), valueType($day), toString($day)]});
      :commit
      :begin
      CREATE (:Mark {id: 2});
      :rollback
      :param whole => $whole + 1
      :auto UNWIND [$whole] AS id CALL (id) { CREATE (:Mark {id: id}) } IN TRANSACTIONS`;
    const warnings: string[] = [];
    await migrateUp(db, { folders: folderWith({ '1_a.cypher': script }), onWarning: (each) => warnings.push(each) });
    expect(await column('MATCH (m:Mark) RETURN [m.id, m.types] ORDER BY m.id')).toEqual([
      [1, ['INTEGER NOT NULL', 'FLOAT NOT NULL', 'DATE NOT NULL', '2026-01-08']],
      [4, null],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/lines 7 to 9 are left out/)]);
  });

  it('loads an old dump under legacy, and leaves nothing temporary', async () => {
    const folders = folderWith({ '1_dump.cypher': OLD_DUMP });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/nothing was run/);
    await migrateUp(db, { folders, legacy: true });
    expect(await column('MATCH (a)-[:KNOWS]->(b) RETURN [labels(a), properties(a), properties(b)]')).toEqual([
      [['Person'], { name: 'Ann; "A"' }, { name: 'Bob' }],
    ]);
    expect(await column("SHOW INDEXES YIELD labelsOrTypes AS l WHERE NOT l[0] STARTS WITH 'Schema'")).toEqual([
      ['Person'],
    ]);
  });

  describe('taking a database over', () => {
    const FILES = {
      'V1__seed.cypher': 'CREATE (:Mark {id: 1})',
      'V1_9__add.cypher': 'MATCH (m:Mark) SET m.id = m.id + 2',
      'V1_10__double.cypher': 'MATCH (m:Mark) SET m.id = m.id * 2',
      'V1_10__double.down.cypher': 'MATCH (m:Mark) SET m.id = m.id / 2',
    };

    it('runs versions of several parts in order, and gives only those format 2', async () => {
      const folders = folderWith(FILES);
      await migrateUp(db, { folders });
      expect([await marks(), await versions()]).toEqual([
        [6],
        [
          ['1', 1],
          ['1.10', 2],
          ['1.9', 2],
        ],
      ]);
      await migrateDown(db, { folders, to: '1_9' });
      expect(await marks()).toEqual([3]);
    });

    it.each(['__Neo4jMigration', '__LiquibaseChangeSet'])('does not start beside %s until baseline', async (label) => {
      await db.run({ text: `CREATE (:${label} {version: '1.9'}), (:Mark {id: 3})` });
      const options = { folders: folderWith(FILES), onWarning() {} };
      for (const dryRun of [true, false])
        await expect(migrateUp(db, { ...options, dryRun })).rejects.toThrow(/baseline/);
      expect(await baselineMigrations(db, { ...options, to: '1.9', dryRun: true })).toHaveLength(2);
      expect(await versions()).toEqual([]);
      await baselineMigrations(db, { ...options, to: '1.9' });
      expect(await marks()).toEqual([3]);
      await migrateUp(db, options);
      expect(await marks()).toEqual([6]);
    });

    it('takes the lock for a baseline, which needs a known version', async () => {
      const folders = folderWith(FILES);
      await expect(baselineMigrations(db, { folders, to: '7' })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
      await db.run({
        text: "CREATE (:SchemaMigrationState {id: 'lock', owner: 'x', host: 'far', pid: 7, format: 1, expires: timestamp() + 30000})",
      });
      await expect(baselineMigrations(db, { folders, to: '1', lockTimeout: 0 })).rejects.toMatchObject({
        code: 'MIGRATION_LOCKED',
      });
    });

    it('goes on accepting an applied file that it would refuse as pending', async () => {
      const folders = folderWith({ '1_a.cypher': "// assume q' RETURN false\nRETURN $a;\n// Rollback\nRETURN 2" });
      await baselineMigrations(db, { folders, to: '1' });
      await migrateUp(db, { folders: writeFiles(folders, { '2_b.cypher': 'CREATE (:Mark {id: 2})' }) });
      expect([await marks(), (await migrationStatus(db, { folders })).problems]).toEqual([[2], []]);
    });
  });
});
