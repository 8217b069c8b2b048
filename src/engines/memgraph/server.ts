import type { Server } from '../bolt/errors.js';

/** Memgraph has one code for all errors, so only the message tells them apart. It counts nothing for some writes. */
export const memgraphServer: Server = {
  traits: {},
  kinds: [
    [/^Memgraph\S+ .*constraint violation/i, 'CONSTRAINT_VIOLATION'],
    [/^Memgraph\S+ .*(?:line \d+:\d+ |Error on line \d+)/, 'SYNTAX_ERROR'],
    [/^Memgraph\S+ Authentication fail/, 'AUTHENTICATION_FAILED'],
    [/^Memgraph\S+ .*transaction timeout/, 'TIMEOUT'],
  ],
};
