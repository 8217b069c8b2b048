import type { TestProject } from 'vitest/node';
import { provisionServers, type Provision } from './provision.js';

declare module 'vitest' {
  export interface ProvidedContext {
    neo4j: Pick<Provision, 'servers' | 'skipped'>;
  }
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  if (!process.env.CYPHERLOOM_TEST_URLS)
    console.log('Starting Neo4j for the server suites. Maven downloads about 130 MB a version, once.');
  const { servers, skipped, stop } = await provisionServers();
  project.provide('neo4j', { servers, skipped });

  const warn = () => {
    for (const { version, reason } of skipped)
      console.warn(`\n*** SKIPPED every server suite on Neo4j ${version}: ${reason}.\n`);
  };
  warn();
  return async () => {
    await stop();
    // Again at the end, where a long run's reader looks.
    warn();
  };
}
