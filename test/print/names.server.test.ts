import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as c from 'cypherloom';
import { create, literal, node, param, query, rel, unwind, variable } from 'cypherloom';
import type { PrintOptions } from 'cypherloom';
import { describeOnServers } from '../server/servers.js';
import { refusal } from './refusal.js';
import { rowsOf } from './rows.js';

const TRAPS = ['unit price', 'a-b', '1st', '名前', 'contains', 'NULL', '$x', '`', '``', 'a\nb', '\\u0060', 'C:\\users'];
const MORE = [
  '\\',
  '\\\\u0060',
  '\\u005C',
  ' a ',
  'a.b',
  '007',
  '1',
  '__proto__',
  'p1',
  'x1',
  '😀',
  '//',
  '/*',
  "'",
  '"',
  ';',
];
const PIECES = [...TRAPS, ...MORE, '\\u0027', 'u0060', '\r', '\t', '\b', '\f', '\u0085', '\u2028', '\uFEFF', '{', '}'];

const anyString = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 8 }),
  fc.string({ unit: 'binary-ascii', maxLength: 8 }),
  fc.string({ unit: fc.constantFrom(...PIECES, '\0', '\uD800', '\uDC00'), maxLength: 4 }),
);
const isBroken = (text: string) => /\p{Cs}/u.test(text);

const KEYWORDS =
  `all as both case contains count distinct end exists false from in inf infinity is match nan next not null
  order return true when where with`.split(/\s+/);

describeOnServers('names and inlined strings', ({ driver, cypher25 }) => {
  /** The name as a variable, a label, a type, a key, a parameter and an alias, as the server saw each. */
  const everywhere = (name: string, options?: PrintOptions) => {
    const self = variable(name);
    return create(node(name, name, { [name]: param(7, name) }).out(rel('the link', name), node()))
      .return({
        [name]: [
          c.labels(self).at(0),
          c.type(variable('the link')),
          c.keys(self).at(0),
          c.keys(literal({ [name]: 1 })).at(0),
          c.keys(c.mapProjection(self, name === '*' ? { '*': 1 } : name)).at(0),
          c.caseWhen(self.hasLabel(name).and(self.prop(name).eq(7)), literal(name)),
        ],
      })
      .toCypher(options);
  };

  async function expectUnchanged(name: string, options?: PrintOptions) {
    const session = driver.session();
    const transaction = session.beginTransaction();
    try {
      const [record] = (await transaction.run(everywhere(name, options))).records;
      expect([record!.keys, record!.get(0)]).toEqual([[name], Array(6).fill(name)]);
    } finally {
      await session.close();
    }
  }

  it.each([...TRAPS, ...MORE])('B8: the server sees exactly the name %j', async (name) => {
    await expectUnchanged(name);
    await expectUnchanged(name, { dialect: 'cypher5', inline: true, singleLine: true });
  });

  it('any string as a name comes back unchanged, or is refused', () =>
    fc.assert(
      fc.asyncProperty(anyString, async (name) => {
        if (name && !name.includes('\0') && !isBroken(name)) await expectUnchanged(name);
        else expect(refusal(() => everywhere(name))).toMatch(/^INVALID_NAME/);
      }),
      { seed: 3, numRuns: 80 },
    ));

  it('any inlined string comes back unchanged, or is refused', async () => {
    const strings = fc.sample(anyString, { seed: 4, numRuns: 2000 });
    const whole = strings.filter((text) => !isBroken(text));
    expect(await rowsOf(driver, query().return({ whole }).toCypher({ inline: true }))).toEqual([[whole]]);
    for (const text of strings.filter(isBroken)) expect(refusal(() => String(literal(text)))).toMatch(/^INVALID_VALUE/);
    if (!cypher25) return;
    const some = whole.slice(0, 400);
    const interpolated = query().return({ x: some.map((text) => c.interpolate(text, literal('|'), text)) });
    expect(await rowsOf(driver, interpolated.toCypher())).toEqual([[some.map((text) => `${text}|${text}`)]]);
  });

  it('takes every letter that is printed without backticks', async () => {
    const letters = Array.from({ length: 0xd800 - 1 }, (_, code) => String.fromCharCode(code + 1));
    const bare = letters.filter((letter) => String(variable(letter)) === letter);
    expect(bare).toContain('名');
    const names = bare.join('').match(/.{1,200}/g)!;
    const [[keys]] = (await rowsOf(driver, `RETURN keys({${names.join(': 1, ')}: 1})`)) as [[string[]]];
    expect(keys.sort()).toEqual(names);
  });

  it.each(KEYWORDS)('takes the keyword %s wherever a variable can stand', async (word) => {
    const v = variable(word);
    const statement = unwind(literal([3]), word)
      .with(word)
      .where(v.minus(1).gt(0))
      .call([word], (sub) => sub.return({ z: c.abs(v.minus(4)) }))
      .with(word, 'z', { y: c.caseOf(v.minus(1)).when(v.minus(1), v) })
      .with('y', 'z', { [word]: 'a' })
      .with('y', 'z', { t: c.trim(v.plus('b')) }, { [word]: { [word]: 1 } })
      .optionalMatch(node(null, word, { [word]: 1 }).out(word, node()))
      .return('y', 'z', 't', { k: c.mapProjection(v, word).prop(word), l: c.listComprehension([1], word, (x) => x) });
    expect(await rowsOf(driver, statement.toCypher())).toEqual([[3, 1, 'ab', 1, [1]]]);
  });
});
