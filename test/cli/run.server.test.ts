import { connect } from 'cypherloom/neo4j';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { OLD_DUMP, SAVED_SCRIPTS } from '../migrate/project.js';
import { describeOnOneServer } from '../server/servers.js';
import { expectError, useInstalled } from './installed.js';

const installed = useInstalled({ type: 'module', peers: true });

describeOnOneServer('cypherloom run', 'oldest', (server) => {
  const env = { GRAPHDB_URL: server.urlWithCredentials };
  const db = connect(server.driver);
  beforeEach(() => server.wipe());
  afterAll(() => db.close());

  const column = async (text: string) => (await db.all({ text })).map((row) => Object.values(row)[0]);
  const marks = () => column('MATCH (m:Mark) RETURN m.id ORDER BY m.id');

  it('prints rows and then the counters, and keeps no history', async () => {
    const app = installed.app({ 'a.cypher': 'CREATE (m:Mark {id: $id}) RETURN m.id AS id, $name AS name' }, env);
    expect(await app.ok(['run', 'a.cypher', '--param', 'id=3', '--param', "name=x') DELETE m //"])).toMatch(
      /^id +name\n(?:-.*\n)?3 +x'\) DELETE m \/\/\n\nCommitted 1 statement \(nodes created: 1, .*\)\.\n$/,
    );
    expect(await column('MATCH (n) RETURN [labels(n), valueType(n.id)]')).toEqual([[['Mark'], 'INTEGER NOT NULL']]);
  });

  it('prints the plan of each statement under --profile, and keeps nothing', async () => {
    const app = installed.app({ 'a.cypher': 'CREATE (:Mark {id: 1});\nMATCH (m:Mark) RETURN m.id AS id' }, env);
    expect(await app.ok('run a.cypher --profile')).toMatch(
      /^hits +rows +operator\n[^]*Create [^]*\nid\n(?:-.*\n)?1\n[^]*NodeByLabelScan m:Mark\n\d+ database hits in all\n\nProfiled 2 statements, and rolled back/,
    );
    expect(await marks()).toEqual([]);
  });

  it('prints JSON with exact integers, from standard input', async () => {
    const out = await installed.app({}, env).ok('run --json', { input: 'CREATE ();\nRETURN 9007199254740993 AS n' });
    expect(out).toContain('9007199254740993');
    expect(JSON.parse(out)).toMatchObject({
      results: [{ line: 2, rows: [{}] }],
      statements: 2,
      counters: { nodesCreated: 1 },
    });
  });

  it("honours the script's transactions, and says what a failure left", async () => {
    const mark = (id: number) => `CREATE (:Mark {id: ${id}});`;
    const lines = [
      mark(1),
      ':begin',
      mark(2),
      ':rollback',
      ':begin',
      mark(3),
      ':commit',
      ':begin',
      mark(4),
      'RETURN 1 / 0;',
      ':commit',
      mark(5),
    ];
    expectError(
      await installed.app({ 'a.cypher': lines.join('\n') }, env).cli('run a.cypher'),
      /a.cypher, line 10: statement 5 failed.*by zero.*Committed before it: 2 statements.*up to line 6.*from line 8 was rolled back/,
    );
    expect(await marks()).toEqual([1, 3]);
  });

  it.each([':exit', 'RETURN $missing', ':begin', "RETURN 'a"])(
    'commits nothing of a file that ends in %s',
    async (end) => {
      const app = installed.app({ 'a.cypher': `CREATE (:Mark);\n${end}` }, env);
      for (const args of ['run a.cypher --dry-run', 'run a.cypher'])
        expectError(await app.cli(args), /a.cypher: Line 2/);
      expect(await marks()).toEqual([]);
    },
  );

  it('needs no database for a dry run', async () => {
    const out = await installed.app().ok('run --dry-run --legacy', { input: 'CREATE INDEX ON :A(a)' });
    expect(out).toMatch(/^CREATE INDEX FOR \(n:A\) ON \(n.a\);\n.*Nothing was run/);
  });

  it('loads a dump of Neo4j 3 whole, and leaves nothing temporary', async () => {
    await installed.app({}, env).ok('run --legacy', { input: OLD_DUMP });
    expect(await column('MATCH (a)-[:KNOWS]->(b) RETURN [labels(a), properties(a), properties(b)]')).toEqual([
      [['Person'], { name: 'Ann; "A"' }, { name: 'Bob' }],
    ]);
    expect(await column("SHOW INDEXES YIELD labelsOrTypes, type WHERE type <> 'LOOKUP'")).toEqual([['Person']]);
  });

  it('converts that dump to code that compiles and loads it', async () => {
    const app = installed.app({ 'migrations/1_dump.js': "export { default as up } from '../dump.js';" }, env);
    await app.ok('convert --legacy --out dump.ts', { input: OLD_DUMP });
    await app.compile();
    await app.ok('migrate up');
    expect(await column('MATCH (a)-[:KNOWS]->(b) RETURN [a.name, b.name]')).toEqual([['Ann; "A"', 'Bob']]);
    expect(await column("SHOW INDEXES YIELD labelsOrTypes AS l WHERE NOT l[0] STARTS WITH 'Schema'")).toEqual([
      ['Person'],
    ]);
  });

  it('gives the same result for files as people save them', async () => {
    const app = installed.app({}, env);
    for (const input of Object.values(SAVED_SCRIPTS)) await app.ok('run', { input });
    const cafe = { name: 'Zoë; “€”', note: 'two\nlines', url: 'http://example.com/*x*/', 'naïve;': true };
    expect(await column('MATCH (c:Café) RETURN properties(c)')).toEqual(Object.keys(SAVED_SCRIPTS).map(() => cafe));
  });

  it('loads a script that is larger than its heap', async () => {
    const input = `:param text => '${'x'.repeat(500_000)}'\nCREATE (:Mark {id: size($text)});\n`.repeat(200);
    await installed.app({}, env).ok('run', { input, env: { NODE_OPTIONS: '--max-old-space-size=64' } });
    expect(await column('MATCH (m:Mark) RETURN sum(m.id)')).toEqual([100_000_000]);
  });
});
