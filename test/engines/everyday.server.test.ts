import { CypherloomError } from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import { expect, it } from 'vitest';
import { trialsOf } from '../plugins/generated.js';
import { play, stageOn, type Stage } from '../plugins/judge.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { describeOnServers } from '../server/servers.js';
import { EVERYDAY, TREE } from './everyday.js';

const falkordb = await useFalkorDB();

describeOnServers('generated queries on the other engines', (server) => {
  const neo4j = stageOn(server.driver, server);

  it("give Neo4j's rows and final graph, or an error", { timeout: 600_000 }, async () => {
    const stages: [string, Stage][] = [['embedded', () => embedded()]];
    if (falkordb) stages.push(['FalkorDB', () => falkordb.open()]);
    const trials = trialsOf(17 + server.turn.at, Math.ceil(2 / server.turn.of), EVERYDAY);
    const answered = new Map(stages.map(([name]) => [name, 0]));
    for (const given of trials) {
      // FalkorDB's paths pass no node twice, as docs/falkordb.md says, so those are played where none can.
      const trial = /\*\d|[->]\{\d/.test(String(given.queries[0])) ? { ...given, setup: [TREE] } : given;
      const expected = await play(neo4j, trial);
      for (const [name, stage] of stages) {
        const actual = await play(stage, trial).catch((error: unknown) => {
          if (!(error instanceof CypherloomError) || /CONNECTION_FAILED|TIMEOUT/.test(error.code)) throw error;
        });
        if (!actual) continue;
        answered.set(name, answered.get(name)! + 1);
        expect.soft(actual, `${name}: ${trial.queries[0]}`).toEqual(expected);
      }
    }
    for (const [name, count] of answered) expect(count, name).toBeGreaterThan(trials.length / 2);
  });
});
