import { connect } from 'cypherloom/neo4j';
import { describeOnServers } from '../server/servers.js';
import { trackerTests } from './api.js';

describeOnServers('the tracker', ({ driver, wipe }) =>
  trackerTests((options) => wipe().then(() => connect(driver, options))),
);
