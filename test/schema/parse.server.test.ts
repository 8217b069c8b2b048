import { connect } from 'cypherloom/neo4j';
import { parse } from 'cypherloom/parse';
import { dropSchema } from 'cypherloom/schema';
import { expect, it } from 'vitest';
import { describeOnServers } from '../server/servers.js';
import { COMMANDS, PARAMETERS } from './corpus.js';

describeOnServers('a command that was read and printed', (server) => {
  const db = connect(server.driver);
  const outcome = async (command: Parameters<typeof db.run>[0]) => {
    const refusal = await db.run(command).then(
      () => '',
      (error: Error) => error.message,
    );
    const made = await db.all({ text: 'SHOW INDEXES YIELD createStatement ORDER BY createStatement' });
    await dropSchema(db);
    return { refusal, made };
  };

  it.each(COMMANDS.filter(([text]) => server.cypher25 || !text.startsWith('CYPHER 25')))(
    'does what %s does',
    async (text) => {
      const original = await outcome({ text, parameters: { ...PARAMETERS, size: 4n } });
      expect(original.refusal).toMatch(/^$|Enterprise Edition/);
      expect(await outcome(parse(text, PARAMETERS))).toEqual(original);
    },
  );
});
