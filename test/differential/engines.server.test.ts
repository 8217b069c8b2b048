import type { Executor } from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import { connect } from 'cypherloom/neo4j';
import { parse } from 'cypherloom/parse';
import { beforeAll, describe, expect, it } from 'vitest';
import { closing, failure } from '../execute/fixtures.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { describeOnOneServer } from '../server/servers.js';
import { answersOf, compare, type Answers } from './judge.js';

const falkordb = await useFalkorDB();

const ENGINES: [string, (() => Executor) | undefined][] = [
  ['the embedded engine', () => embedded()],
  ['FalkorDB', falkordb && (() => falkordb.open())],
];

/** The differences that the engines' pages list. */
const LISTED = [
  /1\.0e(?:10|-5) \+ '|' \+ 1\.0e/,
  /coth\(|rtrim\(.*, /,
  /\/ 0 AS|% 0(?:\.0)? AS|percentileCont\(x, null/,
  /9223372036854775808\).* [<>/]|[<>/]=? \(-9223372036854775808/,
  /^stored RETURN '.*' < (?:date|local)|datetime\(.*\) - null/,
];

describeOnOneServer("the other engines give Neo4j's answers", 'newest', (server) => {
  let oracle: Answers;
  beforeAll(async () => {
    await using db = connect(server.urlWithCredentials);
    oracle = await answersOf(db, parse);
  });

  for (const [name, open] of ENGINES) {
    describe.skipIf(!open)(name, () => {
      it('for each function and operator, on the edge values of each type', async () => {
        const { same, refused, different } = compare(oracle, await answersOf(closing(open!()), parse));
        console.log(`${name}: ${same.length} same, ${refused.length} refused, ${different.length} different`);
        expect(different.filter((each) => !LISTED.some((kind) => kind.test(each)))).toEqual([]);
        expect(different.length).toBeLessThanOrEqual(0.01 * oracle.size);
        expect(same.length).toBeGreaterThanOrEqual(0.88 * oracle.size);
      });

      it.each([
        'RETURN 9223372036854775807 + 1 AS n',
        'UNWIND [null] AS k MERGE (:N {k: k})',
        "CREATE (:N {list: [1, 'a']})",
        "UNWIND [[1], [1, 'a']] AS list CREATE (n:N) SET n.list = list",
        'WITH {list: [1, null]} AS row CREATE (n:N) SET n += row',
      ])('fails %s, and stores nothing', async (text) => {
        const db = closing(open!());
        expect((await failure(db.run(parse(text)))).code).toBe('DATABASE_ERROR');
        expect(await db.all(parse('MATCH (n) RETURN n'))).toEqual([]);
      });

      it.each([
        'CREATE (:Case:Match)-[r:IN]->(n:Set {end: 1}) RETURN [type(r), labels(n), n.end] AS v',
        'UNWIND [1] AS x WITH x WHERE x > 1 RETURN CASE WHEN count(x) = 0 THEN 0 ELSE sum(x) / count(x) END AS v',
        "UNWIND ['', '2026-01-04'] AS s RETURN CASE WHEN s <> '' THEN date(s).dayOfWeek END AS v",
        'UNWIND [1, 2, 6] AS x RETURN toString(avg(x)) AS a, toInteger(-avg(x) / 2) AS b, round(avg(x) / 7, 2) AS c',
        'UNWIND [{year: 1, seconds: 2}] AS row CREATE (n:N {list: [row.year, 2.5]}) SET n.year = row.year + 1 RETURN n.year AS v, row.seconds AS w',
        'RETURN toString(toFloat(toString(toInteger(toString(toFloat(-2.5)))))) AS v',
      ])('answers %s', async (text) => {
        await using neo4j = connect(server.urlWithCredentials);
        expect(await closing(open!()).all(parse(text))).toEqual(await neo4j.all(parse(text)));
      });
    });
  }
});
