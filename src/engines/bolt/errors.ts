import {
  CypherloomError,
  redact,
  rootCause,
  values,
  type Engine,
  type ErrorCode,
  type Job,
} from '../../execute/index.js';

interface DriverError extends Error {
  code?: unknown;
  retriable?: unknown;
  retryable?: unknown;
}

/** It is tried on an error's code, a space and its message. */
type Kind = readonly [RegExp, ErrorCode, advice?: string];

/** What differs between the servers that speak Bolt. */
export interface Server {
  readonly traits: Pick<Engine, 'isolation' | 'countsClauses' | 'check'>;
  /** It closes the connection if a statement comes while a result is open. */
  readonly hasOneResult?: boolean | undefined;
  readonly kinds: readonly Kind[];
  /** The errors that the driver would retry, and must not. Like a kind, it is tried on the code and the message. */
  readonly final?: RegExp | undefined;
  /** How often to start again after an error that the driver does not retry. `merges` says that a statement had a MERGE. */
  retries?(error: string, merges: boolean): number;
  /** Says so if the server that calls itself `agent` is too old. */
  tooOld?(agent: string | undefined): string | undefined;
}

/** The driver's own errors. */
const KINDS: readonly Kind[] = [
  [
    /^N\/A Connection acquisition timed out/,
    'CONNECTION_FAILED',
    'End open streams and transactions, or raise maxConnectionPoolSize.',
  ],
  [
    /^(?:ServiceUnavailable|SessionExpired|E[A-Z_]+) |^N\/A (?:Pool is closed|Server certificate|Server responded HTTP|Failed to establish|Connection was closed)/,
    'CONNECTION_FAILED',
  ],
  [/^N\/A Cannot .* because it has already been/, 'TRANSACTION_CLOSED'],
  [/^N\/A Cannot .* because it has been rolled back/, 'TRANSACTION_FAILED'],
  [/^N\/A .* closed session/, 'EXECUTOR_CLOSED'],
];

/** The server quotes the values that clash, which may be stored or computed ones as well as parameters. */
function withoutClashingValues(message: string): string {
  return message.replace(/(propert(?:y|ies) `(?:[^`]|``)*`) = [^]*/, '$1 = …');
}

/** Under `neo4j://` the driver reports an empty routing table, and keeps the real reason as the cause. */
function withReason(message: string, error: unknown): string {
  const reason = (error as { cause?: Partial<Error> }).cause?.message;
  return reason ? message.replace(/Known routing table: [^]*/, () => reason) : message;
}

function adviceFor(code: ErrorCode, message: string, job: Job | undefined): string | undefined {
  if (code === 'AUTHENTICATION_FAILED') return 'Check the user name and the password.';
  const likely =
    job?.plain && /float|double|integer|long/i.test(message) && Object.values(job.parameters).some(Number.isInteger);
  return likely ? values.FLOAT_ADVICE : undefined;
}

/** `agent` is what the server calls itself. */
export function fromDriverError(server: Server, error: unknown, job?: Job, agent?: string): CypherloomError {
  if (error instanceof CypherloomError) return error;
  const { code: driverCode, message: original = String(error) } = (error ?? {}) as Partial<DriverError>;
  const serverCode = typeof driverCode === 'string' && driverCode !== 'N/A' ? driverCode : undefined;
  const details = { cause: error, ...(serverCode && { serverCode }) };
  if (job?.lostEndpoint && serverCode?.endsWith('.EntityNotFound') && !original.includes('in this transaction'))
    return new CypherloomError('MISSING_ENDPOINT', job.lostEndpoint, details);
  const [, code = 'DATABASE_ERROR', advice = adviceFor(code, original, job)] =
    [...server.kinds, ...KINDS].find(([pattern]) => pattern.test(`${serverCode ?? 'N/A'} ${original}`)) ?? [];
  const message =
    code === 'CONNECTION_FAILED' ? withReason(original, error) : redact(withoutClashingValues(original), job);
  const [, line, column] = (code === 'SYNTAX_ERROR' && /\(line (\d+), column (\d+) /.exec(original)) || [];
  const advised = advice ? `${message}${message.includes('\n') ? '\n' : ' '}${advice}` : message;
  const age = /\.(?:Statement|Procedure)\./.test(serverCode ?? '') && server.tooOld?.(agent);
  return new CypherloomError(code, age ? `${age} It said: ${advised}` : advised, {
    ...details,
    ...(line && { line: Number(line), column: Number(column) }),
  });
}

/** The code and the message of the driver's error behind one of ours. */
export function codeAndMessage(error: unknown): string {
  const { code, message } = (rootCause(error) ?? {}) as Partial<DriverError>;
  return `${String(code)} ${message}`;
}

/** The driver's error behind one of ours, if the driver should retry it. It knows its own errors by their class. */
export function retriableCause(server: Server, error: unknown): DriverError | undefined {
  const cause = rootCause(error);
  const { retryable, retriable } = (cause ?? {}) as DriverError;
  return (retryable ?? retriable) === true && !server.final?.test(codeAndMessage(error))
    ? (cause as DriverError)
    : undefined;
}

/** The driver's errors that came before the statement, or its COMMIT, was written to a socket. */
const unsent = new WeakSet<object>();

export function noteUnsent(error: unknown): void {
  if (error instanceof Object) unsent.add(error);
}

/**
 * The answers, by code and message, after which a transaction is known to be rolled back. The server's other errors can
 * come halfway through a commit: a failed log, a shutdown, a replica that did not confirm.
 */
const REFUSALS = [
  /^Neo\.ClientError\./,
  /^Neo\.TransientError\.(?:Transaction|Schema|Security)\./,
  /^Neo\.TransientError\.General\.(?:MemoryPoolOutOfMemoryError|TransactionMemoryLimit) /,
  /^Neo\.DatabaseError\.(?:Schema|Statement)\./,
  // The routing driver's words for NotALeader.
  /^SessionExpired No longer possible to write to server/,
  /^Memgraph\.\S+ (?![^]*replica)/i,
];

/** Whether an error of a commit shows that nothing was stored. */
export function isRefusal(error: CypherloomError): boolean {
  const cause = rootCause(error);
  if (cause instanceof Object && unsent.has(cause)) return true;
  if (error.code === 'TRANSACTION_FAILED' || error.code === 'EXECUTOR_CLOSED') return true;
  return REFUSALS.some((pattern) => pattern.test(codeAndMessage(error)));
}
