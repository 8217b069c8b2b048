import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Drop, SchemaTarget } from '../ast/commands.js';
import { array } from '../codegen/code.js';
import { writeModule, writeStatement } from '../codegen/statements.js';
import { CypherloomError, fail } from '../errors.js';
import { literalOf } from '../migrate/script-parameters.js';
import { decodeText, readTextFile } from '../migrate/text-file.js';
import { failAtLine, readScript } from '../parse/scripts/reader.js';
import { parseStatement, type StatementNode } from '../parse/scripts/statements.js';
import { withoutUndone } from '../parse/scripts/transactions.js';
import { nameOf } from '../schema/from-models.js';
import { floatValue } from '../values/parameter.js';
import { note, warn } from './output.js';
import { convertProgram, SOURCE_FILE } from './source/index.js';
import { emit, type OutputOptions } from './write-file.js';

interface Flags extends OutputOptions {
  readonly legacy?: boolean;
  readonly encoding?: string;
}

async function readStandardInput(source: string, encoding: string | undefined): Promise<string> {
  if (process.stdin.isTTY) note('Reading Cypher from standard input. End it with Ctrl-D.');
  return decodeText(await buffer(process.stdin), source, encoding);
}

/** A whole number is a FLOAT here, and would turn into an INTEGER as a query's value. */
function toValue(literal: unknown): unknown {
  if (typeof literal === 'number') return floatValue(literal);
  if (typeof literal !== 'object' || literal === null) return literal;
  return Array.isArray(literal)
    ? literal.map(toValue)
    : new Map(Object.entries(literal).map(([key, item]) => [key, toValue(item)]));
}

function inDatabase(ast: StatementNode, database: string | undefined): StatementNode {
  if (database === undefined) return ast;
  if (ast.kind !== 'Query') return { ...ast, use: ast.use ?? [database] };
  return ast.clauses[0]?.kind === 'Use'
    ? ast
    : { ...ast, clauses: [{ kind: 'Use', graph: [database] }, ...ast.clauses] };
}

/** Neo4j drops only by name, so what the script creates and then drops by its definition is given one. */
function nameDropped(earlier: StatementNode[], drop: Drop, line: number): Drop {
  const { kind, type, target } = drop.definition!;
  const covered = ({ entity, labels, properties }: SchemaTarget): string =>
    JSON.stringify([entity, labels, properties]);
  const at = earlier.findLastIndex(
    (each) => each.kind === kind && each.type === type && covered(each.target) === covered(target),
  );
  const cure = 'Neo4j now drops only by name, which SHOW INDEXES or SHOW CONSTRAINTS gives';
  const created =
    (earlier[at] as Drop['definition']) ?? failAtLine(line, `the script does not create what this drops. ${cure}`);
  const name = created.name ?? nameOf({ ...target, kind: kind === 'CreateIndex' ? 'index' : 'constraint', type });
  earlier[at] = { ...created, name };
  return { ...drop, name, definition: undefined };
}

function statementsOf(text: string, legacy: boolean | undefined, say: (problem: string) => void): StatementNode[] {
  const items = withoutUndone(readScript(text), say);
  const begin = items.find((item) => item.kind === 'begin');
  if (begin)
    say(
      `the list does not keep the script's transactions, as on line ${begin.line}. Run their statements in db.transaction`,
    );
  const statements: StatementNode[] = [];
  const parameters = new Map<string, unknown>();
  let database: string | undefined;
  for (const item of items) {
    if (item.kind === 'use') database = item.database;
    else if (item.kind === 'param') {
      if (item.clears) parameters.clear();
      for (const binding of item.bindings) {
        const literal = literalOf(binding);
        if (literal !== undefined) parameters.set(binding.name, toValue(literal));
        else {
          parameters.delete(binding.name);
          say(
            `$${binding.name}, on line ${item.line}, is computed by the server, so it becomes an argument of a prepared query`,
          );
        }
      }
    } else if (item.kind === 'statement') {
      const ast = parseStatement(item, { legacy, parameters });
      const named = 'definition' in ast && ast.name === undefined ? nameDropped(statements, ast, item.line) : ast;
      statements.push(inDatabase(named, database));
    }
  }
  return statements;
}

function convertScript(text: string, source: string, { legacy }: Flags): string {
  const statements = statementsOf(text, legacy, (problem) => warn(`${source}: ${problem}.`));
  if (!statements.length) fail('INVALID_FILE', 'There is no statement to convert.');
  return writeModule((module) => {
    const written = statements.map((ast) => writeStatement(ast, module));
    return written.length === 1 ? written[0]! : array(written);
  });
}

export async function convert(file: string | undefined, flags: Flags): Promise<void> {
  const piped = file === undefined || file === '-';
  const source = piped ? 'Standard input' : file;
  const text = await (piped ? readStandardInput : readTextFile)(source, flags.encoding);
  if (!piped && flags.out !== undefined && resolve(flags.out) === resolve(file))
    fail('INVALID_ARGUMENT', `convert never changes the file that it reads. Give --out another name than ${file}.`);
  let code;
  try {
    code =
      !piped && SOURCE_FILE.test(source)
        ? await convertProgram(text, source, flags.legacy, warn)
        : convertScript(text, source, flags);
  } catch (cause) {
    if (!(cause instanceof CypherloomError)) throw cause;
    fail(cause.code, `${source}: ${cause.message.replace('parse with { legacy: true }', 'add --legacy')}`, { cause });
  }
  await emit(code, flags);
}
