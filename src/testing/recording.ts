import { checkOptions, oneOfRule } from '../builder/options.js';
import { DIALECT_NAMES } from '../dialects/index.js';
import type { DialectName } from '../dialects/options.js';
import { fail } from '../errors.js';
import { createExecutor } from '../execute/running/database.js';
import { eagerChannel, type Engine, type OpenTransaction } from '../execute/engine.js';
import type { Executor } from '../execute/executor.js';
import { EXECUTOR_RULES, type ExecutorOptions } from '../execute/options.js';
import { summaryOf } from '../execute/results/summary.js';
import type { CypherText } from '../print/index.js';
import { tagOf } from '../values/driver-values.js';

type Answer = readonly unknown[] | Error;
type Script = readonly Answer[] | ((query: CypherText) => Answer | undefined | PromiseLike<Answer | undefined>);

/**
 * An executor that keeps what it was asked, and has no database.
 *
 * @example
 * ```ts
 * const lastText = ({ queries }: RecordingExecutor) => queries.at(-1)?.text;
 * ```
 */
export interface RecordingExecutor extends Executor {
  /** Every query, in order, with those of transactions. */
  readonly queries: CypherText[];
  /** One for each `transaction` or `begin` on this executor. */
  readonly transactions: { queries: CypherText[]; outcome: 'open' | 'committed' | 'rolled back' }[];
}

function checkAnswer(answer: unknown): Answer {
  if (Array.isArray(answer) || tagOf(Object(answer)) === 'Error') return answer as Answer;
  fail(
    'INVALID_ARGUMENT',
    "Each answer in a script is one query's list of rows, or an Error: [[{ name: 'Ann' }], []].",
  );
}

/**
 * Records queries, and answers each from a script: a list with the rows, or the error, for each query in turn, or a
 * function of the query. The rows are given back as they are. After the script's end a query has no rows.
 *
 * @example
 * ```ts
 * const fake = recordingExecutor([[{ name: 'Ann', born: 1970 }]]);
 * await fake.first(Person.find({ name: 'Ann' })); // { name: 'Ann', born: 1970 }
 * fake.queries.length; // 1
 * ```
 */
export function recordingExecutor(
  script: Script = [],
  options?: { readonly dialect?: DialectName | undefined } & Pick<ExecutorOptions, 'plugins'>,
): RecordingExecutor {
  const { dialect = 'neo4j', plugins } = checkOptions(
    options,
    { dialect: oneOfRule(DIALECT_NAMES), plugins: EXECUTOR_RULES.plugins },
    'recordingExecutor',
  );
  const answers =
    typeof script === 'function' ? [] : Array.from(Array.isArray(script) ? script : [undefined], checkAnswer);
  const answerTo = typeof script === 'function' ? script : (): Answer | undefined => answers.shift();
  const queries: RecordingExecutor['queries'] = [];
  const transactions: RecordingExecutor['transactions'] = [];

  const begin = (implicit: boolean | undefined): OpenTransaction => {
    const record: RecordingExecutor['transactions'][number] = { queries: [], outcome: 'open' };
    if (!implicit) transactions.push(record);
    const channel = eagerChannel(async ({ text, parameters }) => {
      const query = { text, parameters };
      queries.push(query);
      record.queries.push(query);
      const answer = checkAnswer((await answerTo(query)) ?? []);
      if (!Array.isArray(answer)) throw answer;
      return {
        rows: answer.map((row: unknown) => ({ keys: [], get: () => row })),
        summary: summaryOf(),
      };
    });
    const end = (outcome: typeof record.outcome): void => {
      if (record.outcome === 'open') record.outcome = outcome;
    };
    return { channel, commit: async () => (end('committed'), []), rollback: async () => end('rolled back') };
  };

  const engine: Engine = { dialect, scripted: true, begin: async ({ implicit }) => begin(implicit) };
  return Object.assign(createExecutor(engine, { plugins }), { queries, transactions });
}
