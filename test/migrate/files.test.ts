import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findMigrations } from '../../src/migrate/files.js';
import { kindOf, statementsOf } from '../../src/migrate/script.js';
import { decodeText } from '../../src/migrate/text-file.js';
import { CLEAN_SCRIPT, SAVED_SCRIPTS, WINDOWS_1252_SCRIPT, folderWith } from './project.js';

describe('reading a file', () => {
  it.each(Object.entries(SAVED_SCRIPTS))('finds the same statements with %s', (_, saved) => {
    const statements = statementsOf(decodeText(Buffer.from(saved), 'a.cypher'), 'a.cypher');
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

  it("passes over cypher-shell's transaction commands, and refuses its others", () => {
    expect(statementsOf(':begin\nRETURN 1;\n:commit\n:auto RETURN 2;\n:commit', 'a')).toEqual([
      { text: 'RETURN 1', line: 2 },
      { text: 'RETURN 2', line: 4 },
    ]);
    expect(() => statementsOf('RETURN 1;\n:use other', 'a')).toThrow(/a, line 2: a command for cypher-shell/);
  });

  it.each(['// down', '// migrate:down', '-- +goose Down'])('refuses a file that %s divides', (marker) => {
    expect(() => statementsOf(`CREATE (:A);\n${marker}\nMATCH (a:A) DELETE a;`, 'a')).toThrow(/line 2.*\.down\.cypher/);
  });

  it('names the file of a string that never ends', () => {
    expect(() => statementsOf("RETURN 1;\nRETURN 'a;", 'a.cypher')).toThrow(/a.cypher: Line 2/);
  });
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
