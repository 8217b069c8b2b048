// What the calls across relationships cost, beside the cheapest Cypher that we could write with the same rows and writes.
import { related, type Query } from 'cypherloom';
import { schemaOf } from 'cypherloom/schema';
import type { Driver } from 'neo4j-driver';
import { models } from './models.js';

const { Comment, Issue, Label, Message, Post, Project } = models;

/** Half of the issues are in the project HUB, and the others in projects of 50. Every issue has the label `bug`. */
export async function loadIssues(driver: Driver, size: number): Promise<void> {
  const session = driver.session();
  for (const command of schemaOf(models)) await session.run(command.toCypher());
  await session.run("CREATE (:Label {name: 'bug', colour: 'red'}), (:Label {name: 'ui', colour: 'red'})");
  await session.run('UNWIND range(0, 99) AS id CREATE (:User {id: id})');
  await session.run(`UNWIND range(0, ${size - 1}) AS id CALL (id) {
    MERGE (p:Project {key: CASE WHEN id % 2 = 1 THEN 'HUB' ELSE 'P' + id / 100 END})
    WITH * MATCH (l:Label {name: 'bug'}), (u:User {id: id % 100})
    CREATE (l)<-[:LABELLED]-(i:Issue {id: id, status: 'open', rank: id % 7})-[:IN_PROJECT]->(p), (u)-[:VOTED]->(i),
      (:Comment:Message {id: id, body: 'x'})-[:ABOUT]->(i) } IN TRANSACTIONS OF 2000 ROWS`);
  await session.run('CALL db.prepareForReplanning()');
  await session.close();
}

const ISSUE = 'i.id AS id, i.status AS status, i.rank AS rank';
const IN_P3 = "MATCH (:Project {key: 'P3'})<-[:IN_PROJECT]-(i:Issue)";
const inP3 = (issue: Parameters<typeof related>[0]) => related(issue, 'project').some({ key: 'P3' });
const VOTES = 'COUNT { (i)<-[:VOTED]-(:User) }';
const LOCKED = 'MATCH (i:Issue {id: 7}) SET i += {} WITH i WHERE i:Issue AND i.id = 7';

export const ACROSS_COSTS: [name: string, call: Query<unknown, unknown>, byHand: string][] = [
  ['a list under one parent', Issue.findMany({ where: inP3 }), `${IN_P3} RETURN ${ISSUE}`],
  [
    'a list under one parent, with the label of a hub',
    Issue.findMany({ where: (issue) => [inP3(issue), related(issue, 'labels').some({ name: 'bug' })] }),
    `${IN_P3} WHERE EXISTS { (i)-[:LABELLED]->(:Label {name: 'bug'}) } RETURN ${ISSUE}`,
  ],
  [
    'a count two steps from a key',
    Comment.count({ where: (comment) => related(comment, 'issue').some(inP3) }),
    `${IN_P3}<-[:ABOUT]-(c:Comment:Message) RETURN count(DISTINCT c) AS count`,
  ],
  ['a count by a field', Issue.count({ where: inP3, by: 'rank' }), `${IN_P3} RETURN i.rank AS rank, count(*) AS count`],
  [
    'none and every',
    Issue.count({
      where: (issue) => [inP3(issue), related(issue, 'tags').none(), related(issue, 'labels').every({ colour: 'red' })],
    }),
    `${IN_P3} WHERE NOT (i)-[:TAGGED]->(:Tag)
      AND NOT EXISTS { (i)-[:LABELLED]->(l:Label) WHERE NOT coalesce(l.colour = 'red', false) } RETURN count(*)`,
  ],
  [
    'a sort key and an extra',
    Issue.findMany({
      where: inP3,
      orderBy: (issue) => related(issue, 'votes').count(),
      extras: (issue) => ({ votes: related(issue, 'votes').count() }),
      limit: 10,
    }),
    `${IN_P3} WITH i, ${VOTES} AS votes ORDER BY votes, i.id LIMIT 10 RETURN ${ISSUE}, votes`,
  ],
  ['a page', Issue.page(), `MATCH (i:Issue) WHERE i.id IS NOT NULL RETURN ${ISSUE} ORDER BY i.id LIMIT 21`],
  [
    'a page under one parent, with its total',
    Issue.page({ where: inP3, total: true }),
    `${IN_P3} WITH i ORDER BY i.id WITH collect(i) AS found RETURN [i IN found[..21] | i {.id, .status, .rank}], size(found)`,
  ],
  [
    'a page of several kinds',
    Message.page({ as: [Post, Comment] }),
    `MATCH (m:Message) WHERE m.id IS NOT NULL AND (m:Post OR m:Comment) WITH m ORDER BY m.id LIMIT 21
      RETURN m:Post AS isPost, m {.id, .title, .body}`,
  ],
  [
    'a conditional write',
    Issue.updateMany({ where: inP3, returning: 'count' }, { rank: 1 }),
    `MATCH (p:Project {key: 'P3'})<-[r:IN_PROJECT]-(i:Issue) SET i += {} WITH * WHERE i:Issue AND EXISTS { (i)-[:IN_PROJECT]->(p) }
      SET i.rank = 1 RETURN count(*)`,
  ],
  [
    'a nested create, on two hubs',
    Issue.create(
      { id: -1 },
      {
        link: {
          project: { key: 'HUB' },
          labels: [{ name: 'bug' }, { name: 'ui' }],
          comments: [Comment.new({ id: -1, body: 'x' })],
        },
      },
    ),
    `MATCH (p:Project {key: 'HUB'}), (a:Label {name: 'bug'}), (b:Label {name: 'ui'}) SET p += {}
      CREATE (a)<-[:LABELLED]-(i:Issue {id: -1, status: 'open'})-[:IN_PROJECT]->(p), (i)-[:LABELLED]->(b),
      (:Comment:Message {id: -1, body: 'x'})-[:ABOUT]->(i) RETURN ${ISSUE}`,
  ],
  [
    'a move out of a hub',
    Issue.update({ id: 7 }, {}, { link: { project: { key: 'P3' } } }),
    `${LOCKED} MATCH (p:Project {key: 'P3'}) SET p += {} WITH i, p
      CALL (i, p) { MATCH (i)-[r:IN_PROJECT]->(o:Project) WHERE o <> p DELETE r } MERGE (i)-[:IN_PROJECT]->(p) RETURN ${ISSUE}`,
  ],
  [
    'a relink with ensure',
    Issue.update({ id: 7 }, {}, { relink: { labels: ['ui', 'new'].map((name) => Label.ensure({ name })) } }),
    `${LOCKED} UNWIND ['ui', 'new'] AS name MERGE (l:Label {name: name}) ON CREATE SET l.colour = 'grey' MERGE (i)-[:LABELLED]->(l)
      WITH i, collect(l) AS kept CALL (i, kept) { MATCH (i)-[r:LABELLED]->(o:Label) WHERE NOT o IN kept DELETE r } RETURN ${ISSUE}`,
  ],
  [
    'an unlink from a hub',
    Issue.update({ id: 7 }, {}, { unlink: { labels: [{ name: 'bug' }] } }),
    `${LOCKED} MATCH (l:Label {name: 'bug'}) CALL (i, l) { MATCH (i)-[r:LABELLED]->(l) DELETE r } RETURN ${ISSUE}`,
  ],
  [
    'a cascade',
    Project.delete({ key: 'P3' }),
    `MATCH (p:Project {key: 'P3'}) SET p += {} WITH p MATCH (p)<-[:IN_PROJECT]-(i:Issue) SET i += {}
      WITH p, i OPTIONAL MATCH (i)<-[:ABOUT]-(c:Comment:Message) SET c += {} DETACH DELETE c, i WITH DISTINCT p DETACH DELETE p RETURN 'P3' AS key`,
  ],
];
