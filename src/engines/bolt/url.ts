import { fail } from '../../execute/index.js';
import { FORM, readLocation } from '../url.js';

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

/** No message quotes the URL, since any part of a malformed one could be the password. `source` names it instead. */
export function parseUrl(given: string, source: string): Address {
  const url = given.trim();
  const [start, name, suffix] = SCHEME.exec(url)?.map((part) => part?.toLowerCase()) ?? [];
  if (!start) {
    const schemes = 'neo4j://, bolt:// or memgraph://, each also with +s, +ssl or +ssc (as in neo4j+s://)';
    const other = /^falkors?:/i.test(url) ? ' For this one, import connect from cypherloom/falkordb.' : '';
    fail('INVALID_CONFIGURATION', `${source} has an unknown scheme. It must start with ${schemes}.${other}`);
  }
  const { host, port, query: context, ...login } = readLocation(url.slice(start.length), '7687', source);
  if (context && name !== 'neo4j') {
    fail('INVALID_CONFIGURATION', `${source} has a part after "?", which only neo4j:// takes, as its routing context.`);
  }
  return {
    // A standalone Memgraph refuses routing.
    driverUrl: `${name === 'neo4j' ? 'neo4j' : 'bolt'}://${host}:${port}${context}`,
    security: !suffix ? 'none' : suffix === 'ssc' ? 'self-signed' : 'verified',
    memgraph: name === 'memgraph',
    ...login,
  };
}

/** GRAPHDB_URL, or else NEO4J_URI with the variables that go with it. */
export function addressFromEnvironment(): Address {
  const { GRAPHDB_URL, NEO4J_URI, NEO4J_USERNAME, NEO4J_USER, NEO4J_PASSWORD, NEO4J_DATABASE } =
    globalThis.process?.env ?? {};
  if (GRAPHDB_URL) return parseUrl(GRAPHDB_URL, 'GRAPHDB_URL');
  if (!NEO4J_URI) {
    const cure = `Set GRAPHDB_URL to ${FORM}, or set NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD`;
    fail('INVALID_CONFIGURATION', `There is no database to connect to. ${cure}, or pass a URL.`);
  }
  const address = parseUrl(NEO4J_URI, 'NEO4J_URI');
  return {
    ...address,
    user: address.user ?? (NEO4J_USERNAME || NEO4J_USER || undefined),
    password: address.password ?? (NEO4J_PASSWORD || undefined),
    database: address.database ?? (NEO4J_DATABASE || undefined),
  };
}
