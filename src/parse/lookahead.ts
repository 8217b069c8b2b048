// Cypher's brackets are ambiguous: `(a)` starts a sum or a pattern, `[x IN` a list or a comprehension. These functions
// decide without backtracking. Each looks at one level and jumps over inner brackets, so reading stays linear.
import { isName, WIDE_DASH, WIDE_LEFT, WIDE_RIGHT, type Token } from './lexer.js';
import type { Reader } from './reader.js';

export const isDash = ({ key }: Token): boolean => key === '-' || key === WIDE_DASH;
export const isLeft = ({ key }: Token): boolean => key === '<' || key === WIDE_LEFT;
export const isRight = ({ key }: Token): boolean => key === '>' || key === WIDE_RIGHT;

/** Words that can follow a whole expression. */
const FOLLOWERS = /* @__PURE__ */ new Set(
  (
    'AND AS ASC ASCENDING CALL CONTAINS CREATE DELETE DESC DESCENDING DETACH ELSE END ENDS FILTER FINISH FOR FOREACH ' +
    'GROUP IN INSERT IS LET LIMIT LOAD MATCH MERGE NEXT NODETACH OFFSET ON OPTIONAL OR ORDER REMOVE RETURN SET SKIP ' +
    'STARTS THEN UNION UNWIND USING WHERE WITH XOR'
  ).split(' '),
);

export function followsExpression(token: Token): boolean {
  return FOLLOWERS.has(token.key);
}

/**
 * Whether an expression starts after the current word, which makes that word a keyword: no keyword is reserved, so NOT
 * and DISTINCT may also be variables.
 */
export function operandFollows(r: Reader): boolean {
  const { kind, key } = r.peek();
  if (kind === 'symbol') return key === 's"' || '([{-+$'.includes(key);
  return kind !== 'end' && !(key === 'AS' && isName(r.peek(2)) && r.peek(2).key !== 'AS');
}

function skipOne(r: Reader, index: number): number {
  return (r.tokenAt(index).close || index) + 1;
}

function skipLabels(r: Reader, start: number): number {
  for (let index = start; ;) {
    // On `:`, IS, `&` or `|`.
    if (r.tokenAt(index++).key === '|' && r.tokenAt(index).key === ':') index++;
    while (r.tokenAt(index).key === '!') index++;
    if (r.tokenAt(index + 1).key === '(' && !isName(r.tokenAt(index))) index++;
    index = skipOne(r, index);
    const { key } = r.tokenAt(index);
    if (key !== ':' && key !== '&' && key !== '|') return index;
  }
}

/** Whether the bracket at `open` holds what a node or a relationship may. */
function holdsElement(r: Reader, open: number): boolean {
  const { close, key: bracket } = r.tokenAt(open);
  let index = open + 1;
  const key = (): string => r.tokenAt(index).key;
  if (key() === 'WHERE') return close > 0;
  if (isName(r.tokenAt(index)) && !(key() === 'IS' && isName(r.tokenAt(index + 1)))) index++;
  if (key() === ':' || key() === 'IS') index = skipLabels(r, index);
  if (bracket === '[' && key() === '*') {
    do index++;
    while (key() === '..' || r.tokenAt(index).kind === 'number');
  }
  if (key() === '{' || r.tokenAt(index).kind === 'parameter') index = skipOne(r, index);
  return close > 0 && (index === close || key() === 'WHERE');
}

/** The index after the relationship and the node that start at `start`, or 0 if none do. */
export function stepEnd(r: Reader, start: number): number {
  let index = isLeft(r.tokenAt(start)) ? start + 1 : start;
  if (!isDash(r.tokenAt(index++))) return 0;
  if (r.tokenAt(index).key === '[') {
    if (!holdsElement(r, index)) return 0;
    index = skipOne(r, index);
  }
  if (!isDash(r.tokenAt(index++))) return 0;
  const pointed = isRight(r.tokenAt(index));
  if (pointed) index++;
  return r.tokenAt(index).key === '(' && (pointed || holdsElement(r, index)) ? skipOne(r, index) : 0;
}

/** The index after the pattern that starts at `start` inside an expression, or 0 if none does. */
export function patternEnd(r: Reader, start: number): number {
  const { key, close } = r.tokenAt(start);
  if (key !== '(' || close === 0) return 0;
  let end = stepEnd(r, close + 1);
  if (end === 0 || !holdsElement(r, start)) return 0;
  for (let next; (next = stepEnd(r, end));) end = next;
  return end;
}

/** What stands in the bracket at `open`, outside inner brackets and CASE. */
export function survey(r: Reader, open: number): { hasComma: boolean; lastBar: number } {
  const end = r.tokenAt(open).close;
  let hasComma = false;
  let lastBar = -1;
  let cases = 0;
  let filtered = false;
  for (let index = open + 1; index < end; index = skipOne(r, index)) {
    const { key } = r.tokenAt(index);
    if (r.tokenAt(index - 1).key === '.') continue;
    if (key === 'CASE' && isCase(r, index)) cases++;
    else if (key === 'END' && cases > 0 && r.tokenAt(index + 1).key !== '.') cases--;
    else if (cases > 0) continue;
    else if (key === 'WHERE') filtered = true;
    else if (key === '|') lastBar = index;
    else if (key === ',' && !filtered && lastBar < 0) hasComma = true;
  }
  return { hasComma, lastBar };
}

const AFTER_EXPRESSION = new Set(
  ', ; ) ] } | AS THEN ELSE END RETURN WHERE ORDER MATCH SET CREATE MERGE UNION'.split(' '),
);

/** Whether WHEN ends the expression that starts at `start`. If not, `case[0]` and `case - 1` begin with a variable. */
function whenFollows(r: Reader, start: number): boolean {
  let nested = 0;
  for (let at = start; r.tokenAt(at).kind !== 'end'; at = (r.tokenAt(at).close || at) + 1) {
    const { key } = r.tokenAt(at);
    const previous = r.tokenAt(at - 1);
    if (key === 'CASE' && r.tokenAt(at + 1).kind !== 'symbol' && previous.key !== '.') nested++;
    // After an operator or a dot, a keyword is a name.
    else if (previous.kind === 'symbol' && !')]}'.includes(previous.key)) continue;
    else if (nested > 0) nested -= Number(key === 'END');
    else if (key === 'WHEN') return true;
    else if (AFTER_EXPRESSION.has(key)) return false;
  }
  return false;
}

/** Whether the word CASE at `index` is the keyword. In `MATCH (case:Case) RETURN case.id` it is not. */
export function isCase(r: Reader, index: number): boolean {
  const next = r.tokenAt(index + 1);
  const after = r.tokenAt(index + 2).key;
  if (next.key === '{') return after !== '.' && whenFollows(r, index + 1);
  if (next.kind === 'symbol') return next.key === 's"' || ('([-+$'.includes(next.key) && whenFollows(r, index + 1));
  return next.kind !== 'end' && (!followsExpression(next) || after === 'WHEN' || after === '.');
}

export function atNegativeLiteral(r: Reader): boolean {
  const { kind, key } = r.peek();
  return kind === 'number' || key === 'INF' || key === 'INFINITY';
}
