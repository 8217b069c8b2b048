// Which database a command is for, by its options, the environment and the configuration.
import { fail } from '../../errors.js';
import type { ConnectionConfig } from '../../migrate/config.js';
import { pathsOf, type Project, type ProjectOptions } from './config.js';

interface Choice {
  readonly role: string;
  readonly settings: ConnectionConfig;
  /** Why the configuration does not give this connection. */
  readonly lack?: string | undefined;
}

function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

function choose({ file, config }: Project, options: ProjectOptions): Choice {
  const named = options.env ?? (process.env.CYPHERLOOM_ENV || undefined);
  const environment = named ?? (process.env.NODE_ENV || 'development');
  const role = options.connection ?? 'primary';
  const roles = own(config.environments, environment);
  const source = file ?? 'There is no cypherloom.config.ts, so the project';
  const has = (record: object = {}): string => `It has: ${Object.keys(record).join(', ') || 'none'}.`;
  const noEnvironment = `${source} has no environment "${environment}". ${has(config.environments)}`;
  if (!roles && named !== undefined) fail('INVALID_CONFIGURATION', noEnvironment);
  if (role !== 'primary' && !(roles && Object.hasOwn(roles, role))) {
    fail('INVALID_CONFIGURATION', `${source} has no connection "${role}" in ${environment}. ${has(roles)}`);
  }
  const given = own(roles, role) ?? {};
  const settings = typeof given === 'string' ? { url: given } : given;
  if (!roles) return { role, settings, lack: config.environments && noEnvironment };
  const unset = !settings.url && role !== 'primary';
  return { role, settings, lack: unset ? `environments.${environment}.${role} in ${file} has no URL.` : undefined };
}

export function migrationFolders(project: Project, options: ProjectOptions): string[] {
  if (options.dir) return [...options.dir];
  return pathsOf(project, choose(project, options).settings.migrations ?? project.config.migrations ?? 'migrations');
}

/** Neo4j's own variables serve a URL for Neo4j that has no credentials. */
function loginFor(url: string): ConnectionConfig {
  const { NEO4J_USERNAME, NEO4J_USER, NEO4J_PASSWORD } = process.env;
  const takesLogin = /^\s*(?:neo4j|bolt)\b[^@]*$/i.test(url);
  return takesLogin && NEO4J_PASSWORD
    ? { user: NEO4J_USERNAME || NEO4J_USER || undefined, password: NEO4J_PASSWORD }
    : {};
}

/** A URL from outside replaces the whole connection, so that the file's password never goes to another server. */
export function settingsFor(project: Project, options: ProjectOptions): ConnectionConfig {
  const { role, settings, lack } = choose(project, options);
  const override = options.url ?? ((role === 'primary' && process.env.GRAPHDB_URL) || undefined);
  if (override === '') fail('INVALID_CONFIGURATION', '--url is empty. Give a URL such as neo4j://host:7687.');
  if (override !== undefined) return { url: override, ...(options.url && loginFor(options.url)) };
  if (lack) fail('INVALID_CONFIGURATION', lack);
  if (settings.url || process.env.NEO4J_URI) return { ...settings, url: settings.url || undefined };
  const cure = `Set GRAPHDB_URL to neo4j://user:password@host:7687, or give a url in ${project.file ?? 'cypherloom.config.ts'}`;
  fail('INVALID_CONFIGURATION', `No database is named. ${cure}.`);
}
