import { beforeAll, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { match, node, t } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import { describeOnServers } from '../server/servers.js';

// Each of these properties reads differently from its stored form, so a lost type shows in the row.
const Doc = c.defineNode('Doc', {
  id: t.bigint().key(),
  meta: t.json<{ a: number }>().storedAs('meta_json'),
  note: t.string().optional(),
});
const docs = match(node('d', Doc));
const meta = { a: 1 };
const properties = { id: 1n, meta, note: null };

describeOnServers('a row matches its inferred type', (server) => {
  const db = connect(server.driver);
  beforeAll(() => db.run(Doc.create({ id: 1n, meta })));

  const value = (build: (d: c.Variable<typeof Doc>) => unknown) => docs.return(({ d }) => ({ v: build(d) }));

  it.each<[string, c.Query<unknown, { v: unknown }>, unknown]>([
    [
      'WITH',
      docs
        .with(({ d }) => ({ v: d.meta }))
        .with('v')
        .with('*')
        .return('v'),
      meta,
    ],
    ['a renamed variable', docs.with(({ d }) => ({ e: d })).return(({ e }) => ({ v: e.meta })), meta],
    [
      'collect and UNWIND',
      docs
        .with(({ d }) => ({ all: c.collect(d) }))
        .unwind(({ all }) => all, 'e')
        .return(({ e }) => ({ v: e.id })),
      1n,
    ],
    ['lists and maps', value((d) => [{ id: d.id, list: [d.meta] }]), [{ id: 1n, list: [meta] }]],
    [
      'an index, a slice and a key',
      value((d) =>
        c
          .literal([{ m: d.meta }])
          .slice(0, 1)
          .at(0)
          .prop('m'),
      ),
      meta,
    ],
    ['joined lists', value((d) => c.literal([d.id]).plus([d.id]).plus(d.id)), [1n, 1n, 1n]],
    ['a map projection', value((d) => c.mapProjection(d, '*', { again: d.id })), { ...properties, again: 1n }],
    ['a list comprehension', value((d) => c.listComprehension([d], (e) => e.meta)), [meta]],
    ['reduce', value((d) => c.reduce([d], null, (_, e) => e.meta)), meta],
    ['COLLECT', value((d) => c.collectOf(c.query().return({ m: d.meta }))), [meta]],
    ['CASE', value((d) => [true, false].map((flag) => c.caseWhen(flag, d.id).else(d.meta))), [1n, meta]],
    ['CASE with plain data', value((d) => c.caseWhen(false, d.id).else('none')), 'none'],
    ['CASE of nodes', value((d) => c.caseWhen(true, d).prop('meta')), meta],
    ['CALL', docs.call(['d'], (sub) => sub.return(({ d }) => ({ v: d.meta }))).return('v'), meta],
    [
      'an empty OPTIONAL CALL',
      c
        .query()
        .optionalCall(docs.where(false).return('d'))
        .return(({ d }) => ({ v: d.id })),
      null,
    ],
    [
      'an empty OPTIONAL MATCH',
      c.optionalMatch(node('d', Doc, { id: 2n })).return(({ d }) => ({ v: [d.meta, c.mapProjection(d, 'id')] })),
      [null, null],
    ],
    ['a fragment', docs.append(c.fragment({ d: Doc }).with(({ d }) => ({ v: d.meta }))).return('v'), meta],
    [
      'transform',
      c.transform(
        value((d) => d.meta),
        () => undefined,
      ),
      meta,
    ],
  ])('through %s', async (_, query, expected) => {
    expect(await db.all(query)).toStrictEqual([{ v: expected }]);
  });

  it('compares a shifted date with an ISO string as a date', async () => {
    const day = c.date('2020-01-05').plus(c.duration('P2D')).minus(c.duration('P1D'));
    expect(await db.one(c.query().return({ day, same: day.eq('2020-01-06') }))).toEqual({
      day: '2020-01-06',
      same: true,
    });
  });

  it("keeps a variable's model when a fragment or a pattern names it by its parent's", async () => {
    const Base = c.defineNode('Doc', { id: t.bigint().key() });
    const again = docs.append(c.fragment({ d: Base }).where(({ d }) => d.id.eq(1n))).match(node('d', Base));
    expect(await db.all(again.return(({ d }) => ({ v: d.meta })))).toEqual([{ v: meta }]);
    expect(
      await db.all(
        match(node('d', Base))
          .match(node('d', Doc))
          .return(({ d }) => ({ v: d.meta })),
      ),
    ).toEqual([{ v: meta }]);
  });

  it('encodes a value by the model inside param(), CASE, and on the left of a comparison', () => {
    const written = docs
      .where(({ d }) => c.param(meta).eq(d.meta))
      .set(({ d }) => [
        c.assignProps(d, c.param({ meta }, 'all')),
        c.assign(d.meta, c.caseWhen(d.id.isNull(), { a: 2 }).else(d.meta)),
      ]);
    expect(written.toCypher().parameters).toEqual({ p1: '{"a":1}', all: { meta_json: '{"a":1}' }, p2: '{"a":2}' });
  });

  it('through UNION, paged or not', async () => {
    const both = c.unionAll(
      value((d) => d.meta),
      value((d) => d.id),
    );
    expect(await db.all(both)).toEqual([{ v: meta }, { v: 1n }]);
    expect(await db.all(both.skip(1))).toEqual([{ v: 1n }]);
  });

  it('through RETURN * and a prepared query', async () => {
    const byId = c.prepare({ id: t.bigint() }, ({ id }) => docs.where(({ d }) => d.id.eq(id)).return('*'));
    expect(await db.one(byId({ id: 1n }))).toEqual({
      d: { elementId: expect.any(String), labels: ['Doc'], properties },
    });
  });
});
