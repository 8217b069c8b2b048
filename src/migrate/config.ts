/**
 * One database in the configuration.
 *
 * @example
 * ```ts
 * const reports: ConnectionConfig = { url: 'neo4j://db.example.com/reports', migrations: 'reports/migrations' };
 * ```
 */
export interface ConnectionConfig {
  /** Any URL that `connect` takes. A `primary` without one uses `NEO4J_URI`, `NEO4J_USERNAME` and `NEO4J_PASSWORD`. */
  readonly url?: string | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  readonly database?: string | undefined;
  /** This connection's own migration folders, in place of the shared ones. */
  readonly migrations?: string | readonly string[] | undefined;
}

/**
 * The default export of `cypherloom.config.ts`, which the `cypherloom` command reads. Paths start at that file.
 *
 * @example
 * ```ts
 * const config: Config = {
 *   migrations: 'migrations',
 *   environments: { production: { primary: { url: process.env.DATABASE_URL } } },
 * };
 * ```
 */
export interface Config {
  /** By environment, then by role. A string is a URL. Commands use the role `primary` unless told another. */
  readonly environments?: Readonly<Record<string, Readonly<Record<string, string | ConnectionConfig | undefined>>>>;
  /** One folder or several: `migrations` by default. A new migration goes into the first. */
  readonly migrations?: string | readonly string[];
  /** The folders or files that export the models: `src/models` by default. A new model goes into the first. */
  readonly models?: string | readonly string[];
  /** The encoding of migrations that are neither UTF-8 nor UTF-16, such as `windows-1252`. */
  readonly encoding?: string;
  /** The option `tenant` of `schemaOf`, for `generate migration --from-models`. */
  readonly tenant?: string | { readonly property: string; readonly shared?: string | readonly string[] };
}
