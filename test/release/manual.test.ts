import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { pages } from '../docs/programs.js';
import { compile, createProject, execute, variablesFor } from '../docs/project.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { describeOnServers } from '../server/servers.js';
import { MANUAL } from './corrections.js';
import { RELEASED_FOLDER } from './released.js';

const programs = pages(RELEASED_FOLDER);
for (const { page, output } of MANUAL) {
  const { files } = programs.find(({ name }) => name === page)!;
  const claim = files['main.ts']!.split('\n').find((line) => line.startsWith('__same(') && output.test(line));
  if (!claim) throw new Error(`${page} shows no output like ${output}.`);
  files['main.ts'] = files['main.ts']!.replace(claim, () =>
    claim.replace(/__same(.*);/, 'if (!__differs$1) throw new Error("No longer corrected");'),
  ).concat('function __differs(a: string, b: string) { return a !== b; }');
}
const project = await createProject(programs);
afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

it("compiles the released manual's programs against the new build", async () => {
  await expect(compile(project)).resolves.toBe('');
});

const falkordb = await useFalkorDB();

it.for(programs.filter(({ needsServer }) => !needsServer))('runs the released $name', async (program, { skip }) => {
  skip(!!program.needsFalkorDB && !falkordb);
  const variables = program.needsFalkorDB ? { GRAPHDB_URL: falkordb!.graph() } : {};
  await expect(execute(project, program, variables)).resolves.toBeTypeOf('string');
});

describeOnServers('the released manual', (server) => {
  it.each(programs.filter(({ needsServer }) => needsServer))('runs the released $name', async (program) => {
    await server.wipe();
    // A page's embedded graph would still hold what the run on the other server wrote.
    for (const folder of fs.readdirSync(project).filter((name) => name.endsWith('-md')))
      fs.rmSync(join(project, folder, 'graph'), { recursive: true, force: true });
    await expect(execute(project, program, variablesFor(server))).resolves.toBeTypeOf('string');
  });
});
