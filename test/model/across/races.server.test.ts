import { related, type CypherloomError, type Query } from 'cypherloom';
import { schemaOf } from 'cypherloom/schema';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { race, untilBlocked } from '../../server/races.js';
import { describeOnServers } from '../../server/servers.js';
import { emptyDatabase } from '../database.js';
import { GRAPH, models } from './models.js';

const { Issue, Label, Post, Project } = models;
const holding = (pattern: string) => `MATCH (n:${pattern}) SET n.held = true REMOVE n.held`;

describeOnServers('forced races across relationships', (server) => {
  beforeAll(async () => {
    await server.wipe();
    for (const command of schemaOf(models)) await db.run(command);
  });
  const { db, raw } = emptyDatabase(server);
  const { driver } = server;
  beforeEach(async () => void (await raw(`${GRAPH}, (:Project {key: 'C'})`)));
  const outcomeOf = (query: Query<unknown, unknown>) => db.all(query).catch((error: CypherloomError) => error.code);
  const racing = (holder: string, ...queries: Query<unknown, unknown>[]) =>
    race(
      driver,
      holder,
      queries.map((query) => () => outcomeOf(query)),
    );

  /** The second call starts while the first is written and not yet committed. */
  async function overtaking(first: Query<unknown, unknown>, second: Query<unknown, unknown>) {
    await using tx = await db.begin();
    await tx.run(first);
    let ended = false;
    const outcome = outcomeOf(second).finally(() => (ended = true));
    await untilBlocked(driver, 1, () => ended);
    await tx.commit();
    return await outcome;
  }

  it('leaves an issue in one project after two moves', async () => {
    const moves = ['B', 'C'].map((key) => Issue.update({ id: 1 }, { status: key }, { link: { project: { key } } }));
    await racing(holding('Issue {id: 1}'), ...moves);
    expect(await raw('MATCH (i:Issue {id: 1})-[:IN_PROJECT]->(p) RETURN p.key = i.status')).toEqual([true]);
  });

  it('leaves the labels of one of two relinks', async () => {
    const relink = (...names: string[]) =>
      Issue.upsert({ id: 1 }, { relink: { labels: names.map((name) => Label.ensure({ name })) } });
    await racing(holding('Issue {id: 1}'), relink('a', 'bug'), relink('b', 'c'));
    const names = await raw('MATCH (:Issue {id: 1})-[:LABELLED]->(l) RETURN l.name ORDER BY l.name');
    expect(['a,bug', 'b,c']).toContain(String(names));
  });

  it('makes one node for two ensures of a key', async () => {
    const labelled = (id: number) =>
      Issue.create({ id }, { link: { labels: [Label.ensure({ name: 'new' })] }, select: ['id'] });
    expect(await overtaking(labelled(8), labelled(9))).toEqual([{ id: 9 }]);
    expect((await raw("MATCH (l:Label {name: 'new'}) RETURN COUNT { (l)<--() }")).map(Number)).toEqual([2]);
  });

  it('makes one relationship for two links from its two ends', async () => {
    const { User } = models;
    const befriend = (id: number, other: number) => User.update({ id }, {}, { link: { friends: [{ id: other }] } });
    await overtaking(befriend(1, 2), befriend(2, 1));
    expect(await raw('MATCH ()-[r:FRIEND]->() RETURN r')).toHaveLength(1);
  });

  describe.each([0, 200])('a link against a cascading delete, beside %i more relationships', (more) => {
    beforeEach(
      async () =>
        void (await raw(`MATCH (p:Project {key: 'A'}) UNWIND range(1, ${more}) AS i CREATE (:Other)-[:X]->(p)`)),
    );
    const link = () => Issue.create({ id: 9 }, { link: { project: { key: 'A' } } });
    const issues = async () => (await raw('MATCH (i:Issue) RETURN i.id ORDER BY i.id')).map(Number);

    it('deletes the new node too, if the link came first', async () => {
      expect(await overtaking(link(), Project.delete({ key: 'A' }))).toEqual([{ key: 'A' }]);
      expect(await issues()).toEqual([3]);
    });

    it('writes nothing, if the delete came first', async () => {
      expect(await overtaking(Project.delete({ key: 'A' }), link())).toBe('MISSING_ENDPOINT');
      expect(await issues()).toEqual([3]);
    });

    it('spares an issue that was moved away first', async () => {
      await overtaking(Issue.update({ id: 1 }, {}, { link: { project: { key: 'B' } } }), Project.delete({ key: 'A' }));
      expect(await issues()).toEqual([1, 3]);
    });
  });

  it('deletes a reply that is added deep in a chain meanwhile', async () => {
    await overtaking(
      Post.update({ id: 4 }, {}, { link: { replies: [Post.new({ id: 9, title: 'Late' })] } }),
      Post.delete({ id: 2 }),
    );
    expect(await raw('MATCH (p:Post) RETURN p.id')).toEqual([]);
  });

  it('tests a filter on related nodes again once it has the lock', async () => {
    const close = Issue.updateMany(
      { where: (issue) => related(issue, 'project').some({ key: 'A' }), returning: 'count' },
      { status: 'x' },
    );
    expect(await overtaking(Issue.update({ id: 1 }, {}, { link: { project: { key: 'B' } } }), close)).toEqual([
      { count: 1 },
    ]);
  });
});
