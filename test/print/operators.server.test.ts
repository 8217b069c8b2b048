import fc from 'fast-check';
import { expect, it } from 'vitest';
import { float, literal, not, query, variable } from 'cypherloom';
import type { Dialect, Expr } from 'cypherloom';
import { describeOnServers } from '../server/servers.js';
import { rowsOf } from './rows.js';

/** An expression, and its text with a bracket around every operation, written without the printer. */
interface Tree {
  readonly built: Expr;
  readonly text: string;
}

type Method = 'plus' | 'minus' | 'times' | 'div' | 'mod' | 'pow' | 'concat' | 'and' | 'or' | 'xor';
type Test = 'eq' | 'neq' | 'lt' | 'lte' | 'gt' | 'gte' | 'in' | 'startsWith' | 'endsWith' | 'contains';

const leaf = (built: unknown, text: string): Tree => ({ built: built as Expr, text });
const named = (name: string) => leaf(variable(name), name);

function binary(operators: Partial<Record<Method | Test, string>>, left: fc.Arbitrary<Tree>, right = left) {
  return fc.tuple(fc.constantFrom(...Object.entries(operators)), left, right).map(([[method, sign], a, b]) => {
    const apply = a.built[method as Method] as (this: Expr, other: Expr) => Expr;
    return leaf(apply.call(a.built, b.built), `(${a.text} ${sign} ${b.text})`);
  });
}

const COMPARISONS = { eq: '=', neq: '<>', lt: '<', lte: '<=', gt: '>', gte: '>=' };
const either = (depth: number, leaves: Tree[], operations: () => fc.Arbitrary<Tree>[]) =>
  depth > 1 ? fc.oneof(fc.constantFrom(...leaves), ...operations()) : fc.constantFrom(...leaves);

// Floats, so that no division fails.
const numbers: fc.Memo<Tree> = fc.memo((depth) =>
  either(depth, [named('f'), named('g'), leaf(literal(-1.5), '(-1.5)'), leaf(literal(float(2)), '2.0')], () => [
    binary({ plus: '+', minus: '-' }, numbers()),
    binary({ times: '*', div: '/', mod: '%' }, numbers()),
    binary({ pow: '^' }, numbers()),
    numbers().map((a) => leaf(a.built.negate(), `(-${a.text})`)),
  ]),
);
const strings: fc.Memo<Tree> = fc.memo((depth) =>
  either(depth, [named('s'), leaf(literal('b'), "'b'")], () => [binary({ plus: '+', concat: '||' }, strings())]),
);
const lists: fc.Memo<Tree> = fc.memo((depth) =>
  either(depth, [named('l')], () => [
    binary({ concat: '||' }, lists()),
    truths().map((a) => leaf(literal([a.built]), `[(${a.text})]`)),
    lists().map((a) => leaf(a.built.slice(literal(1)), `(${a.text})[1..]`)),
  ]),
);
const truths: fc.Memo<Tree> = fc.memo((depth) =>
  either(depth, [named('t'), named('u'), named('z'), leaf(literal(true), 'true')], () => [
    binary({ and: 'AND', or: 'OR', xor: 'XOR' }, truths()),
    binary({ and: 'AND', or: 'OR' }, truths()),
    binary(COMPARISONS, truths()),
    binary(COMPARISONS, numbers()),
    binary({ in: 'IN' }, truths(), lists()),
    binary({ startsWith: 'STARTS WITH', endsWith: 'ENDS WITH', contains: 'CONTAINS' }, strings()),
    truths().map((a) => leaf(not(a.built), `(NOT ${a.text})`)),
    fc.oneof(truths(), numbers()).map((a) => leaf(a.built.isNull(), `(${a.text} IS NULL)`)),
    fc.oneof(truths(), numbers()).map((a) => leaf(a.built.isTyped('FLOAT'), `(${a.text} IS :: FLOAT)`)),
  ]),
);

const VALUES = { f: 2.5, g: -0.75, s: 'ab', l: [false, true], t: true, u: false, z: null };

describeOnServers('operators', ({ driver, cypher25 }) => {
  const dialects: Dialect[] = cypher25 ? ['cypher5', 'cypher25'] : ['cypher5'];

  it.each(dialects)('a random tree has the value of its fully bracketed form in %s', async (dialect) => {
    const scope = query().with(VALUES);
    const trees = fc.sample(fc.oneof(truths(5), truths(3), numbers(5)), { seed: 8, numRuns: 400 });
    for (let from = 0; from < trees.length; from += 50) {
      const batch = trees.slice(from, from + 50);
      const head = scope.toCypher({ dialect, check: false });
      const bracketed = { ...head, text: `${head.text} RETURN [${batch.map(({ text }) => text).join(', ')}]` };
      const printed = scope.return({ all: batch.map(({ built }) => built) }).toCypher({ dialect });
      const labelled = async (statement: typeof head) =>
        ((await rowsOf(driver, statement))[0]![0] as unknown[]).map((value, i) => [batch[i]!.text, value]);
      expect(await labelled(printed)).toEqual(await labelled(bracketed));
    }
  });

  it.each(dialects)('B2: the server computes what the tree says in %s', async (dialect) => {
    const statement = query()
      .with({ a: 2, b: 3, c: 2, no: false, none: literal(null) })
      .return(({ a, b, c, no, none }) => ({
        difference: a.minus(b.minus(c)),
        product: a.plus(b).times(c),
        leftPower: a.pow(b).pow(c),
        rightPower: a.pow(b.pow(c)),
        negativePower: a.pow(c).negate(),
        twiceNegated: a.negate().negate(),
        compared: b.lt(a).eq(no),
        negated: literal(true).eq(not(no)),
        sum: a.plus(none.typed<number>()).isNull(),
        unknown: not(none.typed<boolean>()).isNull(),
        listed: [a.in([2])],
      }));
    expect(await rowsOf(driver, statement.toCypher({ dialect }))).toEqual([
      [1, 10, 64, 512, -4, 2, true, true, true, true, [true]],
    ]);
  });
});
