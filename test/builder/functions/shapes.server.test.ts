import * as c from 'cypherloom';
import { defineNode, match, node, t } from 'cypherloom';
import type { Expr, Variable } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import { beforeAll, expect, it } from 'vitest';
import { describeOnServers } from '../../server/servers.js';

// Each of these types is stored as something that would read back differently without its shape.
const Item = defineNode('Item', {
  no: t.integer().key(),
  big: t.bigint(),
  bigs: t.list(t.bigint()),
  meta: t.json<{ tag: string }>().optional(),
  day: t.date().optional(),
  wait: t.duration().optional(),
  sold: t.boolean().asLabel(),
});
const Plain = defineNode('Item', { no: t.integer().key(), big: t.bigint() });

describeOnServers("functions of a model's properties give rows of their inferred types", (server) => {
  const db = connect(server.driver);
  beforeAll(() =>
    server.driver
      .executeQuery(`CREATE (:Item:Sold {no: 1, big: 5, bigs: [2, 1, 2], meta: '{"tag":"a"}', day: date('2026-01-05')}),
      (:Item {no: 2, big: 7, bigs: []})`),
  );

  /** The expression's values, over the two items in order. */
  async function gives<T>(call: (item: Variable<typeof Item>) => Expr<T>, ...results: NoInfer<T>[]): Promise<void> {
    const items = match(node('item', Item)).with('item');
    const ordered = items.orderBy(({ item }) => item.no);
    const rows = await db.all(ordered.return(({ item }) => ({ result: call(item) as Expr })));
    expect(rows.map(({ result }) => result)).toEqual(results);
  }

  it('aggregates', async () => {
    await gives((item) => c.collect(item.meta), [{ tag: 'a' }]);
    await gives((item) => c.collect(c.distinct({ big: item.big })), [{ big: 5n }, { big: 7n }]);
    await gives((item) => c.min(item.big), 5n);
    await gives((item) => c.max(item.bigs), [2n, 1n, 2n]);
    await gives((item) => c.sum(item.big), 12n);
    await gives((item) => c.sum(item.wait), 0);
    await gives((item) => c.avg(item.big), 6);
    await gives((item) => c.percentileDisc(item.big, 1), 7n);
    await gives((item) => c.last(c.collect(item)).prop('big'), 7n);
  });

  it('aggregates of no rows', async () => {
    const nothing = match(node('item', Item, { no: 0 }));
    const row = await db.one(nothing.return(({ item }) => ({ max: c.max(item.big), sum: c.sum(item.big) })));
    expect(row).toEqual({ max: null, sum: 0n });
  });

  it('lists', async () => {
    await gives((item) => c.head(item.bigs), 2n, null);
    await gives((item) => c.tail(item.bigs), [1n, 2n], []);
    await gives((item) => c.reverse([item.big, item.bigs.at(0)]), [2n, 5n], [null, 7n]);
  });

  it.runIf(server.cypher25)('coll.*', async () => {
    await gives((item) => c.collSort(c.collDistinct(item.bigs)), [1n, 2n], []);
    await gives((item) => c.collMax(item.bigs), 2n, null);
    await gives((item) => c.collFlatten(c.collect(item.bigs)), [2n, 1n, 2n]);
    await gives((item) => c.collInsert(item.bigs, 0, 'x'), ['x', 2n, 1n, 2n], ['x']);
    await gives((item) => c.collRemove(c.collect(item.big), 0), [7n]);
    await gives((item) => c.collIndexOf(c.collect(item.day), '2026-01-05'), 0);
    await gives((item) => c.propertyExists(item, 'day'), true, false);
  });

  it('coalesce and nullIf, with a plain value stored as the property is', async () => {
    await gives((item) => c.coalesce(item.meta, { tag: 'none' }), { tag: 'a' }, { tag: 'none' });
    await gives((item) => c.coalesce(item.day, 'never'), '2026-01-05', 'never');
    await gives((item) => c.coalesce(item.day, '2030-01-01').gt('2027-01-01'), false, true);
    await gives((item) => c.nullIf(item.big, 5), null, 7n);
    await gives((item) => c.nullIf(item.day, '2026-01-05'), null, null);
  });

  it('properties, with the fields that are stored as labels', async () => {
    await gives(
      (item) => c.properties(item),
      { no: 1, big: 5n, bigs: [2n, 1n, 2n], meta: { tag: 'a' }, day: '2026-01-05', wait: null, sold: true },
      { no: 2, big: 7n, bigs: [], meta: null, day: null, wait: null, sold: false },
    );
    const first = match(node('item', Plain, { no: 1 })).return(({ item }) => ({ map: c.properties(item) }));
    expect(await db.one(first)).toEqual({ map: { no: 1, big: 5n } });
  });
});
