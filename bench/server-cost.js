import { connect } from 'cypherloom/neo4j';
import { profile } from 'cypherloom/testing';
import { tsImport } from 'tsx/esm/api';
import { startNeo4j } from './neo4j.js';
import { neogma } from './peers/index.js';
import { median, report } from './report.js';

const fromTests = (path) => tsImport(`../test/${path}.ts`, { parentURL: import.meta.url, tsconfig: false });
const { COSTS, costOf, loadCosts } = await fromTests('model/costs');
const { TENANT_COSTS, loadTenants } = await fromTests('plugins/tenant-costs');
const { ACROSS_COSTS, loadIssues } = await fromTests('model/across/costs');
const { server, driver, wipe, stop } = await startNeo4j('The cost of model calls');
const db = connect(driver);

const peer = new neogma.Neogma({ url: server.url, username: server.user, password: server.password });
const modelOf = (label, ...names) =>
  neogma.ModelFactory({ label, schema: Object.fromEntries(names.map((name) => [name, { type: 'any' }])) }, peer);
const [User, Place] = [
  modelOf('User', 'id', 'name', 'rank', 'score', 'seenAt', 'level', 'note'),
  modelOf('Place', 'country', 'code', 'name'),
];
const ascending = (...names) => names.map((name) => [name, 'ASC']);
const PEER_CALLS = {
  'find by key': () => User.findOne({ where: { id: 7 } }),
  'first page, by key': () => User.findMany({ order: ascending('id'), limit: 20 }),
  'next page, by key': () =>
    User.findMany({ where: { id: { [neogma.Op.gt]: 500 } }, order: ascending('id'), limit: 20 }),
  'first page, by an indexed property': () => User.findMany({ order: ascending('rank', 'id'), limit: 20 }),
  'first page, by a composite key': () => Place.findMany({ order: ascending('country', 'code'), limit: 20 }),
};

/** The statement that a call of the peer sends. */
async function sentBy(call) {
  const { run } = peer.queryRunner;
  let sent;
  peer.queryRunner.run = (text, parameters, ...rest) => (
    (sent = { text, parameters }),
    run.call(peer.queryRunner, text, parameters, ...rest)
  );
  await call();
  peer.queryRunner.run = run;
  return sent;
}

/** Its hits, and its median milliseconds in a transaction that is rolled back. */
async function measure(query) {
  const session = driver.session();
  const times = [];
  for (let round = 0; round < 9; round++) {
    const tx = await session.beginTransaction();
    const start = performance.now();
    await tx.run(query);
    times.push(performance.now() - start);
    await tx.rollback();
  }
  await session.close();
  const { hits } = await costOf(driver, query);
  return { hits, toString: () => `${hits} hits in ${median(times).toFixed(1)} ms` };
}

try {
  for (const size of [3000, 30_000]) {
    await wipe();
    await loadCosts(driver, size);
    for (const [name, call, text] of COSTS) {
      const [ours, byHand] = [await measure(call.toCypher({ tuned: true })), await measure({ text })];
      const others = [`by hand ${byHand}`, `with an executor's guard ${(await profile(db, call)).hits} hits`];
      others.push(`untuned ${(await costOf(driver, call.toCypher())).hits} hits`);
      if (PEER_CALLS[name]) others.push(`neogma ${await measure(await sentBy(PEER_CALLS[name]))}`);
      report(`${size} users, ${name}`, `${ours} (${others.join('; ')})`, ours.hits <= 1.25 * byHand.hits + 10);
    }
  }
  await wipe();
  await loadIssues(driver, 10_000);
  for (const [name, call, text] of ACROSS_COSTS) {
    const [ours, byHand] = [await measure(call.toCypher({ tuned: true })), await measure({ text })];
    report(`Across relationships, ${name}`, `${ours} (by hand ${byHand})`, ours.hits <= 1.25 * byHand.hits + 10);
  }
  await wipe();
  await loadTenants(driver, 20_000);
  for (const [name, plugin, query, text] of TENANT_COSTS) {
    const ours = await measure(query.toCypher({ tuned: true, plugins: [plugin] }));
    const byHand = await measure({ text });
    report(`Under tenant, ${name}`, `${ours} (by hand ${byHand})`, ours.hits <= 1.25 * byHand.hits + 10);
  }
} finally {
  await peer.driver.close();
  await stop();
}
