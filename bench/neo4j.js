import neo4j from 'neo4j-driver';
import { tsImport } from 'tsx/esm/api';
import { report } from './report.js';

/** Starts a server and a bare driver. Where that cannot be done, it reports `work` as skipped and ends the process. */
export async function startNeo4j(work) {
  const options = { parentURL: import.meta.url, tsconfig: false };
  const { provisionServers, wipe } = await tsImport('../test/server/provision.ts', options);
  const { servers, skipped, stop } = await provisionServers(['2026.08.1'], { optimised: true });
  const [server] = servers;
  if (!server) {
    report(work, `SKIPPED. ${skipped[0].reason}`);
    process.exit();
  }
  const driver = neo4j.driver(server.url, neo4j.auth.basic(server.user, server.password));
  return { server, driver, wipe: () => wipe(driver), stop: () => driver.close().then(stop) };
}
