import { holdsBytes } from '../../dialects/memgraph/index.js';
import { fail, type Job } from '../../execute/index.js';
import type { Server } from '../bolt/errors.js';

function check({ text, parameters }: Job): void {
  if (/^\s*PROFILE\b/i.test(text))
    fail(
      'UNSUPPORTED_FEATURE',
      "neo4j-driver cannot read Memgraph's answer to PROFILE. Run it in mgconsole or Memgraph Lab.",
    );
  if (holdsBytes(parameters))
    fail('UNSUPPORTED_FEATURE', 'Memgraph has no byte arrays. Send the value as Base64 text.');
}

/** Memgraph has one code for all errors, so only the message tells them apart. It counts nothing for some writes. */
export const memgraphServer: Server = {
  traits: { check },
  hasOneResult: true,
  kinds: [
    [/^Memgraph\S+ .*(?:constraint|IS TYPED .*) violation/i, 'CONSTRAINT_VIOLATION'],
    [/^Memgraph\S+ .*(?:line \d+:\d+ |Error on line \d+)/, 'SYNTAX_ERROR'],
    [/^Memgraph\S+ Authentication fail/, 'AUTHENTICATION_FAILED'],
    [/^Memgraph\S+ .*transaction timeout/, 'TIMEOUT'],
  ],
  // It calls these transient, but whoever ended the transaction meant it.
  final: /^Memgraph\S+ Transaction was asked to abort (?:by another user|because of transaction timeout)/,
  // A schema command gives up after a second of other clients' writes. Two upserts of a new key both create it, and the
  // later one fails as it commits.
  retries: (error, merges) =>
    /^Memgraph\S+ Cannot get .*access to the storage/.test(error)
      ? 30
      : merges && /^Memgraph\S+ Unable to commit due to unique constraint violation/.test(error)
        ? 3
        : 0,
};
