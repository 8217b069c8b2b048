import { administrationOf } from '../../../dialects/commands.js';
import type { DialectName } from '../../../dialects/options.js';
import { CypherloomError, fail } from '../../../errors.js';
import { autoCommitReason } from '../../../execute/statements/access.js';
import { Parameters, type Needs } from '../../../migrate/reading/script-parameters.js';
import { sendableOf, type Sendable } from '../../../migrate/reading/upgrades.js';
import { readLiteral } from '../../../parse/scripts/literals.js';
import { failAtLine, ScriptReader, type Binding, type ScriptItem } from '../../../parse/scripts/reader.js';
import { Transactions } from '../../../parse/scripts/transactions.js';

/** One thing that a script asks for. */
export type Action =
  | (Sendable & { readonly kind: 'statement'; readonly line: number; readonly needs: Needs })
  | Exclude<ScriptItem, { kind: 'statement' | 'comment' }>;

export interface Script {
  readonly source: string;
  readonly dialect: DialectName;
  readonly legacy: boolean | undefined;
  readonly bindings: readonly Binding[];
}

/** `--param size=3` is an INTEGER, and `--param name=Ann` a string. A value is never run as Cypher. */
export function readBinding(argument: string): Binding {
  const at = argument.indexOf('=');
  if (at < 1 || argument[at + 1] === '>') fail('INVALID_ARGUMENT', '--param takes name=value, such as --param size=3.');
  const expression = argument.slice(at + 1);
  // A comment is no part of a value that is typed on a command line.
  const literal = /^['"[{]|^[^\s/]*$/.test(expression) ? readLiteral(expression) : undefined;
  return { name: argument.slice(0, at), expression, value: literal === undefined ? expression : literal };
}

/** The actions of a script, as its text arrives. It throws at the first that is sure to fail. */
export async function* actionsOf(
  chunks: AsyncIterable<string>,
  { source, dialect, legacy, bindings }: Script,
): AsyncGenerator<Action> {
  const [reader, transactions, parameters] = [new ScriptReader(), new Transactions(), new Parameters()];
  parameters.set({ kind: 'param', line: 0, bindings, clears: false });

  function* read(chunk: string, isLast: boolean): Generator<Action> {
    try {
      for (const item of reader.push(chunk, isLast)) {
        transactions.see(item);
        if (item.kind === 'param') parameters.set(item);
        if (item.kind === 'comment') continue;
        if (item.kind !== 'statement') {
          yield item;
          continue;
        }
        const { line } = item;
        const sendable = sendableOf(item, dialect, legacy);
        const reason =
          transactions.since !== undefined &&
          !administrationOf(dialect).commitsAlone &&
          autoCommitReason(sendable.text, dialect);
        if (reason)
          failAtLine(
            line,
            `${reason} commits by itself, so it cannot stand after the :begin on line ${transactions.since}`,
          );
        yield { kind: 'statement', line, ...sendable, needs: parameters.neededBy(sendable.text, line) };
      }
      if (isLast) transactions.end();
    } catch (cause) {
      if (!(cause instanceof CypherloomError)) throw cause;
      const more = cause.code === 'MISSING_PARAMETER' ? ' Or pass --param name=value.' : '';
      fail(cause.code, `${source}: ${cause.message}${more}`, { cause });
    }
  }

  for await (const chunk of chunks) yield* read(chunk, false);
  yield* read('', true);
}
