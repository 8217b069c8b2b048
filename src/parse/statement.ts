import type { Prefix, Query } from '../ast/clauses.js';
import type { CommandNode } from '../ast/commands.js';
import { readDottedName } from './calls.js';
import { readCommand } from './commands/index.js';
import { inTransactions } from './legacy.js';
import { acceptCount } from './numbers.js';
import { readQuery } from './queries.js';
import { Reader, type ReadOptions } from './reader.js';
import { Source } from './source.js';

/** Reads one query, with or without a closing semicolon. It runs no checks. */
export function parseToAst(text: string, options?: ReadOptions): Query {
  return readOnly(new Reader(new Source(text), options), (r) => readPrefixed(r, readStart(r)));
}

/** Reads a text that must hold exactly one statement. */
export function readOnly<T>(r: Reader, read: (reader: Reader) => T): T {
  const statement = readWhole(r, read);
  while (r.accept(';'));
  if (r.token.kind !== 'end') r.fail('Expected one statement, but another starts here. Read several with parseScript.');
  return statement;
}

/** Reads each statement of a script, and skips the empty ones. */
export function readEach<T>(r: Reader, read: (reader: Reader) => T): T[] {
  const statements: T[] = [];
  while (r.token.kind !== 'end') if (!r.accept(';')) statements.push(readWhole(r, read));
  return statements;
}

function readWhole<T>(r: Reader, read: (reader: Reader) => T): T {
  r.startStatement();
  try {
    const statement = read(r);
    if (!r.atStatementEnd()) r.expected('a clause or the end of the statement');
    return statement;
  } catch (error) {
    // The limit on nesting fits the default stack, but the caller may have used most of it.
    if (error instanceof RangeError) r.failNesting();
    throw error;
  }
}

/** Whether CREATE or DROP of an index or a constraint starts at `index`. */
function isSchemaCommand(r: Reader, index: number): boolean {
  const verb = r.tokenAt(index).key;
  if (verb !== 'CREATE' && verb !== 'DROP') return false;
  const at = index + (/^(?:RANGE|TEXT|POINT|VECTOR|LOOKUP|FULLTEXT|BTREE)$/.test(r.tokenAt(index + 1).key) ? 2 : 1);
  const { key } = r.tokenAt(at);
  return (key === 'INDEX' || key === 'CONSTRAINT') && r.tokenAt(at + 1).key !== '=';
}

/** The index after `USE a.b`, or the current index if that does not follow. */
function afterUse(r: Reader): number {
  if (!r.at('USE')) return r.index;
  let index = r.index + 2;
  while (r.tokenAt(index).key === '.') index += 2;
  return index;
}

/** A query or a schema command. */
export function readStatement(r: Reader): Query | CommandNode {
  const prefix = readStart(r);
  if (!isSchemaCommand(r, afterUse(r))) return readPrefixed(r, prefix);
  const use = r.accept('USE') ? readDottedName(r, 'the name of a graph') : undefined;
  return { ...readCommand(r), prefix, use };
}

function readPrefixed(r: Reader, prefix: Prefix | undefined): Query {
  const query = r.at('USING') ? readPeriodicCommit(r) : readQuery(r);
  return prefix ? { ...query, prefix } : query;
}

function readStart(r: Reader): Prefix | undefined {
  const start = r.token;
  if (r.at(':') && r.peek().kind === 'word') {
    const problem = `:${r.textOf(r.peek())} is a command of cypher-shell or Browser, not Cypher. Remove it.`;
    throw r.source.error('SYNTAX_ERROR', problem, start.start, false);
  }
  return acceptPrefix(r);
}

function acceptPrefix(r: Reader): Prefix | undefined {
  let plan: Prefix['plan'];
  let version: Prefix['version'];
  let options: [string, string][] | undefined;
  for (let word; (word = r.acceptOneOf(['EXPLAIN', 'PROFILE', 'CYPHER']));) {
    if (word !== 'CYPHER') {
      if (plan && plan !== word) r.fail('A query takes EXPLAIN or PROFILE, not both.', r.peek(-1));
      plan = word;
      continue;
    }
    if (r.token.kind === 'number') version = readVersion(r, version);
    while (r.token.kind === 'word' && r.peek().key === '=') {
      const name = r.next().value;
      r.next();
      if (r.token.kind !== 'word' && r.token.kind !== 'number') r.expected("the option's value");
      (options ??= []).push([name, r.next().value]);
    }
  }
  return plan || version || options ? { kind: 'Prefix', plan, version, options } : undefined;
}

function readVersion(r: Reader, earlier: Prefix['version']): Prefix['version'] {
  const { value } = r.token;
  const version = value === '5' ? 5 : value === '25' ? 25 : undefined;
  if (/^[1-4]\.\d$/.test(value)) r.legacy(`CYPHER ${value}`, 'CYPHER 5, CYPHER 25 or no version');
  else if (!version) r.expected('the version 5 or 25');
  if (earlier && earlier !== version) r.fail('A query takes only one version.');
  r.next();
  return version;
}

function readPeriodicCommit(r: Reader): Query {
  const start = r.token;
  if (!r.acceptAll('USING', 'PERIODIC', 'COMMIT')) return readQuery(r);
  r.legacy('USING PERIODIC COMMIT', 'CALL (row) { … } IN TRANSACTIONS', start);
  const size = acceptCount(r);
  const rows = size === undefined ? undefined : r.literal(BigInt(size));
  return { kind: 'Query', clauses: inTransactions(r, start, readQuery(r).clauses, rows) };
}

/**
 * The tree of a command that creates or drops an index or a constraint, for an engine whose database reads none.
 * Other text gives nothing.
 *
 * @example
 * ```ts
 * commandIn('CREATE INDEX names FOR (p:Person) ON (p.name)', {})?.kind; // 'CreateIndex'
 * ```
 */
export function commandIn(text: string, parameters: Readonly<Record<string, unknown>>): CommandNode | undefined {
  if (text.length > 100_000 || !/\b(?:INDEX|CONSTRAINT)\b/i.test(text)) return undefined;
  const r = new Reader(new Source(text), { parameters: new Map(Object.entries(parameters)) });
  return isSchemaCommand(r, 0) ? (readOnly(r, readStatement) as CommandNode) : undefined;
}
