import { dialectOf } from '../../dialects/index.js';
import { CypherloomError, fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { failAtLine, readScript, type ScriptItem } from '../../parse/scripts/reader.js';
import { withoutUndone } from '../../parse/scripts/transactions.js';
import { spell } from '../../print/names.js';
import { rowsOf } from '../history/records.js';
import { checkMarkers } from './markers.js';
import { literalOf, Parameters, queryFor } from './script-parameters.js';
import { erasesDatabase, kindOf } from './statement-kind.js';
import type { Direction, Step } from './step.js';
import { normalized } from './text-file.js';
import { sendableOf } from './upgrades.js';

/** How a migration's Cypher is read. */
export interface Reading {
  readonly db: Executor;
  readonly direction: Direction;
  readonly legacy?: boolean | undefined;
  /** How many of its statements have run already. A rule that came after them does not refuse those. */
  readonly done: number;
  warn(message: string): void;
}

/** The name of the database that holds the history, if the server tells it. */
async function ownDatabase(db: Executor): Promise<string | undefined> {
  const [row] = await rowsOf<{ name: string }>(db, 'CALL db.info() YIELD name RETURN name').catch(() => []);
  return row?.name.toLowerCase();
}

async function stepsOf(
  items: readonly ScriptItem[],
  { db, legacy }: Reading,
  placeOf: (line: number) => string,
): Promise<Step[]> {
  const parameters = new Parameters();
  const steps: Step[] = [];
  let database: string | undefined;
  let preamble: string[] = [];
  let expressions: string[] = [];
  for (const item of items) {
    if (item.kind === 'param') {
      parameters.set(item);
      if (item.clears) preamble.push(':param clear');
      const written = item.bindings.map((each) =>
        each.value === undefined ? `${spell(each.name).key} => ${each.expression}` : each.expression,
      );
      preamble.push(...Array.from(new Set(written), (each) => `:param ${each}`));
      expressions.push(...item.bindings.filter((each) => literalOf(each) === undefined).map(queryFor));
    } else if (item.kind === 'use') {
      const own = (await ownDatabase(db)) ?? failAtLine(item.line, ':use needs a server that has several databases');
      database = item.database?.toLowerCase() === own ? undefined : item.database;
      preamble.push(`:use ${spell(item.database ?? own).key}`);
    } else if (item.kind === 'statement') {
      const { text, resolve } = sendableOf(item, dialectOf(db), legacy);
      const needs = parameters.neededBy(text, item.line);
      const kind = kindOf(text);
      const erased = erasesDatabase(text);
      if (erased === true || (erased && erased === (await ownDatabase(db))))
        failAtLine(
          item.line,
          'this would erase the migration history with the data. Delete the nodes with a filter instead',
        );
      steps.push({
        kind: database !== undefined && kind === 'data' ? 'elsewhere' : kind,
        place: placeOf(item.line),
        text: normalized([item.text, ...needs.bindings.map(({ expression }) => expression)].join('\n')),
        sent: resolve ? undefined : text,
        expressions,
        database,
        shown: [...preamble, `${text};`].join('\n'),
        async statement(on) {
          const resolved = resolve ? await resolve(on) : text;
          return resolved === undefined ? undefined : { text: resolved, parameters: await needs.values(on) };
        },
      });
      [preamble, expressions] = [[], []];
    }
  }
  return steps;
}

/** The steps of a script. `source` names it in messages. The runner makes its own transactions, which are no smaller. */
export async function scriptSteps(
  script: string,
  source: string,
  reading: Reading,
  placeOf: (line: number) => string,
): Promise<Step[]> {
  const warn = (problem: string): void => reading.warn(`${source}: ${problem}.`);
  try {
    const items = readScript(script);
    checkMarkers(items, reading.direction, reading.done, warn);
    return await stepsOf(withoutUndone(items, warn, reading.done > 0), reading, placeOf);
  } catch (cause) {
    if (!(cause instanceof CypherloomError) || cause.line === undefined) throw cause;
    const { code, line, column, message } = cause;
    // A statement that the server would refuse has always failed a migration with that code.
    const said = `${source}, ${message.replace(/^Line/, 'line')}`;
    fail(code === 'MISSING_PARAMETER' ? 'MIGRATION_FAILED' : code, said, { cause, line, column });
  }
}
