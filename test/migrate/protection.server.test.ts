import { join } from 'node:path';
import { migrateDown, migrateUp, migrationStatus } from 'cypherloom/migrate';
import { connect } from 'cypherloom/neo4j';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { runNode, useInstalled } from '../cli/installed.js';
import { untilBlocked } from '../server/races.js';
import { describeOnServers } from '../server/servers.js';
import { folderWith, writeFiles } from './project.js';

const installed = useInstalled({ type: 'module', peers: true });

/** Either would show if it ran twice. */
const APPLIED = {
  '1_seed.cypher': 'CREATE (:Account {amount: 5})-[:IN]->(:Bank)',
  '2_cents.cypher': 'MATCH (a:Account) SET a.amount = a.amount * 100',
};

const DAMAGE = [
  'DELETE n',
  'SET n.revision = n.version REMOVE n.version',
  'SET n.seen = true',
  'SET n = {}',
  'SET n.executed_at = n.executed_at + duration({nanoseconds: 1})',
  'SET n:Orphan',
  'REMOVE n:SchemaMigration:SchemaMigrationState SET n:Orphan',
  'CREATE (n)-[:IN]->(:Bank)',
  'WITH n WHERE n.version = "1" DELETE n',
];
const onLoose = (clauses: string) => `MATCH (n) WHERE NOT (n)--() ${clauses}`;
const inBatches = (clauses: string) => onLoose(`CALL (n) { ${clauses} } IN TRANSACTIONS OF 1 ROW`);

/** Kills itself as soon as the server has answered the nth statement from the damaging one on. */
const DOOMED_RUNNER = `
  import { migrateUp } from 'cypherloom/migrate';
  import { connect } from 'cypherloom/neo4j';
  let left = Infinity;
  const onQuery = ({ text }) => {
    if (text.startsWith('MATCH (n) WHERE NOT (n)--()')) left = Number(process.argv[2]);
    if (--left === 0) process.kill(process.pid, 'SIGKILL');
  };
  const db = connect({ onQuery });
  await migrateUp(db).catch(() => {});
  await db.close();`;

describeOnServers('the migration history', (server) => {
  const env = { GRAPHDB_URL: server.urlWithCredentials };
  const db = connect(server.driver);
  beforeEach(() => server.wipe());
  afterAll(() => db.close());

  const column = async (text: string) =>
    (await db.all({ text }, { temporals: 'iso' })).map((row) => Object.values(row)[0]);
  const state = async () => ({
    records: await column(
      "MATCH (m:SchemaMigration) WHERE m.version < '3' RETURN [labels(m), properties(m), COUNT { (m)--() }] ORDER BY m.version",
    ),
    amounts: await column('MATCH (a:Account) RETURN a.amount'),
    left: await column('MATCH (n) WHERE NOT (n:Account OR n:Bank OR n:SchemaMigration) RETURN n'),
    copies: await column("SHOW INDEXES YIELD name WHERE name CONTAINS 'backup'"),
  });
  const start = async (folders = folderWith(APPLIED)) => {
    await migrateUp(db, { folders, to: '2' });
    return { folders, before: await state() };
  };
  const states = async (folders: string) =>
    (await migrationStatus(db, { folders, onWarning() {} })).migrations.map((each) => each.state);

  it.each(DAMAGE)('rolls back a step that does %s to it', async (clauses) => {
    const { folders, before } = await start();
    writeFiles(folders, { '3_bad.cypher': onLoose(clauses) });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/3_bad.*rolled back.*WHERE NOT n:SchemaMigration/);
    expect([await state(), await states(folders)]).toEqual([before, ['applied', 'applied', 'pending']]);
  });

  it('rolls back a function, or a way down, that edits it', async () => {
    const { folders, before } = await start();
    const step = `(tx) => tx.run({ text: '${onLoose('SET n.seen = true')}' })`;
    writeFiles(folders, { '3_a.js': `export const up = [], down = ${step}`, '4_b.js': `export const up = ${step}` });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/4_b.*rolled back/);
    await expect(migrateDown(db, { folders })).rejects.toThrow(/3_a.*rolled back/);
    expect(await state()).toEqual(before);
  });

  it.each(DAMAGE)('is restored after a batch that does %s to it', async (clauses) => {
    const { folders, before } = await start();
    writeFiles(folders, { '3_bad.cypher': inBatches(clauses) });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/3_bad.*has been restored.*WHERE NOT n:SchemaMigration/);
    expect(await migrateUp(db, { folders, lockTimeout: 0 })).toEqual([]);
    expect([await state(), await states(folders)]).toEqual([before, ['applied', 'applied', 'applied']]);
  });

  it('is restored after a batch that erases it and then fails', async () => {
    const { folders, before } = await start();
    writeFiles(folders, { '3_bad.cypher': `${inBatches('DELETE n')} WITH count(*) AS n RETURN n / 0` });
    await expect(migrateUp(db, { folders })).rejects.toThrow(/by zero.*restored/s);
    await expect(migrateUp(db, { folders })).rejects.toThrow(/--repeat-batch/);
    expect(await column('MATCH (m:SchemaMigration) RETURN count(m)')).toEqual([2]);
    expect((await state()).records).toEqual(before.records);
  });

  it('is restored when it has a thousand records', async () => {
    await db.run({
      text: 'UNWIND range(1, 1000) AS v CREATE (:SchemaMigration {version: toString(v), note: randomUUID() + randomUUID()})',
    });
    const { folder } = installed.app({
      'migrations/1001_bad.cypher': inBatches('DELETE n'),
      'doomed.js': DOOMED_RUNNER,
    });
    const notes = () => column('MATCH (m:SchemaMigration) RETURN [m.version, m.note] ORDER BY m.version');
    const before = await notes();
    expect((await runNode(folder, ['doomed.js', '1'], { env })).code).toBe('SIGKILL');
    expect([await notes(), (await state()).copies.length > 1]).toEqual([[], true]);
    await expect(migrateUp(db, { folders: join(folder, 'migrations'), onWarning() {} })).rejects.toThrow(
      /--repeat-batch/,
    );
    expect(await notes()).toEqual(before);
  });

  // The other server has the kills of installed.server.test.ts.
  if (server.turn.at === server.turn.of - 1)
    it('survives a kill at each statement from the damage to the end of the repair', { timeout: 600_000 }, async () => {
      const { folder } = installed.app({ 'doomed.js': DOOMED_RUNNER });
      const folders = join(folder, 'migrations');
      let kills = 0;
      for (let statement = 1; kills === statement - 1; statement++) {
        await db.run({ text: 'MATCH (n) DETACH DELETE n' });
        const { before } = await start(writeFiles(folders, { ...APPLIED, '3_bad.cypher': inBatches('DELETE n') }));
        if ((await runNode(folder, ['doomed.js', `${statement}`], { env })).code === 'SIGKILL') kills++;
        expect((await states(folders)).slice(0, 2), `status, ${statement}`).toEqual(['applied', 'applied']);
        const warnings: string[] = [];
        writeFiles(folders, { '3_bad.cypher': (await states(folders))[2] === 'applied' ? inBatches('DELETE n') : '' });
        await migrateUp(db, { folders, lockTimeout: 5000, onWarning: (message) => warnings.push(message) });
        expect(await state(), `after ${statement}`).toEqual(before);
        if (statement === 1) expect(warnings).toEqual([expect.stringMatching(/3_bad.*has been restored/)]);
      }
      expect(kills).toBeGreaterThan(5);
    });

  it('keeps a second runner out while a batch has deleted the lock', async () => {
    const { folders, before } = await start();
    const blocked = 'WITH count(*) AS n CALL () { MATCH (b:Bank) SET b.n = 1 } IN TRANSACTIONS';
    writeFiles(folders, { '3_bad.cypher': `${inBatches('DELETE n')} ${blocked}` });
    const holder = await db.begin();
    await holder.run({ text: 'MATCH (b:Bank) SET b.n = 0' });
    const first = migrateUp(db, { folders }).catch((error) => error);
    await untilBlocked(server.driver, 1);
    expect((await state()).records).toEqual([]);
    const second = await migrateUp(db, { folders, lockTimeout: 500 }).catch((error) => error);
    await holder.commit();
    expect([second.code, (await first).message]).toEqual(['MIGRATION_LOCKED', expect.stringContaining('restored')]);
    expect(await state()).toEqual(before);
  });
});
