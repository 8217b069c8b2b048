import { fail } from '../../execute/index.js';

export interface Address {
  /** For the driver: `bolt` or `neo4j`, the host and the port, and any routing context. */
  readonly driverUrl: string;
  readonly security: 'none' | 'verified' | 'self-signed';
  readonly memgraph: boolean;
  readonly user: string | undefined;
  readonly password: string | undefined;
  readonly database: string | undefined;
}

const SCHEME = /^(neo4j|bolt|memgraph)(?:\+(s|ssl|ssc))?:\/\//i;
const LOCATION = /^(\[[\da-f:.]+(?:%[\w.-]+)?\]|[\p{L}\p{N}_.-]+)(?::(\d{1,5}))?(?:\/([^/?#]*)\/?)?(\?[^#]+|\??)$/iu;
const FORM = 'scheme://user:password@host:port/database';

/** A `%` that starts no escape stands for itself, as it does in a browser. */
function decode(part: string): string {
  return part.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** No message quotes the URL, since any part of a malformed one could be the password. `source` names it instead. */
export function parseUrl(given: string, source: string): Address {
  const url = given.trim();
  const [start, name, suffix] = SCHEME.exec(url)?.map((part) => part?.toLowerCase()) ?? [];
  if (!start) {
    const schemes = 'neo4j://, bolt:// or memgraph://, each also with +s, +ssl or +ssc (as in neo4j+s://)';
    fail('INVALID_CONFIGURATION', `${source} has an unknown scheme. It must start with ${schemes}.`);
  }
  // The last `@` ends the credentials, so a password's own `@`, `:` and `/` work even unescaped.
  const at = url.lastIndexOf('@');
  const [user, ...password] = at < 0 ? [] : url.slice(start.length, at).split(':');
  const [, host, port = '7687', database, context = ''] =
    LOCATION.exec(url.slice(at < 0 ? start.length : at + 1)) ?? [];
  if (!host || Number(port) < 1 || Number(port) > 65535) {
    fail('INVALID_CONFIGURATION', `${source} is malformed. Its form is ${FORM}, with an IPv6 host in square brackets.`);
  }
  if (context.length > 1 && name !== 'neo4j') {
    fail('INVALID_CONFIGURATION', `${source} has a part after "?", which only neo4j:// takes, as its routing context.`);
  }
  return {
    // A standalone Memgraph refuses routing.
    driverUrl: `${name === 'neo4j' ? 'neo4j' : 'bolt'}://${host}:${port}${context.length > 1 ? context : ''}`,
    security: !suffix ? 'none' : suffix === 'ssc' ? 'self-signed' : 'verified',
    memgraph: name === 'memgraph',
    user: user === undefined ? undefined : decode(user),
    password: password.length > 0 ? decode(password.join(':')) : undefined,
    database: database ? decode(database) : undefined,
  };
}

/** GRAPHDB_URL, or else NEO4J_URI with the variables that go with it. */
export function addressFromEnvironment(): Address {
  const { GRAPHDB_URL, NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD, NEO4J_DATABASE } = globalThis.process?.env ?? {};
  if (GRAPHDB_URL) return parseUrl(GRAPHDB_URL, 'GRAPHDB_URL');
  if (!NEO4J_URI) {
    const cure = `Set GRAPHDB_URL to ${FORM}, or set NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD`;
    fail('INVALID_CONFIGURATION', `There is no database to connect to. ${cure}, or pass a URL.`);
  }
  const address = parseUrl(NEO4J_URI, 'NEO4J_URI');
  return {
    ...address,
    user: address.user ?? (NEO4J_USERNAME || undefined),
    password: address.password ?? (NEO4J_PASSWORD || undefined),
    database: address.database ?? (NEO4J_DATABASE || undefined),
  };
}
