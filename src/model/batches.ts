import { readOptions } from '../builder/options.js';
import { holdsQuery } from '../builder/query/unrun.js';
import { fail, type CypherloomError } from '../errors.js';
import { failValidation } from './input/issues.js';

interface Progress {
  /** How many rows have been written. */
  readonly rows: number;
  readonly batches: number;
}

interface BatchOptions {
  /** The rows in a batch: 1,000 by default. */
  readonly size?: number | undefined;
  /** Called, and awaited, after each batch. */
  readonly onProgress?: ((progress: Progress) => unknown) | undefined;
}

/** Numbers a failed batch's rows by their place in the whole source. */
function renumber(error: unknown, offset: number): never {
  const { code, issues, cause } = (error ?? {}) as Partial<CypherloomError>;
  if (code !== 'VALIDATION_FAILED' || !issues || !offset) throw error;
  const moved = issues.map((issue) => (issue.row === undefined ? issue : { ...issue, row: issue.row + offset }));
  failValidation(`inBatches wrote ${offset} rows, and then its next batch`, moved, cause);
}

/**
 * Feeds an iterable or an async iterable to `write`, a batch at a time. It reads on only when a batch is written, and
 * stops at the first error.
 *
 * @example
 * ```ts
 * const people = [{ name: 'Ann' }, { name: 'Bo' }, { name: 'Cy' }];
 * await inBatches(people, (batch) => db.run(Person.upsertMany(batch)), {
 *   size: 2,
 *   onProgress: ({ rows }) => console.log(`${rows} written`),
 * });
 * ```
 */
export async function inBatches<T>(
  source: Iterable<T> | AsyncIterable<T>,
  write: (batch: T[]) => PromiseLike<unknown>,
  options?: BatchOptions,
): Promise<Progress> {
  const { size = 1000, onProgress } = readOptions(options, ['size', 'onProgress'], 'inBatches') as BatchOptions;
  if (!Number.isSafeInteger(size) || size < 1)
    fail('INVALID_ARGUMENT', 'The size of inBatches must be a whole number from 1.');
  if (typeof write !== 'function' || (onProgress !== undefined && typeof onProgress !== 'function')) {
    fail('INVALID_ARGUMENT', 'The second argument of inBatches, and its option onProgress, must be functions.');
  }
  if (typeof source !== 'object' || source === null || !(Symbol.iterator in source || Symbol.asyncIterator in source)) {
    fail('INVALID_ARGUMENT', 'The first argument of inBatches must be an iterable or an async iterable of rows.');
  }

  let progress: Progress = { rows: 0, batches: 0 };
  let batch: T[] = [];
  const flush = async (): Promise<void> => {
    const full = batch;
    const rows = progress.rows + full.length;
    batch = [];
    try {
      if (holdsQuery(await write(full), false)) {
        fail('INVALID_ARGUMENT', 'The callback of inBatches returned a query that nothing ran. Return db.run(query).');
      }
    } catch (error) {
      renumber(error, progress.rows);
    }
    progress = { rows, batches: progress.batches + 1 };
    await onProgress?.({ ...progress });
  };
  if (Symbol.asyncIterator in source) {
    for await (const row of source) if (batch.push(row) === size) await flush();
  } else {
    for (const row of source) if (batch.push(row) === size) await flush();
  }
  if (batch.length) await flush();
  return progress;
}
