import type { Executor } from '../execute/index.js';
import { connect as falkordb } from './falkordb/connect.js';
import { connect as bolt } from './neo4j/connect.js';

interface Login {
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  readonly database?: string | undefined;
}

/** The table of engines by the scheme of a URL. */
export function connectTo(url: string | undefined, login: Login): Executor {
  return /^\s*falkors?:/i.test(url ?? '') ? falkordb(url, login) : bolt(url, login);
}
