import { buffer } from 'node:stream/consumers';
import { CypherloomError, fail } from '../errors.js';
import { decodeText, readTextFile } from '../migrate/text-file.js';
import { parseScript } from '../parse/index.js';
import { array } from '../parse/to-source/code.js';
import { writeModule, writeStatement } from '../parse/to-source/statements.js';
import { note } from './output.js';
import { emit } from './write-file.js';
import type { OutputOptions } from './write-file.js';

interface Flags extends OutputOptions {
  readonly legacy?: boolean;
  readonly encoding?: string;
}

async function readStandardInput(source: string, encoding: string | undefined): Promise<string> {
  if (process.stdin.isTTY) note('Reading Cypher from standard input. End it with Ctrl-D.');
  return decodeText(await buffer(process.stdin), source, encoding);
}

export async function convert(file: string | undefined, flags: Flags): Promise<void> {
  const piped = file === undefined || file === '-';
  const source = piped ? 'Standard input' : file;
  const text = await (piped ? readStandardInput : readTextFile)(source, flags.encoding);
  let code;
  try {
    const statements = parseScript(text, undefined, { legacy: flags.legacy });
    if (!statements.length) fail('INVALID_FILE', 'There is no statement to convert.');
    code = writeModule((module) => {
      const written = statements.map(({ ast }) => writeStatement(ast, module));
      return written.length === 1 ? written[0]! : array(written);
    });
  } catch (cause) {
    if (!(cause instanceof CypherloomError)) throw cause;
    fail(cause.code, `${source}: ${cause.message.replace('parse with { legacy: true }', 'add --legacy')}`, { cause });
  }
  await emit(code, flags);
}
