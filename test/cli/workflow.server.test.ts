import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'cypherloom/neo4j';
import { showConstraints, showIndexes } from 'cypherloom/schema';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { writeFiles } from '../migrate/project.js';
import { describeOnOneServer } from '../server/servers.js';
import { expectError, useInstalled } from './installed.js';

const packages = {
  module: useInstalled({ type: 'module', peers: true }),
  commonjs: useInstalled({ type: 'commonjs', peers: true }),
};

describeOnOneServer('the installed command', 'newest', (server) => {
  const env = { GRAPHDB_URL: server.urlWithCredentials };
  const db = connect(server.driver);
  beforeEach(() => server.wipe());
  afterAll(() => db.close());

  const run = async (...texts: string[]) => {
    for (const text of texts) await db.run({ text });
  };
  const schema = async () => {
    const indexes = await db.all(
      showIndexes().where(({ type, owningConstraint }) => type.neq('LOOKUP').and(owningConstraint.isNull())),
    );
    const names = [...(await db.all(showConstraints())), ...indexes].map(({ name }) => name);
    return names.filter((name) => !name.startsWith('schema_migration')).sort();
  };

  it.each(['module', 'commonjs'] as const)(
    'takes an empty %s project from init to introspect',
    { timeout: 300_000 },
    async (type) => {
      const app = packages[type].app({}, env);
      await app.ok('init');
      await app.ok('generate node Planet name:string:key mass:float:index --labels A,B');
      await app.ok([
        'generate',
        'node',
        "it's\n*/ ${odd}",
        '__proto__:int',
        "a b:enum=x'\\,y:unique",
        'v:vector=2:index',
        'at:createdAt',
      ]);
      await app.ok('generate relationship Orbits since:date? --from Planet --to Planet');
      await app.ok('generate migration empty');
      await app.ok('generate migration plain --format js');
      await app.ok('generate migration models --from-models');
      expect(await app.ok('migrate up --dry-run')).toContain('FOR (n:Planet) REQUIRE n.name IS UNIQUE;');
      expect(await schema()).toEqual([]);
      await app.ok('migrate up');
      expect(await schema()).toEqual([
        'Planet_mass_index',
        'Planet_name_unique',
        expect.stringMatching(/_unique_/),
        expect.stringMatching(/_vector_/),
      ]);
      expect(JSON.parse(await app.ok('migrate status --json'))).toMatchObject({
        migrations: ['empty', 'plain', 'models'].map((name) => ({
          name,
          state: 'applied',
          appliedAt: expect.any(String),
        })),
        problems: [],
      });

      await run("CREATE (p:Planet:A:B {name: 'Earth', mass: 1.0})-[:ORBITS]->(p)");
      await app.ok('introspect --out found.ts');
      expect(readFileSync(join(app.folder, 'found.ts'), 'utf8')).toContain(
        "defineNode(['Planet', 'A', 'B'], {\n  name: t.string().key(),\n  mass: t.float().index(),\n});",
      );
      await app.ok('convert --out query.ts', {
        input: 'CREATE INDEX $name FOR (n:A) ON n.a; MATCH (n {a: $a}) RETURN n',
      });
      await app.compile();
      await app.ok('migrate down --to 0');
      expect(await schema()).toEqual([]);
    },
  );

  it("introspects a datetime that a Date cannot hold as t.datetime('iso')", async () => {
    const at = (end: string) => `datetime('2026-01-05T10:00:00${end}')`;
    await run(
      `CREATE (:Event {exact: ${at('.123Z')}, fine: ${at('.123456Z')}, offset: ${at('+02:00')}, zone: ${at('Z[UTC]')}, list: [${at('Z')}, ${at('+02:00')}]})`,
      `CREATE (:Event {exact: ${at('Z')}, fine: ${at('Z')}, offset: ${at('Z')}, zone: ${at('Z')}, list: [${at('Z')}]})`,
    );
    const app = packages.module.app({}, env);
    await app.ok('introspect --out found.ts');
    expect(readFileSync(join(app.folder, 'found.ts'), 'utf8').match(/\w+: t\.[^,\n]*/g)).toEqual([
      'exact: t.datetime()',
      "fine: t.datetime('iso')",
      "list: t.list(t.datetime('iso'))",
      "offset: t.datetime('iso')",
      "zone: t.datetime('iso')",
    ]);
  });

  it('introspects every type, and its models read the data and need no migration', async () => {
    await run(
      'CREATE CONSTRAINT FOR (n:Person) REQUIRE (n.a, n.b) IS UNIQUE',
      'CREATE CONSTRAINT FOR (n:Person) REQUIRE n.mail IS UNIQUE',
      `CREATE (p:Person:Actor {a: 1, b: 'x', mail: 'm', big: 9007199254740993, n: 1, tags: [], mixed: 1}),
        (q:Person {a: 2, b: 'x', n: 1.5, tags: ['t'], mixed: 'one'}), (p)-[:KNOWS {since: date()}]->(q)-[:KNOWS]->(p)-[:person]->(),
        (:\`1 object\` {\`a'\nb\`: true, at: datetime(), day: [date()], l: localdatetime(), lt: localtime(), p: point({x: 1, y: 2}), t: time(), took: duration('P1D')})`,
    );
    await db.run({ text: 'MATCH (n:Actor) SET n.raw = $raw', parameters: { raw: new Int8Array([1]) } });
    const readAll = `import * as models from '../src/models/all.js';
      export const up = Object.values(models).map((model) => (tx) => tx.all(model.findMany()));`;
    const app = packages.module.app({ 'migrations/1_read.js': readAll }, env);
    await app.ok('introspect --out src/models/all.ts');
    const source = readFileSync(join(app.folder, 'src/models/all.ts'), 'utf8');
    expect(source).toContain(`export const Person = defineNode('Person', {
  a: t.integer().key(),
  b: t.string().key(),
  mail: t.string().optional().unique(),
  // mixed is left out, since no one type fits: INTEGER, STRING
  n: t.float(),
  tags: t.list(t.string()),
});

export const Actor = defineNode('Actor', {
  big: t.bigint(),
  mixed: t.integer(),
  raw: t.bytes(),
}, { extends: Person });`);
    expect(source).toContain(
      "Knows = defineRelationship('KNOWS', [{ from: Person, to: Actor }, { from: Actor, to: Person }], {\n  since: t.date().optional(),",
    );
    expect(source).toContain("Person2 = defineRelationship('person', { from: Actor, to: 'any' }, {});");
    expect(source).not.toContain('SchemaMigration');
    await app.compile();
    await app.ok('migrate up');
    expect(await app.ok('generate migration none --from-models')).toMatch(/already has/);
    expect(readdirSync(join(app.folder, 'migrations'))).toHaveLength(1);
  });

  it('introspects composite and full-text indexes, and says which data a new required field lacks', async () => {
    await run(
      'CREATE INDEX FOR (n:Note) ON (n.a, n.b)',
      "CREATE FULLTEXT INDEX notes FOR (n:Note) ON EACH [n.a] OPTIONS {indexConfig: {`fulltext.analyzer`: 'english'}}",
      "CREATE (:Note {a: 'x', b: 1})",
    );
    const app = packages.module.app({}, env);
    await app.ok('introspect --out src/models/all.ts');
    const path = join(app.folder, 'src/models/all.ts');
    const source = readFileSync(path, 'utf8');
    expect(source).toContain("{ type: 'fulltext', properties: ['a'], name: 'notes', analyzer: 'english' },");
    expect(source).toContain("{ properties: ['a', 'b'], name: ");
    expect(await app.ok('generate migration none --from-models')).toMatch(/already has/);
    writeFileSync(path, source.replace('  b: t.integer(),', '  b: t.integer(),\n  c: t.date().index(),'));
    await app.ok('generate migration more --from-models');
    const [migration] = readdirSync(join(app.folder, 'migrations'));
    expect(readFileSync(join(app.folder, 'migrations', migration!), 'utf8')).toContain(
      'Note.c is required, but 1 of 1 stored nodes lack `c`',
    );
  });

  it('generates a difference that drops only what it must, and can be undone', async () => {
    await run(
      'CREATE INDEX in_the_way FOR (n:A) ON (n.id)',
      'CREATE INDEX A_gone_index FOR (n:A) ON (n.gone)',
      'CREATE POINT INDEX A_at_point FOR (n:A) ON (n.at)',
      'CREATE INDEX on_purpose FOR (n:A) ON (n.other)',
      "CREATE VECTOR INDEX A_v_vector FOR (n:A) ON (n.v) OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'euclidean'}}",
    );
    const vector = () => db.one({ text: 'SHOW VECTOR INDEXES YIELD options' });
    const before = [await schema(), await vector()];
    const app = packages.module.app({}, env);
    await app.ok('generate node A id:string:key v:vector=3:index');
    await app.ok('generate migration change --from-models --format cypher');
    await app.ok('migrate up');
    expect(await schema()).toEqual(['A_id_unique', 'A_v_vector', 'on_purpose']);
    expect(await vector()).toMatchObject({ options: { indexConfig: { 'vector.dimensions': 3 } } });
    await app.ok('migrate down');
    expect([await schema(), await vector()]).toEqual(before);
  });

  it('makes keys unique for each tenant, if the configuration names the property', async () => {
    const configured = (tenant: string) =>
      packages.module.app({ 'cypherloom.config.ts': `export default { tenant: ${tenant} };` }, env);
    const app = configured("{ property: 'org', shared: 'Country' }");
    for (const model of ['Post', 'Country']) await app.ok(`generate node ${model} id:string:key`);
    await app.ok('generate migration keys --from-models');
    await app.ok('migrate up');
    expect(await schema()).toEqual(['Country_id_unique', 'Post_org_id_unique', 'Post_org_index']);
    await expect(configured("{ name: 'org' }").ok('migrate status')).rejects.toThrow('`tenant` must be');
  });

  it('rebuilds an index with the settings that no model states, and drops nothing before it must', async () => {
    await run(
      'CREATE INDEX A_id_index FOR (n:A) ON (n.id)',
      "CREATE VECTOR INDEX mine FOR (n:A) ON (n.v) OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'euclidean', `vector.hnsw.m`: 32}}",
      "CREATE (:A {id: 'twin'}), (:A {id: 'twin'})",
    );
    const settings = async () =>
      Object((await db.one({ text: 'SHOW VECTOR INDEXES YIELD options' })).options).indexConfig;
    const before = await settings();
    const app = packages.module.app({}, env);
    await app.ok('generate node A id:string:key v:vector=3:index');
    await app.ok('generate migration change --from-models');
    const commands = (await app.ok('migrate up --dry-run')).match(/^(?:CREATE|DROP) \w+ \w+/gm);
    expect(commands).toEqual([
      'DROP INDEX A_id_index',
      'CREATE CONSTRAINT A_id_unique',
      'DROP INDEX mine',
      'CREATE VECTOR INDEX',
    ]);
    expectError(await app.cli('migrate up'), /step 2 of up failed/);
    expect(await schema()).toEqual(['mine']);
    await run('MATCH (a:A) WITH a LIMIT 1 DELETE a');
    await app.ok('migrate up');
    expect(await schema()).toEqual(['A_id_unique', 'mine']);
    expect(await settings()).toEqual({ ...before, 'vector.dimensions': 3 });
  });

  it('introspects models that write the data back as it was', async () => {
    await run(
      'CREATE CONSTRAINT FOR (n:A) REQUIRE n.at IS UNIQUE',
      `UNWIND ['+02:00', 'Z[UTC]', '.123456Z', '[Europe/Paris]'] AS zone CREATE (:A {at: datetime('2026-01-05T10:00:00' + zone),
        whole: 2.0, big: 9007199254740993, floats: [1.0, 2.0], t: time('10:00:00.123456789+02:00'), l: localdatetime('2026-01-05T10:00:00.000000001'),
        took: duration('P1M2DT3.000000004S'), p: point({latitude: 1, longitude: 2, height: 3}), day: date('-0044-03-15')})`,
    );
    const stored = async () =>
      (await server.driver.executeQuery('MATCH (a:A) RETURN properties(a) ORDER BY a.at')).records.map((row) =>
        row.get(0),
      );
    const before = await stored();
    const rewrite = `import { A } from '../models.js';
      export const up = async (tx) => void (await tx.run(A.upsertMany(await tx.all(A.findMany()))));`;
    const app = packages.module.app({ 'migrations/1_rewrite.js': rewrite }, env);
    await app.ok('introspect --out models.ts');
    await app.ok('migrate up');
    expect(await stored()).toEqual(before);
  });

  it('takes a database over with baseline, and warns of what it passes over', async () => {
    await run("CREATE (:__Neo4jMigration {version: '1'})");
    const app = packages.module.app(
      {
        'migrations/V1__a.cypher': 'CREATE (:A {n: 1})',
        'migrations/V1_1__b.cypher': 'CREATE (:A {n: 2})',
        'migrations/2026/x': '',
      },
      env,
    );
    expect((await app.cli('migrate up')).err).toMatch(/^warning: .*2026 is passed over.*\nerror: .*migrate baseline/);
    expect(await app.ok('migrate baseline --to 1 --dry-run')).toContain('1_a');
    await app.ok('migrate baseline --to 1');
    await app.ok('migrate up');
    expect(await db.all({ text: 'MATCH (a:A) RETURN a.n AS n' })).toEqual([{ n: 2 }]);
  });

  it('chooses the connection by environment and role, and shows no password', async () => {
    const right = { url: server.url, user: server.user, password: server.password };
    const wrong = { ...right, password: 'hunter2' };
    const environments = {
      development: { primary: wrong, reports: { ...right, migrations: 'reports' } },
      live: { primary: right, reports: wrong },
    };
    const app = packages.commonjs.app({
      'cypherloom.config.cjs': `module.exports = ${JSON.stringify({ environments })};`,
      'reports/1_report.cypher': 'RETURN 1',
    });
    const outcomes = await Promise.all([
      app.cli('ping'),
      app.cli('ping --env live --connection reports', { env }),
      app.cli('ping', { env }),
      app.cli('ping', { env: { NODE_ENV: 'live' } }),
      app.cli('migrate status --connection reports'),
    ]);
    for (const refused of outcomes.slice(0, 2)) expectError(refused, /password/);
    expect(outcomes.slice(2).map(({ out }) => out)).toEqual([
      expect.stringContaining(`OK: ${server.url} (Neo4j ${server.version}`),
      expect.stringContaining('OK'),
      expect.stringMatching(/pending +1 +report/),
    ]);
    expect(JSON.stringify(outcomes)).not.toMatch(new RegExp(`hunter2|${server.password}`));
  });

  it('reports a failed migration and an edited one in one line', async () => {
    const app = packages.module.app(
      { 'migrations/1_a.cypher': 'RETURN 1', 'migrations/2_b.cypher': '\nMATCH (n RETURN n' },
      env,
    );
    expectError(await app.cli('migrate up'), /2_b.cypher, line 2 would fail, so nothing was run: Invalid input/);
    await app.ok('migrate up --to 1');
    writeFiles(app.folder, { 'migrations/1_a.cypher': 'RETURN 2' });
    const status = await app.cli('migrate status --json');
    expectError(status, /1_a.cypher has changed/);
    expect(JSON.parse(status.out).problems).toMatchObject([{ code: 'MIGRATION_CHANGED', version: '1' }]);
  });
});
