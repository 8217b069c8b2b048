import { READING_PROCEDURES } from '../ast/access.js';
import { OPAQUE } from '../ast/raw-text.js';
import type { EngineTraits } from './engine.js';
import { changedAnything, type Summary } from './summary.js';
import type { Task } from './task.js';

/** A procedure has a namespace, unless its whole name is quoted. A variable may be named `call` too. */
const PROCEDURE = /(?<![.\w$])CALL\s+(`|[^\s({.]+(?:\s*\.\s*[^\s({.]+)+)/gi;
const WRITING_CLAUSE = /(?<![.\w$])(?:CREATE|INSERT|MERGE|SET|REMOVE|DELETE)\b(?!\s*:)/i;
const COMMAND =
  /^\s*(?:CYPHER\s+\d+\s+)?(?:USE\s+\S+\s+)?(?:ALTER|DROP|RENAME|GRANT|DENY|REVOKE|START|STOP|ENABLE|CREATE\s+(?:OR\s+REPLACE\s+)?(?:USER|ROLE|DATABASE|ALIAS|COMPOSITE)\s+[^=])/i;

/**
 * Whether a statement that has run may have changed something. No database counts what a procedure or an administrative
 * command writes, and some do not count every clause. Text covers raw parts, as a tree cannot.
 */
export function mayHaveChanged({ text, writes }: Task, summary: Summary, { countsClauses }: EngineTraits): boolean {
  if (changedAnything(summary)) return true;
  if (!writes || /^\s*(?:CYPHER\b.*\s+)?EXPLAIN\b/i.test(text)) return false;
  const code = text.replace(OPAQUE, (part) => (part[0] === '/' ? ' ' : ' ` '));
  const calls = Array.from(code.matchAll(PROCEDURE), ([, name]) => name!);
  return (
    calls.some((name) => !READING_PROCEDURES.includes(name)) ||
    COMMAND.test(code) ||
    (!countsClauses && WRITING_CLAUSE.test(code))
  );
}
