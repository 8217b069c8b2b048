import { defineNode, defineRelationship, exists, loadCsv, or, prepare, t, toMany, toOne } from 'cypherloom';
import type { Expr } from 'cypherloom';
import { beforeEach, expect, it } from 'vitest';
import { drain, open } from '../execute/fixtures.js';
import { gate } from '../server/races.js';
import { describeOnServers } from '../server/servers.js';
import { emptyDatabase, rejection } from './database.js';

const Job = defineNode(
  'Job',
  { id: t.integer().key(), name: t.string(), state: t.enum(['new', 'done']).asLabel() },
  {
    associations: () => ({
      next: toMany(Next, 'out', Job),
      loose: toMany('NEXT', 'out', Job),
      first: toOne(Next, 'out', Job),
    }),
  },
);
const Sparse = defineNode('Job', { id: t.integer().optional(), name: t.string().optional() });
const Next = defineRelationship('NEXT', { from: Job, to: Job }, { rank: t.integer(), note: t.string() });
const Anywhere = defineRelationship('NEXT', { from: Job, to: 'any' }, { rank: t.integer() });

describeOnServers('reads beside deletes', (server) => {
  const { db, raw } = emptyDatabase(server);
  // Job 0 leads to job 9, and that to the jobs 1 to 4.
  beforeEach(async () => {
    await raw(`
      CREATE (:Job:New {id: 0, name: 'job'})-[:NEXT {rank: 9, note: ''}]->(hub:Job:New {id: 9, name: 'job'})
      FOREACH (id IN [1, 2, 3, 4] | CREATE (hub)-[:NEXT {rank: id, note: ''}]->(:Job:New {id: id, name: 'job'}))`);
  });
  const ids = (rows: readonly { id: number | null }[]) => rows.map((row) => row.id);
  const deleting = (gone: number[]) => () => raw('MATCH (j:Job) WHERE j.id IN $gone DETACH DELETE j', { gone });

  /** A last sort key, which holds the read up at the row `at`. That row has been matched, and is yet to be read. */
  async function pauseAt(at: number, meanwhile: () => Promise<unknown>) {
    const url = await gate(meanwhile);
    return (id: Expr<number | null>) => or(id.neq(at), exists(loadCsv(url, 'line').return('line')));
  }

  it('leaves out a node that is deleted after it was matched', async () => {
    const pause = await pauseAt(2, deleting([2]));
    expect(ids(await db.all(Job.findMany({ orderBy: (job) => [job.id, pause(job.id)] })))).toEqual([0, 1, 3, 4, 9]);
  });

  it('gives no row of nulls for a model whose fields are all optional', async () => {
    const pause = await pauseAt(0, deleting([0]));
    expect(await db.first(Sparse.findMany({ orderBy: (job) => [job.id, pause(job.id)] }))).toEqual({
      id: 1,
      name: 'job',
    });
  });

  it('fills a page that lost rows, so that it does not pass for the last', async () => {
    const pause = await pauseAt(1, deleting([1]));
    const page = Job.findMany({ where: (job) => [job.id.gt(0), pause(job.id)], orderBy: 'id', limit: 2 });
    expect(ids(await db.all(page))).toEqual([2, 3]);
  });

  it.each(['next', 'loose'] as const)(
    'leaves out a deleted node or relationship deep in the include %s',
    async (name) => {
      const pause = await pauseAt(2, deleting([2]));
      const inner = { relationship: true, orderBy: (job: { id: Expr<number> }) => [job.id, pause(job.id)] } as const;
      const query = Job.find({ id: 0 }, { include: { first: { include: { [name as 'next']: inner } } } });
      const [row] = await drain(db.stream(query));
      const loaded = row!.first![name as 'next']!;
      expect(ids(loaded.map(({ node }) => node))).toEqual([1, 3, 4]);
      expect(Object.keys(loaded[0]!.relationship)).toEqual(
        name === 'next'
          ? ['rank', 'note']
          : ['elementId', 'type', 'startNodeElementId', 'endNodeElementId', 'properties'],
      );
    },
  );

  it('leaves out a deleted relationship, with its ends as entities or as whole nodes', async () => {
    const pause = await pauseAt(2, deleting([2]));
    const query = Anywhere.findMany({ orderBy: (r) => [r.rank, pause(r.rank)], include: { from: true, to: true } });
    const rows = await drain(db.stream(query));
    expect(rows.map(({ rank, to }) => [rank, to.properties.id])).toEqual([1, 3, 4, 9].map((id) => [id, id]));
  });

  it('leaves out what is deleted while a stream waits for its reader', async () => {
    const seen = [];
    await raw("UNWIND range(10, 2000) AS id CREATE (:Job:New {id: id, name: 'job'})");
    for await (const { id } of open(server, { fetchSize: 1 }).stream(Job.findMany({ orderBy: 'id' }))) {
      if (seen.push(id) === 1) await raw('MATCH (j:Job) WHERE 100 <= j.id < 2000 DELETE j');
    }
    expect(seen.slice(-2)).toEqual([99, 2000]);
  });

  it('guards a prepared call too', async () => {
    const pause = await pauseAt(3, deleting([3]));
    const from = prepare({ least: t.integer() }, ({ least }) =>
      Job.findMany({ where: (job) => job.id.gte(least), orderBy: (job) => [job.id, pause(job.id)] }),
    );
    expect(ids(await db.all(from({ least: 2 })))).toEqual([2, 4, 9]);
  });

  it('still refuses data that does not fit its model', async () => {
    await raw('MATCH (j:Job {id: 2}) REMOVE j.name');
    await raw('MATCH ()-[r {rank: 3}]->() REMOVE r.note');
    for (const read of [
      db.all(Job.findMany({ orderBy: 'id', limit: 5 })),
      db.all(Job.find({ id: 9 }, { include: { next: true } })),
      drain(db.stream(Next.findMany())),
    ].map(rejection)) {
      expect((await read).code).toBe('STORED_DATA_MISMATCH');
    }
  });
});
