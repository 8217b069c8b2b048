import { defineNode, match, node, t } from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import { migrateUp } from 'cypherloom/migrate';
import { parse } from 'cypherloom/parse';
import { definePlugin, softDelete, tenant, withPlugins } from 'cypherloom/plugins';
import { schemaOf } from 'cypherloom/schema';
import { profile } from 'cypherloom/testing';
import { beforeEach, expect, it } from 'vitest';
import { closing, failure, open, text } from '../execute/fixtures.js';
import { describeOnOneServer } from '../server/servers.js';

const tenantOf = (value: string | number, allow: string[] = []) => tenant({ property: 'org', value, allow });

it('refuses a tenant that could be taken for another', () => {
  for (const value of ['', 2 ** 53]) expect(() => tenantOf(value)).toThrow('`value`');
});

it("keeps 1 and '01' apart on the embedded engine", async () => {
  const db = closing(embedded());
  const tenants = [1, '01', '1'].map((value) => withPlugins(db, tenantOf(value)));
  for (const each of tenants) await each.run(parse('MERGE (:N {id: 1})'));
  await tenants[0]!.run(parse('MATCH (n:N) DETACH DELETE n'));
  const counts = await Promise.all(tenants.map((each) => each.one(parse('MATCH (n:N) RETURN count(*) AS total'))));
  expect(counts).toEqual([{ total: 0 }, { total: 1 }, { total: 1 }]);
});

it('takes a built pattern in place of a node', () => {
  const swap = definePlugin({
    name: 'swap',
    visit: (part) => (part.kind === 'NodePattern' ? node('n', 'B') : undefined),
  });
  expect(
    match(node('n', 'A'))
      .return('n')
      .toCypher({ plugins: [swap], singleLine: true }).text,
  ).toBe('MATCH (n:B) RETURN n');
});

describeOnOneServer('the plugins, where they once failed', 'newest', (server) => {
  beforeEach(() => server.wipe());
  const underTenant = (allow?: string[]) => withPlugins(open(server), tenantOf('a', allow));

  it.each([
    [
      "MATCH p = (:U {ORG id: 1})-[:R*1..6]->() WHERE all(r IN relationships(p) WHERE r.w = 1) #all(n IN nodes(p) WHERE n.org = 'a')",
    ],
    [
      'MATCH (:U {ORG id: 1}) (()-[r:R]->({ORG k: 1})){1,6} ({ORG k: 1}) WHERE allReduce(s = 0, x IN r | s + x.w, s < 4)',
    ],
  ])('lets the server prune %s', async (shape) => {
    await open(server).run(text("UNWIND range(1, 30) AS id CREATE (:U {id: id, k: 1, org: 'a'})"));
    await open(server).run(
      text(
        'MATCH (a:U), (b:U) WHERE (b.id - a.id + 30) % 30 IN [1, 2, 3, 4] CREATE (a)-[:R {w: (b.id - a.id + 30) % 30}]->(b)',
      ),
    );
    const plain = parse(`${shape.replaceAll('ORG', '').replace(/#.*/, '')} RETURN count(*) AS total`);
    const byHand = parse(`${shape.replaceAll('ORG', "org: 'a',").replace('#', 'AND ')} RETURN count(*) AS total`);
    expect(await underTenant().all(plain)).toEqual(await open(server).all(byHand));
    const [ours, theirs] = [await profile(underTenant(), plain), await profile(open(server), byHand)];
    expect(ours.hits).toBeLessThan((shape.includes('allReduce') ? 2 : 1.25) * theirs.hits);
  });

  it("counts a small tenant's nodes without reading the others'", async () => {
    const User = defineNode('User', { id: t.integer().key(), name: t.string() });
    const db = open(server);
    await db.run(
      text(
        "UNWIND range(1, 2000) AS id CREATE (:User {id: id, name: 'n', org: CASE WHEN id <= 10 THEN 'a' ELSE 'big' END})",
      ),
    );
    for (const command of schemaOf(User, { tenant: 'org' })) await db.run(command);
    await db.run(text('CALL db.awaitIndexes()'));
    for (const query of [User.count(), User.findMany({ where: { name: 'n' } })])
      expect((await profile(underTenant(), query)).hits).toBeLessThan(100);
  });

  it('runs a condition inside a quantified relationship', async () => {
    await underTenant().run(parse('CREATE ()-[:R {ok: true}]->()-[:R {ok: true}]->()'));
    expect(await underTenant().all(parse('MATCH ()-[r WHERE r.ok]->+() RETURN count(*) AS total'))).toEqual([
      { total: 3 },
    ]);
  });

  it("keeps a node's owner under keys that are computed", async () => {
    const db = underTenant(['dynamicKeys']);
    await db.run(
      parse('CREATE (n:N {a: 1}) FOREACH (k IN keys($m) | SET n[k] = $m[k]) FOREACH (k IN $gone | REMOVE n[k])', {
        m: { org: 'b', b: 2 },
        gone: ['a', 'org'],
      }),
    );
    expect(await open(server).all(text('MATCH (n) RETURN properties(n) AS n'))).toEqual([{ n: { org: 'a', b: 2 } }]);
  });

  it('refuses a migration under tenant, whatever it allows', async () => {
    const error = await failure(migrateUp(underTenant(['text', 'schema'])));
    expect([error.code, error.message]).toEqual([
      'INVALID_CONFIGURATION',
      expect.stringContaining('cannot run under tenant'),
    ]);
  });

  it('hides a deleted node that has lost its label, and refuses a MERGE that reads itself', async () => {
    const db = withPlugins(open(server), softDelete({ property: 'deletedAt', labels: 'P' }));
    await db.run(parse('CREATE (:P)'));
    await db.run(parse('MATCH (p:P) REMOVE p:P WITH p DETACH DELETE p'));
    expect(await db.all(parse('MATCH (n) RETURN n'))).toEqual([]);
    expect((await failure(db.run(parse('MERGE (a:P {x: 1})-[:R]->(b:P {x: a.x})')))).message).toContain(
      'read its own variables',
    );
  });
});
