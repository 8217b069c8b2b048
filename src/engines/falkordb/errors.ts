import { FIRST_REASON, REASONS, VALUE_ERRORS } from '../../dialects/falkordb/refusal.js';
import { CypherloomError, redact, values, type ErrorCode, type Job } from '../../execute/index.js';
import { isReply, refuseCluster } from './client.js';

/** For a statement that failed itself. */
const RAISED: Readonly<Record<(typeof REASONS)[number], readonly [ErrorCode, string]>> = {
  'too few rows': ['NO_ROWS', 'The write has too few rows.'],
  'too many rows': ['TOO_MANY_ROWS', 'The write has too many rows.'],
  'connected node': [
    'CONSTRAINT_VIOLATION',
    'A node cannot be deleted, since it still has relationships. Delete those first, or use DETACH DELETE.',
  ],
  'inexact match': [
    'UNSUPPORTED_FEATURE',
    "FalkorDB's index took another value for the one in MERGE, as it does for ' a' and 'a', or 1 and true. Nothing was written.",
  ],
  'text plus duration': [
    'UNSUPPORTED_FEATURE',
    'FalkorDB cannot add a duration to a stored ZONED DATETIME, which is a string there. Add it to the other side.',
  ],
  'rounded cursor': [
    'INVALID_PAGING',
    'FalkorDB sends 15 digits of a FLOAT, and a sort key here has more. Order by another field, or use skip.',
  ],
  'fatal unique value': [
    'UNSUPPORTED_FEATURE',
    'FalkorDB cannot index an empty string, one with white space at either end, or NaN, so no unique property and no MERGE by an indexed one can take it. Trim the value. Nothing was written.',
  ],
  overflow: ['DATABASE_ERROR', VALUE_ERRORS.overflow],
  'bad argument': ['DATABASE_ERROR', VALUE_ERRORS['bad argument']],
  'bad temporal': ['DATABASE_ERROR', VALUE_ERRORS['bad temporal']],
  'null in MERGE': ['DATABASE_ERROR', VALUE_ERRORS['null in MERGE']],
  'mixed list': ['DATABASE_ERROR', VALUE_ERRORS['mixed list']],
};

const KINDS: readonly (readonly [RegExp, ErrorCode])[] = [
  [/constraint violation/i, 'CONSTRAINT_VIOLATION'],
  [/^Query timed out/, 'TIMEOUT'],
  [/^(?:WRONGPASS|NOAUTH|ERR AUTH|ERR invalid password)/, 'AUTHENTICATION_FAILED'],
  [/^(?:LOADING|MASTERDOWN|UNBLOCKED|ERR max number of clients)/, 'CONNECTION_FAILED'],
  [/^Missing parameters/, 'MISSING_PARAMETER'],
  [/^errMsg: /, 'SYNTAX_ERROR'],
  [
    /^Unknown function|^Procedure .* is not registered|does not (?:currently )?support|unhandled type|^ERR unknown command|^Unable to resolve filtered alias/i,
    'UNSUPPORTED_FEATURE',
  ],
];

export function fromClientError(error: unknown, job: Job): CypherloomError {
  if (error instanceof CypherloomError) return error;
  // The client throws what it cannot hand to a listener, with the reason inside.
  const cause = ((error as { context?: unknown; socketError?: unknown }).context ??
    (error as { socketError?: unknown }).socketError ??
    error) as Error & { code?: string };
  const said = cause.message || (cause.code ?? String(cause));
  if (!isReply(error))
    return new CypherloomError('CONNECTION_FAILED', `The connection to FalkorDB failed: ${said}.`, { cause });
  if (/^(?:MOVED|ASK|CLUSTERDOWN) /.test(said)) refuseCluster();
  const length = !job.plain && /^Vector dimension mismatch, expected (\d+) but got 1$/.exec(said)?.[1];
  const reason = length && REASONS[Number(length) - FIRST_REASON];
  const details = { cause, serverCode: /^[A-Z]{3,}(?= )/.exec(said)?.[0] ?? 'ERR' };
  if (reason) return new CypherloomError(...RAISED[reason], details);
  const [, kind = 'DATABASE_ERROR'] = KINDS.find(([pattern]) => pattern.test(said)) ?? [];
  // The excerpt of a syntax error may be of the parameters.
  const text = redact(said.replace(/^errMsg: | line: \d+, column: \d+[^]*$/g, ''), job);
  // What the builder prints is valid Cypher, so the gap is FalkorDB's.
  const code = kind === 'SYNTAX_ERROR' && !job.plain ? 'UNSUPPORTED_FEATURE' : kind;
  const advice = job.plain && /must be a (?:positive|non-negative) integer/.test(said) ? ` ${values.FLOAT_ADVICE}` : '';
  return new CypherloomError(
    code,
    code === 'UNSUPPORTED_FEATURE' ? `FalkorDB cannot run this query: ${text}` : text + advice,
    details,
  );
}
