import { readFileSync } from 'node:fs';
import { defineNode, match, node, t } from 'cypherloom';
import { connect } from 'cypherloom/neo4j';
import type { Executor } from 'cypherloom/neo4j';
import { createIndex, schemaOf, vectorSearch } from 'cypherloom/schema';
import type neo4j from 'neo4j-driver';
import lowestDriver from 'neo4j-driver-5.0';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { TestContext } from 'vitest';
import { Library } from '../model/library/library.js';
import { Author, Book, Member } from '../model/library/models.js';
import { closing, drain, failure, text } from '../execute/fixtures.js';
import { EMMA, stocked } from '../model/library.js';
import { LOWEST, ServerUnavailable, startServer, TOO_OLD } from './launcher.js';
import type { ServerAddress } from './launcher.js';
import { driverFor } from './provision.js';
import { race } from './races.js';
import { describeOnServers } from './servers.js';

const Clip = defineNode('Clip', {
  id: t.integer().key(),
  at: t.datetime(),
  old: t.integer().optional(),
  plot: t.vector(2),
});

/** A little of everything that has needed a newer driver or server. */
async function tour(db: Executor, server: ServerAddress): Promise<void> {
  for (const command of schemaOf([Author, Book, Member, Clip])) await db.run(command);
  await db.run(createIndex({ name: 'plots', type: 'vector', node: Clip, properties: ['plot'] }));
  await stocked(db);
  const library = new Library(db);
  await library.lend('ann@example.org', EMMA, '2026-01-05');
  expect(await library.overdue('2026-01-06')).toEqual(['Ann owes Emma, due 2026-01-05']);
  const [first] = await library.shelf(1);
  expect(await library.shelf(1, first)).toMatchObject([{ title: 'The Gilded Age', authors: { length: 2 } }]);

  const clips = [1, 2].map((id) => ({ id, at: new Date(id), old: null, plot: [1, id] }));
  const { bookmarks } = await db.run(Clip.upsertMany(clips));
  expect(await drain(db.stream(Clip.findMany({ orderBy: 'at', after: clips[0] }), { bookmarks }))).toEqual([clips[1]]);
  await db.run(text('CALL db.awaitIndexes()'));
  expect(
    await db.one(vectorSearch('plots', [1, 2], { node: Clip, limit: 1 }).return(({ node }) => ({ id: node.id }))),
  ).toEqual({ id: 2 });
  expect(
    await db.one(
      match(node('c', Clip, { id: 1 }))
        .return({ one: 1 })
        .toCypher({ dialect: 'cypher5' }),
    ),
  ).toEqual({ one: 1 });
  const { notifications } = await db.run(text('MATCH (n:Unheard) RETURN n'));
  expect(notifications).toMatchObject([{ severity: 'WARNING', category: expect.any(String) }]);
  expect((await failure(db.run(Clip.create(clips[0]!)))).code).toBe('CONSTRAINT_VIOLATION');

  const driver = closing(driverFor(server));
  const claim = () => db.all(Clip.updateMany({ where: { id: 1, old: null } }, (clip) => ({ id: 7, old: clip.id })));
  const won = await race(driver, 'MATCH (c:Clip {id: 1}) SET c.held = true', [claim, claim]);
  expect(won.flat()).toMatchObject([{ id: 7, old: 1 }]);
  const again = await race(driver, 'MATCH (c:Clip {id: 2}) DELETE c', [() => db.one(Clip.upsert(clips[1]!))]);
  expect(again).toEqual([clips[1]]);
}

async function ownServer(version: string, { skip }: TestContext): Promise<ServerAddress> {
  const server = await startServer(version, { heap: '600m' }).catch((error: Error) => {
    if (!(error instanceof ServerUnavailable) || process.env.CYPHERLOOM_REQUIRE_SERVERS === '1') throw error;
    console.warn(`\n*** SKIPPED the suite on Neo4j ${version}: ${error.message}.\n`);
    return skip();
  });
  onTestFinished(() => server.stop());
  return server;
}

function onLowestDriver({ url, user, password }: ServerAddress): Executor {
  const { driver, auth } = lowestDriver as unknown as typeof neo4j;
  return connect(closing(driver(url, auth.basic(user, password))));
}

describeOnServers('neo4j-driver 5.0.0', (server) => {
  it('runs models, transactions, streams and searches', () => tour(onLowestDriver(server), server));
});

describe('the lowest Neo4j', { timeout: 900_000 }, () => {
  it('is the one that the README states', () => {
    const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
    expect(readme).toContain(`Neo4j ${LOWEST.replace(/\.0$/, '')} or later`);
  });

  it(`${LOWEST} runs models, transactions, streams and searches`, async (context) => {
    const server = await ownServer(LOWEST, context);
    await tour(closing(connect(server.urlWithCredentials)), server);
  });

  it(`${TOO_OLD} is said to be too old, at the first query that it cannot run`, async (context) => {
    const server = await ownServer(TOO_OLD, context);
    for (const db of [closing(connect(server.urlWithCredentials)), onLowestDriver(server)]) {
      expect(await db.all(Book.findMany())).toEqual([]);
      const { message } = await failure(db.all(Book.findMany({ include: { authors: true } })));
      expect(message).toContain(`Neo4j ${TOO_OLD}, is too old: cypherloom needs 5.23 or later`);
    }
  });
});
