import { fail } from '../errors.js';
import { setKey } from '../values/parameter.js';
import type { Channel, Engine, RawRow } from './engine.js';
import type { Job } from './job.js';
import { decoderFor } from './shaped-values.js';
import type { Decoder } from './shaped-values.js';
import type { Summary } from './summary.js';

export type Mode = 'all' | 'first' | 'one' | 'run';

export interface Outcome {
  readonly rows: unknown[];
  readonly count: number;
  readonly summary: Summary;
  /** What decoding or the model's rules threw. The statement itself ran to its end. */
  readonly refusal?: { readonly error: unknown } | undefined;
}

/** Turns the job's raw rows into the caller's. The columns' decoders are compiled at the first row. */
export function rowReader(
  { columns, temporals, mapRow, keeps }: Job,
  { reinterpret }: Engine,
): (raw: RawRow) => unknown {
  let keys: readonly string[] | undefined;
  let decoders: Decoder[];
  return (raw) => {
    if (raw.scripted) return raw.get(0);
    if (!keys) {
      keys = (keeps ? raw.keys.slice(0, -1) : raw.keys) as readonly string[];
      decoders = keys.map((column) => decoderFor(columns?.get(column), { column, temporals, reinterpret }));
    }
    const row = {};
    for (let index = 0; index < keys.length; index++) setKey(row, keys[index]!, decoders[index]!(raw.get(index)));
    return mapRow ? mapRow(row) : row;
  };
}

/** Whether the row's entity was deleted while it was being read. */
export function isLost({ keeps }: Job, raw: RawRow): boolean {
  return keeps !== undefined && !keeps(raw.get(raw.keys.length - 1));
}

/** When the other rows are dropped, the database still finishes a write, but cuts a read short. */
function rowsToFetch({ ast, writes, mapRow, checkCount }: Job, mode: Mode): number {
  if (mode === 'all' || !ast || ast.prefix?.plan || checkCount || (writes && mapRow)) return Infinity;
  return mode === 'one' ? 2 : mode === 'first' || writes ? 1 : Infinity;
}

/** Runs the job, and decodes the rows that the caller or the model needs. */
export async function collect(channel: Channel, job: Job, engine: Engine, mode: Mode): Promise<Outcome> {
  const read = rowReader(job, engine);
  const kept = mode === 'all' ? Infinity : mode === 'run' ? 0 : 1;
  const { page } = job;
  const wanted = Math.min(rowsToFetch(job, mode), page && page.fetched > page.size ? page.size : Infinity);
  const rows: unknown[] = [];
  let count = 0;
  let lost = 0;
  let refusal: Outcome['refusal'];
  const summary = await channel.execute(job, (raw) => {
    if (refusal || count >= wanted) return false;
    try {
      if (isLost(job, raw)) lost++;
      else if (count++ < kept) rows.push(read(raw));
      else if (job.mapRow) read(raw);
    } catch (error) {
      refusal = { error };
    }
    return !refusal && count < wanted;
  });
  if (page && lost && !refusal && count < Math.min(wanted, page.size) && count + lost === page.fetched)
    return collect(channel, page.again(), engine, mode);
  try {
    if (!refusal) job.checkCount?.(count);
  } catch (error) {
    refusal = { error };
  }
  return { rows, count, summary, refusal };
}

/** Throws unless the caller can be given what it asked for. */
export function accept({ count, refusal }: Outcome, { text: query }: Job, mode: Mode): void {
  if (refusal) throw refusal.error;
  if (mode !== 'one' || count === 1) return;
  if (count === 0)
    fail('NO_ROWS', '`one` expects exactly one row, and got none. Use `first` if none is fine.', { query });
  fail('TOO_MANY_ROWS', '`one` expects exactly one row, and got more. Narrow the query, or use `first` or `all`.', {
    query,
  });
}
