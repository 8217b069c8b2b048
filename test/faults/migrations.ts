import type { Executor } from 'cypherloom';
import { migrateUp, migrationStatus } from 'cypherloom/migrate';
import { expect } from 'vitest';
import { folderWith } from '../migrate/project.js';
import { faultsFor, startFaultyProxy, type Fault, type Protocol } from './proxy.js';

const FILES = {
  '1_a.cypher': 'CREATE (:Step {n: 1});\nCREATE INDEX step FOR (s:Step) ON (s.n);\nCREATE (:Step {n: 2});',
  '2_b.cypher': 'CREATE (:Step {n: 3});',
};

interface Subject {
  readonly protocol: Protocol;
  /** The URL of an empty graph. */
  empty(): string | Promise<string>;
  open(url: string): Executor;
  /** Which of a run's faults to try. */
  choose(faults: Fault[]): Fault[];
}

/** Runs the migrations under each fault, and gives how each run ended, with the steps that it stored. */
export async function migrateUnderFaults({ protocol, empty, open, choose }: Subject) {
  const folders = folderWith(FILES);
  const run = async (fault?: Fault) => {
    using proxy = await startFaultyProxy(await empty(), protocol);
    await using db = open(proxy.url);
    proxy.set(fault);
    const error = await migrateUp(db, { folders, lockTimeout: 5000 }).then(() => undefined, Object);
    const { seen } = proxy;
    proxy.set();
    const steps = (await db.all({ text: 'MATCH (s:Step) RETURN s.n AS n ORDER BY n' })).map(({ n }) => n);
    const states = (await migrationStatus(db, { folders })).migrations.map(({ state }) => state);
    return { fault, error, seen, steps, states };
  };
  const clean = await run();
  expect(clean).toMatchObject({ error: undefined, steps: [1, 2, 3] });
  const runs = [];
  for (const fault of choose(faultsFor(clean.seen))) runs.push(await run(fault));
  expect(runs.length).toBeGreaterThan(10);
  return runs;
}
