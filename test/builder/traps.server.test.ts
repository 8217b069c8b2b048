import { beforeEach, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { assign, cypher, match, node, or, rel } from 'cypherloom';
import type { Expr, Query } from 'cypherloom';
import { describeOnServers } from '../server/servers.js';

describeOnServers('traps in building', (server) => {
  async function rows(built: Query<unknown>) {
    const session = server.driver.session();
    try {
      const { records } = await session.run(built.toCypher());
      return records.map((record) =>
        record.keys.map((key) => record.get(key)).map((value) => (value?.toNumber ? value.toNumber() : value)),
      );
    } finally {
      await session.close();
    }
  }
  const column = async (built: Query<unknown>) => (await rows(built)).map(([value]) => value);
  const users = match(node('n', 'User'));
  const ids = (q: typeof users) => column(q.return(({ n }) => ({ id: n.prop('id') })).orderBy('id'));

  beforeEach(async () => {
    await server.wipe();
    await server.driver.executeQuery(
      "CREATE (:User {id: 1, nick: 'a'})-[:KNOWS]->(:User {id: 2}), (:User {id: 3}), (:User {id: 4})",
    );
  });

  it('B1: a second where is ANDed with the whole of the first, raw text too', async () => {
    const is = (id: number) => c.variable('n').prop('id').eq(id);
    const twice = users.where(or(is(1), is(2))).where(or(is(2), is(3)));
    expect(String(twice)).toContain('WHERE (n.id = $p1 OR n.id = $p2) AND (n.id = $p3 OR n.id = $p4)');
    expect(await ids(twice)).toEqual([2]);
    expect(await ids(users.where(cypher`n.id = 1 OR n.id = 2`).where(cypher`n.id = 2 OR n.id = 3`))).toEqual([2]);
  });

  it('B3: an empty or() deletes nothing', async () => {
    await rows(users.where(or(...[])).detachDelete('n'));
    expect(await ids(users)).toEqual([1, 2, 3, 4]);
  });

  it('B5: null, an empty list, a limit of 0 and 0 hops mean what they say', async () => {
    expect(await ids(users.where(({ n }) => n.prop('nick').eq(null)))).toEqual([2, 3, 4]);
    expect(await ids(users.where(({ n }) => n.prop('id').in([])))).toEqual([]);
    expect(await rows(users.return('n').limit(0))).toEqual([]);
    const reachable = match(node(null, 'User', { id: 1 }).out(rel().hops(0), node('n')));
    expect(String(reachable)).toContain('*0..');
    expect(await ids(reachable)).toEqual([1, 2]);
  });

  it('B6: SKIP and LIMIT arrive as integers', async () => {
    expect(await rows(users.return('n').skip(0).limit(25))).toHaveLength(4);
    expect(await rows(users.return('n').skip(-0).limit(2n))).toHaveLength(2);
  });

  it.each(['__proto__', 'constructor', 'toString', 'then', 'prop', 'kind'])(
    'B9: %s is an ordinary name',
    async (name) => {
      const of = (variables: unknown) => (variables as Record<string, Expr>)[name]!;
      const built = c
        .create(node(name, name, { [name]: 1 }))
        .set((variables) => assign(of(variables).prop('copy'), of(variables).prop(name)))
        .with(name)
        .return((variables) => ({ [name]: of(variables).prop(name).plus(of(variables).prop('copy')) }))
        .orderBy((variables) => of(variables).desc());
      const session = server.driver.session();
      const result = session.run(built.toCypher());
      expect(await result.keys()).toEqual([name]);
      expect((await result).records[0]!.get(0).toNumber()).toBe(2);
      await session.close();
      expect(Object.keys(Object.prototype)).toEqual([]);
    },
  );

  it('B11: queries grown from one base, and a fragment used twice, stay apart', async () => {
    const above = (id: number) => c.fragment('n').where(({ n }) => n.prop('id').gt(id));
    const [high, higher] = [users.append(above(1)), users.append(above(1)).append(above(2))];
    expect([await ids(users), await ids(high), await ids(higher)]).toEqual([
      [1, 2, 3, 4],
      [2, 3, 4],
      [3, 4],
    ]);
    expect(higher.toCypher({ check: false }).parameters).toEqual({ p1: 1n, p2: 2n });
  });

  it('B13: clauses run in call order, unfused', async () => {
    const relabelled = users.remove(({ n }) => c.removeLabels(n, 'User')).set(({ n }) => c.addLabels(n, 'User'));
    await rows(relabelled);
    expect(await ids(users)).toEqual([1, 2, 3, 4]);

    const merged = c
      .merge(node('n', 'User', { id: 1 }))
      .onCreateSet(({ n }) => assign(n.prop('made'), true))
      .set(({ n }) => assign(n.prop('seen'), true));
    expect(await rows(merged.return(({ n }) => ({ made: n.prop('made'), seen: n.prop('seen') })))).toEqual([
      [null, true],
    ]);

    const optional = users
      .where(({ n }) => n.prop('id').eq(1))
      .optionalMatch(({ n }) => node(n).out('KNOWS', node('a')))
      .optionalMatch(({ n }) => node(n).out('OWNS', node('b')))
      .return(({ a, b }) => ({ a: a.prop('id'), b }));
    expect(await rows(optional)).toEqual([[2, null]]);
  });

  it('B15: a union is paged whole, and each branch sees an import', async () => {
    const branch = (add: number) => users.return(({ n }) => ({ id: n.prop('id').plus(add) }));
    expect(await column(c.union(branch(10), branch(0)).orderBy('id').limit(3))).toEqual([1, 2, 3]);

    const inside = match(node('u', 'User', { id: 2 }))
      .call(['u'], (sub, { u }) =>
        c
          .unionAll(sub.return({ v: u.prop('id') }), sub.return({ v: u.prop('id').times(10) }))
          .orderBy(({ v }) => v.desc()),
      )
      .return('v');
    expect(await column(inside)).toEqual([20, 2]);
  });

  it('B15: a paged or mixed union inside EXISTS sees the outer variables', async () => {
    const to = (type: string) => match(node('n').out(type, node('x'))).return('x');
    expect(await ids(users.where(c.exists(c.union(to('KNOWS'), to('OWNS')).limit(1))))).toEqual([1]);
    expect(await ids(users.where(c.exists(c.union(c.unionAll(to('KNOWS'), to('OWNS')), to('LIKES')))))).toEqual([1]);
  });

  it('B15: a paged union of RETURN * leaves out the imports', async () => {
    const paged = users.call(['n'], (sub) =>
      c
        .union(sub.unwind([1], 'a').return('*'), sub.unwind([2], 'a').return('*'))
        .orderBy('a')
        .limit(1),
    );
    expect(await column(paged.returnDistinct('a'))).toEqual([1]);
  });

  it('drops duplicate rows from a union of one query', async () => {
    expect(await column(c.union(c.unwind([1, 1], 'v').return('v')))).toEqual([1]);
  });
});
