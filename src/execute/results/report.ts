import { CypherloomError } from '../../errors.js';
import { copyParameter } from '../../values/parameter.js';
import type { Context } from '../context.js';
import type { CallOptions, QueryEvent } from '../options.js';
import type { Summary } from './summary.js';
import type { Task } from '../statements/task.js';

/** How one attempt at a query ended. */
export interface Ended {
  readonly attempt: number;
  readonly count?: number | undefined;
  readonly summary?: Summary | undefined;
  readonly error?: unknown;
}

function describeError(error: unknown): NonNullable<QueryEvent['error']> {
  if (!(error instanceof CypherloomError)) return { code: 'DATABASE_ERROR', message: '' };
  const { code, message, outcome } = error;
  return { code, message, ...(outcome && { outcome }) };
}

/** Starts the clock for `onQuery`, and returns what reports the end of an attempt. */
export function startReport(
  { onQuery, logParameters }: Context,
  task: Task,
  { metadata }: CallOptions,
): (ended: Ended) => void {
  const started = performance.now();
  return ({ attempt, count = 0, summary, error }) => {
    if (!onQuery) return;
    const { text, parameters } = task.shown();
    const event: QueryEvent = {
      text,
      ...(logParameters && { parameters: copyParameter(parameters) as Task['parameters'] }),
      attempt,
      rowCount: count,
      ...(metadata && { metadata }),
      duration: performance.now() - started,
      notifications: summary?.notifications ?? [],
      ...(error !== undefined && { error: describeError(error) }),
    };
    (async () => onQuery(event))().catch(() => {});
  };
}
