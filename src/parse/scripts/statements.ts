import type { CallProcedure, Query } from '../../ast/clauses.js';
import type { CommandNode, CreateIndex } from '../../ast/commands.js';
import type { Expression } from '../../ast/expressions.js';
import { CypherloomError } from '../../errors.js';
import { Reader, type ReadOptions } from '../reader.js';
import { refuseMisdecoded } from '../script.js';
import { Source } from '../source.js';
import { readOnly, readStatement } from '../statement.js';
import type { ScriptStatement } from './reader.js';

export type StatementNode = Query | CommandNode;

function textsOf(value: Expression | undefined): string[] | undefined {
  const items = value?.kind === 'List' ? value.items : [value];
  const texts = items.flatMap((item) => (item?.kind === 'Literal' && typeof item.value === 'string' ? item.value : []));
  return texts.length === items.length && texts.length > 0 ? texts : undefined;
}

function fulltextIndex({ name: procedure, args = [] }: CallProcedure): CreateIndex | undefined {
  const [name, labels, properties] = args.slice(0, 3).map(textsOf);
  const config = args[3];
  if (!name || !labels || !properties || (config && config.kind !== 'Map')) return undefined;
  const entries = config?.entries.map((entry) => {
    // The procedure took its one flag as text.
    const [flag] = (entry.key === 'eventually_consistent' && textsOf(entry.value)) || [];
    const value: Expression = flag ? { kind: 'Literal', value: flag === 'true' } : entry.value;
    return { ...entry, key: `fulltext.${entry.key}`, value };
  });
  const entity = procedure.endsWith('NodeIndex') ? 'node' : 'relationship';
  return {
    kind: 'CreateIndex',
    type: 'fulltext',
    name: name[0],
    ifNotExists: false,
    target: { kind: 'SchemaTarget', entity, variable: 'n', labels, properties },
    options: entries?.length
      ? { kind: 'Map', entries: [{ kind: 'MapEntry', key: 'indexConfig', value: { kind: 'Map', entries } }] }
      : undefined,
  };
}

/** The modern form of a procedure that the dumps of Neo4j 3 and 4 call for their indexes. */
function upgradeProcedure(ast: StatementNode): StatementNode | undefined {
  const [call, ...others] = ast.kind === 'Query' ? ast.clauses : [];
  if (call?.kind !== 'CallProcedure' || others.length) return undefined;
  const [first] = textsOf(call.args?.[0]) ?? [];
  if (call.name === 'db.awaitIndex' && first?.startsWith(':'))
    return { kind: 'Query', clauses: [{ ...call, name: 'db.awaitIndexes', args: call.args!.slice(1) }] };
  if (call.name === 'db.index.fulltext.drop' && first) return { kind: 'DropIndex', name: first, ifExists: false };
  return /^db\.index\.fulltext\.create(?:Node|Relationship)Index$/.test(call.name) ? fulltextIndex(call) : undefined;
}

function readerFor(text: string, options: ReadOptions): Reader {
  return new Reader(new Source(text), { ...options, script: true, dropsByDefinition: true });
}

/** Reads the statement again at its place in the script, so that the error gives that line and column. */
function failInPlace({ text, line, column }: ScriptStatement, read: (text: string) => unknown, error: unknown): never {
  if (error instanceof CypherloomError && error.line) read('\n'.repeat(line - 1) + ' '.repeat(column - 1) + text);
  throw error;
}

/** A statement's tree. Under `legacy`, a drop may have a definition in place of a name. */
export function parseStatement(statement: ScriptStatement, options: ReadOptions): StatementNode {
  const read = (text: string): StatementNode => {
    const reader = readerFor(text, options);
    refuseMisdecoded(reader.source, reader.tokens);
    const ast = readOnly(reader, readStatement);
    return (options.legacy && upgradeProcedure(ast)) || ast;
  };
  try {
    return read(statement.text);
  } catch (error) {
    failInPlace(statement, read, error);
  }
}

/** A statement this long is a dump's data, and its tree would take a hundred times its size. */
const LONG = 100_000;
const STRING = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"/g;
const SIGN_OF_AGE =
  /\{\s*\w+\s*\}|\|\s*:|\bPERIODIC\b|^CYPHER\s+[1-4]|\b(?:exists|has|size|length|filter|extract|toInt|rels|str|distance|upper|lower)\s*\(/i;

/** The modern tree of a statement in the syntax of Neo4j 2 to 4. Any other gives nothing, and can be sent as written. */
export function upgradeStatement(statement: ScriptStatement): StatementNode | undefined {
  if (statement.text.length > LONG && !SIGN_OF_AGE.test(statement.text.replace(STRING, "''"))) return undefined;
  let reader: Reader | undefined;
  const read = (text: string): StatementNode => readOnly((reader = readerFor(text, { legacy: true })), readStatement);
  try {
    const ast = read(statement.text);
    return upgradeProcedure(ast) ?? (reader!.isOld ? ast : undefined);
  } catch (error) {
    // What we cannot read may be the server's own syntax.
    return reader?.isOld ? failInPlace(statement, read, error) : undefined;
  }
}
