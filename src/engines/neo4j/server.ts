import type { Server } from '../bolt/errors.js';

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

export const neo4jServer: Server = {
  traits: { isolation: 'read committed', countsClauses: true },
  kinds: [
    [/^\S+\.Schema\.Constraint(?:ValidationFailed|Violation) /, 'CONSTRAINT_VIOLATION'],
    [/^\S+\.Statement\.SyntaxError /, 'SYNTAX_ERROR'],
    [/^\S+\.Security\.(?:Unauth\w+|Authentication\w+|CredentialsExpired|TokenExpired) /, 'AUTHENTICATION_FAILED'],
    [/^\S+\.Transaction\.(?:TransactionTimedOut\w*|LockAcquisitionTimeout) /, 'TIMEOUT'],
    [/^\S+\.Transaction\.LockClientStopped .*(?:has not completed within|timeout)/, 'TIMEOUT'],
    [/^\S+\.DatabaseUnavailable /, 'CONNECTION_FAILED'],
    [
      /^\S+ .*TooMany(?:Nested)?Clauses/,
      'LIMIT_EXCEEDED',
      'Search for fewer words: each counts once for every indexed property.',
    ],
    [/^\S+\.Statement\.ParameterMissing /, 'MISSING_PARAMETER'],
  ],
  tooOld,
};
