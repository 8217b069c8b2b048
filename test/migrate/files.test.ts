import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findMigrations } from '../../src/migrate/reading/files.js';
import { checkMarkers } from '../../src/migrate/reading/markers.js';
import { kindOf } from '../../src/migrate/reading/statement-kind.js';
import { decodeText } from '../../src/migrate/reading/text-file.js';
import { decodeStream } from '../../src/migrate/reading/text-stream.js';
import { readScript } from '../../src/parse/scripts/reader.js';
import { CLEAN_SCRIPT, SAVED_SCRIPTS, WINDOWS_1252_SCRIPT, folderWith } from './project.js';

const statementsOf = (script: string) => readScript(script).filter((item) => item.kind === 'statement');

describe('reading a file', () => {
  it.each(Object.entries({ ...SAVED_SCRIPTS, 'a code page': WINDOWS_1252_SCRIPT }))(
    'decodes a stream with %s as it does the whole, wherever it is cut',
    async (_, saved) => {
      const bytes = Buffer.from(saved);
      for (const size of [1, 2, 3, 7, 4096]) {
        const chunks = async function* () {
          for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
        };
        let text = '';
        for await (const piece of decodeStream(chunks(), 'a', 'windows-1252')) text += piece;
        expect(text).toBe(decodeText(bytes, 'a', 'windows-1252'));
      }
    },
  );

  it.each(Object.entries(SAVED_SCRIPTS))('finds the same statements with %s', (_, saved) => {
    const statements = statementsOf(decodeText(Buffer.from(saved), 'a.cypher'));
    expect(statements.map(({ text }) => text.replaceAll('\u00A0', ' '))).toEqual([
      "CREATE (:Café {name: 'Zoë; “€”', note: 'two\nlines'})",
      "MATCH (c:Café) SET c.url = 'http://example.com/*x*/', c.`naïve;` = true",
    ]);
  });

  it('never guesses a code page, and reads one that is named', () => {
    expect(() => decodeText(WINDOWS_1252_SCRIPT, 'a.cypher')).toThrow(
      /a.cypher is not UTF-8 or UTF-16 \(see line 1\).*--encoding/,
    );
    expect(decodeText(WINDOWS_1252_SCRIPT, 'a.cypher', 'windows-1252')).toBe(CLEAN_SCRIPT);
    expect(decodeText(Buffer.from(CLEAN_SCRIPT), 'a.cypher', 'windows-1252')).toBe(CLEAN_SCRIPT);
    expect(() => decodeText(WINDOWS_1252_SCRIPT, 'a.cypher', 'klingon')).toThrow(/"klingon" is unknown/);
  });

  it.each<[string, Buffer, RegExp]>([
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0]), /UTF-32/],
    ['UTF-16 cut short', Buffer.from('\uFEFFRETURN 1', 'utf16le').subarray(0, -1), /UTF-16LE, but line 1 is damaged/],
    [
      'UTF-16 appended to UTF-8',
      Buffer.concat([Buffer.from('RETURN 1;\n'), Buffer.from('RETURN 22;', 'utf16le')]),
      /encoding/,
    ],
    [
      'UTF-8 appended to UTF-16',
      Buffer.concat([Buffer.from('RETURN 22;\n', 'utf16le'), Buffer.from('RETURN 1;\n')]),
      /encoding/,
    ],
  ])('names the cause for %s', (_, bytes, message) => {
    expect(() => decodeText(bytes, 'a.cypher')).toThrow(message);
  });
});

describe('statements', () => {
  it.each([
    ['CREATE (n:Index)', 'data'],
    ['CREATE index = (a)-[:R]->(b)', 'data'],
    ["MATCH (n) SET n.note = '} IN TRANSACTIONS' // CREATE INDEX", 'data'],
    ['MATCH (n) WHERE n {.a} IN transactions_done RETURN n', 'data'],
    ['SOME FUTURE CLAUSE ~ (n)', 'data'],
    ['create text index i for (n:A) on (n.x)', 'command'],
    ['CYPHER 25 runtime=slotted USE a.b /* c */ DROP INDEX i', 'command'],
    ['CREATE EDGE INDEX ON :R(x)', 'command'],
    ['ALTER CURRENT GRAPH TYPE SET {}', 'command'],
    ['CALL db.awaitIndexes()', 'command'],
    ['MATCH (n) CALL (n) { DELETE n } IN TRANSACTIONS', 'batch'],
    ['MATCH (n) CALL (n) { DELETE n } in 2 concurrent transactions of 5 rows', 'batch'],
    ["CALL apoc.periodic.iterate('a', 'b', {})", 'batch'],
  ])('takes %s for %s', (text, kind) => {
    expect(kindOf(text)).toBe(kind);
  });

  const check = (script: string) => checkMarkers(readScript(script), 'up', 0, () => {});

  it.each([
    '// down',
    '// migrate:down',
    '-- +goose Down',
    '// Down Migration',
    '/* down */',
    '// Rollback',
    '// ==== DOWN ====',
    '//rollback:',
    '/*\n * Down\n */',
    '// @undo',
  ])('refuses a file that %s divides', (marker) => {
    expect(() => check(`CREATE (:A);\n${marker}\nMATCH (a:A) DELETE a;`)).toThrow(/Line 2.*\.down\.cypher/);
  });

  it.each([
    '// Scale the prices down',
    '// No rollback is possible',
    '// We assume that it exists',
    "RETURN '\n// down\n';",
  ])('takes %s for a remark', (remark) =>
    expect(() => check(`CREATE (:A);\n${remark}\nMATCH (a:A) DELETE a;`)).not.toThrow(),
  );

  it.each(["// assume q' RETURN false", '// assert that edition is enterprise', '// assume that version is ge 5'])(
    'refuses the condition %s',
    (marker) => expect(() => check(`${marker}\nMATCH (a:A) DELETE a;`)).toThrow(/Line 1.*another tool's condition/),
  );
});

describe('finding migrations', () => {
  it("orders them by number across folders, with the dialect's own", async () => {
    const names = [
      'a/10_ten.ts',
      'a/neo4j/9_nine.cypher',
      'a/memgraph/9_other.cypher',
      'b/11_e.up.cypher',
      'b/11_e.down.cypher',
    ];
    const ignored = [
      'a/README.md',
      'a/_shared.ts',
      'a/.#1_a.ts',
      'a/10_ten.d.ts',
      'a/1_old.rb',
      'a/archive/1_a.cypher',
    ];
    const folder = folderWith(Object.fromEntries([...names, ...ignored].map((name) => [name, ''])));
    const found = async (dialect: 'neo4j' | 'memgraph') =>
      (
        await findMigrations(
          ['b', 'a', 'a'].map((name) => join(folder, name)),
          dialect,
        )
      ).map(({ name, downPath }) => [name, downPath && basename(downPath)].join());
    expect(await found('neo4j')).toEqual(['nine,', 'ten,', 'e,11_e.down.cypher']);
    expect(await found('memgraph')).toEqual(['other,', 'ten,', 'e,11_e.down.cypher']);
  });

  it('orders versions of several parts part by part, among plain ones', async () => {
    const names = [
      'V1__a.cypher',
      'V1_9__b.cypher',
      'V1_10__c.cypher',
      'v1.10.1__d.ts',
      '2_5_e.cypher',
      'V010__f.cypher',
    ];
    const files = await findMigrations([folderWith(Object.fromEntries(names.map((name) => [name, ''])))], 'neo4j');
    expect(files.map(({ version, name }) => `${version} ${name}`)).toEqual([
      '1 a',
      '1.9 b',
      '1.10 c',
      '1.10.1 d',
      '2 5_e',
      '010 f',
    ]);
  });

  it('names each file and folder that it passes over', async () => {
    const names = [
      '1_seed.cypherl',
      '2026/1_a.cypher',
      'neo4j/2_b.sql',
      'README.md',
      '_notes.txt',
      'memgraph/1_a.cypher',
    ];
    const folder = folderWith(Object.fromEntries(names.map((name) => [name, ''])));
    const warnings: string[] = [];
    await findMigrations([folder], 'neo4j', undefined, (message) => warnings.push(message));
    expect(warnings.map((message) => basename(message.split(' is passed over')[0]!))).toEqual([
      '1_seed.cypherl',
      '2026',
      '2_b.sql',
    ]);
  });

  it.each(['2026-01-05_a.cypher', 'seed.ts', '1_a.cql', '1_a.cypher.txt', '1_a.down.ts', '1_a.down.cypher'])(
    'refuses %s',
    async (name) => {
      await expect(findMigrations([folderWith({ [name]: '' })], 'neo4j')).rejects.toThrow(name);
    },
  );

  it('refuses a folder that does not exist', async () => {
    await expect(findMigrations([join(folderWith({}), 'typo')], 'neo4j')).rejects.toThrow(/typo: it does not exist/);
  });

  it('keeps the stored checksum: SHA-256, blind to encoding and line ends', async () => {
    const folder = folderWith({
      '1_a.cypher': 'abc',
      '2_a.cypher': Buffer.from('\uFEFFabc\r\n', 'utf16le'),
      '3_a.cypher': 'abc ',
    });
    const [first, second, third] = (await findMigrations([folder], 'neo4j')).map(({ checksum }) => checksum);
    expect(first).toBe('ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad');
    expect(second).toBe(first);
    expect(third).not.toBe(first);
  });
});
