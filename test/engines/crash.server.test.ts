import { expect, it, onTestFinished } from 'vitest';
import { ServerUnavailable, startServer } from '../server/launcher.js';
import { describeOnOneServer } from '../server/servers.js';
import { countNodes, failure, open, text } from '../execute/fixtures.js';

describeOnOneServer('a server that is killed', 'oldest', ({ version }) => {
  it(
    'gives a clear error and no partial write, and the same executor works after a restart',
    { timeout: 900_000 },
    async ({ skip }) => {
      // The shared server has to stay up.
      const server = await startServer(version, { heap: '600m' }).catch((error: unknown) => {
        if (error instanceof ServerUnavailable && process.env.CYPHERLOOM_REQUIRE_SERVERS !== '1') skip(error.message);
        throw error;
      });
      onTestFinished(server.stop);
      const db = open(server, { maxTransactionRetryTime: 1000 });
      await db.run(text('CREATE (:Kept)'));
      const explicit = await db.begin();
      await explicit.run(text('CREATE (:Lost)'));

      const error = await failure(
        db.transaction(async (tx) => {
          await tx.run(text('CREATE (:Lost)'));
          await server.kill();
          await tx.run(text('CREATE (:Lost)'));
        }),
      );
      expect(error).toMatchObject({
        code: 'CONNECTION_FAILED',
        serverCode: 'ServiceUnavailable',
        cause: { name: 'Neo4jError' },
      });
      expect((await failure(explicit.commit())).code).toMatch(/^(CONNECTION|TRANSACTION)_FAILED$/);
      expect(await failure(db.all(text('RETURN 1')))).toMatchObject({ code: 'CONNECTION_FAILED', query: 'RETURN 1' });

      await server.restart();
      expect([await countNodes(db, 'Kept'), await countNodes(db, 'Lost')]).toEqual([1, 0]);
      await db.transaction((tx) => tx.run(text('CREATE (:Kept)')));
      expect(await countNodes(db, 'Kept')).toBe(2);
    },
  );
});
