import { existsSync } from 'node:fs';
import neo4j, { type Driver } from 'neo4j-driver';
import { ServerUnavailable, speaksCypher25, startServer, VERSIONS, type ServerAddress } from './launcher.js';

export interface Provision {
  readonly servers: ServerAddress[];
  /** The versions that this machine cannot run, each with the reason. */
  readonly skipped: { version: string; reason: string }[];
  /** Ends the servers that were started for this run. */
  stop(): Promise<void>;
}

export function driverFor({ url, user, password }: Pick<ServerAddress, 'url' | 'user' | 'password'>): Driver {
  return neo4j.driver(url, neo4j.auth.basic(user, password));
}

/** Deletes all data, constraints and indexes, and leaves the two lookup indexes of a new database. */
export async function wipe(driver: Driver): Promise<void> {
  const session = driver.session();
  try {
    for (const [kind, plural, filter] of [
      ['CONSTRAINT', 'CONSTRAINTS', ''],
      ['INDEX', 'INDEXES', "WHERE type <> 'LOOKUP'"],
    ]) {
      const { records } = await session.run(`SHOW ${plural} YIELD name, type ${filter} RETURN name`);
      for (const record of records) {
        const name = (record.get('name') as string).replaceAll('\\', '\\u005C').replaceAll('`', '``');
        await session.run(`DROP ${kind} \`${name}\` IF EXISTS`);
      }
    }
    await session.run('MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 20000 ROWS');
    await session.run('CREATE LOOKUP INDEX IF NOT EXISTS FOR (n) ON EACH labels(n)');
    await session.run('CREATE LOOKUP INDEX IF NOT EXISTS FOR ()-[r]-() ON EACH type(r)');
  } finally {
    await session.close();
  }
}

async function askRunningServer(urlWithCredentials: string): Promise<ServerAddress> {
  if (!URL.canParse(urlWithCredentials))
    throw new Error('CYPHERLOOM_TEST_URLS must list URLs such as bolt://user:password@host:7687.');
  const { protocol, host, hostname, username, password } = new URL(urlWithCredentials);
  const login = {
    url: `${protocol}//${host}`,
    user: decodeURIComponent(username),
    password: decodeURIComponent(password),
  };
  const driver = driverFor(login);
  const session = driver.session();
  const ask = async (text: string) => (await session.run(text)).records[0]?.get(0) as string;
  try {
    const version = await ask(
      "CALL dbms.components() YIELD name, versions WHERE name = 'Neo4j Kernel' RETURN versions[0]",
    );
    const folder = await ask("SHOW SETTINGS 'server.directories.import' YIELD value");
    const isHere = ['127.0.0.1', 'localhost', '[::1]'].includes(hostname) && existsSync(folder);
    return {
      ...login,
      urlWithCredentials,
      version,
      cypher25: speaksCypher25(version),
      importFolder: isHere ? folder : undefined,
    };
  } finally {
    await session.close();
    await driver.close();
  }
}

/**
 * The servers named by CYPHERLOOM_TEST_URLS, or else new ones. The application's own variables (GRAPHDB_URL, NEO4J_URI)
 * are never read, because tests wipe what they are given.
 */
export async function provisionServers(
  versions: readonly string[] = VERSIONS,
  { optimised = false } = {},
): Promise<Provision> {
  const named = (process.env.CYPHERLOOM_TEST_URLS ?? '')
    .split(',')
    .map((url) => url.trim())
    .filter(Boolean);
  if (named.length > 0)
    return { servers: await Promise.all(named.map(askRunningServer)), skipped: [], stop: async () => {} };

  const outcomes = await Promise.allSettled(versions.map((version) => startServer(version, { optimised })));
  const started = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
  const stop = async () => void (await Promise.all(started.map((server) => server.stop())));
  const skipped: Provision['skipped'] = [];
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.status === 'fulfilled') continue;
    const [version, error] = [versions[index]!, outcome.reason as Error];
    if (error instanceof ServerUnavailable && process.env.CYPHERLOOM_REQUIRE_SERVERS !== '1') {
      skipped.push({ version, reason: error.message });
      continue;
    }
    await stop();
    throw new Error(`Neo4j ${version} is required and did not start: ${error.message}`, { cause: error });
  }
  const servers = started.map(({ kill, restart, stop, ...address }) => address);
  return { servers, skipped, stop };
}
