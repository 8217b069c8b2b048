import type { Executor } from '../../execute/executor.js';
import { spell } from '../../print/names.js';
import { rowsOf } from './records.js';

/** Those of neo4j-migrations and Morpheus, Liquibase, Liquigraph, Neo4j.rb, ActiveGraph, Flyway and data-migrations. */
const KNOWN = [
  '__Neo4jMigration',
  '__LiquibaseChangeSet',
  '__LiquigraphChangeset',
  'Neo4j::Migrations::SchemaMigration',
  'ActiveGraph::Migrations::SchemaMigration',
  'flyway_schema_history',
  '__dm',
];
const LIKELY = /^_.*migrations?$/i;

/** The label under which another tool has recorded migrations, if one has. */
export async function foreignHistory(db: Executor): Promise<string | undefined> {
  const inUse = await rowsOf<{ label: string }>(db, 'CALL db.labels() YIELD label RETURN label').then(
    (rows) => rows.map(({ label }) => label),
    () => KNOWN,
  );
  for (const label of inUse.filter((each) => KNOWN.includes(each) || LIKELY.test(each))) {
    // neo4j-migrations starts its chain with a node that stands for no migration.
    const text = `MATCH (m${spell(label).label}) WHERE m.version IS NULL OR m.version <> 'BASELINE' RETURN 1 AS found LIMIT 1`;
    if ((await rowsOf(db, text)).length) return label;
  }
  return undefined;
}
