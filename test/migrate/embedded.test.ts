import { embedded } from 'cypherloom/embedded';
import { migrateDown, migrateUp, migrationStatus } from 'cypherloom/migrate';
import { expect, it, onTestFinished } from 'vitest';
import { folderWith } from './project.js';

it('migrates the embedded engine up and down', async () => {
  const db = embedded();
  onTestFinished(() => db.close());
  const folders = folderWith({
    '1_a.cypher': 'CREATE CONSTRAINT c FOR (n:A) REQUIRE n.a IS UNIQUE; CREATE (:A {a: 1})',
    '1_a.down.cypher': 'MATCH (n:A) DELETE n',
  });
  await migrateUp(db, { folders });
  expect(await migrateUp(db, { folders })).toEqual([]);
  expect(await db.all({ text: 'MATCH (n:A) RETURN n.a AS a' })).toEqual([{ a: 1 }]);
  expect((await migrationStatus(db, { folders })).migrations).toMatchObject([{ name: 'a', state: 'applied' }]);
  await migrateDown(db, { folders });
  expect(await db.all({ text: 'MATCH (n) RETURN n' })).toEqual([]);
});
