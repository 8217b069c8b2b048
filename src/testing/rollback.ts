import { delegating } from '../execute/running/calls.js';
import type { Executor } from '../execute/executor.js';
import type { CallOptions } from '../execute/options.js';
import { checkWork, refuseUnrun } from '../execute/running/transaction.js';

/**
 * Runs a test once, in a transaction that is always rolled back. The code under test can open transactions on the
 * executor that it gets: they join this one, and commit nothing.
 *
 * @example
 * ```ts
 * await withRollback(db, async (tx) => {
 *   await tx.run(Person.create({ name: 'Ann' }));
 *   console.log(await tx.one(Person.count())); // 1
 * });
 * console.log(await db.one(Person.count())); // 0
 * ```
 */
export async function withRollback<T>(
  db: Executor,
  test: (tx: Executor) => T | PromiseLike<T>,
  options?: CallOptions,
): Promise<T> {
  checkWork(test);
  const tx = await db.begin(options);
  try {
    // The test gets no `commit`, and a `close` that leaves the transaction open.
    const inside = delegating(tx, { close: async () => {} });
    return refuseUnrun(await test(inside), false);
  } finally {
    await tx.rollback();
  }
}
