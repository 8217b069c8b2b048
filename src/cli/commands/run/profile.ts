import { CypherloomError, fail } from '../../../errors.js';
import { Calls } from '../../../execute/running/calls.js';
import type { Executor, Transaction } from '../../../execute/executor.js';
import { hitsOf, planned, planTree } from '../../../execute/results/plan-tree.js';
import type { Plan } from '../../../execute/results/summary.js';
import { messageOf } from '../../../values/storage.js';
import { oneLine, withoutPasswords } from '../../output.js';
import type { Action } from './plan.js';
import type { Report } from './report.js';
import { plural, Tally } from './report.js';

/** Profiles a script's statements in one transaction, so that each sees what those before it wrote, and rolls that back. */
export async function profileScript(
  db: Executor,
  actions: AsyncIterable<Action>,
  report: Report,
  source: string,
): Promise<void> {
  let tx: Transaction | undefined;
  let database: string | undefined;
  let statements = 0;
  try {
    for await (const action of actions) {
      const place = `${source}, line ${action.line}`;
      if (action.kind === 'rollback' || (action.kind === 'use' && tx))
        fail(
          'INVALID_FILE',
          `${place}: --profile uses one transaction, so it cannot follow this :${action.kind}. Nothing was committed.`,
        );
      if (action.kind === 'use') database = action.database;
      if (action.kind !== 'statement') continue;
      const on = (tx ??= await db.begin({ database }));
      const { line, text, needs } = action;
      const { rows, summary } = await needs
        .values(on)
        .then((parameters) => Calls.outcome(on, { text: planned('PROFILE', text), parameters }, { temporals: 'iso' }))
        .catch((cause: unknown) =>
          fail(
            cause instanceof CypherloomError ? cause.code : 'DATABASE_ERROR',
            `${place}: ${oneLine(messageOf(cause))} Nothing was committed.`,
            { cause },
          ),
        );
      statements++;
      if (rows.length) await report.result({ line, rows: rows as Record<string, unknown>[] });
      const plan: Plan | undefined = summary.plan;
      if (plan)
        await report.result({
          line,
          text: `${planTree(plan)}\n${hitsOf(plan)} database hits in all\n`,
          hits: hitsOf(plan),
          plan,
        });
    }
  } catch (error) {
    await report.end(new Tally(), undefined, withoutPasswords(messageOf(error)));
    throw error;
  } finally {
    await tx?.rollback();
  }
  await report.end(new Tally(), `Profiled ${plural(statements, 'statement')}, and rolled back what was written.`);
}
