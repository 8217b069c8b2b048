import { prepare, t } from 'cypherloom';
import { tenant, withPlugins } from 'cypherloom/plugins';
import { recordingExecutor } from 'cypherloom/testing';
import { keep } from './peers/mitata.js';
import { first, firstQuery, long, write } from './queries.js';
import { race, report } from './report.js';

const tenantOf = (value) => tenant({ property: 'org', value });
const options = { plugins: [tenantOf('acme')] };
let round = 0;
const building = (build, given) => () => {
  const [text] = build(round++ & 1023, given);
  keep(text.charCodeAt(text.length >> 1));
};
const micros = (time) => `${(time / 1000).toFixed(2)} µs`;

for (const [work, { cypherloom }] of Object.entries({
  'The first query': first,
  'The write': write,
  'The 15-clause query': long,
})) {
  if (!cypherloom(0, options)[0].includes('$_tenant_org')) throw new Error(`${work} takes no plugin.`);
  const { plain, under } = await race({ plain: building(cypherloom), under: building(cypherloom, options) });
  report(
    `${work} under tenant`,
    `${(under / plain).toFixed(2)}× (${micros(under)} and ${micros(plain)})`,
    under <= 2 * plain,
  );
}

const db = recordingExecutor();
const { request, query } = await race({
  request: () => keep(withPlugins(db, tenantOf(round++))),
  query: building(first.cypherloom),
});
report('withPlugins and tenant, for one request', `${micros(request)} (one query: ${micros(query)})`, request < query);

const prepared = prepare({ year: t.integer() }, ({ year }) => firstQuery(year, 'The', 10));
async function heapAfter(from, to) {
  for (let value = from; value < to; value++) {
    await withPlugins(db, tenantOf(`tenant ${value}`)).run(prepared({ year: 1960 }));
    db.queries.length = 0;
  }
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}
const before = await heapAfter(0, 5000);
const grown = (await heapAfter(5000, 105_000)) - before;
report('The heap after a prepared query for 100,000 tenants', `${grown.toFixed(2)} MB more`, grown < 1);
