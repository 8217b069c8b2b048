import type * as E from '../ast/expressions.js';
import { isName } from './lexer.js';
import { patternEnd, survey } from './lookahead.js';
import { readVariable } from './operands.js';
import { acceptPathName, readSimplePattern } from './patterns.js';
import type { Reader } from './reader.js';

/** A list, or a comprehension of a list or a pattern. */
export function readSquare(r: Reader): E.Expression {
  const open = r.index;
  r.next();
  const second = isName(r.token) ? r.peek().key : '';
  const end = patternEnd(r, second === '=' ? open + 3 : open + 1);
  let expression: E.Expression;
  if (second === 'IN' && !survey(r, open).hasComma) expression = readComprehension(r, open);
  else if (end && (r.tokenAt(end).key === 'WHERE' || r.tokenAt(end).key === '|')) {
    const pattern = readSimplePattern(r, acceptPathName(r));
    const where = acceptFilter(r, open);
    r.expect('|');
    expression = { kind: 'PatternComprehension', pattern, where, map: r.expression() };
  } else expression = { kind: 'List', items: r.at(']') ? [] : r.expressions() };
  r.expect(']', expression.kind === 'List' ? "',' or ']'" : "']'");
  return expression;
}

/** `x IN list WHERE p | e`, inside the bracket at `open`. */
export function readComprehension(r: Reader, open: number): E.ListComprehension {
  const variable = readVariable(r);
  r.expect('IN');
  const list = readBeforeBar(r, open);
  const where = acceptFilter(r, open);
  return { kind: 'ListComprehension', variable, list, where, map: r.accept('|') ? r.expression() : undefined };
}

function acceptFilter(r: Reader, open: number): E.Expression | undefined {
  return r.accept('WHERE') ? readBeforeBar(r, open) : undefined;
}

/** An expression that a `|` may end, inside the bracket at `open`. Its labels and types must leave that bar alone. */
export function readBeforeBar(r: Reader, open: number): E.Expression {
  const outer = r.lastBar;
  r.lastBar = survey(r, open).lastBar;
  const expression = r.expression();
  r.lastBar = outer;
  return expression;
}
