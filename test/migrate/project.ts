import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export type Files = Record<string, string | Uint8Array>;

export function writeFiles(folder: string, files: Files): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A folder with these files, which lasts as long as the test. */
export function folderWith(files: Files, parent = tmpdir()): string {
  const folder = mkdtempSync(join(parent, 'cypherloom-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return writeFiles(folder, files);
}

export const CLEAN_SCRIPT = [
  "CREATE (:Café {name: 'Zoë; “€”', note: 'two\nlines'});",
  "MATCH (c:Café) SET c.url = 'http://example.com/*x*/', c.`naïve;` = true;",
  '',
].join('\n');

const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16();
/** A line end inside a string is data, so that one stays. */
const withLineEnds = (end: string) => CLEAN_SCRIPT.replace(/(?<!two)\n/g, end);
const crlf = withLineEnds('\r\n');

/** `CLEAN_SCRIPT` as people save it. */
export const SAVED_SCRIPTS: Files = {
  'a byte-order mark': `\uFEFF${CLEAN_SCRIPT}`,
  CRLF: crlf,
  'CR alone': withLineEnds('\r'),
  'UTF-16LE with a mark': Buffer.from(`\uFEFF${crlf}`, 'utf16le'),
  'UTF-16BE with a mark': utf16be(`\uFEFF${CLEAN_SCRIPT}`),
  'UTF-16LE without a mark': Buffer.from(crlf, 'utf16le'),
  'UTF-16BE without a mark': utf16be(CLEAN_SCRIPT),
  comments: `// Zoë's; first\n/* it's; */ ;${CLEAN_SCRIPT}// the end; isn't it`,
  'no final semicolon': CLEAN_SCRIPT.replace(/;\n$/, ''),
  'non-breaking spaces': CLEAN_SCRIPT.replace(' SET ', '\u00A0SET\u00A0'),
};

export const WINDOWS_1252_SCRIPT = Buffer.from(CLEAN_SCRIPT.replace('“€”', '\x93\x80\x94'), 'latin1');

/** In the form that APOC exported from Neo4j 3.5. */
export const OLD_DUMP = `:begin
CREATE INDEX ON :Person(name);
CREATE INDEX ON :Tmp(tmp);
CREATE CONSTRAINT ON (node:\`UNIQUE IMPORT LABEL\`) ASSERT (node.\`UNIQUE IMPORT ID\`) IS UNIQUE;
:commit
CALL db.awaitIndex(':\`Person\`(\`name\`)');
:param rows => [{_id:0, properties:{name:"Ann; \\"A\\""}}, {_id:1, properties:{name:"Bob"}}]
:begin
UNWIND {rows} AS row
CREATE (n:\`UNIQUE IMPORT LABEL\`{\`UNIQUE IMPORT ID\`: row._id}) SET n += row.properties SET n:Person;
:commit
:begin
UNWIND [{start: {_id:0}, end: {_id:1}, properties:{}}] AS row
MATCH (start:\`UNIQUE IMPORT LABEL\`{\`UNIQUE IMPORT ID\`: row.start._id})
MATCH (end:\`UNIQUE IMPORT LABEL\`{\`UNIQUE IMPORT ID\`: row.end._id})
CREATE (start)-[r:KNOWS]->(end) SET r += row.properties;
:commit
:begin
MATCH (n:\`UNIQUE IMPORT LABEL\`)  WITH n LIMIT 20000 REMOVE n:\`UNIQUE IMPORT LABEL\` REMOVE n.\`UNIQUE IMPORT ID\`;
:commit
:begin
DROP CONSTRAINT ON (node:\`UNIQUE IMPORT LABEL\`) ASSERT (node.\`UNIQUE IMPORT ID\`) IS UNIQUE;
DROP INDEX ON :Tmp(tmp);
:commit
`;
