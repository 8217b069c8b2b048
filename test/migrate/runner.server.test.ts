import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { migrateDown, migrateUp, migrationStatus, unlockMigrations } from 'cypherloom/migrate';
import type { MigrationEvent } from 'cypherloom/migrate';
import { connect } from 'cypherloom/neo4j';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';
import { folderWith, writeFiles } from './project.js';

const refusal = (code: string, words = '') => ({ code, message: expect.stringContaining(words) });

describeOnOneServer('migrations', 'oldest', (server) => {
  const db = connect(server.driver);
  beforeEach(() => server.wipe());
  afterAll(() => db.close());

  const column = async (text: string) => (await db.all({ text })).map((row) => Object.values(row)[0]);
  const marks = () => column('MATCH (m:Mark) RETURN m.id ORDER BY m.id');
  const states = async (folders: string) =>
    (await migrationStatus(db, { folders })).migrations.map(({ state }) => state);
  const mark = (id: number) => `CREATE (:Mark {id: ${id}});`;
  const holdLock = (millis: number) =>
    db.run({
      text: `CREATE (:SchemaMigrationState {id: 'lock', owner: 'x', host: 'far', pid: 7, format: 1, expires: timestamp() + ${millis}})`,
    });

  it('stores the documented history, and leaves nothing else behind', async () => {
    const folders = folderWith({ '20260105093000_first.cypher': '' });
    expect(await migrateUp(db, { folders })).toEqual([
      { version: '20260105093000', name: 'first', file: join(folders, '20260105093000_first.cypher') },
    ]);
    expect(await column('MATCH (n) RETURN [labels(n), properties(n)]')).toEqual([
      [
        ['SchemaMigration'],
        {
          version: '20260105093000',
          name: 'first',
          checksum: 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855',
          format: 1,
          executed_at: expect.any(Date),
        },
      ],
    ]);
    expect(await migrateUp(db, { folders })).toEqual([]);
  });

  it('runs modules of every kind, up and down', async () => {
    const undo = (id: number) => `'MATCH (m:Mark {id: ${id}}) DELETE m'`;
    const folders = folderWith({
      '1_a.ts': `export const up: string[] = ['${mark(1)}']; export const down = ${undo(1)};`,
      '2_b.js': `exports.up = (tx) => tx.run({ text: '${mark(2)}' }); exports.down = [${undo(2)}];`,
      '3_c.mjs': `export default { up: { text: 'CREATE (:Mark {id: $id})', parameters: { id: 3n } }, down: ${undo(3)} };`,
      '4_d.cjs': Buffer.from(`\uFEFFmodule.exports = { up: '${mark(4)}', down: ${undo(4)} };`, 'utf16le'),
      '5_e.cypher': mark(5),
      '5_e.down.cypher': 'MATCH (m:Mark {id: 5}) DELETE m',
    });
    await migrateUp(db, { folders, to: '2' });
    expect(await marks()).toEqual([1, 2]);
    await migrateUp(db, { folders });
    expect(await marks()).toEqual([1, 2, 3, 4, 5]);
    await migrateDown(db, { folders });
    await migrateDown(db, { folders, count: 2 });
    expect(await states(folders)).toEqual(['applied', 'applied', 'pending', 'pending', 'pending']);
    await migrateDown(db, { folders, to: '0' });
    expect(await column('MATCH (n) RETURN n')).toEqual([]);
  });

  it('undoes nothing when one of the migrations has no way down', async () => {
    const folders = folderWith({
      '1_a.cypher': mark(1),
      '2_b.cypher': mark(2),
      '2_b.down.cypher': 'MATCH (m:Mark) DELETE m',
    });
    await migrateUp(db, { folders });
    await expect(migrateDown(db, { folders, count: 2 })).rejects.toMatchObject(
      refusal('MIGRATION_IRREVERSIBLE', '1_a.cypher'),
    );
    expect(await marks()).toEqual([1, 2]);
  });

  it("honours ActiveCypher's history", async () => {
    await db.run({
      text: 'CREATE CONSTRAINT graph_schema_migration FOR (m:SchemaMigration) REQUIRE m.version IS UNIQUE',
    });
    await db.run({ text: "UNWIND ['10', '20'] AS v CREATE (:SchemaMigration {version: v, executed_at: datetime()})" });
    const folders = folderWith({ '10_ruby.rb': '', '20_ported.cypher': mark(20), '30_new.cypher': mark(30) });
    await migrateUp(db, { folders });
    expect(await marks()).toEqual([30]);
    expect(await states(folders)).toEqual(['applied', 'applied', 'applied']);
  });

  it('refuses a history in a newer format', async () => {
    await db.run({ text: "CREATE (:SchemaMigration {version: '1', format: 2})" });
    await expect(migrateUp(db, { folders: folderWith({ '2_a.cypher': mark(2) }) })).rejects.toThrow(
      /format 2.*Upgrade/,
    );
  });

  it.each<[string, (folder: string) => unknown]>([
    ['MIGRATION_CHANGED', (folder) => writeFiles(folder, { '5_a.cypher': mark(6) })],
    ['MIGRATION_MISSING', (folder) => rmSync(join(folder, '5_a.cypher'))],
    ['MIGRATION_DUPLICATE', (folder) => writeFiles(folder, { 'neo4j/08_twin.cypher': '' })],
    ['MIGRATION_OUT_OF_ORDER', (folder) => writeFiles(folder, { '4_late.cypher': '' })],
    ['INVALID_FILE', (folder) => writeFiles(folder, { '9_broken.ts': 'export const up = [' })],
    ['INVALID_FILE', (folder) => writeFiles(folder, { '9_no_up.ts': 'export const down = [];' })],
    ['INVALID_FILE', (folder) => writeFiles(folder, { '9_hole.ts': 'export const up = [undefined];' })],
  ])('reports %s before anything runs', async (code, spoil) => {
    const folders = folderWith({ '5_a.cypher': mark(5) });
    await migrateUp(db, { folders });
    spoil(writeFiles(folders, { '8_b.cypher': mark(8) }));
    await expect(migrateUp(db, { folders })).rejects.toMatchObject({ code });
    expect(await marks()).toEqual([5]);
  });

  it('applies an older migration when allowed to', async () => {
    const folders = folderWith({ '5_a.cypher': mark(5) });
    await migrateUp(db, { folders });
    await migrateUp(db, { folders: writeFiles(folders, { '4_b.cypher': mark(4) }), allowOutOfOrder: true });
    expect(await marks()).toEqual([4, 5]);
  });

  it('rolls a data migration back whole, with its record', async () => {
    const folders = folderWith({ '1_a.cypher': `${mark(1)}\nRETURN 1 / 0;` });
    await expect(migrateUp(db, { folders })).rejects.toMatchObject(refusal('MIGRATION_FAILED', '1_a.cypher, line 2'));
    expect(await column('MATCH (n) RETURN n')).toEqual([]);
  });

  it('resumes at the step that failed, which may be mended', async () => {
    const start = `${mark(1)} CREATE INDEX i FOR (n:Mark) ON (n.a);`;
    const folders = folderWith({ '1_a.cypher': `${start} ${mark(2)} RETURN 1 / 0;` });
    await expect(migrateUp(db, { folders })).rejects.toMatchObject(refusal('MIGRATION_FAILED'));
    expect([await states(folders), await marks()]).toEqual([['partial'], [1]]);
    await expect(migrateDown(db, { folders })).rejects.toThrow(/stopped after 2 of its steps/);
    writeFiles(folders, { '1_a.cypher': `${mark(0)} ${start}` });
    await expect(migrateUp(db, { folders })).rejects.toMatchObject(refusal('MIGRATION_CHANGED', 'first 2 steps'));
    writeFiles(folders, { '1_a.cypher': `// mended\n${start} ${mark(2)}` });
    expect((await migrateUp(db, { folders, dryRun: true }))[0]!.cypher).toBe(mark(2));
    await migrateUp(db, { folders });
    expect([await states(folders), await marks()]).toEqual([['applied'], [1, 2]]);
  });

  it('does not take a command that was refused for one that has run', async () => {
    const folders = folderWith({ '1_a.cypher': 'DROP INDEX misspelt' });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/no such index/);
    await expect(migrateUp(db, { folders })).rejects.toThrow(/no such index/);
    expect(await states(folders)).toEqual(['pending']);
  });

  it('repeats an interrupted batch only when told to', async () => {
    const batch = (divisor: string) =>
      `UNWIND [2, 1, 0] AS i CALL (i) { MERGE (:Mark {id: 2 / ${divisor}}) } IN TRANSACTIONS OF 1 ROW`;
    const folders = folderWith({ '1_a.cypher': batch('i') });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/by zero/);
    writeFiles(folders, { '1_a.cypher': batch('(i + 1)') });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/--repeat-batch/);
    await migrateUp(db, { folders, repeatBatch: true });
    expect(await marks()).toEqual([0, 1, 2]);
  });

  it('says how to run a schema command that a function tried', async () => {
    const folders = folderWith({
      '1_a.js': "export const up = (tx) => tx.run({ text: 'CREATE INDEX FOR (n:A) ON (n.a)' });",
    });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/a step of its own/);
  });

  it('keeps the history from a migration that deletes every node', async () => {
    const folders = folderWith({ '1_a.cypher': mark(1), '2_b.cypher': 'MATCH (n) DETACH DELETE n' });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/WHERE NOT n:SchemaMigration/);
    expect([await states(folders), await marks()]).toEqual([['applied', 'pending'], [1]]);
  });

  it('writes nothing in a dry run or for the status', async () => {
    const folders = folderWith({ '1_a.js': `export const up = ['${mark(1)}', () => { throw new Error('called'); }];` });
    const [result] = await migrateUp(db, { folders, dryRun: true });
    expect(result!.cypher).toMatch(/^CREATE \(:Mark \{id: 1\}\);\n\/\/ .*step 2 of up.* is a function/);
    await migrationStatus(db, { folders });
    expect([await column('MATCH (n) RETURN n'), await column('SHOW CONSTRAINTS')]).toEqual([[], []]);
    await expect(migrateUp(db, { folders, dryrun: true } as never)).rejects.toThrow(/no option `dryrun`/);
  });

  it("gives up on a live runner's lock, which unlock removes", async () => {
    const folders = folderWith({ '1_a.cypher': mark(1) });
    await holdLock(600_000);
    await expect(migrateUp(db, { folders, lockTimeout: 0 })).rejects.toMatchObject(
      refusal('MIGRATION_LOCKED', 'process 7 on far'),
    );
    expect([await unlockMigrations(db), await unlockMigrations(db)]).toEqual([true, false]);
    expect(await migrateUp(db, { folders })).toHaveLength(1);
  });

  it("takes over another machine's lock when its lease ends", async () => {
    const events: MigrationEvent[] = [];
    await holdLock(500);
    await migrateUp(db, { folders: folderWith({ '1_a.cypher': mark(1) }), onProgress: (event) => events.push(event) });
    expect(events.map(({ type }) => type).slice(-3)).toEqual(['started', 'step', 'finished']);
    expect(await marks()).toEqual([1]);
  });

  it('stops a runner that has lost its lock', async () => {
    const steal = "MATCH (l:SchemaMigrationState {id: 'lock'}) CALL (l) { SET l.owner = 'thief' } IN TRANSACTIONS;";
    const folders = folderWith({ '1_a.cypher': steal + mark(1) });
    await expect(migrateUp(db, { folders })).rejects.toMatchObject(refusal('MIGRATION_LOCKED', 'lost'));
    expect([await marks(), await column("MATCH (l {id: 'lock'}) RETURN l.owner")]).toEqual([[], ['thief']]);
  });
});
