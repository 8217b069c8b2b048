import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'cypherloom/parse';
import { expect, it, onTestFinished } from 'vitest';
import { describeOnServers } from '../server/servers.js';
import pairs from './legacy.json' with { type: 'json' };

describeOnServers('legacy syntax', (server) => {
  async function run(text: string) {
    const session = server.driver.session();
    try {
      return await session.run(text);
    } finally {
      await session.close();
    }
  }
  const upgraded = (text: string) => parse(text, {}, { legacy: true }).toCypher().text;

  it.each(pairs.filter((pair) => pair.modern))('is refused, and accepted once upgraded: $what', async ({ old }) => {
    await expect(run(`EXPLAIN ${old}`)).rejects.toMatchObject({ code: 'Neo.ClientError.Statement.SyntaxError' });
    await run(`EXPLAIN ${upgraded(old)}`);
  });

  it.runIf(server.importFolder)('keeps what a periodic commit writes and returns', async () => {
    const file = join(server.importFolder!, 'periodic.csv');
    writeFileSync(file, 'a\nb\nb\nc\n');
    onTestFinished(() => rmSync(file));
    await run("CREATE (:Stop {id: 'a'}), (:Stop {id: 'b'})");
    const load = "USING PERIODIC COMMIT 2 LOAD CSV FROM 'file:///periodic.csv' AS line";
    const counted = async (rest: string) => (await run(upgraded(`${load} ${rest}`))).records[0]!.get(0).toNumber();
    expect(await counted('MATCH (s:Stop {id: line[0]}) SET s.seen = true RETURN count(*)')).toBe(3);
    expect(await counted('MATCH (:Stop {id: line[0]}) CREATE (:Visit) RETURN count(*)')).toBe(3);
    expect(await counted('WITH DISTINCT line[0] AS id CREATE (t:Tag {id: id}) RETURN count(t)')).toBe(3);
    expect(await counted("WITH line WHERE line[0] = 'b' WITH line[0] AS id CREATE (:B) RETURN count(id)")).toBe(2);
  });
});
