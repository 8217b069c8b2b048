import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readLiteral } from '../../src/parse/scripts/literals.js';
import { parameterNames } from '../../src/ast/raw-text.js';
import { readScript, ScriptReader } from '../../src/parse/scripts/reader.js';

const outline = (script: string) =>
  readScript(script).map((item) => `${item.line} ${item.kind === 'statement' ? item.text : item.kind}`);

describe('the script reader', () => {
  it('gives the text and the line of statements that the parser refuses', () => {
    expect(
      outline("\uFEFFCREATE USER a SET PASSWORD 'a;b';\r\n\r\n// next\r\nwhat ? \\u0041;;\n RETURN s'{1};'"),
    ).toEqual(["1 CREATE USER a SET PASSWORD 'a;b'", '3 comment', '4 what ? \\u0041', "5 RETURN s'{1};'"]);
  });

  it('finds the parameters inside interpolated strings, and none in their text', () => {
    const text = `RETURN s"$no {$a + s'{ {k: $b}.k } $no'} \\{$no\\}", '{$no}', $c`;
    expect([...parameterNames(text)]).toEqual(['a', 'b', 'c']);
  });

  it('refuses a string that would swallow the statements after it', () => {
    expect(() => readScript("RETURN 1;\nRETURN 'a; RETURN 2;")).toThrow(expect.objectContaining({ line: 2 }));
  });

  it("reads the shells' transactions", () => {
    expect(
      outline(':begin\nRETURN 1;\n:commit;\n:auto RETURN 2;\nBEGIN\nRETURN 3;\nROLLBACK\n:use `a b`\nSCHEMA AWAIT'),
    ).toEqual([
      '1 begin',
      '2 RETURN 1',
      '3 commit',
      '4 auto',
      '4 RETURN 2',
      '5 begin',
      '6 RETURN 3',
      '7 rollback',
      '8 use',
      '9 CALL db.awaitIndexes(300)',
    ]);
  });

  it('takes a label at the start of a line for no command', () => {
    expect(outline('MATCH (n\n:begin) RETURN n')).toEqual(['1 MATCH (n\n:begin) RETURN n']);
  });

  it.each([
    [':param size => 3', { size: 3n }],
    [':param size => 3;', { size: 3n }],
    [':param size: 3.0 // why', { size: 3 }],
    [':param size 3', { size: 3n }],
    [':param size =>\n  [1,\n2]', { size: [1n, 2n] }],
    [":param `a b` => 'x;\ny'", { 'a b': 'x;\ny' }],
    [':param {size: 3, none: null}', { size: 3n, none: null }],
    [':params\n{\n  "size": -1e2, // why\n  map: {a: true}\n}', { size: -100, map: { a: true } }],
    [':param {day: date(), size: 1 + 2}', { day: 'date()', size: '1 + 2' }],
    [':param size => 1\n  + 2', { size: '1\n  + 2' }],
  ])('reads %j', (command, expected) => {
    const items = readScript(`${command}\nRETURN 1`).filter(({ kind }) => kind !== 'comment');
    const bindings = items.flatMap((item) => (item.kind === 'param' ? item.bindings : []));
    const values = bindings.map((each) => [
      each.name,
      'value' in each ? each.value : (readLiteral(each.expression) ?? each.expression),
    ]);
    expect(Object.fromEntries(values)).toEqual(expected);
    expect(items.slice(1)).toMatchObject([{ text: 'RETURN 1' }]);
  });

  it.each([':source other.cypher', ':connect -p secret', ':param [{a}] => {RETURN 1 AS a}', ':use a b'])(
    'refuses %s by its name and line',
    (command) => {
      expect(() => readScript(`RETURN 1;\n${command}\n`)).toThrow(
        new RegExp(`^Line 2(?!.*secret).*${command.split(' ')[0]}`),
      );
    },
  );

  it('finds parameters outside strings, names and comments', () => {
    expect([...parameterNames("RETURN $a, '$b', `$c`, $`d e`, $0, f$g // $h")]).toEqual(['a', 'd e', '0']);
  });

  it('reads a script alike wherever its text is cut', () => {
    const parts = ['RETURN 1', "'a;b'", '`a;b`', ';', '\n', ' ', "// c;'\n", '/* ; */', '\\u003b', "s'{1};'", '/'];
    const commands = [';:begin\n', ';:param a => 1\n+ 2;', ';:param {a:\n1};', ';:use x\n', ';commit\n'];
    const script = fc.array(fc.constantFrom(...parts, ...commands)).map((chosen) => chosen.join(' '));
    const property = fc.property(script, fc.integer({ min: 1, max: 9 }), (text, size) => {
      const reader = new ScriptReader();
      const items = text.match(new RegExp(`[^]{1,${size}}`, 'g'))?.flatMap((chunk) => [...reader.push(chunk)]) ?? [];
      expect([...items, ...reader.push('', true)]).toEqual(readScript(text));
    });
    fc.assert(property, { seed: 12, numRuns: 2000 });
  });
});
