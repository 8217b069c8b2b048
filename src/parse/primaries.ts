import type { Query } from '../ast/clauses.js';
import { atCall, readCall } from './calls.js';
import { isName } from './lexer.js';
import { readSquare } from './lists.js';
import { atNegativeLiteral, isCase, operandFollows, patternEnd } from './lookahead.js';
import { readNumber } from './numbers.js';
import { acceptParameter, readMap, readMapEntry, readVariable } from './operands.js';
import { readSimplePattern } from './patterns.js';
import { atQuery, readQuery } from './queries.js';
import type { Reader } from './reader.js';
import { readMatchBody } from './reading-clauses.js';
import type * as E from '../ast/expressions.js';

/** An operand without its operators. */
export function readPrimary(r: Reader): E.Expression {
  switch (r.token.kind) {
    case 'word':
    case 'quoted':
      return readNamed(r);
    case 'number':
      return r.literal(readNumber(r, false));
    case 'string':
      return r.literal(r.next().value);
  }
  switch (r.token.key) {
    case '(':
      return readBracketed(r);
    case '[':
      return readSquare(r);
    case '{':
      return acceptParameter(r) ?? readMap(r);
    case 's"':
      return readInterpolation(r);
    case '-':
      if (!atNegativeLiteral(r)) break;
      r.next();
      if (!r.at('INF') && !r.at('INFINITY')) return r.literal(readNumber(r, true));
      r.next();
      return r.literal(-Infinity);
  }
  return acceptParameter(r) ?? r.expected('an expression');
}

const CONSTANTS = /* @__PURE__ */ new Map<string, boolean | number | null>([
  ['TRUE', true],
  ['FALSE', false],
  ['NULL', null],
  ['INF', Infinity],
  ['INFINITY', Infinity],
  ['NAN', NaN],
]);

function readNamed(r: Reader): E.Expression {
  const { key } = r.token;
  const value = CONSTANTS.get(key);
  if (value !== undefined) {
    r.next();
    return value === null ? { kind: 'Literal', value } : r.literal(value);
  }
  if (key === 'CASE' && isCase(r, r.index)) return readCase(r);
  if (r.peek().key !== '{') return atCall(r) ? readCall(r) : readVariable(r);
  if ((key === 'EXISTS' || key === 'COUNT' || key === 'COLLECT') && !holdsSelectors(r)) return readSubquery(r, key);
  const subject = readVariable(r);
  r.next();
  const items = r.at('}') ? [] : r.list(readSelector);
  r.expect('}', "',' or '}'");
  return { kind: 'MapProjection', subject, items };
}

/** Whether `count {` projects a variable named count. */
function holdsSelectors(r: Reader): boolean {
  const first = r.peek(2);
  return first.key === '.' || (isName(first) && first.key !== 'FINISH' && ':,}'.includes(r.peek(3).key || ' '));
}

function readSelector(r: Reader): E.MapProjection['items'][number] {
  if (r.accept('.'))
    return r.placed({ kind: 'PropertySelector', key: r.accept('*') ? undefined : r.name("a key or '*'") });
  return r.peek().key === ':' ? readMapEntry(r) : readVariable(r);
}

function readSubquery(r: Reader, form: E.SubqueryExpression['form']): E.Expression {
  r.next();
  r.next();
  const match = form !== 'COLLECT' && (!atQuery(r) || r.peek().key === '=') ? readMatchBody(r, false) : undefined;
  const body: Query = match ? { kind: 'Query', clauses: [match] } : readQuery(r);
  r.expect('}', "a clause or '}'");
  // The builder keeps the short form for patterns alone.
  return { kind: 'Subquery', form, body, short: !!match && !match.where && !match.mode };
}

function readBracketed(r: Reader): E.Expression {
  if (patternEnd(r, r.index)) return { kind: 'PatternExpression', pattern: readSimplePattern(r) };
  r.next();
  const expression = r.expression();
  r.expect(')');
  return expression;
}

function readCase(r: Reader): E.Case {
  r.next();
  const subject = r.at('WHEN') && operandFollows(r) && r.peek().key !== 'WHEN' ? undefined : r.expression();
  const branches: E.CaseBranch[] = [];
  r.expect('WHEN');
  do {
    const when = subject ? r.list(() => r.caseOperand()) : [r.expression()];
    r.expect('THEN');
    branches.push({ kind: 'CaseBranch', when, result: r.expression() });
  } while (r.accept('WHEN'));
  const otherwise = r.accept('ELSE') ? r.expression() : undefined;
  r.expect('END', otherwise ? 'END' : 'WHEN, ELSE or END');
  return { kind: 'Case', subject, branches, otherwise };
}

function readInterpolation(r: Reader): E.Interpolation {
  r.next();
  const texts: string[] = [];
  const values: E.Expression[] = [];
  for (;;) {
    if (r.token.kind !== 'text') r.expected('the rest of the string');
    texts.push(r.next().value);
    if (!r.at('{') || r.token.value === '{') return { kind: 'Interpolation', texts, values };
    r.next();
    values.push(r.expression());
    r.expect('}');
  }
}
