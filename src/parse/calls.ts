import type { Expression, FunctionCall, ListPredicate } from '../ast/expressions.js';
import { BUILT_IN_NAMES } from '../ast/functions.js';
import { NORMAL_FORMS, VECTOR_METRICS, type Keyword } from '../ast/operators.js';
import { upgradeCall } from './legacy.js';
import { isName } from './lexer.js';
import { readBeforeBar, readComprehension } from './lists.js';
import { followsExpression, operandFollows } from './lookahead.js';
import { readVariable } from './operands.js';
import { readShortestPath } from './patterns.js';
import type { Reader } from './reader.js';
import { readVectorType } from './types.js';

/** Whether a name, with any namespace, and a `(` follow. */
export function atCall(r: Reader): boolean {
  let ahead = 1;
  while (r.peek(ahead).key === '.' && isName(r.peek(ahead + 1))) ahead += 2;
  return r.peek(ahead).key === '(';
}

export function readDottedName(r: Reader, what: string): string[] {
  const parts = [r.name(what)];
  while (r.accept('.')) parts.push(r.name(what));
  return parts;
}

/** A function's call, or one of the forms that only look like one. */
export function readCall(r: Reader): Expression {
  const { token } = r;
  const key = r.peek().key === '(' ? token.key : '';
  if (key === 'SHORTESTPATH' || key === 'ALLSHORTESTPATHS') {
    return { kind: 'PatternExpression', pattern: readShortestPath(r) };
  }
  const written = key ? r.next().value : readDottedName(r, 'a function name').join('.');
  const name = BUILT_IN_NAMES.get(written.toLowerCase()) ?? written;
  r.expect('(');
  const special = readSpecialForm(r, key, name);
  const call = special ?? upgradeCall(r, readArguments(r, name), token);
  r.expect(')', special ? "')'" : "',' or ')'");
  return call;
}

export function readArguments(r: Reader, name: string): FunctionCall {
  const distinct = acceptQuantifier(r) || undefined;
  return { kind: 'FunctionCall', name, args: r.at(')') ? [] : r.expressions(), distinct };
}

/** Takes DISTINCT or ALL before arguments or columns, and tells whether it was DISTINCT. */
export function acceptQuantifier(r: Reader): boolean {
  if (r.at('DISTINCT')) return (operandFollows(r) || r.peek().key === '*') && r.accept('DISTINCT');
  if (r.at('ALL') && isAllKeyword(r)) r.next();
  return false;
}

/** `all` is a common name for a variable, and `all(x IN …)` is a predicate. */
function isAllKeyword(r: Reader): boolean {
  const next = r.peek();
  const after = r.peek(2);
  if (next.key === '(') return !(isName(after) && r.peek(3).key === 'IN');
  if (next.key === '*') return after.kind === 'end' || followsExpression(after) || /^[,;}]$/.test(after.key);
  if (next.key === '{') return r.peek(3).key === ':';
  if (next.key === '[') return next.start > r.token.end;
  return next.kind !== 'symbol' && next.kind !== 'end' && (!followsExpression(next) || after.key === '.');
}

function readSpecialForm(r: Reader, key: string, name: string): Expression | undefined {
  const second = isName(r.token) ? r.peek().key : '';
  switch (key) {
    case 'COUNT':
      return r.accept('*') ? { kind: 'CountAll' } : undefined;
    case 'ALL':
    case 'ANY':
    case 'NONE':
    case 'SINGLE':
      return second === 'IN' ? readListPredicate(r, key) : undefined;
    case 'REDUCE':
    case 'ALLREDUCE':
      return readReduce(r, key === 'ALLREDUCE');
    case 'EXTRACT':
    case 'FILTER':
      if (second !== 'IN') return undefined;
      r.legacy(`${key.toLowerCase()}()`, 'a list comprehension, [x IN list WHERE condition | value]', r.peek(-2));
      return readComprehension(r, r.index - 1);
    case 'TRIM':
      return readTrim(r, name);
    case 'PROPERTY_EXISTS': {
      const subject = readVariable(r);
      r.expect(',');
      return { kind: 'PropertyExists', subject, key: r.name('a property key') };
    }
    case 'NORMALIZE':
      return readWithKeyword(r, name, 1, () => r.expectOneOf(NORMAL_FORMS));
    case 'VECTOR':
      return readWithKeyword(r, name, 2, () => readVectorType(r));
    case 'VECTOR_DISTANCE':
    case 'VECTOR_NORM':
      return readWithKeyword(r, name, key === 'VECTOR_NORM' ? 1 : 2, () => r.expectOneOf(VECTOR_METRICS));
    default:
      return undefined;
  }
}

function readListPredicate(r: Reader, key: string): ListPredicate {
  const variable = readVariable(r);
  r.expect('IN');
  const list = r.expression();
  r.expect('WHERE');
  const quantifier = key.toLowerCase() as ListPredicate['quantifier'];
  return { kind: 'ListPredicate', quantifier, variable, list, where: r.expression() };
}

function readReduce(r: Reader, hasPredicate: boolean): Expression {
  const open = r.index - 1;
  const accumulator = readVariable(r);
  r.expect('=');
  const initial = r.expression();
  r.expect(',');
  const variable = readVariable(r);
  r.expect('IN');
  const list = readBeforeBar(r, open);
  r.expect('|');
  const step = r.expression();
  if (hasPredicate) r.expect(',');
  const predicate = hasPredicate ? r.expression() : undefined;
  return { kind: 'Reduce', accumulator, initial, variable, list, step, predicate };
}

function readTrim(r: Reader, name: string): Expression {
  const side = operandFollows(r) ? r.acceptOneOf(['BOTH', 'LEADING', 'TRAILING']) : undefined;
  const first = r.at('FROM') && operandFollows(r) && r.peek().key !== 'FROM' ? undefined : r.expression();
  if (first && !side && !r.at('FROM')) {
    return { kind: 'FunctionCall', name, args: r.accept(',') ? [first, ...r.expressions()] : [first] };
  }
  r.expect('FROM');
  return { kind: 'Trim', side: side ?? 'BOTH', characters: first, source: r.expression() };
}

/** A call whose argument after the first `count` is a keyword. */
function readWithKeyword(r: Reader, name: string, count: number, readKeyword: () => Keyword): Expression {
  const args = [r.expression()];
  while (args.length <= count && r.accept(',')) {
    args.push(args.length < count ? r.expression() : { kind: 'Keyword', word: readKeyword() });
  }
  return { kind: 'FunctionCall', name, args };
}
