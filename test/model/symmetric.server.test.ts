import { describeOnOneServer } from '../server/servers.js';
import { emptyDatabase } from './database.js';
import { symmetricTests } from './symmetric.js';

describeOnOneServer('a symmetric relationship', 'newest', (server) => {
  const { db } = emptyDatabase(server);
  symmetricTests(() => db);
});
