import { administrationOf } from '../../dialects/commands.js';
import { dialectOf } from '../../dialects/index.js';
import { CypherloomError, fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { planned } from '../../execute/results/plan-tree.js';
import { rowsOf } from '../history/records.js';
import { needsEnterprise } from '../reading/statement-kind.js';
import type { Step } from '../reading/step.js';

/** What no earlier step can mend, unless it makes a database or, through APOC, a procedure of the namespace `custom`. */
function isCertain({ serverCode = '', cause }: CypherloomError, makesDatabases: boolean): boolean {
  if (serverCode.endsWith('.DatabaseNotFound')) return !makesDatabases;
  return (
    /^Neo\..*\.(?:SyntaxError|SemanticError|ProcedureNotFound)$/.test(serverCode) && !/\bcustom\./.test(String(cause))
  );
}

async function isCommunity(db: Executor): Promise<boolean> {
  const editions = await rowsOf<{ edition: string }>(db, 'CALL dbms.components() YIELD edition RETURN edition').catch(
    () => [],
  );
  return editions.some(({ edition }) => edition === 'community');
}

/** Has the server plan each statement, which runs none, and throws if it is sure to refuse one. */
export async function preflight(db: Executor, steps: readonly Step[]): Promise<void> {
  if (!administrationOf(dialectOf(db)).explains) return;
  let makesDatabases = false;
  for (const { place, sent, expressions = [], database } of steps) {
    if (sent !== undefined && needsEnterprise(sent) && (await isCommunity(db)))
      fail(
        'MIGRATION_FAILED',
        `${place} would fail, so nothing was run: this constraint needs Neo4j Enterprise Edition.`,
      );
    for (const text of [...expressions, ...(sent === undefined ? [] : [sent])]) {
      const options = { autoCommit: true, database: text === sent ? database : undefined };
      await db.run({ text: planned('EXPLAIN', text) }, options).catch((cause: unknown) => {
        if (!(cause instanceof CypherloomError) || !isCertain(cause, makesDatabases)) return;
        const { message, serverCode } = cause;
        fail('MIGRATION_FAILED', `${place} would fail, so nothing was run: ${message}`, { cause, serverCode });
      });
    }
    // What follows is read in a language that the server does not use yet.
    if (/\bDEFAULT\s+LANGUAGE\b/i.test(sent ?? '')) return;
    makesDatabases ||= sent === undefined || /\bCREATE\b[^(]*\b(?:DATABASE|ALIAS)\b/i.test(sent);
  }
}
