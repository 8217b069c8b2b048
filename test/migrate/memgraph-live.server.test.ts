import { defineNode, t } from 'cypherloom';
import { migrateDown, migrateUp, migrationStatus } from 'cypherloom/migrate';
import { connect } from 'cypherloom/neo4j';
import { createConstraint, createIndex, dropConstraint, dropIndex, dropSchema } from 'cypherloom/schema';
import { fulltextSearch, schemaOf, vectorSearch } from 'cypherloom/schema';
import { afterAll, beforeEach, describe, expect, it } from 'vitest';
import { readCatalog } from '../../src/schema/catalog.js';
import { folderWith } from './project.js';

// The suite wipes that server, which needs --storage-properties-on-edges=true.
const address = process.env.CYPHERLOOM_TEST_MEMGRAPH_URL;

if (!address) {
  const notice = 'SKIPPED: schema commands and migrations on Memgraph. Set CYPHERLOOM_TEST_MEMGRAPH_URL to run them.';
  process.stderr.write(`${notice}\n`);
  it.skip(notice, () => {});
} else {
  describe('schema commands and migrations on a Memgraph server', () => {
    const dialect = 'memgraph';
    const db = connect(address, { dialect });
    beforeEach(async () => {
      await dropSchema(db);
      await db.run({ text: 'MATCH (n) DETACH DELETE n' });
    });
    afterAll(() => db.close());

    it.each([
      createIndex({ node: 'A', properties: ['a', 'b'] }),
      createIndex({ relationship: 'R', properties: 'a' }),
      createIndex({ type: 'lookup', node: 'A' }),
      createIndex({ type: 'point', node: 'A', properties: 'a' }),
      createIndex({ type: 'fulltext', name: 'f', node: 'A', properties: 'a' }),
      createIndex({ type: 'vector', name: 'v', node: 'A', properties: 'a', dimensions: 2 }),
      createConstraint({ type: 'unique', node: 'A', properties: ['a', 'b'] }),
      createConstraint({ type: 'exists', node: 'A', properties: 'a' }),
      createConstraint({ type: 'type', node: 'A', properties: 'a', propertyType: 'STRING' }),
    ])('creates, shows and drops %s', async (command) => {
      await db.run(command);
      expect(await readCatalog(db)).toMatchObject([{ type: 'type' in command.ast && command.ast.type }]);
      await db.run((command.ast.kind === 'CreateIndex' ? dropIndex : dropConstraint)(command));
      expect(await readCatalog(db)).toEqual([]);
    });

    it("sets up a model's schema and searches it", async () => {
      const Film = defineNode('Film', { title: t.string().key(), plot: t.vector(2).index() });
      const titles = createIndex({ name: 'titles', type: 'fulltext', node: Film, properties: 'title' });
      for (const command of [...schemaOf(Film, { dialect }), titles]) await db.run(command);
      await db.run({
        text: "CREATE (:Film {title: 'Up', plot: [0.0, 1.0]}), (:Film {title: 'Heat', plot: [1.0, 0.0]})",
      });
      const options = { node: Film, limit: 1, dialect } as const;
      for (const search of [
        fulltextSearch(titles, 'heat', options),
        vectorSearch('Film_plot_vector', [1, 0], options),
      ]) {
        expect(await db.all(search.return(({ node }) => ({ title: node.title })))).toEqual([{ title: 'Heat' }]);
      }
    });

    it('applies each migration once under four runners, and undoes it', async () => {
      const folders = folderWith({
        '1_data.cypher': 'CREATE (:Mark {id: 1})',
        'memgraph/2_index.cypher': 'CREATE INDEX ON :Mark(id); CREATE (:Mark {id: 2});',
        'memgraph/2_index.down.cypher': 'DROP INDEX ON :Mark(id)',
      });
      expect((await Promise.all([1, 2, 3, 4].map(() => migrateUp(db, { folders })))).flat()).toHaveLength(2);
      expect(await db.all({ text: 'MATCH (m:Mark) RETURN m.id AS id ORDER BY id' })).toEqual([{ id: 1 }, { id: 2 }]);
      await migrateDown(db, { folders });
      expect((await migrationStatus(db, { folders })).migrations.map(({ state }) => state)).toEqual([
        'applied',
        'pending',
      ]);
    });
  });
}
