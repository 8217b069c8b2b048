import type * as Main from 'cypherloom';
import type * as Embedded from 'cypherloom/embedded';
import type * as Migrate from 'cypherloom/migrate';
import type * as Neo4j from 'cypherloom/neo4j';
import type * as Schema from 'cypherloom/schema';
import { beforeEach, describe, expect, it } from 'vitest';
import { folderWith, writeFiles } from '../migrate/project.js';
import { describeOnServers } from '../server/servers.js';
import { current, first, released } from './builds.js';
import type { Build } from './builds.js';

const ROW = {
  id: 1,
  name: 'Zoë',
  score: 2,
  at: new Date(1e12),
  day: '2026-01-05',
  tags: ['a'],
  extra: { a: [1] },
  old: true,
};

/** Writes `ROW` with one build, or reads it back. */
async function withModel(build: Build, db: Main.Executor, write: boolean): Promise<unknown> {
  const { defineNode, t } = build.require<typeof Main>('cypherloom');
  const Item = defineNode('Item', {
    id: t.integer().key(),
    name: t.string().key(),
    score: t.float(),
    at: t.datetime(),
    day: t.date(),
    tags: t.list(t.string()),
    extra: t.json(),
    old: t.boolean().asLabel(),
  });
  for (const command of build.require<typeof Schema>('cypherloom/schema').schemaOf([Item])) await db.run(command);
  if (write) await db.run(Item.create(ROW));
  await expect(db.run(Item.create(ROW))).rejects.toMatchObject({ code: 'CONSTRAINT_VIOLATION' });
  return db.all(Item.findMany()).finally(() => db.close());
}

describe.each([
  ['0.1.0', first],
  ['0.2.0', released],
])('what %s stored', (_, old) => {
  it('opens its embedded folder', async () => {
    const folder = folderWith({});
    for (const build of [old, current]) {
      const db = build.require<typeof Embedded>('cypherloom/embedded').embedded(folder);
      expect(await withModel(build, db, build === old)).toEqual([ROW]);
    }
  });

  describeOnServers('on a server', (server) => {
    beforeEach(() => server.wipe());
    const connect = (build: Build) => build.require<typeof Neo4j>('cypherloom/neo4j').connect(server.driver);
    const up = (build: Build, folders: string) =>
      build.require<typeof Migrate>('cypherloom/migrate').migrateUp(connect(build), { folders });
    const marks = async () =>
      (await connect(current).all({ text: 'MATCH (m:Mark) RETURN m.id AS id ORDER BY id' })).map(({ id }) => id);

    it('reads its model data', async () => {
      for (const build of [old, current]) expect(await withModel(build, connect(build), build === old)).toEqual([ROW]);
    });

    // Only 0.1.0 would start a file that has another tool's condition.
    const CONDITION = old === first ? "// assume q' RETURN false\n" : '';
    const START = `${CONDITION}:begin\nCREATE (:Mark {id: 2}) /* ; */;\n:commit\nCREATE INDEX i FOR (n:A) ON (n.a);`;
    it.each([
      ['2_b.cypher', (last: string) => `${START}\n${last}`],
      [
        '2_b.js',
        (last: string) => `export const up = [${JSON.stringify(START)}, (tx) => tx.run({ text: '${last}' })];`,
      ],
    ])('resumes its half-finished run of %s, and leaves a history that it can open', async (name, file) => {
      const folders = folderWith({
        '1_a.cypher': 'CREATE (:Mark {id: 1});\nRETURN 1',
        [name]: file('UNWIND [0] AS n RETURN 1 / n'),
      });
      await expect(up(old, folders)).rejects.toThrow(/by zero/);
      expect(await up(current, writeFiles(folders, { [name]: file('CREATE (:Mark {id: 3})') }))).toHaveLength(1);
      expect([await marks(), await up(old, folders)]).toEqual([[1, 2, 3], []]);
    });
  });
});
