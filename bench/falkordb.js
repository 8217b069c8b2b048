import { defineNode, match, node, t } from 'cypherloom';
import { connect } from 'cypherloom/falkordb';
import { FalkorDB } from 'falkordb';
import { tsImport } from 'tsx/esm/api';
import { comparePairs } from './pairs.js';
import { report } from './report.js';

const { startFalkorDB } = await tsImport('../test/server/falkordb.ts', {
  parentURL: import.meta.url,
  tsconfig: false,
});
const server = await startFalkorDB().catch((error) => {
  report('On FalkorDB', `SKIPPED. ${error.message}`);
  process.exit();
});
const [db, client] = [connect(`${server.url}/bench`), await FalkorDB.connect({ url: server.url })];
const Item = defineNode('Item', { id: t.integer().key(), name: t.string(), score: t.float() });
const graph = client.selectGraph('bench');
const whole = (rows) => {
  if (rows.length !== 100_000) throw new Error('Rows are missing.');
};

try {
  await graph.query("UNWIND range(1, 100000) AS id CREATE (:Item {id: id, name: 'item ' + id, score: id + 0.5})");
  const items = match(node('i', Item));
  for (const [what, query, columns] of [
    [
      'rows',
      items.return(({ i }) => ({ id: i.id, name: i.name, score: i.score })),
      'i.id AS id, i.name AS name, i.score AS score',
    ],
    ['nodes', items.return('i'), 'i'],
  ])
    await comparePairs(`Reading 100,000 ${what} on FalkorDB`, "the makers' client", [
      async () => whole(await db.all(query)),
      async () => whole((await graph.roQuery(`MATCH (i:Item) RETURN ${columns}`)).data),
    ]);
} finally {
  await Promise.all([db.close(), client.close()]);
  await server.stop();
}
