import { CypherloomError } from '../../errors.js';
import type { ErrorCode } from '../../errors.js';
import { showsLostRace } from '../../execute/guarding.js';
import { FLOAT_ADVICE } from '../../execute/job.js';
import type { Job } from '../../execute/job.js';
import { redact } from '../../execute/redaction.js';

interface DriverError extends Error {
  code?: unknown;
  retriable?: unknown;
  retryable?: unknown;
}

/** Each is tried on the code, a space and the message. Memgraph has one code for all, so only its message tells. */
const KINDS: readonly (readonly [RegExp, ErrorCode, advice?: string])[] = [
  [
    /^\S+\.Schema\.Constraint(?:ValidationFailed|Violation) |^Memgraph\S+ .*constraint violation/i,
    'CONSTRAINT_VIOLATION',
  ],
  [/^\S+\.Statement\.SyntaxError |^Memgraph\S+ .*(?:line \d+:\d+ |Error on line \d+)/, 'SYNTAX_ERROR'],
  [
    /^\S+\.Security\.(?:Unauth\w+|Authentication\w+|CredentialsExpired|TokenExpired) |^Memgraph\S+ Authentication fail/,
    'AUTHENTICATION_FAILED',
    'Check the user name and the password.',
  ],
  [
    /^\S+\.Transaction\.(?:TransactionTimedOut\w*|LockAcquisitionTimeout) |^Memgraph\S+ .*transaction timeout/,
    'TIMEOUT',
  ],
  [/^\S+\.Transaction\.LockClientStopped .*(?:has not completed within|timeout)/, 'TIMEOUT'],
  [
    /^N\/A Connection acquisition timed out/,
    'CONNECTION_FAILED',
    'End open streams and transactions, or raise maxConnectionPoolSize.',
  ],
  [
    /^(?:ServiceUnavailable|SessionExpired|E[A-Z_]+|\S+\.DatabaseUnavailable) |^N\/A (?:Pool is closed|Server certificate|Server responded HTTP|Failed to establish|Connection was closed)/,
    'CONNECTION_FAILED',
  ],
  [
    /^\S+ .*TooMany(?:Nested)?Clauses/,
    'LIMIT_EXCEEDED',
    'Search for fewer words: each counts once for every indexed property.',
  ],
  [/^\S+\.Statement\.ParameterMissing /, 'MISSING_PARAMETER'],
  [/^N\/A Cannot .* because it has already been/, 'TRANSACTION_CLOSED'],
  [/^N\/A Cannot .* because it has been rolled back/, 'TRANSACTION_FAILED'],
  [/^N\/A .* closed session/, 'EXECUTOR_CLOSED'],
];

const RUN_AGAIN =
  'Another client deleted the entity of an upsert, or changed its key, while the upsert waited. Run the transaction again.';

/** The server quotes the values that clash, which may be stored or computed ones as well as parameters. */
function withoutClashingValues(message: string): string {
  return message.replace(/(propert(?:y|ies) `(?:[^`]|``)*`) = [^]*/, '$1 = …');
}

/** Under `neo4j://` the driver reports an empty routing table, and keeps the real reason as the cause. */
function withReason(message: string, error: unknown): string {
  const reason = (error as { cause?: Partial<Error> }).cause?.message;
  return reason ? message.replace(/Known routing table: [^]*/, () => reason) : message;
}

function floatAdvice(message: string, job: Job | undefined): string | undefined {
  const likely =
    job?.plain && /float|double|integer|long/i.test(message) && Object.values(job.parameters).some(Number.isInteger);
  return likely ? FLOAT_ADVICE : undefined;
}

/** The first release with `CALL (x) { … }`, which the builder and the models print. */
const LOWEST_NEO4J = [5, 23] as const;

/** Memgraph also calls itself Neo4j, but with a `v` before its number. */
function tooOld(agent = ''): string | undefined {
  const [, version, major, minor] = /^Neo4j\/((\d+)\.(\d+)(?:\.\d+)?)$/.exec(agent) ?? [];
  const isOld = version && (Number(major) - LOWEST_NEO4J[0] || Number(minor) - LOWEST_NEO4J[1]) < 0;
  return isOld
    ? `This server, Neo4j ${version}, is too old: cypherloom needs ${LOWEST_NEO4J.join('.')} or later.`
    : undefined;
}

/** `agent` is what the server calls itself. */
export function fromDriverError(error: unknown, job?: Job, agent?: string): CypherloomError {
  if (error instanceof CypherloomError) return error;
  const { code: driverCode, message: original = String(error) } = (error ?? {}) as Partial<DriverError>;
  const serverCode = typeof driverCode === 'string' && driverCode !== 'N/A' ? driverCode : undefined;
  const details = { cause: error, ...(serverCode && { serverCode }), ...(job && { query: job.text }) };
  if (showsLostRace(original)) return new CypherloomError('DATABASE_ERROR', RUN_AGAIN, details);
  if (job?.lostEndpoint && serverCode?.endsWith('.EntityNotFound') && !original.includes('in this transaction'))
    return new CypherloomError('MISSING_ENDPOINT', job.lostEndpoint, details);
  const [, code = 'DATABASE_ERROR', advice = floatAdvice(original, job)] =
    KINDS.find(([pattern]) => pattern.test(`${serverCode ?? 'N/A'} ${original}`)) ?? [];
  const message =
    code === 'CONNECTION_FAILED' ? withReason(original, error) : redact(withoutClashingValues(original), job);
  const [, line, column] = (code === 'SYNTAX_ERROR' && /\(line (\d+), column (\d+) /.exec(original)) || [];
  const advised = advice ? `${message}${message.includes('\n') ? '\n' : ' '}${advice}` : message;
  const age = /\.(?:Statement|Procedure)\./.test(serverCode ?? '') && tooOld(agent);
  return new CypherloomError(code, age ? `${age} It said: ${advised}` : advised, {
    ...details,
    ...(line && { line: Number(line), column: Number(column) }),
  });
}

/** The driver's error behind one of ours, if the driver would retry it. It knows its own errors by their class. */
export function retriableCause(error: unknown): DriverError | undefined {
  let cause = error;
  while (cause instanceof CypherloomError && cause.code !== 'ABORTED') cause = cause.cause;
  const { retryable, retriable } = (cause ?? {}) as DriverError;
  return (retryable ?? retriable) === true ? (cause as DriverError) : undefined;
}
