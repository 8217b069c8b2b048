import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parse } from 'cypherloom/parse';
import { fetchPackage, root } from './fetch.js';
import { race, report } from './report.js';

const file = process.env.CYPHERLOOM_TCK ?? join(root, '../shared/tck/scenarios.jsonl');
if (!existsSync(file)) {
  report('Parsing', 'SKIPPED. Set CYPHERLOOM_TCK to the path of the scenarios.');
  process.exit();
}

const scenarios = readFileSync(file, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const queries = [...new Set(scenarios.filter(({ neo4j }) => neo4j === 'runs').map(({ query }) => query))];
const peer = createRequire(import.meta.url)(
  join(fetchPackage('@neo4j-cypher/language-support', '2.0.0-next.38'), 'dist/cjs/index.cjs'),
);

const times = await race(
  {
    ours: () => queries.forEach((query) => parse(query)),
    // Its lightest public call that parses: no semantic analysis.
    peer: () => queries.forEach((query) => peer.parseParameters(query, false)),
  },
  1,
);
const each = (time) => `${(time / queries.length / 1000).toFixed(1)} µs`;
const ratio = times.peer / times.ours;
report(
  `Parsing the TCK's ${queries.length} distinct queries`,
  `${ratio.toFixed(0)}× @neo4j-cypher/language-support (${each(times.ours)} and ${each(times.peer)} a query)`,
  ratio >= 10,
);
