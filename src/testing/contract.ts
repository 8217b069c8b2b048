import { rejects } from 'node:assert';
import { randomUUID } from 'node:crypto';
import { checkOptions, type Rule } from '../builder/options.js';
import { node } from '../builder/patterns/pattern.js';
import { match } from '../builder/query/start.js';
import type { Executor } from '../execute/executor.js';
import { CASES, WITHOUT_TRANSACTIONS } from './contract-cases.js';

const ABILITIES: Rule = [
  "a list of abilities: 'transactions'",
  (value) => Array.isArray(value) && value.every((name) => name === 'transactions'),
];

/**
 * The tests that every `Executor` should pass, for any test runner. Each one calls `open` for a new executor, writes only
 * under a label of its own, deletes that, and closes the executor. For an engine that `lacks` an ability, the
 * cases check that it is refused.
 *
 * @example
 * ```ts
 * // In vitest or jest: for (const { name, run } of executorContract(() => embedded())) it(name, run);
 * for (const { run } of executorContract(() => embedded())) await run();
 * ```
 */
export function executorContract(
  open: () => Executor | PromiseLike<Executor>,
  options?: { readonly lacks?: readonly 'transactions'[] | undefined },
): { name: string; run: () => Promise<void> }[] {
  const { lacks = [] } = checkOptions(options, { lacks: ABILITIES }, 'executorContract');
  const cases = Object.entries(lacks.includes('transactions') ? WITHOUT_TRANSACTIONS : CASES).map(([name, test]) => ({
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
