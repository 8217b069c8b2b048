import * as fs from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeOnServers } from '../server/servers.js';
import { docComments, pages } from './programs.js';
import { createProject, execute, variablesFor } from './project.js';

const programs = [...pages(), ...docComments()].filter(({ needsServer }) => needsServer);

describeOnServers('examples in the docs', (server) => {
  let project: string;
  beforeAll(async () => void (project = await createProject(programs)));
  afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

  it.each(programs)('runs the examples of $name', async (program) => {
    await server.wipe();
    await expect(execute(project, program, variablesFor(server))).resolves.toBeTypeOf('string');
  });
});
