import { falkordb } from '../../dialects/falkordb/index.js';
import { unsupported } from '../../dialects/falkordb/refusal.js';
import { guardUnique, UNINDEXED, type Unique } from '../../dialects/falkordb/unique.js';
import { type Job } from '../../execute/index.js';
import { escapeName, quoteString } from '../../dialects/falkordb/values.js';
import { readConstraints, readParts } from './catalog.js';
import type { Graph } from './graph.js';

/** The job, kept from crashing the server. The constraints are read each time, since any client may add one. */
export async function withUniqueChecks(graph: Graph, job: Job): Promise<Job> {
  if (!job.ast || !job.writes) return job;
  const parts = await (job.text.includes('MERGE') ? readParts : readConstraints)(graph);
  const constraints = parts.flatMap((part) =>
    /^(?:unique|range)$/.test(part.type) ? { ...part, isIndex: part.type === 'range' } : [],
  );
  if (!constraints.length) return job;
  return {
    ...job,
    ...job.printIn({
      ...falkordb,
      rewrite: (query, values) => guardUnique(falkordb.rewrite!(query, values), constraints),
    }),
  };
}

/** Before a unique constraint is made: the server would crash on a value that is stored already. */
export async function refuseFatalValues(graph: Graph, { entity, label, properties }: Unique): Promise<void> {
  const name = `\`${escapeName(label)}\``;
  const values = properties.map((key) => `n.\`${escapeName(key)}\``);
  const rows = await graph.read(
    `MATCH ${entity === 'node' ? `(n:${name})` : `()-[n:${name}]->()`} UNWIND [${values.join()}] AS value WITH value ` +
      `WHERE (typeOf(value) = 'Float' AND value <> value) ` +
      `OR size(string.matchRegEx(CASE typeOf(value) WHEN 'String' THEN value ELSE 'a' END, ${quoteString(UNINDEXED)})) > 0 ` +
      'RETURN 1 LIMIT 1',
  );
  if (rows.length)
    unsupported(
      'A unique constraint over an empty string, one with white space at either end, or NaN',
      'Mend the stored values first.',
    );
}
