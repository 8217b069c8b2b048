import { match, node } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import { parse } from 'cypherloom/parse';
import { tenant, withPlugins } from 'cypherloom/plugins';
import { profile } from 'cypherloom/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { describeOnServers } from '../server/servers.js';
import { costOf, COSTS, loadCosts, User } from './costs.js';

const bound = (hits: number) => 1.25 * hits + 10;

describeOnServers('the cost of model calls', ({ driver, wipe }) => {
  const db = connect(driver);
  const small = new Map<string, number>();

  describe.each([1000, 10_000])('on %i users', (size) => {
    beforeAll(() => wipe().then(() => loadCosts(driver, size)));

    it.each(COSTS)('%s costs what Cypher by hand does', async (name, call, byHand) => {
      const [ours, theirs] = [
        await costOf(driver, call.toCypher({ tuned: true })),
        await costOf(driver, { text: byHand }),
      ];
      // A relationship's write has one more column, which names a missing end.
      expect(ours.rows.map(({ _missing, ...row }) => row)).toEqual(theirs.rows);
      expect(ours.hits).toBeLessThanOrEqual(bound(theirs.hits));
      // Where a record's properties happen to lie can move a count a little.
      if (small.has(name)) expect(ours.hits).toBeLessThanOrEqual(bound(small.get(name)!));
      small.set(name, ours.hits);
    });
  });

  describe('profile', () => {
    it('tells a page on its index from one that scans, which an executor sends only when told to', async () => {
      const page = User.findMany({ limit: 20 });
      const [tuned, released] = [await profile(db, page), await profile(connect(driver, { tuned: false }), page)];
      expect(tuned).toMatchObject({ rows: 20, indexes: ['User(id)'], scans: [], cartesianProducts: [] });
      expect(released).toMatchObject({ rows: 20, indexes: [], scans: ['NodeByLabelScan _n:User'] });
      expect(tuned.hits).toBeLessThan(250);
      expect(released.hits).toBeGreaterThan(20_000);
    });

    it('names a cartesian product, and prints the plan as a tree', async () => {
      const pairs = 'MATCH (a:User), (b:Place) WHERE a.id < 3 AND b.country = $c AND b.code < 50 RETURN count(*) AS n';
      for (const query of [parse(pairs, { c: 'c1' }), { text: pairs, parameters: { c: 'c1' } }]) {
        const { cartesianProducts, indexes, plan } = await profile(db, query);
        expect(cartesianProducts).toEqual([expect.stringMatching(/^[ab] × [ab]$/)]);
        expect(indexes.sort()).toEqual(['Place(country, code)', 'User(id)']);
        expect(String(plan)).toMatch(/^hits +rows +operator\n.*ProduceResults n\n[^]*CartesianProduct\n.*├─ [^]*└─ /);
      }
    });

    it('rolls back what the query wrote', async () => {
      expect((await profile(db, match(node('n', User, { id: 5 })).detachDelete('n'))).hits).toBeGreaterThan(4);
      expect(await db.all(User.find({ id: 5 }))).toHaveLength(1);
    });
  });

  it('walks the indexes of a tenant', { timeout: 300_000 }, async () => {
    await wipe();
    await loadCosts(driver, 1000, 'org');
    const acme = withPlugins(db, tenant({ property: 'org', value: 'acme', leadsIndexes: true }));
    // A relationship has no tenant, so no index of relationships is one tenant's.
    for (const [name, call] of COSTS.filter(([name]) => /page(?! of relationships)|find/.test(name))) {
      const { hits, scans } = await profile(acme, call);
      expect.soft({ name, scans }).toEqual({ name, scans: [] });
      // Each node of a row has one more property to read, and the executor asks whether it is still there.
      expect.soft(hits, name).toBeLessThanOrEqual(2 * small.get(name)! + 20);
    }
  });
});
