import { connect } from 'cypherloom/neo4j';
import { defineNode, t } from 'cypherloom';
import { tenant, withPlugins } from 'cypherloom/plugins';
import { beforeAll, expect, it } from 'vitest';
import { costOf } from '../model/costs.js';
import { describeOnOneServer } from '../server/servers.js';
import { loadTenants, TENANT_COSTS } from './tenant-costs.js';

describeOnOneServer('the cost of tenant, with one big tenant and 200 small ones', 'newest', ({ driver, wipe }) => {
  beforeAll(() => wipe().then(() => loadTenants(driver, 3000)));

  it.each(TENANT_COSTS)('%s costs what a filter by hand does', async (_, plugin, query, byHand) => {
    const ours = await costOf(driver, query.toCypher({ tuned: true, plugins: [plugin] }));
    const theirs = await costOf(driver, { text: byHand });
    expect(ours.rows).toEqual(theirs.rows);
    expect(ours.hits).toBeLessThanOrEqual(1.25 * theirs.hits + 10);
  });

  it('keeps shared nodes in a page that walks the index of a tenant', async () => {
    await driver.executeQuery(
      "CREATE (:User:Country {id: -1, name: 's', rank: 0}), (:User:Country {id: 99, name: 's', rank: 0})",
    );
    const User = defineNode('User', { id: t.integer().key() });
    const db = withPlugins(
      connect(driver),
      tenant({ property: 'org', value: 't7', shared: 'Country', leadsIndexes: true }),
    );
    expect(await db.all(User.findMany({ limit: 2 }))).toEqual([{ id: -1 }, { id: 0 }]);
    expect(await db.all(User.findMany({ limit: 3, after: { id: 28 } }))).toEqual([{ id: 29 }, { id: 99 }]);
  });
});
