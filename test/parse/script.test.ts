import { parseScript } from 'cypherloom/parse';
import { describe, expect, it } from 'vitest';

const texts = (script: string) => parseScript(script).map((query) => query.toCypher({ singleLine: true }).text);

const CLEAN = `// Stops; and lines
CREATE INDEX stop_name FOR (s:Stop) ON (s.name);
CREATE (:\`A;B\` {a: 'x;y', b: "it's;", c: 'one
two'}) /* ; ' */;
MATCH (s:Stop) // it's here;
RETURN s.zone +
  1`;

describe('parseScript', () => {
  it('splits on semicolons outside strings, names and comments', () => {
    expect(texts(CLEAN)).toEqual([
      'CREATE INDEX stop_name FOR (s:Stop) ON (s.name)',
      "CREATE (:`A;B` {a: 'x;y', b: 'it\\'s;', c: 'one\\ntwo'})",
      expect.stringMatching(/^MATCH \(s:Stop\) RETURN s\.zone \+ 1 AS `s\.zone \+(?:\n|\\u000A) {2}1`$/),
    ]);
  });

  it.each<[string, (script: string) => string]>([
    ['a byte-order mark', (script) => `\uFEFF${script}`],
    ['CRLF', (script) => script.replaceAll('\n', '\r\n')],
    ['CR', (script) => script.replaceAll('\n', '\r')],
    ['a closing semicolon and comments', (script) => `${script}; // done\n/* really */`],
    ['empty statements', (script) => `;\n;${script};;\n ;`],
    ['non-breaking spaces', (script) => script.replaceAll(' ', '\u00A0')],
    ['a path in a comment', (script) => `// C:\\users\\ann\n${script}`],
  ])('reads a file with %s as the clean one', (_, saved) => {
    expect(texts(saved(CLEAN))).toEqual(texts(CLEAN));
  });

  it('keeps a non-breaking space inside a string', () => {
    expect(parseScript("RETURN 'a\u00A0b' AS s", {}, { liftLiterals: true })[0]!.toCypher().parameters).toEqual({
      p1: 'a\u00A0b',
    });
  });

  it('gives nothing for a script without statements', () => {
    expect(texts(' ; // nothing\n')).toEqual([]);
  });

  it('gives each statement only its own parameters', () => {
    const queries = parseScript('RETURN $a; RETURN $b', { a: 1, b: 2 });
    expect(queries.map((query) => query.toCypher().parameters)).toEqual([{ a: 1n }, { b: 2n }]);
  });

  it('counts the line of an error from the start of the script', () => {
    expect(() => parseScript('RETURN 1;\r\n\r\nRETURN (2;')).toThrow(expect.objectContaining({ line: 3, column: 10 }));
  });

  it.each(['utf16le', 'latin1'] as const)('names the cure for a %s file that was read as UTF-8', (encoding) => {
    const text = Buffer.from("CREATE ({name: 'Café'})", encoding).toString();
    expect(() => parseScript(text)).toThrow('save that file as UTF-8');
  });
});
