import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { oneLine, withoutPasswords } from '../../src/cli/output.js';
import { CLEAN_SCRIPT, SAVED_SCRIPTS, WINDOWS_1252_SCRIPT } from '../migrate/project.js';
import { expectError, runNode, useInstalled } from './installed.js';

const installed = useInstalled({ type: 'module', peers: false });

describe('the command, installed without the optional peers', () => {
  it('has help for every command', async () => {
    const groups = { migrate: ['up', 'down', 'status', 'unlock'], generate: ['node', 'relationship', 'migration'] };
    const nested = Object.entries(groups).flatMap(([group, names]) => [
      group,
      ...names.map((name) => `${group} ${name}`),
    ]);
    const app = installed.app();
    for (const command of ['init', 'introspect', 'convert', 'ping', ...nested]) {
      expect(await app.ok(`${command} --help`)).toContain(`Usage: cypherloom ${command}`);
    }
    expect(await app.ok('--version')).toMatch(/^\d+\.\d+\.\d+/);
  });

  it('overwrites no file without --force', async () => {
    const mine = { 'cypherloom.config.ts': 'export default {};', 'src/models/a.ts': '// mine', 'q.ts': '// mine' };
    const app = installed.app({ ...mine, 'q.cypher': 'RETURN 1' });
    for (const [command, file] of [
      ['init', 'cypherloom.config.ts'],
      ['generate node A', 'src/models/a.ts'],
      ['convert q.cypher --out q.ts', 'q.ts'],
    ] as const) {
      expectError(await app.cli(command), /already exists. Add --force/);
      expect(readFileSync(join(app.folder, file), 'utf8')).toBe(mine[file]);
      await app.ok(`${command} --force`);
      expect(readFileSync(join(app.folder, file), 'utf8')).toContain("from 'cypherloom");
    }
  });

  it('writes the models that were asked for', async () => {
    const app = installed.app();
    await app.ok('generate node Planet name:string:key mass:float? moons:string[] kind:enum=rock,gas --labels A,B');
    await app.ok('generate relationship OrbitsWith since:date --from Planet');
    const read = (name: string) => readFileSync(join(app.folder, 'src/models', name), 'utf8');
    expect(read('planet.ts')).toBe(`import { defineNode, t } from 'cypherloom';

export const Planet = defineNode(['Planet', 'A', 'B'], {
  name: t.string().key(),
  mass: t.float().optional(),
  moons: t.list(t.string()),
  kind: t.enum(['rock', 'gas']),
});
`);
    expect(read('orbits-with.ts')).toBe(`import { defineRelationship, t } from 'cypherloom';
import { Planet } from './planet.js';

export const OrbitsWith = defineRelationship('ORBITS_WITH', { from: Planet, to: 'any' }, {
  since: t.date(),
});
`);
  });

  it('keeps generated files in their folders, and migrations in order', async () => {
    const app = installed.app({ 'migrations/neo4j/30000101000000_future.cypher': '' });
    await app.ok(['generate', 'node', '../../Out']);
    await app.ok(['generate', 'migration', '../Add Planets', '--format', 'cypher']);
    await app.ok('generate migration next --format js --only memgraph');
    expect(readdirSync(join(app.folder, 'src/models'))).toEqual(['out.ts']);
    expect(readdirSync(join(app.folder, 'migrations'))).toEqual([
      '30000101000001_add_planets.cypher',
      'memgraph',
      'neo4j',
    ]);
    expect(readdirSync(join(app.folder, 'migrations/memgraph'))).toEqual(['30000101000002_next.js']);
  });

  it.each<[string, RegExp]>([
    ['migrat', /unknown command 'migrat'.*migrate/],
    ['migrate down --count 0', /whole number from 1/],
    ['generate node A x:flaot', /"x:flaot": the type is unknown/],
    ['generate node A x x', /given twice/],
    ['generate node x:string', /Give the name first/],
    ['generate relationship R --from Nope', /generate node Nope/],
    ['convert nope.cypher', /nope.cypher: it does not exist/],
    ['ping', /No database is named/],
    ['ping --env staging', /no environment "staging"/],
    ['ping --url bolt://127.0.0.1:1', /npm install neo4j-driver/],
  ])('refuses %s in one line', async (args, message) => {
    const app = installed.app();
    expectError(await app.cli(args), message);
    expect(existsSync(join(app.folder, 'src'))).toBe(false);
  });

  it.each<[string, RegExp]>([
    ["export default { password: 'hunter2' oops };", /cypherloom.config.ts, line 1/],
    ["export default { migration: 'x' };", /no option `migration`/],
    ["export default { environments: { development: { url: 'bolt://a:hunter2@127.0.0.1:1' } } };", /by role/],
    ["export default { environments: { development: { primary: 'blot://a:hunter2@127.0.0.1:1' } } };", /bolt/],
    ['export default { environments: { development: { primary: { password: 12 } } } };', /must be a string/],
  ])('refuses the configuration %s without showing a password', async (config, message) => {
    const outcome = await installed.app({ 'cypherloom.config.ts': config }).cli('ping');
    expectError(outcome, message);
    expect(outcome.err).not.toContain('hunter2');
  });

  it('does not repeat a password from a mistyped argument', async () => {
    for (const args of [
      'ping --password=hunter2',
      'ping -phunter2',
      'ping bolt://a:hunter2@127.0.0.1:1',
      'bolt://a:hunter2@127.0.0.1:1',
    ]) {
      const { code, err } = await installed.app().cli(args);
      expect([code, err.includes('hunter2')], args).toEqual([2, false]);
    }
  });

  it('converts a script to a module that builds the same statements', async () => {
    const app = installed.app({
      'show.js': "for (const q of (await import('./q.js')).default) console.log(String(q));",
    });
    const input = 'CREATE INDEX ON :Module(id);\nMATCH (m:Module) WHERE has(m.id) RETURN m';
    expectError(await app.cli('convert', { input }), /Line 1.*--legacy/);
    await app.ok('convert --legacy --out q.js', { input });
    expect((await runNode(app.folder, ['show.js'])).out).toBe(
      'CREATE INDEX FOR (n:Module) ON (n.id)\nMATCH (m:Module)\nWHERE m.id IS NOT NULL\nRETURN m\n',
    );
    expectError(await app.cli('convert', { input: '// nothing' }), /no statement/);
  });

  it('converts files as people save them to the same code', async () => {
    const app = installed.app({ ...SAVED_SCRIPTS, old: WINDOWS_1252_SCRIPT });
    const clean = await app.ok('convert', { input: CLEAN_SCRIPT });
    expect(clean).toContain('Zoë; “€”');
    for (const name of Object.keys(SAVED_SCRIPTS)) expect(await app.ok(['convert', name]), name).toBe(clean);
    expect(await app.ok('convert -', { input: SAVED_SCRIPTS['UTF-16LE with a mark']! })).toBe(clean);
    expectError(await app.cli('convert old'), /old is not UTF-8 or UTF-16 .*encoding cannot be told/);
    expect(await app.ok('convert old --encoding windows-1252')).toBe(clean);
  });
});

describe('messages', () => {
  it.each([
    ['at bolt://ann:p@ss/w:rd@host:7687 now', 'at bolt://ann:***@host:7687 now'],
    ["CREATE USER a SET PASSWORD 'it\\'s' CHANGE NOT REQUIRED", "CREATE USER a SET PASSWORD '***' CHANGE NOT REQUIRED"],
    ["ALTER CURRENT USER SET PASSWORD FROM 'a' TO 'b'", "ALTER CURRENT USER SET PASSWORD FROM '***'"],
    ['https://example.com/@ann', 'https://example.com/@ann'],
  ])('hides the password in %s', (text, expected) => {
    expect(withoutPasswords(text)).toBe(expected);
  });

  it("leaves out a syntax error's excerpt", () => {
    expect(oneLine('Bad (line 1)\n"SET PASWORD \'x\'"\n     ^\nTry again.')).toBe('Bad (line 1) Try again.');
  });
});
