import { CypherloomError, fail } from '../../errors.js';
import { setKey } from '../../values/parameter.js';
import type { Context } from '../context.js';
import type { Channel, EngineTraits, RawRow } from '../engine.js';
import { decoderFor, type Decoder } from './shaped-values.js';
import type { Summary } from './summary.js';
import type { Mode, Task } from '../statements/task.js';

export interface Outcome {
  readonly rows: unknown[];
  readonly count: number;
  readonly summary: Summary;
  /** What decoding or the model's rules threw. The statement itself ran to its end. */
  readonly refusal?: { readonly error: unknown } | undefined;
}

/** Turns the task's raw rows into the caller's. The columns' decoders are compiled at the first row. */
export function rowReader(
  { columns, temporals, mapRow, keeps }: Pick<Task, 'columns' | 'temporals' | 'mapRow' | 'keeps'>,
  { reinterpret, scripted }: Pick<EngineTraits, 'reinterpret' | 'scripted'>,
): (raw: RawRow) => unknown {
  let keys: readonly string[] | undefined;
  let decoders: Decoder[];
  return (raw) => {
    if (scripted) return raw.get(0);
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
export function isLost({ keeps }: Task, raw: RawRow): boolean {
  return keeps !== undefined && !keeps(raw.get(raw.keys.length - 1));
}

/** When the other rows are dropped, the database still finishes a write, but cuts a read short. */
function rowsToFetch({ ast, writes, mapRow, checkCount }: Task, mode: Mode): number {
  if (mode === 'all' || !ast || ast.prefix?.plan || checkCount || (writes && mapRow)) return Infinity;
  return mode === 'one' ? 2 : mode === 'first' || writes ? 1 : Infinity;
}

/** A write that failed itself for its number of rows gives the error that it would have been rolled back with. */
function refuseBounds(error: unknown, task: Task, mode: Mode): never {
  const isFew = error instanceof CypherloomError && error.code === 'NO_ROWS';
  if (isFew || (error instanceof CypherloomError && error.code === 'TOO_MANY_ROWS')) {
    task.bounds?.refuse(isFew ? task.bounds.least - 1 : task.bounds.most + 1);
    accept({ count: isFew ? 0 : 2 } as Outcome, task, mode);
  }
  throw error;
}

async function fetchRows(channel: Channel, task: Task, context: Context, mode: Mode): Promise<Outcome> {
  const read = rowReader(task, context.engine);
  const kept = mode === 'all' ? Infinity : mode === 'run' ? 0 : 1;
  const { page } = task;
  // A log shows the number of rows, which `run` would otherwise drop unread.
  const fetched = mode === 'run' && context.onQuery ? Infinity : rowsToFetch(task, mode);
  const wanted = Math.min(fetched, page && page.fetched > page.size ? page.size : Infinity);
  const rows: unknown[] = [];
  let count = 0;
  let lost = 0;
  let refusal: Outcome['refusal'];
  const summary = await channel
    .execute(task, (raw) => {
      if (refusal || count >= wanted) return false;
      try {
        if (isLost(task, raw)) lost++;
        else if (count++ < kept) rows.push(read(raw));
        else if (task.mapRow) read(raw);
      } catch (error) {
        refusal = { error };
      }
      return !refusal && count < wanted;
    })
    .catch((error: unknown) => refuseBounds(error, task, mode));
  if (page && lost && !refusal && count < Math.min(wanted, page.size) && count + lost === page.fetched)
    return fetchRows(channel, page.again(), context, mode);
  try {
    if (!refusal) task.checkCount?.(count);
  } catch (error) {
    refusal = { error };
  }
  return { rows, count, summary, refusal };
}

/** A bulk call that lacks an end has written nothing, so one more read can say which rows lack one. */
async function withMissingRows(error: unknown, channel: Channel, task: Task, context: Context): Promise<unknown> {
  const isOurs = error instanceof CypherloomError && error.code === 'MISSING_ENDPOINT' && !error.serverCode;
  if (!isOurs || !task.findMissing) return error;
  const found = await fetchRows(channel, task.findMissing(), context, 'all').catch(() => undefined);
  const ends = (found?.rows ?? []) as { row: number; field: string }[];
  const issues = ends.map(({ row, field }) => ({ field, message: 'names no node', row }));
  const [first] = issues;
  if (!first) return error;
  const message = `${error.message} The first is \`${first.field}\` in row ${first.row}, and \`issues\` lists all.`;
  return Object.assign(error, { message, issues });
}

/** Runs the task, and decodes the rows that the caller or the model needs. */
export async function collect(channel: Channel, task: Task, context: Context, mode: Mode): Promise<Outcome> {
  if (!task.findMissing) return fetchRows(channel, task, context, mode);
  const outcome = await fetchRows(channel, task, context, mode).catch(async (error: unknown) => {
    throw await withMissingRows(error, channel, task, context);
  });
  if (outcome.refusal) await withMissingRows(outcome.refusal.error, channel, task, context);
  return outcome;
}

/** Throws unless the caller can be given what it asked for. */
export function accept({ count, refusal }: Outcome, task: Task, mode: Mode): void {
  if (refusal) throw refusal.error;
  if (mode !== 'one' || count === 1) return;
  const query = task.shown().text;
  if (count === 0)
    fail('NO_ROWS', '`one` expects exactly one row, and got none. Use `first` if none is fine.', { query });
  fail('TOO_MANY_ROWS', '`one` expects exactly one row, and got more. Narrow the query, or use `first` or `all`.', {
    query,
  });
}
