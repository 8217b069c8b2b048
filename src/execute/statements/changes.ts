import { READING_PROCEDURES } from '../../ast/access.js';
import { OPAQUE } from '../../ast/raw-text.js';
import { CypherloomError } from '../../errors.js';
import { hasInTransactions } from './access.js';
import type { EngineTraits } from '../engine.js';
import { changedAnything, type Summary } from '../results/summary.js';
import type { Task } from './task.js';

/** A procedure has a namespace, unless its whole name is quoted. A variable may be named `call` too. */
const PROCEDURE = /(?<![.\w$])CALL\s+(`|[^\s({.]+(?:\s*\.\s*[^\s({.]+)+)/gi;
const WRITING_CLAUSE = /(?<![.\w$])(?:CREATE|INSERT|MERGE|SET|REMOVE|DELETE)\b(?!\s*:)/i;
const COMMAND =
  /^\s*(?:CYPHER\s+\d+\s+)?(?:USE\s+\S+\s+)?(?:ALTER|DROP|RENAME|GRANT|DENY|REVOKE|START|STOP|ENABLE|CREATE\s+(?:OR\s+REPLACE\s+)?(?:USER|ROLE|DATABASE|ALIAS|COMPOSITE)\s+[^=])/i;

const PERIODIC = /^(?:apoc\.)?periodic\./i;

function codeOf(text: string): string {
  return text.replace(OPAQUE, (part) => (part[0] === '/' ? ' ' : ' ` '));
}

function proceduresIn(code: string): string[] {
  return Array.from(code.matchAll(PROCEDURE), ([, name]) => name!);
}

/** Text covers raw parts, as a tree cannot. `byClauses` is false where counters have shown that no clause wrote. */
export function mayChange({ text, writes }: Task, byClauses = true): boolean {
  if (!writes || /^\s*(?:CYPHER\b.*\s+)?EXPLAIN\b/i.test(text)) return false;
  const code = codeOf(text);
  return (
    (byClauses && WRITING_CLAUSE.test(code)) ||
    proceduresIn(code).some((name) => !READING_PROCEDURES.includes(name)) ||
    COMMAND.test(code)
  );
}

/** Whether a statement commits piece by piece, so that its failure undoes only the last piece. */
export function commitsInBatches({ text, writes }: Task): boolean {
  if (!writes || !/TRANSACTIONS|periodic/i.test(text)) return false;
  const code = codeOf(text);
  return (
    hasInTransactions(code) ||
    /\bPERIODIC\s+COMMIT\b/i.test(code) ||
    proceduresIn(code).some((name) => PERIODIC.test(name))
  );
}

/**
 * Whether a statement that has run may have changed something. No database counts what a procedure or an administrative
 * command writes, and some do not count every clause. `refusal` is what the model made of its rows.
 */
export function mayHaveChanged(
  task: Task,
  summary: Summary,
  { countsClauses }: EngineTraits,
  refusal: unknown,
): boolean {
  if (changedAnything(summary)) return true;
  // A model that misses an endpoint writes nothing, so there the counters need not be doubted.
  if (refusal instanceof CypherloomError && refusal.code === 'MISSING_ENDPOINT') return false;
  return mayChange(task, !countsClauses);
}
