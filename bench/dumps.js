import { execFile } from 'node:child_process';
import { appendFileSync, createReadStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { startNeo4j } from './neo4j.js';
import { median, report } from './report.js';

const { server, driver, wipe, stop } = await startNeo4j('Loading a dump');
const folder = mkdtempSync(join(tmpdir(), 'cypherloom-dump-'));
const dump = join(folder, 'dump.cypher');

// As APOC exports it, with each statement on one line.
for (let batch = 0; batch < 2000; batch++) {
  const row = (_, at) =>
    `{_id:${batch * 100 + at}, properties:{name:"n; ${at}", text:"${`word ${batch} `.repeat(103)}"}}`;
  const rows = Array.from({ length: 100 }, row).join(', ');
  appendFileSync(
    dump,
    `:begin\nUNWIND [${rows}] AS row CREATE (n:Item {id: row._id}) SET n += row.properties;\n:commit\n`,
  );
}

const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const env = { ...process.env, GRAPHDB_URL: server.urlWithCredentials };
const ours = () => promisify(execFile)(process.execPath, ['--max-old-space-size=256', cli, 'run', dump], { env });

async function byHand() {
  const session = driver.session();
  let tx;
  for await (const line of createInterface({ input: createReadStream(dump) })) {
    if (line === ':begin') tx = await session.beginTransaction();
    else await (line === ':commit' ? tx.commit() : tx.run(line));
  }
  await session.close();
}

async function time(load) {
  await wipe();
  const start = performance.now();
  await load();
  const seconds = (performance.now() - start) / 1000;
  const { records } = await driver.executeQuery('MATCH (n:Item) RETURN count(n)');
  if (records[0].get(0).toNumber() !== 200_000) throw new Error('The dump did not load whole.');
  return seconds;
}

try {
  await time(byHand);
  const pairs = [];
  for (let round = 0; round < 3; round++) pairs.push([await time(ours), await time(byHand)]);
  const ratio = median(pairs.map(([a, b]) => a / b));
  const [a, b] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])).toFixed(1));
  const work = `cypherloom run of ${Math.round(statSync(dump).size / 1e6)} MB with a 256 MB heap`;
  report(work, `${ratio.toFixed(2)}× a bare driver (${a} and ${b} s)`, ratio <= 1.25);
} finally {
  rmSync(folder, { recursive: true });
  await stop();
}
