// Runs one job: a list of the schema, a schema command, or a query.
import { executedFalkordb } from '../../dialects/falkordb/answers/index.js';
import { ast, commandIn, CypherloomError, fail, summaryOf, type Dialect, type Job } from '../../execute/index.js';
import { isConstraint, shown } from './catalog.js';
import { isReplyLike } from './client.js';
import type { Graph, Result } from './graph.js';
import { readItems } from './names.js';
import { withParameters } from './parameters.js';
import { columnsOf, packRows, refuseIfCut, type RowCap } from './row-cap.js';
import { isNative, runCommand } from './schema.js';
import { withIndexes } from './searches.js';
import { uniqueGuardFor } from './unique.js';

/** The schema command in a job, unless it is in FalkorDB's own syntax. */
export function commandOf({ ast, text, parameters, plain }: Job): ReturnType<typeof commandIn> {
  try {
    const command = ast ? undefined : commandIn(text, parameters);
    return command && !isNative(command) ? command : undefined;
  } catch (error) {
    if (plain && error instanceof CypherloomError && error.code === 'SYNTAX_ERROR') return undefined;
    throw error;
  }
}

async function show(graph: Graph, constraints: boolean): Promise<Result> {
  const rows = (await readItems(graph)).filter((item) => isConstraint(item) === constraints).map(shown);
  return {
    rows: rows.map((row) => ({ keys: Object.keys(row), get: (at) => Object.values(row)[at] })),
    count: rows.length,
    summary: summaryOf(),
  };
}

/** A built write, printed again for what the server holds and allows at this moment. */
async function adapt(graph: Graph, cap: RowCap, job: Job): Promise<{ job: Job; packed?: string[] | undefined }> {
  if (!job.ast || !job.writes) return { job };
  const guard = await uniqueGuardFor(graph, job);
  const needed = job.rowsNeeded ?? Infinity;
  const mayBeCut = needed > 2 && !(await cap.allows(graph, needed));
  if (!guard && !mayBeCut) return { job };
  let packed: string[] | undefined;
  const rewrite: Dialect['rewrite'] = (query, values) => {
    packed = mayBeCut ? columnsOf(query) : undefined;
    const lowered = executedFalkordb.rewrite(packed ? packRows(query, packed) : query, values);
    return guard ? guard(lowered) : lowered;
  };
  return { job: { ...job, ...job.printIn({ ...executedFalkordb, rewrite }) }, packed };
}

const WRITING_WORD = /\b(?:CREATE|MERGE|SET|REMOVE|DELETE|DROP)\b/i;

/** The command for writing creates the graph, so plain text and procedures are first tried as a read. */
async function send(graph: Graph, text: string, code: string, mayWrite: boolean, packed?: string[]): Promise<Result> {
  if (mayWrite && WRITING_WORD.test(code.replace(ast.OPAQUE, ' '))) return graph.query(text, { writes: true, packed });
  try {
    return await graph.query(text, { packed });
  } catch (error) {
    if (!mayWrite || !isReplyLike(error, /only on read-only queries/)) throw error;
    return graph.query(text, { writes: true, packed });
  }
}

export async function runQuery(graph: Graph, cap: RowCap, given: Job, mayWrite: boolean): Promise<Result> {
  const subject = /^\s*SHOW\s+(?:ALL\s+)?(INDEX(?:ES)?|CONSTRAINTS?)\s*;?\s*$/i.exec(given.text)?.[1];
  if (subject) return show(graph, /^C/i.test(subject));
  const { job, packed } = await adapt(graph, cap, given);
  const { text, parameters } = await withIndexes(graph, job);
  const result = await send(graph, withParameters(text, parameters), text, mayWrite, packed);
  if (!packed) await refuseIfCut(cap, graph, given, result);
  return result;
}

export async function runSchemaCommand(
  graph: Graph,
  command: NonNullable<ReturnType<typeof commandIn>>,
  mayWrite: boolean,
): Promise<Result> {
  if (!mayWrite) fail('DATABASE_ERROR', "A schema command writes, which access: 'read' does not allow.");
  return { rows: [], count: 0, summary: await runCommand(graph, command) };
}
