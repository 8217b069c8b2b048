import { mayWrite } from '../../ast/access.js';
import type { Description, Guarded } from '../../builder/query/statement.js';
import { toDialect } from '../../dialects/index.js';
import type { Dialect } from '../../print/dialect.js';
import type { CypherText } from '../../print/index.js';
import { autoCommitReason } from './access.js';
import type { Context } from '../context.js';
import type { Job } from '../engine.js';
import { isIdempotent } from './idempotence.js';
import type { CallOptions } from '../options.js';
import { sourceOf, type Form, type Printed } from './source.js';
import type { Query } from '../../ast/clauses.js';

/** Which call wants the rows. A stream wants them `all`. */
export type Mode = 'all' | 'first' | 'one' | 'run';

const ROWS_NEEDED: Readonly<Record<Mode, number>> = { all: Infinity, one: 2, first: 1, run: 0 };

/** A job, with what the executor needs to finish its rows. */
export interface Task
  extends Job, Omit<Description, 'ast' | 'idempotentClauses' | 'findMissing'>, Pick<Guarded, 'keeps'> {
  /** Running it twice is as good as once, by its construction. */
  readonly idempotent: boolean;
  /** The query for logs and errors: without a model's guard, and in the executor's `dialect`. */
  shown(): CypherText;
  /** The read that tells which ends of a bulk call are missing. */
  readonly findMissing?: (() => Task) | undefined;
  /** `again` reads a page that lost rows once more, and further. */
  readonly page?: (Guarded['page'] & { again(): Task }) | undefined;
}

/** `repeatable` says that the task gets a transaction of its own, which can start again. */
export function toTask(query: unknown, context: Context, options: CallOptions, mode: Mode, repeatable = false): Task {
  const { engine, plugins = [], tuned = !engine.scripted } = context;
  const { description, print, plugins: brought } = sourceOf(query);
  const isOne = mode === 'one';
  const { ast, command, guard, lostEndpoint, bounds, clashesIn } = description ?? {};
  // A model's rules are for a database's rows, and scripted ones are final.
  const { mapRow, checkCount, unselected, findMissing } = (!engine.scripted && description) || {};
  const columns = unselected ? new Map([...description!.columns!, ...unselected.shapes]) : description?.columns;
  const widened: Guarded | undefined = unselected && { ast: unselected.addTo(ast!) };
  const { isolation, reportsAs, rewritesText } = engine;
  const dialect = toDialect(engine.dialect);
  const wanted: Form = { dialect, plugins, tuned, rewritesText };
  const isBounded = !!engine.bounded && !!ast && (!!bounds || isOne) && mayWrite(ast);
  /** The bounds are the engine's own work, so they come after the plugins. */
  const withBounds = (target: Dialect): Dialect => ({
    ...target,
    rewrite(given, values) {
      let tree = bounds ? engine.bounded!(given, { ...bounds, before: true }) : given;
      if (isOne) tree = engine.bounded!(tree, { least: 1, most: 1, before: false });
      return target.rewrite?.(tree, values) ?? tree;
    },
  });

  /** Another tree, under the same plugins. */
  const readInstead = (tree: Query): Task => {
    const printIn = (target: Dialect): Printed => print({ ...wanted, dialect: target }, tree, 'instead');
    const { text, parameters } = printIn(dialect);
    const job = { text, parameters, ast: tree, printIn, shown: () => ({ text, parameters }) };
    return {
      ...job,
      writes: false,
      idempotent: true,
      rowsNeeded: Infinity,
      autoCommit: undefined,
      plain: false,
      temporals: undefined,
    };
  };

  const attemptOf = (attempt: number): Task => {
    const circumstances = { readCommitted: isolation === 'read committed', repeatable, attempt };
    const form = (isolation && guard?.(widened?.ast ?? ast!, circumstances)) || widened;
    const printIn = (target: Dialect): Printed =>
      print(
        { ...wanted, dialect: isBounded ? withBounds(target) : target },
        form?.ast,
        form && JSON.stringify(circumstances),
      );
    const sent = printIn(dialect);
    // A plugin may add a write to a read.
    const writes = !ast || mayWrite(ast) || (!!sent.rewritten && mayWrite(sent.rewritten));
    let shown = form || reportsAs || isBounded ? undefined : sent;
    const task: Task = {
      text: sent.text,
      parameters: sent.parameters,
      ast: form?.ast ?? ast,
      command,
      columns,
      mapRow,
      checkCount,
      lostEndpoint,
      bounds,
      clashesIn,
      findMissing: findMissing && (() => readInstead(findMissing())),
      writes,
      idempotent: isIdempotent(description, [...brought, ...plugins]),
      rowsNeeded: checkCount ? Infinity : ROWS_NEEDED[mode],
      autoCommit:
        autoCommitReason(sent.text, dialect, !!command) ??
        (options.autoCommit ? 'A call with `autoCommit`' : undefined),
      plain: !description,
      temporals: options.temporals,
      printIn,
      keeps: form?.keeps,
      // A write of the user's, before the model's read, must not run twice.
      page: form?.page && !writes ? { ...form.page, again: () => attemptOf(attempt + 1) } : undefined,
      shown: () =>
        (shown ??= print({
          dialect: toDialect(reportsAs ?? dialect),
          plugins,
          tuned: tuned && !!dialect.features?.tuning,
        })),
    };
    engine.check?.(task);
    return task;
  };
  return attemptOf(0);
}
