import { join } from 'node:path';
import { connect } from 'cypherloom/falkordb';
import { migrateDown, migrateUp, migrationStatus } from 'cypherloom/migrate';
import { describe, expect, it } from 'vitest';
import { runNode, useInstalled } from '../cli/installed.js';
import { folderWith } from '../migrate/project.js';
import { rejection } from '../model/database.js';
import { useFalkorDB } from '../server/falkordb-suite.js';

const server = (await useFalkorDB())!;

describe.skipIf(!server)('migrations and the command line on FalkorDB', () => {
  const installed = useInstalled({ type: 'module', peers: true });
  const marks = async (db) =>
    (await db.all({ text: 'MATCH (m:Mark) RETURN m.id AS id ORDER BY id' })).map(({ id }) => id);
  const states = async (db, folders) => (await migrationStatus(db, { folders })).migrations.map(({ state }) => state);
  const FILES = {
    '1_a.cypher':
      'CREATE (:Mark {id: 1}); CREATE CONSTRAINT names FOR (n:A) REQUIRE n.name IS UNIQUE; CREATE (:Mark {id: 2});',
    '1_a.down.cypher': 'DROP CONSTRAINT names; MATCH (m:Mark) DELETE m;',
  };

  it('admits one runner of four, and goes down again', async () => {
    const [url, folders] = [server.graph(), folderWith(FILES)];
    const runners = [1, 2, 3, 4].map(() => connect(url));
    const results = await Promise.all(runners.map((db) => migrateUp(db, { folders }).finally(() => db.close())));
    await using db = connect(url);
    expect([results.flat().length, await marks(db), await states(db, folders)]).toEqual([1, [1, 2], ['applied']]);
    await migrateDown(db, { folders });
    expect([await marks(db), await states(db, folders)]).toEqual([[], ['pending']]);
  });

  it('records each step, and goes on after the one that failed', async () => {
    await using db = server.open();
    const script = (value: string) =>
      folderWith({ '1_a.cypher': `CREATE (:Mark {id: 1}); CREATE (:Mark {id: ${value}});` });
    expect((await rejection(migrateUp(db, { folders: script('1 / 0') }))).code).toBe('MIGRATION_FAILED');
    expect([await marks(db), await states(db, script('2'))]).toEqual([[1], ['partial']]);
    await migrateUp(db, { folders: script('2') });
    expect(await marks(db)).toEqual([1, 2]);
  });

  it('restores the history that a step deletes, and replays nothing', async () => {
    await using db = server.open();
    const folders = folderWith({
      '1_a.cypher': 'CREATE (:Mark {id: 1});',
      '2_b.cypher': 'MATCH (n) WHERE NOT n:Mark DELETE n;',
    });
    expect((await rejection(migrateUp(db, { folders }))).message).toContain('has been restored');
    await migrateUp(db, { folders });
    expect([await marks(db), await states(db, folders)]).toEqual([[1], ['applied', 'applied']]);
  });

  it('never runs a step twice unasked, wherever its runner is killed', { timeout: 600_000 }, async () => {
    // A limited user's copy of the history is only in the runner's memory, as the manual says.
    const keepsCopy = process.env.CYPHERLOOM_FALKORDB !== 'limited';
    const secondStep = keepsCopy ? 'MATCH (n) WHERE NOT n:Mark DELETE n' : 'CREATE (:Other)';
    const { folder } = installed.app({
      'migrations/1_a.cypher': `CREATE (:Mark {id: 1}); ${secondStep};`,
      'doomed.js': `
        import { connect } from 'cypherloom/falkordb';
        import { migrateUp } from 'cypherloom/migrate';
        let left = Number(process.argv[2]);
        const db = connect({ onQuery: () => --left || process.kill(process.pid, 'SIGKILL') });
        await migrateUp(db).catch(() => {});
        await db.close();`,
    });
    const options = { folders: join(folder, 'migrations'), lockTimeout: 0, onWarning: () => {} };
    let statement = 1;
    for (; ; statement++) {
      const url = server.graph();
      if ((await runNode(folder, ['doomed.js', `${statement}`], { env: { GRAPHDB_URL: url } })).code !== 'SIGKILL')
        break;
      await using db = connect(url);
      const outcome = await migrateUp(db, options).then(
        () => 'done',
        (error) => error.message,
      );
      expect(outcome, `${statement}`).toMatch(/^done$|--repeat-batch|has been restored/);
      expect((await marks(db)).length, `${statement}`).toBeLessThan(2);
    }
    expect(statement).toBeGreaterThan(30);
  });

  it('runs a script, introspects, and finds no difference to migrate', async () => {
    const app = installed.app(
      {
        'seed.cypher': `:param {n: 9007199254740993}
          CREATE CONSTRAINT FOR (p:Person) REQUIRE p.name IS UNIQUE;
          CREATE (:Person {name: 'Ann', big: $n, tags: ['a'], day: date('2020-01-05'), at: '2026-01-05T10:00:00.000000000Z[at Z]'})-[:LIKES {w: 0.5}]->(:Person {name: 'Bo'});`,
        'together.cypher': ':begin\nCREATE (:Mark);\n:commit',
      },
      { GRAPHDB_URL: server.graph() },
    );
    expect(await app.ok('ping')).toMatch(/^OK: falkor:\/\/127/);
    await app.ok('run seed.cypher');
    expect((await app.cli('run together.cypher')).err).toContain('no transactions');
    await app.ok('introspect --out src/models/index.ts');
    const source = await app.ok('introspect');
    for (const field of [
      'name: t.string().key()',
      'big: t.bigint().optional()',
      'tags: t.list(t.string())',
      'day: t.date()',
      'at: t.datetime()',
      'w: t.float()',
    ])
      expect(source).toContain(field);
    expect(await app.ok('generate migration same --from-models')).toContain('Nothing was written');
  });
});
