import { embedded } from 'cypherloom/embedded';
import { schemaOf } from 'cypherloom/schema';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { describeOnServers } from '../server/servers.js';
import { emptyDatabase } from './database.js';
import { calls, graphOf, Item, outcome, START } from './random-calls.js';

const falkordb = await useFalkorDB();

describeOnServers('the models on the embedded engine and on FalkorDB', (server) => {
  const { db, raw } = emptyDatabase(server);

  it("give Neo4j's rows and final graph, for random sequences of calls", { timeout: 600_000 }, async () => {
    for (const command of schemaOf(Item)) await db.run(command);
    await fc.assert(
      fc.asyncProperty(fc.array(calls, { minLength: 1, maxLength: 20, size: 'max' }), async (sequence) => {
        await using graph = embedded();
        await using other = falkordb?.open();
        const engines = Object.entries({ embedded: graph, ...(other && { FalkorDB: other }) });
        await raw('MATCH (n) DETACH DELETE n');
        for (const [, engine] of engines) for (const command of schemaOf(Item)) await engine.run(command);
        for (const query of [...START, ...sequence]) {
          const expected = await outcome(db, query);
          for (const [name, engine] of engines)
            expect(await outcome(engine, query), `${name}: ${query}`).toEqual(expected);
        }
        for (const [name, engine] of engines) expect(await graphOf(engine), name).toEqual(await graphOf(db));
      }),
      { seed: 11 + server.turn.at, numRuns: Math.ceil(50 / server.turn.of) },
    );
  });
});
