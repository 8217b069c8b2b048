import { rejects } from 'node:assert';
import { randomUUID } from 'node:crypto';
import { node } from '../builder/patterns/pattern.js';
import { match } from '../builder/query/start.js';
import type { Executor } from '../execute/executor.js';
import { CASES } from './contract-cases.js';

/**
 * The tests that every `Executor` should pass, for any test runner. Each one calls `open` for a new executor, writes only
 * under a label of its own, deletes that, and closes the executor.
 *
 * @example
 * ```ts
 * // In vitest or jest: for (const { name, run } of executorContract(() => embedded())) it(name, run);
 * for (const { run } of executorContract(() => embedded())) await run();
 * ```
 */
export function executorContract(
  open: () => Executor | PromiseLike<Executor>,
): { name: string; run: () => Promise<void> }[] {
  const cases = Object.entries(CASES).map(([name, test]) => ({
    name,
    async run(): Promise<void> {
      const db = await open();
      const label = `Contract_${randomUUID().replaceAll('-', '')}`;
      const clean = (): Promise<unknown> => db.run(match(node('x', label)).detachDelete('x')).finally(() => db.close());
      // The case's own failure says more than one that follows from it.
      await test(db, label).then(clean, (error: unknown) => clean().finally(() => Promise.reject(error)));
    },
  }));
  const closing = async (): Promise<void> => {
    const db = await open();
    await db.close();
    await db.close();
    await rejects(db.all({ text: 'RETURN 1 AS n' }), { code: 'EXECUTOR_CLOSED' });
  };
  return [...cases, { name: 'close can be repeated, and ends all calls', run: closing }];
}
