import { NODE } from '../builder/node.js';
import { preparedOf } from '../builder/query/stamp.js';
import { DESCRIBE } from '../builder/query/statement.js';
import type { Description, Guarded, Statement } from '../builder/query/statement.js';
import { fail } from '../errors.js';
import type { CypherText, Dialect } from '../dialects/options.js';
import { driverKind, tagOf } from '../values/driver-values.js';
import { FLOAT, floatValue, setKey, toParameter } from '../values/parameter.js';
import { autoCommitReason, mayWrite } from './access.js';
import type { Engine } from './engine.js';
import { guarded } from './guarding.js';
import { isRecord } from './options.js';
import type { CallOptions } from './options.js';

/** A query, printed for one database. */
export interface Job extends CypherText, Description, Pick<Guarded, 'keeps'> {
  readonly writes: boolean;
  /** What keeps it out of a transaction, as the subject of a sentence. */
  readonly autoCommit: string | undefined;
  /** It came as `{ text, parameters }`, so nothing here has checked it. */
  readonly plain: boolean;
  readonly temporals: CallOptions['temporals'];
  /** What is really sent, where a model's guard or the engine needs the query in another form. */
  readonly translated?: CypherText | undefined;
  /** `again` reads a page that lost rows once more, and further. */
  readonly page?: (Guarded['page'] & { again(): Job }) | undefined;
}

export const FLOAT_ADVICE = 'In { text, parameters } a number is a FLOAT: write an INTEGER as a bigint, such as 10n.';

/** Marks each number as a FLOAT, which is what it is in the output of `toCypher()` and to a bare driver. */
function markFloats(value: unknown, parents: Set<unknown>): unknown {
  if (typeof value === 'number') return floatValue(value);
  // `toParameter` names the place of a cycle or of nesting that is too deep.
  if (typeof value !== 'object' || !value || parents.has(value) || parents.size > 100) return value;
  const tag = tagOf(value);
  const mark = (item: unknown): unknown => markFloats(item, parents);
  const markEntry = ([key, item]: [string, unknown]): [string, unknown] => [key, mark(item)];
  let copy: unknown = value;
  parents.add(value);
  if (tag === 'Array' || tag === 'Set') copy = Array.from(value as unknown[], mark);
  else if (tag === 'Map') copy = new Map(Array.from(value as Map<string, unknown>, markEntry));
  else if (tag === 'Object' && isData(value)) copy = Object.fromEntries(Object.entries(value).map(markEntry));
  parents.delete(value);
  return copy;
}

/** The others are for `toParameter` to pass on or to refuse. */
function isData(value: object): boolean {
  return !(FLOAT in value || NODE in value || driverKind(value) || typeof (value as Promise<void>).then === 'function');
}

function plainText({ text, parameters }: Record<string, unknown>): CypherText {
  const given = parameters ?? {};
  if (!isRecord(given) || Symbol.iterator in given) {
    fail('INVALID_ARGUMENT', 'The `parameters` of a query must be an object, with a key for each parameter.');
  }
  if (!(text as string).trim()) fail('INVALID_ARGUMENT', 'The `text` of the query is empty.');
  const sent = {};
  for (const [name, value] of Object.entries(given)) {
    setKey(sent, name, toParameter(markFloats(value, new Set()), `Parameter \`${name}\``));
  }
  return { text: text as string, parameters: sent };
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

function printFor(query: unknown, dialect: Dialect): [CypherText, Description | undefined] {
  if (!isRecord(query)) refuseQuery(query);
  if (DESCRIBE in query) {
    const statement = query as unknown as Statement;
    return [statement.toCypher({ dialect }), statement[DESCRIBE]()];
  }
  if (typeof query.text !== 'string') refuseQuery(query);
  const prepared = preparedOf(query);
  if (!prepared) return [plainText(query), undefined];
  const call = query as unknown as CypherText;
  const printed = prepared.dialect ?? 'neo4j';
  const fits = printed === dialect || (dialect === 'neo4j' && printed !== 'memgraph');
  return [fits ? call : prepared.reprint(call, { dialect }), prepared.description];
}

/** `repeatable` says that the job gets a transaction of its own, which can start again. */
export function toJob(query: unknown, engine: Engine, options: CallOptions, repeatable = false): Job {
  const { dialect } = engine;
  const [{ text, parameters }, description] = printFor(query, dialect);
  const { ast, command, columns, mapRow, checkCount, guard, lostEndpoint } = description ?? {};
  const autoCommit =
    autoCommitReason(text, dialect) ??
    (command && dialect === 'memgraph' ? 'On Memgraph, a schema command' : undefined) ??
    (options.autoCommit ? 'A call with `autoCommit`' : undefined);
  const writes = !ast || mayWrite(ast);
  const { temporals } = options;
  const printed = {
    text,
    parameters,
    ast,
    command,
    columns,
    mapRow,
    checkCount,
    lostEndpoint,
    writes,
    autoCommit,
    plain: !description,
    temporals,
  };
  const { isolation } = engine;
  const circumstances = { readCommitted: isolation === 'read committed', repeatable, attempt: 0 };
  const job = guard && isolation ? guarded(printed, guard, dialect, circumstances) : printed;
  return engine.adapt ? engine.adapt(job) : job;
}
