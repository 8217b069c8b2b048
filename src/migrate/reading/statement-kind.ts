import { tokenize } from '../../parse/lexer.js';

/**
 * How a statement can be run. `data` shares a transaction with the history. A `command` changes the schema or the
 * server, all or nothing, and shares a transaction with no write. A `batch` commits piece by piece.
 */
export type StatementKind = 'data' | 'command' | 'batch';

const PREFIX = /^(?:(?:EXPLAIN|PROFILE|CYPHER(?: number)?(?: \S+ = \S+)*|USE \S+(?: \. \S+)*) )*/;
const COMMAND =
  /^(?:CREATE [A-Z]+ (?!=)|(?:DROP|ALTER|SHOW|RENAME|GRANT|DENY|REVOKE|ANALYZE|(?:START|STOP) DATABASE|STORAGE MODE|(?:ENABLE|DISABLE|STOP) TTL|FREE MEMORY|SET DATABASE SETTING) |CALL (?:DB \. (?:AWAITINDEX|RESAMPLE|INDEX \. \S+ \. (?:CREATE|AWAIT|DROP))|(?:APOC \. )?SCHEMA \. ASSERT))/;
const BATCH =
  /\} IN (?:[^{}]{1,200} CONCURRENT |CONCURRENT )?TRANSACTIONS |PERIODIC COMMIT |CALL (?:APOC \. )?PERIODIC \. /;
const WRITE = /^CALL .* \) (?!end$)| (?:DELETE|SET|REMOVE|MERGE|INSERT|FOREACH) | CREATE \( /;

function outlineOf(text: string): string {
  return tokenize(text)
    .map((token) => token.key || token.kind)
    .join(' ')
    .replace(PREFIX, '');
}

/** Judged by keywords alone, so that syntax which our parser has never met has a kind too. */
export function kindOf(text: string): StatementKind {
  const outline = outlineOf(text);
  return COMMAND.test(outline) ? 'command' : BATCH.test(outline) ? 'batch' : 'data';
}

/** Whether a command goes on to clauses that could write data, as one may after a procedure or SHOW. */
export function mayWriteData(command: string): boolean {
  const outline = outlineOf(command);
  return /^(?:CALL|SHOW) /.test(outline) && WRITE.test(outline);
}

/** The database that a command drops or replaces, in lower case, or `true` for the one that it runs on. */
export function erasesDatabase(text: string): string | boolean {
  if (!/\b(?:DATABASE|GRAPH)\b/i.test(text)) return false;
  const outline = outlineOf(text);
  if (!/^(?:DROP|CREATE OR REPLACE) DATABASE /.test(outline)) return outline === 'DROP GRAPH end';
  const tokens = tokenize(text);
  return tokens[tokens.findIndex(({ key }) => key === 'DATABASE') + 1]!.value.toLowerCase();
}

export function needsEnterprise(text: string): boolean {
  const requirement = / (?:IS (?:NOT NULL|(?:NODE |REL |RELATIONSHIP )?KEY|TYPED)|::) /;
  return (
    /\bCONSTRAINT\b/i.test(text) && /^CREATE CONSTRAINT /.test(outlineOf(text)) && requirement.test(outlineOf(text))
  );
}
