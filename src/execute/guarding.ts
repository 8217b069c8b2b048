import { walkTree } from '../ast/walk.js';
import { fromAst } from '../builder/query/from-ast.js';
import { LOST_RACE } from '../builder/query/statement.js';
import type { Circumstances, Guard, Guarded } from '../builder/query/statement.js';
import { CypherloomError } from '../errors.js';
import type { CypherText, Dialect } from '../dialects/options.js';
import { setKey } from '../values/parameter.js';
import type { Job } from './job.js';

/** The text to send. A prepared query's arguments are not in its tree, so they come from the call. */
function printGuarded({ ast }: Guarded, job: Job, dialect: Dialect): CypherText {
  const printed = fromAst(ast).toCypher({ dialect });
  walkTree(ast, (node) => {
    if (node.kind === 'Parameter' && node.name !== undefined && Object.hasOwn(job.parameters, node.name))
      setKey(printed.parameters, node.name, job.parameters[node.name]);
  });
  return printed;
}

/** The job in the form that holds beside other clients. Its `text` stays the printed one, for logs and errors. */
export function guarded(job: Job, guard: Guard, dialect: Dialect, circumstances: Circumstances): Job {
  const form = guard(job.ast!, circumstances);
  if (!form) return job;
  const { attempt } = circumstances;
  const again = (): Job => guarded(job, guard, dialect, { ...circumstances, attempt: attempt + 1 });
  return {
    ...job,
    ast: form.ast,
    translated: printGuarded(form, job, dialect),
    keeps: form.keeps,
    // A write of the user's, before the model's read, must not run twice.
    page: form.page && !job.writes ? { ...form.page, again } : undefined,
  };
}

/** The server shows the text that it could not read on a line of its own. */
export function showsLostRace(message: string): boolean {
  return message.includes(`\n"${LOST_RACE}"`);
}

/** Whether a guarded write found that another client had deleted its entity, or changed its key. */
export function lostRace(error: unknown): boolean {
  let cause = error;
  while (cause instanceof CypherloomError && cause.code !== 'ABORTED') cause = cause.cause;
  return cause !== error && cause instanceof Error && showsLostRace(cause.message);
}
