import { describeOnServers } from '../server/servers.js';
import { emptyDatabase } from './database.js';
import { symmetricTests } from './symmetric.js';

describeOnServers('a symmetric relationship', (server) => {
  const { db } = emptyDatabase(server);
  symmetricTests(() => db);
});
