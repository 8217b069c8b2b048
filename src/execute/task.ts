import type { Query } from '../ast/clauses.js';
import { parameterNames } from '../ast/raw-text.js';
import { preparedOf } from '../builder/query/stamp.js';
import { DESCRIBE, type Description, type Guarded, type Statement } from '../builder/query/statement.js';
import { checkQuery } from '../check/index.js';
import { printCommand } from '../dialects/commands.js';
import { toDialect } from '../dialects/index.js';
import { fail } from '../errors.js';
import type { Dialect } from '../print/dialect.js';
import { printQuery, type CypherText } from '../print/index.js';
import { isObject } from '../values/driver-values.js';
import { setKey } from '../values/parameter.js';
import { autoCommitReason, mayWrite } from './access.js';
import type { EngineTraits, Job } from './engine.js';
import type { CallOptions } from './options.js';
import { plainText } from './plain-text.js';

/** A job, with what the executor needs to finish its rows. */
export interface Task extends Job, Omit<Description, 'ast'>, Pick<Guarded, 'keeps'> {
  /** The query for logs and errors: without a model's guard, and in the executor's `dialect`. */
  shown(): CypherText;
  /** `again` reads a page that lost rows once more, and further. */
  readonly page?: (Guarded['page'] & { again(): Task }) | undefined;
}

/** Whatever an executor was given. */
interface Source {
  readonly description: Description | undefined;
  /** The values that are not in the tree: those of a prepared query's call, or of plain text. */
  readonly given?: Record<string, unknown> | undefined;
  print(dialect: Dialect): CypherText;
}

function refuseQuery(query: unknown): never {
  const cure =
    typeof query === 'string'
      ? 'Wrap text as { text, parameters }, or use the cypher template'
      : typeof query === 'function'
        ? 'Call a prepared query with its arguments first'
        : 'Build one with match, create or a model';
  fail('INVALID_ARGUMENT', `An executor runs a query, a prepared query's call or { text, parameters }. ${cure}.`);
}

/** Checks and prints a tree, with those of the `given` values that its text names. */
function printTree(ast: Query, dialect: Dialect, given: Source['given'], check = true): CypherText {
  const printed = printQuery(ast, dialect, undefined, check ? checkQuery(ast).imports : undefined, given);
  for (const name of given ? parameterNames(printed.text) : []) {
    if (Object.hasOwn(given!, name) && !Object.hasOwn(printed.parameters, name))
      setKey(printed.parameters, name, given![name]);
  }
  return printed;
}

function sourceOf(query: unknown, engine: EngineTraits): Source {
  if (!isObject(query)) refuseQuery(query);
  if (DESCRIBE in query) {
    const statement = query as unknown as Statement;
    return { description: statement[DESCRIBE](), print: (dialect) => statement.toCypher({ dialect }) };
  }
  if (typeof query.text !== 'string') refuseQuery(query);
  const prepared = preparedOf(query);
  if (!prepared) {
    const plain = plainText(query);
    const raw: Query = {
      kind: 'Query',
      clauses: [{ kind: 'RawClause', raw: { kind: 'Raw', texts: [plain.text], values: [] } }],
    };
    return {
      description: undefined,
      print: (dialect) =>
        engine.rewritesText && dialect.rewrite ? printTree(raw, dialect, plain.parameters, false) : plain,
    };
  }
  const call = query as unknown as CypherText;
  const { description, options } = prepared;
  const { ast, command } = description;
  const printedIn = toDialect(options?.dialect);
  return {
    description,
    given: call.parameters,
    print(dialect) {
      // Text with its version in front suits a server that takes either.
      const fits = printedIn.name === dialect.name || (dialect === toDialect() && printedIn.name.startsWith('cypher'));
      if (fits && !dialect.rewrite) return call;
      return ast ? printTree(ast, dialect, call.parameters, options?.check) : printCommand(command!, { dialect });
    },
  };
}

/** `repeatable` says that the task gets a transaction of its own, which can start again. */
export function toTask(query: unknown, engine: EngineTraits, options: CallOptions, repeatable = false): Task {
  const source = sourceOf(query, engine);
  const { description, given } = source;
  const { ast, command, columns, guard, lostEndpoint } = description ?? {};
  // A model's rules are for a database's rows, and scripted ones are final.
  const { mapRow, checkCount } = (!engine.scripted && description) || {};
  const { isolation, reportsAs } = engine;
  const dialect = toDialect(engine.dialect);
  const writes = !ast || mayWrite(ast);

  const attemptOf = (attempt: number): Task => {
    const form = isolation && guard?.(ast!, { readCommitted: isolation === 'read committed', repeatable, attempt });
    const sent = form ? printTree(form.ast, dialect, given) : source.print(dialect);
    let shown = form || reportsAs ? undefined : sent;
    const task: Task = {
      text: sent.text,
      parameters: sent.parameters,
      ast: form?.ast ?? ast,
      command,
      columns,
      mapRow,
      checkCount,
      lostEndpoint,
      writes,
      autoCommit:
        autoCommitReason(sent.text, dialect, !!command) ??
        (options.autoCommit ? 'A call with `autoCommit`' : undefined),
      plain: !description,
      temporals: options.temporals,
      keeps: form?.keeps,
      // A write of the user's, before the model's read, must not run twice.
      page: form?.page && !writes ? { ...form.page, again: () => attemptOf(attempt + 1) } : undefined,
      shown: () => (shown ??= source.print(toDialect(reportsAs ?? dialect))),
    };
    engine.check?.(task);
    return task;
  };
  return attemptOf(0);
}
