import { describe, it } from 'vitest';
import { connect, type Executor } from 'cypherloom/neo4j';
import { executorContract } from 'cypherloom/testing';
import { describeOnServers } from '../server/servers.js';
import { bareDriver, closing } from '../execute/fixtures.js';

describeOnServers('the executor contract', (server) => {
  const executors: Record<string, () => Executor> = {
    'a bolt:// URL': () => connect(server.urlWithCredentials),
    'a neo4j:// URL': () => connect(server.urlWithCredentials.replace(/^bolt/, 'neo4j')),
    'driver 5': () => connect(bareDriver(server, 5)),
    'a session of driver 6': () => connect(closing(server.driver.session())),
    'a session of driver 5': () => connect(closing(bareDriver(server, 5).session())),
  };
  describe.each(Object.keys(executors))('on %s', (kind) => {
    for (const { name, run } of executorContract(executors[kind]!)) it(name, run);
  });
});
