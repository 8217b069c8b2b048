import { unsupported } from '../../dialects/falkordb/refusal.js';
import { guardUnique, UNINDEXED, type Unique } from '../../dialects/falkordb/unique.js';
import type { Job, NodeOf } from '../../execute/index.js';
import { escapeName, quoteString } from '../../dialects/falkordb/values.js';
import { readConstraints, readParts } from './catalog.js';
import type { Graph } from './graph.js';

type Query = NodeOf<'Query'>;

/** What keeps a write from crashing the server, if it needs that. It is read each time, since any client may add a constraint. */
export async function uniqueGuardFor(graph: Graph, job: Job): Promise<((query: Query) => Query) | undefined> {
  const parts = await (job.text.includes('MERGE') ? readParts : readConstraints)(graph);
  const constraints = parts.flatMap((part) =>
    /^(?:unique|range)$/.test(part.type) ? { ...part, isIndex: part.type === 'range' } : [],
  );
  return constraints.length > 0 ? (query) => guardUnique(query, constraints) : undefined;
}

/** Before a unique constraint is made: the server would crash on a value that is stored already. */
export async function refuseFatalValues(graph: Graph, { entity, label, properties }: Unique): Promise<void> {
  const name = `\`${escapeName(label)}\``;
  const values = properties.map((key) => `n.\`${escapeName(key)}\``);
  const rows = await graph.list(
    `MATCH ${entity === 'node' ? `(n:${name})` : `()-[n:${name}]->()`} UNWIND [${values.join()}] AS value WITH value ` +
      `WHERE (typeOf(value) = 'Float' AND value <> value) ` +
      `OR size(string.matchRegEx(CASE typeOf(value) WHEN 'String' THEN value ELSE 'a' END, ${quoteString(UNINDEXED)})) > 0 ` +
      'WITH 1 AS found LIMIT 1 RETURN collect(found)',
  );
  if (rows.length)
    unsupported(
      'A unique constraint over an empty string, one with white space at either end, or NaN',
      'Mend the stored values first.',
    );
}
