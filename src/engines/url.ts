import { fail } from '../execute/index.js';

const LOCATION = /^(\[[\da-f:.]+(?:%[\w.-]+)?\]|[\p{L}\p{N}_.-]+)(?::(\d{1,5}))?(?:\/([^/?#]*)\/?)?(\?[^#]+|\??)$/iu;

export const FORM = 'scheme://user:password@host:port/database';

export interface Location {
  readonly host: string;
  readonly port: string;
  /** With its question mark, or empty. */
  readonly query: string;
  readonly user: string | undefined;
  readonly password: string | undefined;
  readonly database: string | undefined;
}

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

/** What follows a URL's `://`. No message quotes it, since any part of a malformed one could be the password. */
export function readLocation(rest: string, usualPort: string, source: string): Location {
  // The last `@` ends the credentials, so a password's own `@`, `:` and `/` work even unescaped.
  const at = rest.lastIndexOf('@');
  const [user, ...password] = at < 0 ? [] : rest.slice(0, at).split(':');
  const [, host, port = usualPort, database, query = ''] = LOCATION.exec(rest.slice(at + 1)) ?? [];
  if (!host || Number(port) < 1 || Number(port) > 65535) {
    fail('INVALID_CONFIGURATION', `${source} is malformed. Its form is ${FORM}, with an IPv6 host in square brackets.`);
  }
  return {
    host,
    port,
    query: query.length > 1 ? query : '',
    user: user === undefined ? undefined : decode(user),
    password: password.length > 0 ? decode(password.join(':')) : undefined,
    database: database ? decode(database) : undefined,
  };
}
