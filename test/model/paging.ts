import { defineNode, defineRelationship, t } from 'cypherloom';
import type { CypherloomError, PropertyType } from 'cypherloom';
import type { Executor } from 'cypherloom/neo4j';
import { parse } from 'cypherloom/parse';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { rejection } from './database.js';

type Row = Record<string, unknown>;
type Page = (after: Row | undefined) => Parameters<Executor['all']>[0];

const letters = fc.constantFrom('a', 'é', 'Ｃ', '\uFFFD', '😀', '𐀀');
const among = (...values: unknown[]) => fc.constantFrom(...values);
const instants = ['2026-01-05T10:00:00Z', '2026-01-05T12:00:00+02:00', '2026-01-05T08:00:00-02:00'];
const fine = ['.001Z', '.000001Z', '.000999Z', '.001500Z'].map((end) => `2026-01-05T10:00:00${end}`);

/** Few values for each type, so that ties are common. `written` stores values that the type itself would not. */
const SORTABLE: Record<string, { type: PropertyType<never, never>; values: fc.Arbitrary<unknown>; written?: unknown }> =
  {
    string: { type: t.string(), values: fc.array(letters, { maxLength: 3 }).map((text) => text.join('')) },
    integer: { type: t.integer(), values: among(-1, 0, 1, Number.MAX_SAFE_INTEGER) },
    bigint: { type: t.bigint(), values: among(-(2n ** 63n), 0n, 2n ** 63n - 2n, 2n ** 63n - 1n) },
    float: { type: t.float(), values: among(NaN, Infinity, -Infinity, 0, -0, 1, 0.5) },
    boolean: { type: t.boolean(), values: fc.boolean() },
    enum: { type: t.enum(['b', 'a', 'Ｃ', '😀']), values: among('b', 'a', 'Ｃ', '😀') },
    'boolean label': { type: t.boolean().asLabel(), values: fc.boolean() },
    'enum label': { type: t.enum(['b', 'a']).asLabel(), values: among('b', 'a') },
    date: { type: t.date(), values: among('-0044-03-15', '2026-01-05', '+12026-01-05') },
    time: { type: t.time(), values: among('10:00:00Z', '12:00:00+02:00', '23:30:00-02:00', '00:30:00+01:00') },
    localTime: { type: t.localTime(), values: among('00:00:00', '10:00:00.000001', '10:00:00') },
    localDateTime: { type: t.localDateTime(), values: among('1969-01-05T10:00:00', '2026-01-05T10:00:00.001') },
    datetime: { type: t.datetime(), values: among(new Date(-1), new Date(0), new Date(1)) },
    "datetime('iso')": { type: t.datetime('iso'), values: among(...instants, ...fine) },
    'datetime that another program wrote': {
      type: t.datetime(),
      written: t.datetime('iso'),
      values: among(...instants, ...fine),
    },
    custom: {
      type: t.custom(t.float(), { encode: (price: string) => Number(price), decode: String }),
      values: among('1.5', '2', 'NaN'),
    },
  } as never;

async function pages(db: Executor, page: Page, carry = (row: Row) => row): Promise<Row[]> {
  const rows: Row[] = [];
  for (let after: Row | undefined; rows.length < 100; after = carry(rows.at(-1)!)) {
    const next = (await db.all(page(after))) as Row[];
    if (!next.length) break;
    rows.push(...next);
  }
  return rows;
}

const ids = (rows: readonly Row[]) => rows.map((row) => row.id);
const wipe = { text: 'MATCH (n) DETACH DELETE n' };

/** What FalkorDB can store, of the types of which it refuses some values. */
const COARSE: Record<string, fc.Arbitrary<unknown>> = {
  date: among('0044-03-15', '1926-01-05', '2026-01-05'),
  localTime: among('00:00:00', '10:00:01', '23:00:00'),
  localDateTime: among('1901-01-05T10:00:00', '2026-01-05T10:00:00'),
};

/** `open` gives an executor on an empty graph. One that is `coarse` has no ZONED TIME, and no fraction in a local time. */
export function pagingTests(
  open: () => Executor,
  runs: { numRuns: number; seed: number },
  indexed = false,
  coarse = false,
): void {
  it.each(Object.entries(SORTABLE).filter(([name]) => !coarse || name !== 'time'))(
    'gives every row once, in order, by a %s',
    async (name, { type, values, written }) => {
      const db = open();
      const isIndexed = indexed && !name.endsWith('label');
      const modelOf = (value: PropertyType<never, never>) =>
        defineNode('Item', {
          id: t.integer().key(),
          value: (isIndexed ? value.index() : value).optional() as typeof value,
          rank: t.integer(),
        });
      const [Item, Writer] = [modelOf(type), modelOf((written ?? type) as never)];
      const direction = fc.constantFrom('asc', 'desc');
      const rows = fc.array(
        fc.record({ value: fc.option((coarse && COARSE[name]) || values, { freq: 5 }), rank: fc.nat(1) }),
        {
          minLength: 4,
          maxLength: 8,
        },
      );
      const orders = fc.shuffledSubarray(['value', 'rank'], { minLength: 1 }).filter((keys) => keys.includes('value'));
      await fc.assert(
        fc.asyncProperty(
          rows,
          orders,
          direction,
          fc.integer({ min: 1, max: 2 }),
          fc.boolean(),
          async (given, keys, way, limit, copied) => {
            await db.run(wipe);
            await db.run(Writer.createMany(given.map((row, id) => ({ ...row, id })) as never));
            const orderBy = keys.map((key) => ({ [key]: way }));
            // A copy is what comes back from a browser: a Date then knows nothing of where it was read.
            const paged = await pages(
              db,
              (after) => Item.findMany({ orderBy, limit, after }),
              copied ? structuredClone : undefined,
            );
            expect(ids(paged)).toEqual(ids(await db.all(Item.findMany({ orderBy: [...orderBy, 'id'] }))));
            expect(paged).toHaveLength(given.length);
          },
        ),
        runs,
      );
    },
  );

  it.each(['asc', 'desc'] as const)('gives every row once by the time of creation, %s', async (way) => {
    const db = open();
    const Note = defineNode('Note', { id: t.integer().key(), at: t.createdAt() });
    await db.run(parse('CREATE (:Note {id: 0, at: datetime()})'));
    await db.run(Note.createMany([{ id: 1 }, { id: 2 }, { id: 3 }]));
    for (const id of [4, 5, 6]) await db.run(Note.create({ id }));
    const paged = await pages(db, (after) => Note.findMany({ orderBy: { at: way }, limit: 1, after }), structuredClone);
    expect(ids(paged).sort()).toEqual([0, 1, 2, 3, 4, 5, 6]);
  });

  const Event = defineNode('Event', { id: t.integer().key(), at: t.datetime() });
  const Stored = defineNode('Event', { id: t.integer().key(), at: t.datetime('iso') });
  const storeEvents = (db: Executor) => db.run(Stored.createMany(fine.map((at, id) => ({ id, at }))));

  it("follows a Date's exact time when its row has been deleted", async () => {
    const db = open();
    await storeEvents(db);
    const seen = [];
    for (let row; (row = await db.first(Event.findMany({ orderBy: { at: 'desc' }, limit: 1, after: row })));) {
      seen.push((await db.one(Event.delete({ id: row.id }))).id);
    }
    expect(seen).toEqual([3, 0, 2, 1]);
  });

  it('refuses a Date that stands for two keys', async () => {
    const db = open();
    await storeEvents(db);
    const ByTime = defineNode('Event', { at: t.datetime().key() });
    const error = await rejection(pages(db, (after) => ByTime.findMany({ limit: 1, after }), structuredClone));
    expect([error.code, error.message]).toEqual(['INVALID_PAGING', expect.stringContaining("t.datetime('iso')")]);
  });

  it("pages by a relationship's key, and refuses one that repeats between pairs", async () => {
    const db = open();
    const Stop = defineNode('Stop', { id: t.integer().key() });
    const Leg = defineRelationship('LEG', { from: Stop, to: Stop }, { id: t.integer().key() });
    const leg = (from: number, id: number) => ({ from: { id: from }, to: { id: 0 }, properties: { id } });
    await db.run(Stop.createMany([{ id: 0 }, { id: 1 }, { id: 2 }]));
    await db.run(Leg.createMany([leg(1, 1), leg(1, 2), leg(2, 3)]));
    expect(ids(await pages(db, (after) => Leg.findMany({ limit: 1, after })))).toEqual([1, 2, 3]);
    await db.run(Leg.createMany([leg(2, 2)]));
    expect(ids(await pages(db, (after) => Leg.findMany({ from: { id: 2 }, limit: 1, after })))).toEqual([2, 3]);
    const error: CypherloomError = await rejection(pages(db, (after) => Leg.findMany({ limit: 1, after })));
    expect([error.code, error.message]).toEqual(['INVALID_PAGING', expect.stringContaining('repeats between pairs')]);
  });
}
