import { NORMAL_FORMS, type NormalForm } from '../../ast/operators.js';
import { expr, type Expr } from '../expressions/expression.js';
import type { NullIn, NullOf, ValueOf } from '../expressions/types.js';
import { memberOf } from '../node.js';
import { call, callWith, toArguments, type Argument } from './call.js';
import type { NumberArgument, StringArgument } from './types.js';

/**
 * The text without white space, or any of the given characters, at either end.
 *
 * @example
 * ```ts
 * query().return({ result: btrim('-a-', '-') }); // 'a'
 * ```
 */
export function btrim<A extends StringArgument, B extends StringArgument = never>(
  text: A,
  ...rest: [characters?: B]
): Expr<string | NullOf<A | B>> {
  return call('btrim', text, ...rest);
}

/**
 * The text without white space, or any of the given characters, at the start.
 *
 * @example
 * ```ts
 * query().return({ result: ltrim('007', '0') }); // '7'
 * ```
 */
export function ltrim<A extends StringArgument, B extends StringArgument = never>(
  text: A,
  ...rest: [characters?: B]
): Expr<string | NullOf<A | B>> {
  return call('ltrim', text, ...rest);
}

/**
 * The text without white space, or any of the given characters, at the end.
 *
 * @example
 * ```ts
 * query().return({ result: rtrim('a  ') }); // 'a'
 * ```
 */
export function rtrim<A extends StringArgument, B extends StringArgument = never>(
  text: A,
  ...rest: [characters?: B]
): Expr<string | NullOf<A | B>> {
  return call('rtrim', text, ...rest);
}

/**
 * The first characters.
 *
 * @example
 * ```ts
 * query().return({ result: left('hello', 2) }); // 'he'
 * ```
 */
export function left<A extends StringArgument, B extends NumberArgument>(
  text: A,
  length: B,
): Expr<string | NullOf<A | B>> {
  return call('left', text, length);
}

/**
 * GQL's name for `toLower`.
 *
 * @example
 * ```ts
 * query().return({ result: lower('Ann') }); // 'ann'
 * ```
 */
export function lower<A extends StringArgument>(text: A): Expr<string | NullOf<A>> {
  return call('lower', text);
}

/**
 * The text in a Unicode normal form: NFC unless another is given.
 *
 * @example
 * ```ts
 * query().return({ result: normalize('ﬁ', 'NFKC') }); // 'fi'
 * ```
 */
export function normalize<A extends StringArgument>(text: A, form?: NormalForm): Expr<string | NullOf<A>> {
  return form === undefined ? call('normalize', text) : callWith('normalize', form, NORMAL_FORMS, text);
}

/**
 * The text with each occurrence of `search` replaced. `limit`, the most replacements to make, needs Cypher 25.
 *
 * @example
 * ```ts
 * query().return({ result: replace('a-b', '-', '+') }); // 'a+b'
 * ```
 */
export function replace<
  A extends StringArgument,
  B extends StringArgument,
  C extends StringArgument,
  D extends NumberArgument = never,
>(text: A, search: B, replacement: C, ...rest: [limit?: D]): Expr<string | NullOf<A | B | C | D>> {
  return call('replace', text, search, replacement, ...rest);
}

/**
 * The last characters.
 *
 * @example
 * ```ts
 * query().return({ result: right('hello', 2) }); // 'lo'
 * ```
 */
export function right<A extends StringArgument, B extends NumberArgument>(
  text: A,
  length: B,
): Expr<string | NullOf<A | B>> {
  return call('right', text, length);
}

/**
 * The parts between a delimiter, or between any of several.
 *
 * @example
 * ```ts
 * query().return({ result: split('a,b', ',') }); // ['a', 'b']
 * ```
 */
export function split<A extends StringArgument, B extends Argument<string | string[]>>(
  text: A,
  delimiter: B,
): Expr<string[] | NullOf<A | B> | NullIn<Extract<ValueOf<B>, unknown[]>[number]>> {
  return call('split', text, delimiter);
}

/**
 * The index of the first occurrence of `search`, or -1.
 *
 * @since Cypher 25, Neo4j 2026.05
 * @example
 * ```ts
 * query().return({ result: stringIndexOf('hello', 'l') }); // 2
 * ```
 */
export function stringIndexOf<A extends StringArgument, B extends StringArgument>(
  text: A,
  search: B,
): Expr<number | NullOf<A | B>> {
  return call('string.indexOf', text, search);
}

/**
 * The strings joined by a delimiter.
 *
 * @since Cypher 25, Neo4j 2026.05
 * @example
 * ```ts
 * query().return({ result: stringJoin(['a', 'b'], '-') }); // 'a-b'
 * ```
 */
export function stringJoin<A extends Argument<string[]>, B extends StringArgument>(
  list: A,
  delimiter: B,
): Expr<string | NullOf<A | B>> {
  return call('string.join', list, delimiter);
}

/**
 * The text with each match of a regular expression, in the server's syntax, replaced.
 *
 * @since Cypher 25, Neo4j 2026.05
 * @example
 * ```ts
 * query().return({ result: stringRegexReplace('a1b22', '[0-9]+', '#') }); // 'a#b#'
 * ```
 */
export function stringRegexReplace<A extends StringArgument, B extends StringArgument, C extends StringArgument>(
  text: A,
  pattern: B,
  replacement: C,
): Expr<string | NullOf<A | B | C>> {
  return call('string.regexReplace', text, pattern, replacement);
}

/**
 * The characters from index `start`: all of them, or `length`.
 *
 * @example
 * ```ts
 * query().return({ result: substring('hello', 1, 3) }); // 'ell'
 * ```
 */
export function substring<A extends StringArgument, B extends NumberArgument, C extends NumberArgument = never>(
  text: A,
  start: B,
  ...rest: [length?: C]
): Expr<string | NullOf<A | B | C>> {
  return call('substring', text, start, ...rest);
}

/**
 * The text in lower case.
 *
 * @example
 * ```ts
 * query().return({ result: toLower('Ann') }); // 'ann'
 * ```
 */
export function toLower<A extends StringArgument>(text: A): Expr<string | NullOf<A>> {
  return call('toLower', text);
}

/**
 * The text in upper case.
 *
 * @example
 * ```ts
 * query().return({ result: toUpper('Ann') }); // 'ANN'
 * ```
 */
export function toUpper<A extends StringArgument>(text: A): Expr<string | NullOf<A>> {
  return call('toUpper', text);
}

const SIDES = ['BOTH', 'LEADING', 'TRAILING'] as const;

/**
 * The text without white space, or one given character, at both ends or at the given side.
 *
 * @example
 * ```ts
 * query().return({ result: trim('007', 'LEADING', '0') }); // '7'
 * ```
 */
export function trim<A extends StringArgument, B extends StringArgument = never>(
  text: A,
  ...rest: [side?: (typeof SIDES)[number], character?: B]
): Expr<string | NullOf<A | B>> {
  if (!rest.length) return call('trim', text);
  const side = memberOf(rest[0], SIDES, 'The second argument of trim()');
  const [source, characters] = toArguments('trim', [text, ...rest.slice(1)]);
  return expr({ kind: 'Trim', side, characters, source: source! });
}

/**
 * GQL's name for `toUpper`.
 *
 * @example
 * ```ts
 * query().return({ result: upper('Ann') }); // 'ANN'
 * ```
 */
export function upper<A extends StringArgument>(text: A): Expr<string | NullOf<A>> {
  return call('upper', text);
}
