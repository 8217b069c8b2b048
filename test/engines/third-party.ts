import { ast, createExecutor, CypherloomError, eagerChannel, redact, summaryOf } from 'cypherloom/engine';
import type { Dialect, Engine, ErrorCode, Executor, Job, NodeOf } from 'cypherloom/engine';
import neo4j, { type Driver, type Result } from 'neo4j-driver';

// An engine as someone outside this package would write it: from `cypherloom/engine` and a client alone.

/** A database that has no `count(*)`, no `toUpper` and no quantified paths. */
export const modest: Dialect = {
  name: 'modest',
  version: 5,
  features: { versionPrefix: false, quantifiedPaths: 'Use hops.' },
  rewrite: (query) =>
    ast.transformTree(query, (node) =>
      node.kind === 'FunctionCall' && node.name === 'toUpper' ? { ...node, name: 'upper' } : undefined,
    ) as NodeOf<'Query'>,
  print: { CountAll: () => 'count(1)' },
};

const CODES: [RegExp, ErrorCode][] = [
  [/Constraint/, 'CONSTRAINT_VIOLATION'],
  [/SyntaxError/, 'SYNTAX_ERROR'],
  [/ParameterMissing/, 'MISSING_PARAMETER'],
  [/ServiceUnavailable|SessionExpired/, 'CONNECTION_FAILED'],
];

function refusal(cause: unknown, job?: Job): CypherloomError {
  const { code: serverCode, message } = cause as { code: string; message: string };
  const [, code = 'DATABASE_ERROR'] = CODES.find(([pattern]) => pattern.test(serverCode)) ?? [];
  return new CypherloomError(code, redact(message, job), { cause, serverCode });
}

function engineOn(driver: Driver, sent: string[]): Engine {
  return {
    dialect: modest,
    isolation: 'read committed',
    countsClauses: true,
    async begin({ access, autoCommit }) {
      const session = driver.session({ defaultAccessMode: access === 'read' ? 'READ' : 'WRITE' });
      const tx = autoCommit ? undefined : await session.beginTransaction();
      const channel = eagerChannel(async (job) => {
        sent.push(job.text);
        const result: Result = tx ? tx.run(job.text, job.parameters) : session.run(job.text, job.parameters);
        const { records, summary } = await result.catch((cause) => Promise.reject(refusal(cause, job)));
        return { rows: records, summary: summaryOf(summary.counters.updates()) };
      });
      const rollback = () => session.close().catch(() => {});
      const commit = async () => {
        try {
          await tx?.commit();
          return session.lastBookmarks();
        } catch (cause) {
          throw refusal(cause);
        } finally {
          await rollback();
        }
      };
      return { channel, commit, rollback };
    },
    close: () => driver.close(),
  };
}

/** `sent` collects the text of each statement. */
export function open(url: string, user: string, password: string, sent: string[] = []): Executor {
  return createExecutor(engineOn(neo4j.driver(url, neo4j.auth.basic(user, password)), sent));
}
