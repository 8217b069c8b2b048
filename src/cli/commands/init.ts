import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fail } from '../../errors.js';
import { print } from '../output.js';
import { configIn } from '../project/config.js';
import { makeFolder, refuseOverwrite, writeNewFile } from '../project/write-file.js';

const CONFIG = `import type { Config } from 'cypherloom/migrate';

const config: Config = {
  migrations: 'migrations',
  models: 'src/models',
  // Connections by environment (--env) and by role (--connection). Each is a URL, or { url, user, password, database }.
  // GRAPHDB_URL overrides a primary. A primary without a URL uses NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD.
  environments: {
    development: {
      primary: {
        // url: 'neo4j://localhost:7687',
        // user: 'neo4j',
        // password: process.env.DB_PASSWORD,
      },
    },
    test: { primary: {} },
    production: { primary: {} },
  },
};

export default config;
`;

export async function init({ force }: { force?: boolean }): Promise<void> {
  const file = 'cypherloom.config.ts';
  const existing = configIn('.');
  if (existing && existing !== file)
    fail('FILE_EXISTS', `${existing} already configures this project. Remove it first.`);
  await refuseOverwrite(file, force);
  for (const folder of ['migrations', join('src', 'models')]) {
    if (existsSync(folder)) await makeFolder(folder);
    // Git keeps no empty folder.
    else await writeNewFile(join(folder, '.gitkeep'), '', false);
  }
  await writeNewFile(file, CONFIG, force);
  print('Next: set GRAPHDB_URL or edit the configuration, then run: cypherloom ping');
}
