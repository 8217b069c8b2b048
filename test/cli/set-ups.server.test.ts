import { migrateUp, migrationStatus } from 'cypherloom/migrate';
import { beforeEach, expect, it } from 'vitest';
import { failure, open, text } from '../execute/fixtures.js';
import { folderWith } from '../migrate/project.js';
import { describeOnOneServer } from '../server/servers.js';
import { expectError, useInstalled } from './installed.js';

describeOnOneServer("people's set-ups", 'newest', (server) => {
  const installed = useInstalled({ type: 'module', peers: true });
  beforeEach(() => server.wipe());
  const bare = server.urlWithCredentials.replace(/\/\/.*@/, '//');
  const login = `NEO4J_USER=${server.user}\nNEO4J_PASSWORD=${server.password}\n`;
  const plain = `NEO4J_URI=${bare}\n${login}`;
  const env = { GRAPHDB_URL: server.urlWithCredentials };

  it.each([
    ['plain', plain],
    ['with a mark and CRLF', `\uFEFF${plain.replaceAll('\n', '\r\n')}`],
    ['with export, quotes and comments', plain.replace(/^(\w+)=(.*)$/gm, 'export $1="$2" # a note')],
    ['in UTF-16', Buffer.from(`\uFEFF${plain}`, 'utf16le')],
  ])('reads a .env file that is %s', async (_, content) => {
    expect(await installed.app({ '.env': content }).ok('ping')).toContain(bare);
    expect(await installed.app({ 'other.env': content }).ok('ping --env-file other.env')).toContain(bare);
  });

  it('lets .env add a password, and never lead to another database', async () => {
    const configWith = (fields: string) => ({
      'cypherloom.config.js': `export default { environments: { development: { primary: { ${fields} } } } };`,
    });
    const needsPassword = configWith(`url: '${bare}', user: '${server.user}', password: process.env.SECRET`);
    await installed.app({ ...needsPassword, '.env': `SECRET=${server.password}` }).ok('ping');
    const elsewhere = { '.env': `GRAPHDB_URL=${server.urlWithCredentials}/elsewhere` };
    const works = configWith(`url: '${server.urlWithCredentials}'`);
    expect(await installed.app({ ...works, ...elsewhere }).ok('ping')).not.toContain('elsewhere');
    const { err } = await installed.app({ ...configWith(`url: '${bare}'`), ...elsewhere }).cli('ping');
    expect(err).toContain('.env is passed over');
  });

  it('gives the NEO4J_ credentials to a --url that has none', async () => {
    expect(await installed.app({ '.env': login }).ok(`ping --url ${bare}`)).toContain('OK');
  });

  it('runs on the system database', async () => {
    const url = `${server.urlWithCredentials}/system`;
    expect(await installed.app().ok(`run --url ${url}`, { input: 'SHOW DATABASES' })).toContain('system');
    expect(await installed.app().ok(`ping --url ${url}`)).toContain('OK');
  });

  it('reads a script as cypher-shell does', async () => {
    const script = ":param {a: 1}\r\n:params {}\r\nCYPHER 25 RETURN s'n{$a}' AS n,\r\n  'a\r\nb' AS text;\r\n";
    const { results } = JSON.parse(await installed.app({ 'a.cypher': script }, env).ok('run a.cypher --json'));
    expect(results).toEqual([{ line: 3, rows: [{ n: 'n1', text: 'a\r\nb' }] }]);
  });

  it('keeps CRLF inside a string of a migration, and takes the file with LF for the same', async () => {
    const [db, script] = [open(server), "CREATE (:Note {text: 'a\r\nb'});\r\n"];
    await migrateUp(db, { folders: folderWith({ '1_a.cypher': script }) });
    expect(await db.all(text('MATCH (n:Note) RETURN n.text AS text'))).toEqual([{ text: 'a\r\nb' }]);
    const folders = folderWith({ '1_a.cypher': script.replaceAll('\r', '') });
    expect((await migrationStatus(db, { folders })).problems).toEqual([]);
  });

  const tooLong = text(`CREATE (:Link {url: '${'x'.repeat(21_000)}'})`);

  it('fails a migration whose index fails, and applies it once the data is mended', async () => {
    const [db, folders] = [open(server), folderWith({ '1_a.cypher': 'CREATE INDEX FOR (l:Link) ON (l.url);' })];
    await db.run(tooLong);
    const { code, message } = await failure(migrateUp(db, { folders }));
    expect([code, message]).toEqual(['MIGRATION_FAILED', expect.stringMatching(/FAILED: .*too large/)]);
    expect(message).not.toContain('xxx');
    await db.run(text('MATCH (l:Link) DELETE l'));
    await migrateUp(db, { folders });
    expect(await db.all(text("SHOW INDEXES YIELD state, properties WHERE properties = ['url'] RETURN state"))).toEqual([
      { state: 'ONLINE' },
    ]);
  });

  it('does not count a FAILED index as built', async () => {
    const db = open(server);
    await db.run(tooLong);
    await db.run(text('CREATE INDEX FOR (l:Link) ON (l.url)'));
    await failure(db.run(text('CALL db.awaitIndexes()')));
    const model = `import { defineNode, t } from 'cypherloom'; export const Link = defineNode('Link', { url: t.string().index() });`;
    const app = installed.app({ 'src/models/link.ts': model }, env);
    expectError(await app.cli('generate migration links --from-models'), /is FAILED: .*too large/);
    expect(await app.ok('introspect')).toContain('url: t.string(),');
  });

  it('converts folders and several files, and ends with both counts', async () => {
    const app = installed.app({
      'src/a.ts':
        "export const all = () => run('match (n:A) Return n'), some = (w) => run(`MATCH (n) WHERE ${w} RETURN n`);",
      'src/deep/top-films.cypher': 'MATCH (f:Film) RETURN f;',
      'src/node_modules/b.js': "run('MATCH (n) RETURN n')",
      'broken.js': 'const = ',
    });
    const { out, err } = await app.cli('convert src broken.js');
    expect(out.match(/(?<=export const )\w+/g)).toEqual(['all', 'topFilms']);
    expect(err.trim().split('\n').at(-1)).toBe('2 converted, 2 not converted.');
  });
});
