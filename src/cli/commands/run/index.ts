import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { CypherloomError, fail } from '../../../errors.js';
import { autoCommitReason } from '../../../execute/statements/access.js';
import { Calls } from '../../../execute/running/calls.js';
import type { Executor, Transaction } from '../../../execute/executor.js';
import { together } from '../../../migrate/history/records.js';
import { failFile } from '../../../migrate/reading/text-file.js';
import { decodeStream } from '../../../migrate/reading/text-stream.js';
import { failNothingToDrop } from '../../../migrate/reading/upgrades.js';
import { spell } from '../../../print/names.js';
import { messageOf } from '../../../values/storage.js';
import { withDatabase } from '../../project/connection.js';
import { note, oneLine, warn, withoutPasswords } from '../../output.js';
import type { ProjectOptions } from '../../project/config.js';
import { loadProject } from '../../project/index.js';
import { actionsOf, readBinding, type Action, type Script } from './plan.js';
import { profileScript } from './profile.js';
import { plural, Report, Tally } from './report.js';

interface Flags extends ProjectOptions {
  readonly param?: readonly string[];
  readonly legacy?: boolean;
  readonly dryRun?: boolean;
  readonly profile?: boolean;
  readonly json?: boolean;
  readonly encoding?: string;
}

/** Sends a script's statements in order, and keeps count of what is committed. */
class Runner {
  readonly committed = new Tally();
  /** The action that is under way, for the message of a failure. */
  current: Action | undefined;
  #open: { tx: Transaction; line: number; tally: Tally } | undefined;
  #database: string | undefined;
  #number = 0;

  constructor(
    private readonly db: Executor,
    private readonly report: Report,
    private readonly signal: AbortSignal,
  ) {}

  async #send({ line, text, resolve, needs }: Action & { kind: 'statement' }): Promise<void> {
    const on = this.#open?.tx ?? this.db;
    const number = ++this.#number;
    this.report.progress(() => `Statement ${number}, on line ${line}`);
    const sent = resolve ? ((await this.#inDatabase(resolve)) ?? failNothingToDrop()) : text;
    const query = { text: sent, parameters: await needs.values(on) };
    const alone = !this.#open && { autoCommit: true, database: this.#database, signal: this.signal };
    const { rows, summary } = await Calls.outcome(on, query, { ...alone, temporals: 'iso' });
    (this.#open?.tally ?? this.committed).add({ statements: 1, line, counters: summary.counters });
    if (rows.length) await this.report.result({ line, rows: rows as Record<string, unknown>[] });
  }

  #inDatabase<T>(read: (db: Executor) => Promise<T>): Promise<T> {
    return this.#open ? read(this.#open.tx) : together(this.db, read, { database: this.#database });
  }

  async perform(action: Action): Promise<void> {
    this.current = action;
    const open = this.#open;
    if (action.kind === 'statement') await this.#send(action);
    else if (action.kind === 'use') this.#database = action.database;
    else if (action.kind === 'begin') {
      const tx = await this.db.begin({ database: this.#database, signal: this.signal });
      this.#open = { tx, line: action.line, tally: new Tally() };
    } else if (action.kind === 'commit' || action.kind === 'rollback') {
      await open!.tx[action.kind]();
      if (action.kind === 'commit') this.committed.add(open!.tally);
      this.#open = undefined;
    }
    this.current = undefined;
  }

  /** Rolls back what is open, and says where the script stopped and what stays. */
  async explain(cause: unknown, source: string): Promise<string> {
    const { current, committed } = this;
    const open = this.#open;
    await open?.tx.rollback();
    const what = current?.kind === 'statement' ? `statement ${this.#number}` : `:${current?.kind}`;
    const problem = oneLine(messageOf(cause)).replace(/\.?$/, '.');
    const isBatch = !open && current?.kind === 'statement' && autoCommitReason(current.text, 'neo4j');
    const isUnknown = cause instanceof CypherloomError && cause.outcome === 'unknown';
    return [
      current ? `${source}, line ${current.line}: ${what} failed: ${problem}` : problem,
      committed.statements
        ? `Committed before it: ${committed}, up to line ${committed.line}.`
        : 'Nothing had been committed before it.',
      isUnknown && !isBatch && 'Whether it was committed is not known.',
      !isUnknown && open && `The transaction from line ${open.line} was rolled back.`,
      isBatch && 'Its own finished batches stay committed.',
    ]
      .filter(Boolean)
      .join(' ');
  }
}

function shown(action: Action): string {
  if (action.kind === 'statement') return `${withoutPasswords(action.text)};`;
  if (action.kind === 'use') return `:use ${action.database ? spell(action.database).key : ''}`.trim();
  if (action.kind !== 'param') return `:${action.kind}`;
  const written = action.bindings.map(({ name, expression, value }) =>
    value === undefined ? `${spell(name).key} => ${expression}` : expression,
  );
  return Array.from(new Set([...(action.clears ? ['clear'] : []), ...written]), (each) => `:param ${each}`).join('\n');
}

async function* bytesOf(file: string | undefined): AsyncGenerator<Uint8Array> {
  if (file === undefined && process.stdin.isTTY) note('Reading Cypher from standard input. End it with Ctrl-D.');
  try {
    yield* file === undefined ? process.stdin : createReadStream(file, { highWaterMark: 1 << 19 });
  } catch (cause) {
    failFile('read', file ?? 'standard input', cause);
  }
}

async function execute(db: Executor, actions: AsyncIterable<Action>, report: Report, source: string): Promise<void> {
  const interruption = new AbortController();
  const runner = new Runner(db, report, interruption.signal);
  // While it waits for input there is nothing to roll back or to report, so a signal then ends it as usual.
  process.once('SIGINT', () => (runner.current ? interruption.abort() : process.kill(process.pid, 'SIGINT')));
  try {
    for await (const action of actions) await runner.perform(action);
  } catch (cause) {
    const message = await runner.explain(cause, source);
    await report.end(runner.committed, undefined, withoutPasswords(message));
    fail(cause instanceof CypherloomError ? cause.code : 'DATABASE_ERROR', message, { cause });
  }
  await report.end(runner.committed, `Committed ${runner.committed}.`);
}

export async function run(given: string | undefined, flags: Flags): Promise<void> {
  const file = given === '-' ? undefined : given;
  const source = file ?? 'Standard input';
  const bindings = (flags.param ?? []).map(readBinding);
  const project = await loadProject(flags);
  const report = new Report(flags.json ?? false);
  const read = (dialect: Script['dialect']): AsyncIterable<Action> =>
    actionsOf(decodeStream(bytesOf(file), source, flags.encoding ?? project.config.encoding), {
      source,
      dialect,
      legacy: flags.legacy,
      bindings,
    });
  const warnIfReplaced = (action: Action): void => {
    for (const { name } of action.kind === 'param' ? action.bindings : []) {
      if (bindings.some((each) => each.name === name))
        warn(`${source}: line ${action.line} sets $${name}, in place of --param.`);
    }
  };

  if (flags.dryRun) {
    let statements = 0;
    for await (const action of read('neo4j')) {
      warnIfReplaced(action);
      statements += Number(action.kind === 'statement');
      if (shown(action)) await report.result({ line: action.line, text: shown(action) });
    }
    return report.end(new Tally(), `// ${plural(statements, 'statement')}. Nothing was run.`);
  }
  // A file is read through first, so that a fault near its end commits nothing. A pipe can be read only once.
  const isFile =
    file !== undefined && (await stat(file).catch((cause: unknown) => failFile('read', file, cause))).isFile();
  await withDatabase(project, flags, async (db) => {
    if (isFile) for await (const action of read(db.dialect)) void action;
    const actions = async function* (): AsyncGenerator<Action> {
      for await (const action of read(db.dialect)) yield (warnIfReplaced(action), action);
    };
    await (flags.profile ? profileScript : execute)(db, actions(), report, source);
  });
}
