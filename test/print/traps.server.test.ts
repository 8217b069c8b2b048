import { beforeAll, expect, it } from 'vitest';
import * as c from 'cypherloom';
import { count, cypher, labelNot, labelOr, listComprehension, literal, match, node, param, query } from 'cypherloom';
import { union, unionAll, unwind, variable } from 'cypherloom';
import type { CypherText } from 'cypherloom';
import { describeOnServers } from '../server/servers.js';
import { rowsOf } from './rows.js';

describeOnServers('printing traps', ({ driver, cypher25, version }) => {
  const run = (statement: { toCypher(): CypherText }) => rowsOf(driver, statement.toCypher());
  const both = match(node('a', ['A', 'B']));
  const either = match(node('b', labelOr('A', 'C')));
  const counted = { x: count() };

  beforeAll(() => rowsOf(driver, 'CREATE (:A:B {a: 1}), (:C {a: 1}), (:A {a: 5})'));

  it("B12: a user's parameter named p1 keeps its value, before or after a generated one", async () => {
    expect(await run(query().return({ a: 'made', b: param('named', 'p1'), c: 'also made' }))).toEqual([
      ['made', 'named', 'also made'],
    ]);
  });

  it('B12: raw text keeps its own parameters, and its comment swallows nothing', async () => {
    const raw = cypher`[$tag, $tagline, $p1, ${'mine'}, '//'] // why`;
    const { text, parameters } = query().return({ raw, after: 1 }).toCypher({ singleLine: true });
    expect(await rowsOf(driver, { text, parameters: { tag: 't', tagline: 'l', p1: 'theirs', ...parameters } })).toEqual(
      [[['t', 'l', 'theirs', 'mine', '//'], 1]],
    );
  });

  it('B16: no generated name captures another, or a variable of the query', async () => {
    const statement = query()
      .with({ x1: 100, x3: 1000 })
      .return(({ x1 }) => ({
        sums: listComprehension([1, 2], (outer) =>
          listComprehension([10, 20], (inner) =>
            outer
              .plus(inner)
              .plus(x1)
              .plus(cypher<number>`x3`),
          ),
        ),
      }));
    expect(await run(statement)).toEqual([
      [
        [
          [1111, 1121],
          [1112, 1122],
        ],
      ],
    ]);
  });

  it('B17: a list of labels shares a clause with a label expression', async () => {
    expect(await run(match(node('a', ['A', 'B']), node('b', labelOr('A', 'C'))).return(counted))).toEqual([[3]]);
    expect(await run(both.where(({ a }) => a.hasLabel(labelNot('C'))).return(counted))).toEqual([[1]]);
    expect(await run(either.where(({ b }) => b.hasLabel('A', 'B')).return(counted))).toEqual([[1]]);
  });

  it('B17: the same holds across the subqueries of a clause', async () => {
    expect(await run(both.where(c.exists(either)).return(counted))).toEqual([[1]]);
    expect(await run(c.call(both.match(node('b', labelOr('A', 'C'))).return(counted)).return('x'))).toEqual([[3]]);
    const mixed = unionAll(union(both.return(counted), either.return(counted)), query().return({ x: 9 }));
    expect((await run(mixed)).flat().sort()).toEqual([1, 3, 9]);
    if (!cypher25) return;
    expect(await run(c.when(false, both.return(counted)).else(either.return(counted)))).toEqual([[3]]);
    expect(await run(union(both.return(counted), either.return(counted)).next().return({ n: count() }))).toEqual([[2]]);
  });

  it("a label or type predicate does not take a comprehension's bar", async () => {
    const statement = match(node('n'))
      .with(({ n }) => ({ nodes: c.collect(n) }))
      .return(({ nodes }) => ({
        kept: c.size(listComprehension(nodes, { where: (n) => n.hasLabel(labelOr('B', 'C')) })),
        mapped: listComprehension(nodes, { where: (n) => n.hasLabel('C'), map: (n) => n.hasLabel(labelOr('B', 'C')) }),
        typed: listComprehension([1, 'a', true], { where: (v) => v.isTyped('INTEGER | STRING') }),
      }));
    expect(await run(statement)).toEqual([[2, [true], [1, 'a']]]);
  });

  it('B18: an expression that is returned and ordered by has one parameter', async () => {
    const v = variable('n').prop('a').plus(10);
    const statement = match(node('n')).return({ v, rows: count() }).orderBy(v.desc());
    expect(await run(statement)).toEqual([
      [15, 1],
      [11, 2],
    ]);
  });

  it('takes a lone parameter as the condition of an unnamed node', async () => {
    expect(await run(match(node().where(true)).return(counted))).toEqual([[3]]);
  });

  it('reads after a write, also when nothing is in scope', async () => {
    expect(await run(c.merge(node(null, 'C')).match(node('a', 'A')).return(counted))).toEqual([[2]]);
    expect(await run(c.merge(node('n', 'C')).unwind([1, 2], 'x').return('x'))).toEqual([[1], [2]]);
  });

  it('copies the properties of a node in either version of Cypher', async () => {
    const copy = both
      .with(({ a }) => ({ from: a }))
      .create(node('n'))
      .set(({ n, from }) => c.replaceProps(n, from));
    expect(
      await run(
        copy
          .with(({ n }) => ({ n, a: n.prop('a') }))
          .delete('n')
          .return('a'),
      ),
    ).toEqual([[1]]);
  });

  it('NOT x IN [] on an indexed property loses the nulls on Neo4j 5, as docs/dialects.md warns', async () => {
    await rowsOf(driver, 'CREATE INDEX coded FOR (n:Coded) ON n.code');
    await rowsOf(driver, 'CALL db.awaitIndexes()');
    await rowsOf(driver, 'CREATE (:Coded {code: 1}), (:Coded)');
    const rows = await run(
      match(node('n', 'Coded'))
        .where(({ n }) => c.not(n.prop('code').in([])))
        .return(counted),
    );
    await rowsOf(driver, 'MATCH (n:Coded) DELETE n');
    expect(rows).toEqual([[version.startsWith('5.') ? 1 : 2]]);
  });

  it('mixes UNION and UNION ALL, at the top and in a subquery', async () => {
    const give = (x: unknown) => query().return({ x });
    const one = give(literal(1));
    expect(await run(unionAll(union(one, one), one))).toEqual([[1], [1]]);
    const k = give(variable('k'));
    const nested = unwind([7], 'k')
      .call(['k'], unionAll(k, union(k, k)))
      .return('x');
    expect(await run(nested)).toEqual([[7], [7]]);
    if (!cypher25) return;
    const kept = give(variable('x'));
    expect(await run(one.next(unionAll(kept, union(kept, kept))))).toEqual([[1], [1]]);
    expect(await run(unionAll(c.when(true, union(one, one)), one.next().return('x')))).toEqual([[1], [1]]);
  });
});
