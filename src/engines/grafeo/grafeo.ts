import type * as Grafeo from '@grafeo-db/js';
import { FIRST_RAISED, RAISED } from '../../dialects/grafeo/basics.js';
import { CURE } from '../../dialects/grafeo/missing-features.js';
import { CypherloomError, fail, redact, rootCause, type ErrorCode, type Job } from '../../execute/index.js';
import { requireBeside } from '../installed.js';

export function loadGrafeo(): typeof Grafeo {
  try {
    return requireBeside()('@grafeo-db/js') as typeof Grafeo;
  } catch (cause) {
    const isAbsent = /^Cannot find module '@grafeo-db\/js'/.test((cause as Error).message);
    const problem = isAbsent ? 'needs the package @grafeo-db/js' : 'could not load @grafeo-db/js on this platform';
    fail('MISSING_DEPENDENCY', `The embedded executor ${problem}. Run: npm install @grafeo-db/js`, { cause });
  }
}

/** Grafeo's wrapper moves the status out of the cause only for errors of its own realm, and so not under jest. */
function statusOf(error: unknown): string | undefined {
  const { gqlStatus, cause } = (error ?? {}) as { gqlStatus?: string; cause?: Partial<Error> };
  return gqlStatus ?? /^GQLSTATUS (\w+)$/.exec(cause?.message ?? '')?.[1];
}

/** Whether two transactions wrote the same thing. Grafeo takes no locks, so the later one fails. */
export function isConflict(error: unknown): boolean {
  return statusOf(rootCause(error)) === '40000';
}

function codeFor(status: string, message: string, job: Job | undefined): ErrorCode {
  if (/^Constraint violation/.test(message)) return 'CONSTRAINT_VIOLATION';
  if (/^Missing parameter/.test(message)) return 'MISSING_PARAMETER';
  if (/^Unknown (?:function|procedure)|^Internal error|not (?:yet )?supported|unsupported/i.test(message))
    return 'UNSUPPORTED_FEATURE';
  // What the builder prints is valid Cypher, so the gap is Grafeo's.
  if (status.startsWith('42')) return job?.plain ? 'SYNTAX_ERROR' : 'UNSUPPORTED_FEATURE';
  return 'DATABASE_ERROR';
}

/** The error that a rewritten statement has raised itself. */
function raisedBy(reason: string): CypherloomError | undefined {
  const number = /out of range: 9223372036854775807 \+ (\d+)/.exec(reason)?.[1];
  const message = Object.values(RAISED)[Number(number) - FIRST_RAISED];
  if (message !== RAISED.percentile)
    return message === undefined ? undefined : new CypherloomError('DATABASE_ERROR', message);
  return new CypherloomError(
    'UNSUPPORTED_FEATURE',
    `The embedded engine, Grafeo, does not support ${message}. ${CURE}.`,
  );
}

export function fromGrafeoError(cause: unknown, job?: Job): CypherloomError {
  if (cause instanceof CypherloomError) return cause;
  const serverCode = statusOf(cause);
  const [first = '', ...rest] = (cause as Error).message.split('\n');
  const reason = first
    .replace(
      /^(?:\w+ error: )?(?:GRAFEO-\w+: (?:(?:semantic|syntax|execution) error: |Invalid value: |Write conflict: )?)+(?:\[Cypher\] )?/,
      '',
    )
    .replace(/(with values?|on key :[^(]*\([^=]*=) .*( already exists|\): another)/, '$1 …$2');
  const raised = raisedBy(reason);
  if (raised) return raised;
  const code = codeFor(serverCode ?? '', reason, job);
  const excerpt = rest.filter((line) => /^\s*\d+ \||\^/.test(line)).map((line) => `\n${line.slice(0, 300)}`);
  const text = redact(reason, job);
  const message =
    code === 'UNSUPPORTED_FEATURE'
      ? `The embedded engine, Grafeo, cannot run this query: ${text}. ${CURE}.`
      : code === 'SYNTAX_ERROR'
        ? `${text}. If this is valid Cypher, it is a part that the embedded engine, Grafeo, lacks.`
        : text;
  return new CypherloomError(code, message + excerpt.join(''), {
    cause,
    ...(serverCode && { serverCode }),
  });
}
