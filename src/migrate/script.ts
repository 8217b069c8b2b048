import { CypherloomError, fail } from '../errors.js';
import { tokenize } from '../parse/lexer.js';
import { splitScript } from '../parse/script.js';
import { countLineBreaks } from '../parse/source.js';

/**
 * How a statement can be run. `data` shares a transaction with the history. A `command` changes the schema or the
 * server, all or nothing, and shares a transaction with no write. A `batch` commits piece by piece.
 */
export type StatementKind = 'data' | 'command' | 'batch';

const PREFIX = /^(?:(?:EXPLAIN|PROFILE|CYPHER(?: number)?(?: \S+ = \S+)*|USE \S+(?: \. \S+)*) )*/;
const COMMAND =
  /^(?:CREATE [A-Z]+ (?!=)|(?:DROP|ALTER|SHOW|RENAME|GRANT|DENY|REVOKE|ANALYZE|(?:START|STOP) DATABASE) |CALL (?:DB \. (?:AWAITINDEX|RESAMPLE|INDEX \. \S+ \. (?:CREATE|AWAIT|DROP))|(?:APOC \. )?SCHEMA \. ASSERT))/;
const BATCH =
  /\} IN (?:[^{}]{1,200} CONCURRENT |CONCURRENT )?TRANSACTIONS |PERIODIC COMMIT |CALL (?:APOC \. )?PERIODIC \. /;
/** How other tools divide one file into both directions. Here both halves would run. */
const DOWN_MARKER = /^(?:\/\/|--)[ @+=-]{0,40}(?:(?:migrate|goose)[: ] ?)?down[ :=-]{0,40}$/im;
/** Commands of cypher-shell and Neo4j Browser that say what the runner works out for itself. */
const TRANSACTION_HINTS = ['BEGIN', 'COMMIT', 'AUTO'];

/** Judged by keywords alone, so that syntax which our parser has never met, Memgraph's included, has a kind too. */
export function kindOf(text: string): StatementKind {
  const outline = tokenize(text)
    .map((token) => token.key || token.kind)
    .join(' ')
    .replace(PREFIX, '');
  return COMMAND.test(outline) ? 'command' : BATCH.test(outline) ? 'batch' : 'data';
}

function refuse(source: string, line: number, problem: string): never {
  fail('INVALID_FILE', `${source}, line ${line}: ${problem}.`, { line });
}

/** The statements of a script, as written. */
export function statementsOf(script: string, source: string): { text: string; line: number }[] {
  const marker = DOWN_MARKER.exec(script);
  if (marker) {
    const cure = 'Move those statements to <timestamp>_<name>.down.cypher, or reword the comment';
    refuse(source, 1 + countLineBreaks(script, 0, marker.index), `this comment seems to begin the way down. ${cure}`);
  }
  let statements;
  try {
    statements = splitScript(script);
  } catch (cause) {
    if (!(cause instanceof CypherloomError)) throw cause;
    fail(cause.code, `${source}: ${cause.message}`, { cause, line: cause.line, column: cause.column });
  }
  return statements.flatMap((statement) => {
    if (!statement.text.startsWith(':')) return statement;
    const tokens = tokenize(statement.text);
    let at = 0;
    while (tokens[at]!.key === ':' && TRANSACTION_HINTS.includes(tokens[at + 1]!.key)) at += 2;
    const { key, kind, start } = tokens[at]!;
    const line = statement.line + countLineBreaks(statement.text, 0, start);
    if (key === ':') refuse(source, line, 'a command for cypher-shell or Neo4j Browser is not Cypher. Remove it');
    return kind === 'end' ? [] : { text: statement.text.slice(start), line };
  });
}
