import { defineNode, match, node, t } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import neo4j from 'neo4j-driver';
import { startNeo4j } from './neo4j.js';
import { comparePairs } from './pairs.js';

const { server, driver, wipe, stop } = await startNeo4j('On Neo4j');
const db = connect(driver);
const Item = defineNode('Item', { id: t.integer().key(), name: t.string(), score: t.float() });
const rowsFor = (round) => Array.from({ length: 100_000 }, (_, id) => ({ id, name: `item ${id}`, score: round + 0.5 }));

const compare = (work, ours, byHand, target) =>
  comparePairs(`${work} on Neo4j ${server.version}`, 'hand-written driver code', [ours, byHand], target, rowsFor);

const COLUMNS = 'RETURN i.id AS id, i.name AS name, i.score AS score';
const toItem = (record) => ({ id: record.get('id').toNumber(), name: record.get('name'), score: record.get('score') });

try {
  await wipe();
  await driver.executeQuery('CREATE CONSTRAINT FOR (i:Item) REQUIRE i.id IS UNIQUE');
  const upsert = (rows, end) =>
    driver.executeQuery(
      `UNWIND $rows AS row MERGE (i:Item {id: row.id}) SET i.name = row.name, i.score = row.score ${end}`,
      {
        rows: rows.map((row) => ({ ...row, id: neo4j.int(row.id) })),
      },
    );
  await compare(
    'upsertMany of 100,000 rows',
    (rows) => db.all(Item.upsertMany(rows)),
    async (rows) => (await upsert(rows, COLUMNS)).records.map(toItem),
  );
  const Loose = defineNode('Item', { id: t.integer().key(), name: t.string().optional(), score: t.float().optional() });
  const thinned = (rows) => rows.map(({ name, ...row }) => (row.id % 2 ? { ...row, name } : row));
  await compare(
    'upsertMany of 100,000 rows, half of which leave out an optional property',
    (rows) => db.all(Loose.upsertMany(thinned(rows))),
    async (rows) => {
      const sent = thinned(rows).map((row) => ({ ...row, id: neo4j.int(row.id) }));
      const text = `UNWIND $rows AS row MERGE (i:Item {id: row.id}) SET i += row ${COLUMNS}`;
      return (await driver.executeQuery(text, { rows: sent })).records.map(toItem);
    },
  );
  await compare(
    'Reading 100,000 rows',
    () => db.all(match(node('i', Item)).return(({ i }) => ({ id: i.id, name: i.name, score: i.score }))),
    async () => (await driver.executeQuery(`MATCH (i:Item) ${COLUMNS}`, {}, { routing: 'READ' })).records.map(toItem),
  );
  const oneByOne = (update) => async (rows) => {
    for (const { id, name, score } of rows.slice(0, 500)) await update(id, name, score);
  };
  await compare(
    '500 conditional updates',
    oneByOne((id, name, score) => db.one(Item.update({ id, name }, { score }))),
    oneByOne(async (id, name, score) => {
      const { records } = await driver.executeQuery(
        `MATCH (i:Item {id: $id, name: $name}) SET i._lock = true REMOVE i._lock
         WITH i WHERE i.name = $name SET i.score = $score ${COLUMNS}`,
        { id: neo4j.int(id), name, score },
      );
      return toItem(records[0]);
    }),
    1.25,
  );
} finally {
  await db.close();
  await stop();
}
