import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { install } from '../../.ci/install.js';
import { installPackage, root, run } from '../package/install.js';

const jestPackages = install('test/testing/jest');

const JEST_TEST = `
const { create, match, node } = require('cypherloom');
const { embedded } = require('cypherloom/embedded');
const { cypherSerializer, executorContract, toMatchCypher } = require('cypherloom/testing');
expect.extend({ toMatchCypher });
expect.addSnapshotSerializer(cypherSerializer);
const people = match(node('p', 'Person')).return('p').limit(10);

test('the matcher', () => {
  expect(people).toMatchCypher('match (p:Person) return p limit $p4', { p4: 10 });
  expect(people).toMatchCypher('match (p:Person) return p limit $p1', { p1: expect.any(Number) });
  expect(people).not.toMatchCypher('match (p:person) return p limit $p1');
  expect(() => expect(people).toMatchCypher('match (p:Person) return p limit $p1', { p1: 5 })).toThrow('- $p1 = 5\\n+ $p1 = 10');
});
test('the serializer', () => expect(create(node('p'))).toMatchInlineSnapshot('CREATE (p)'));
for (const { name, run } of executorContract(() => embedded())) test(name, run);
`.replace("'CREATE (p)'", '`CREATE (p)`');

const typedTest = (framework: string) => `
import { expect } from '${framework}';
import { toMatchCypher } from 'cypherloom/testing';
expect.extend({ toMatchCypher });
expect('').toMatchCypher('', { p1: 1 });
expect('').not.toMatchCypher('');
// @ts-expect-error
expect('').toMatchCypher(1);
`;

describe('the installed package', () => {
  let project: string;
  beforeAll(async () => void (project = await installPackage({ type: 'commonjs', peers: false })), 900_000);
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  const node = (...args: string[]) => run(process.execPath, args, project);
  const lend = (name: string, from = join(root, 'node_modules')) => {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(join(from, name), join(project, 'node_modules', name), 'junction');
  };
  const typecheck = (file: string, source: string, ...options: string[]) => {
    writeFileSync(join(project, file), source);
    const strict = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
    return node(join(root, 'node_modules/typescript/bin/tsc'), ...strict, ...options, file);
  };

  // These come first, while the project has neither peers nor a test framework.
  it.each(['require', 'await import'])('names the missing peer, through %s', async (load) => {
    const script = `(async () => {
      const { connect } = ${load}('cypherloom/neo4j');
      const { embedded } = ${load}('cypherloom/embedded');
      const { recordingExecutor } = ${load}('cypherloom/testing');
      for (const open of [embedded, () => connect('bolt://db.invalid'), recordingExecutor]) {
        try { await open().all({ text: 'RETURN 1' }); console.log('ran'); } catch (error) { console.log(error.code, error.message); }
      }
    })()`;
    expect((await node('-e', script)).trim().split('\n')).toEqual([
      expect.stringMatching(/^MISSING_DEPENDENCY .*npm install @grafeo-db\/js$/),
      expect.stringMatching(/^MISSING_DEPENDENCY .*npm install neo4j-driver$/),
      'ran',
    ]);
  });

  it('has types that need no test framework and no peer', async () => {
    await typecheck('bare.mts', "export * from 'cypherloom/testing'; export { embedded } from 'cypherloom/embedded';");
    const dist = join(project, 'node_modules/cypherloom/dist');
    for (const file of readdirSync(dist).filter((name) => /\.c?js$/.test(name))) {
      expect(readFileSync(join(dist, file), 'utf8')).not.toMatch(
        /(?:from |import |require\()["'](?:vitest|jest|expect|@jest\/)/,
      );
    }
  });

  it('types the matcher for vitest and for jest', async () => {
    lend('vitest');
    for (const name of ['@jest/globals', 'expect']) lend(name, jestPackages);
    await typecheck('vitest.mts', typedTest('vitest'), '--skipLibCheck');
    await typecheck('jest.cts', typedTest('@jest/globals'), '--skipLibCheck');
  });

  it('runs the matcher, the serializer and the contract under jest', async () => {
    lend('@grafeo-db/js');
    writeFileSync(join(project, 'cypher.test.js'), JEST_TEST);
    const config = JSON.stringify({ transform: {}, cacheDirectory: join(project, 'cache') });
    const report = JSON.parse(
      await node(join(jestPackages, 'jest/bin/jest.js'), '--json', '--ci', '--no-watchman', '--config', config),
    );
    expect(report).toMatchObject({ success: true, snapshot: { matched: 1 } });
    expect(report.numPassedTests).toBeGreaterThan(20);
  });
});
