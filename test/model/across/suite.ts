import { defineNode, related, t, type CypherloomError, type Executor, type Query } from 'cypherloom';
import { expect, it } from 'vitest';
import { rejection } from '../database.js';
import { BULK, READS, WRITES, type Case } from './cases.js';
import { GRAPH, models } from './models.js';

const nameOf = (node: string) => `coalesce(${node}.id, ${node}.key, ${node}.name)`;

/** Every node and relationship as a line of text, and all of the nodes' properties. */
export async function graphOf(db: Executor): Promise<{ parts: string[]; values: unknown[] }> {
  const nodes = await db.all<{ labels: string[]; id: unknown; values: object }>({
    text: `MATCH (n) RETURN labels(n) AS labels, ${nameOf('n')} AS id, properties(n) AS values`,
  });
  const links = await db.all<object>({
    text: `MATCH (a)-[r]->(b) RETURN ${nameOf('a')} AS a, type(r) AS r, ${nameOf('b')} AS b`,
  });
  const kindOf = (labels: string[]) => labels.find((label) => label !== 'Message' && label !== 'Hot') ?? 'Message';
  const parts = [
    ...nodes.map(({ labels, id }) => `${kindOf(labels)} ${id}`),
    ...links.map((link) => Object.values(link).join(' ')),
  ];
  return {
    parts: parts.sort(),
    values: nodes.map(({ values }) => JSON.stringify(Object.entries(values).sort())).sort(),
  };
}

function without(all: readonly string[], some: readonly string[]): string[] {
  const left = [...all];
  for (const each of some) if (left.includes(each)) left.splice(left.indexOf(each), 1);
  return left;
}

type Run = (query: Query<unknown, unknown>) => Promise<unknown[]>;

/** It gives the engine's refusal, if any, which must also leave the graph as it was. */
export async function play(
  db: Executor,
  { query, rows, error, added = [], removed = [] }: Case,
  run: Run = (each) => db.all(each),
) {
  await db.run({ text: GRAPH });
  const before = await graphOf(db);
  const outcome = await run(query).catch((thrown: CypherloomError) => thrown);
  const after = await graphOf(db);
  if (!Array.isArray(outcome)) expect(after).toEqual(before);
  if (!Array.isArray(outcome) && outcome.code === 'UNSUPPORTED_FEATURE') return outcome.message;
  if (error) expect(outcome).toMatchObject(error);
  else expect(outcome).toEqual(rows);
  expect(without(after.parts, before.parts)).toEqual(added.toSorted());
  expect(without(before.parts, after.parts)).toEqual(removed.toSorted());
  expect(String(after.values)).not.toContain('cypherloom');
  return undefined;
}

/** `open` gives an executor on an empty graph. `refused` names the cases that the engine has to refuse. */
export function acrossTests(open: () => Executor, refused: readonly string[] = []): void {
  it.each([...READS, ...WRITES, BULK])('$name', async (each) => {
    const refusal = await play(open(), each);
    expect(refusal).toEqual(refused.includes(each.name) ? expect.any(String) : undefined);
  });

  const Row = defineNode('Row', {
    id: t.bigint().key(),
    name: t.string().optional(),
    score: t.float().index(),
    at: t.datetime().index(),
    day: t.date().optional(),
    done: t.boolean(),
  });
  const values = Array.from({ length: 7 }, (_, at) => ({
    id: 2n ** 40n + BigInt(at),
    name: at % 3 ? ['é/+', '', 'b'][at % 4] : null,
    score: (at % 3) / 2,
    at: new Date(1000 * (at % 4) + 1),
    day: at % 2 ? `2026-01-0${at % 3 || 9}` : null,
    done: at % 2 === 0,
  }));

  it.each(['id', 'name', 'score', 'at', 'day', 'done'].flatMap((field) => [{ [field]: 'asc' }, { [field]: 'desc' }]))(
    'pages by %j, forwards and backwards',
    async (orderBy) => {
      const db = open();
      await db.run(Row.createMany(values));
      const all = await db.all(Row.findMany({ orderBy, limit: 100 }));
      const pages = [await db.one(Row.page({ orderBy, limit: 3, total: true }))];
      while (pages.at(-1)!.next)
        pages.push(await db.one(Row.page({ orderBy, limit: 3, total: true, after: pages.at(-1)!.next })));
      expect(pages.flatMap(({ items }) => items)).toEqual(all);
      expect(pages.map(({ total, previous }) => [total, previous && /^[\w-]+$/.test(previous)])).toEqual([
        [7, null],
        [7, true],
        [7, true],
      ]);
      for (const at of [2, 1])
        expect(await db.one(Row.page({ orderBy, limit: 3, total: true, before: pages[at]!.previous }))).toEqual(
          pages[at - 1],
        );
    },
  );

  it('keeps the total past the end, and leads back from there', async () => {
    const db = open();
    await db.run(Row.createMany(values.slice(0, 3)));
    const first = await db.one(Row.page({ limit: 2 }));
    await db.run(Row.delete({ id: values[2]!.id }));
    const past = await db.one(Row.page({ limit: 2, after: first.next, total: true }));
    expect(past).toEqual({ items: [], next: null, previous: expect.any(String), total: 2 });
    expect((await db.one(Row.page({ limit: 2, before: past.previous }))).items).toEqual(first.items);
    expect(() => Row.page({ orderBy: 'name', after: first.next })).toThrow(
      expect.objectContaining({ code: 'INVALID_PAGING' }),
    );
  });

  it('pages by a count of related nodes', async () => {
    const db = open();
    await db.run({ text: GRAPH });
    const page = (after?: string | null) =>
      db.one(
        models.Issue.page({
          orderBy: (issue) => related(issue, 'votes').count().desc(),
          select: ['id'],
          limit: 2,
          after,
        }),
      );
    const first = await page();
    expect([first.items, (await page(first.next)).items]).toEqual([[{ id: 2 }, { id: 3 }], [{ id: 1 }]]);
  });

  it('fails a page that holds a node which breaks the model', async () => {
    const db = open();
    await db.run({ text: 'CREATE (:Row {id: 1})' });
    expect((await rejection(db.one(Row.page()))).code).toBe('STORED_DATA_MISMATCH');
  });
}
