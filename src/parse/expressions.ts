import type { Expression } from '../ast/expressions.js';
import {
  COMPARISON_PRECEDENCE,
  NORMAL_FORMS,
  NOT_PRECEDENCE,
  PRECEDENCE,
  PREDICATE_PRECEDENCE,
  type BinaryOperator,
} from '../ast/operators.js';
import { readLabels } from './labels.js';
import { atNegativeLiteral, operandFollows } from './lookahead.js';
import { readPrimary } from './primaries.js';
import type { Reader } from './reader.js';
import { readType } from './types.js';

/** The precedence of each token that can start an operator. */
const LEVELS = /* @__PURE__ */ new Map<string, number>([
  .../* @__PURE__ */ Object.entries(PRECEDENCE),
  ['!=', COMPARISON_PRECEDENCE],
  ['STARTS', PREDICATE_PRECEDENCE],
  ['ENDS', PREDICATE_PRECEDENCE],
  ['IS', PREDICATE_PRECEDENCE],
  [':', PREDICATE_PRECEDENCE],
  ['::', PREDICATE_PRECEDENCE],
]);

function operatorLevel(r: Reader): number {
  return LEVELS.get(r.token.key) ?? 0;
}

/** Reads operators that bind at least as tightly as `min`. Those of one level are a loop, so length is not depth. */
export function readOperators(r: Reader, min: number): Expression {
  let left: Expression;
  let max = Infinity;
  if (min <= NOT_PRECEDENCE && r.at('NOT') && operandFollows(r)) {
    left = readNot(r);
    max = NOT_PRECEDENCE;
  } else left = r.at('+') || (r.at('-') && !atNegativeLiteral(r)) ? readSigned(r) : readPostfix(r);
  for (let level; (level = operatorLevel(r)) >= min; max = level) {
    // Predicates do not chain, and nothing that binds tighter follows one.
    if (level > max || (level === max && level === PREDICATE_PRECEDENCE)) {
      r.fail('This operator cannot follow a predicate. Put the predicate in brackets.');
    }
    if (level === PREDICATE_PRECEDENCE) left = readPredicate(r, left);
    else if (level === COMPARISON_PRECEDENCE) left = readComparisons(r, left);
    else left = { kind: 'Binary', operator: r.next().key as BinaryOperator, left, right: readOperators(r, level + 1) };
  }
  return left;
}

function readNot(r: Reader): Expression {
  let count = 0;
  for (; r.at('NOT') && operandFollows(r); r.next()) r.checkDepth(++count);
  let operand = readOperators(r, COMPARISON_PRECEDENCE);
  while (count-- > 0) operand = { kind: 'Unary', operator: 'NOT', operand };
  return operand;
}

function readComparison(r: Reader, left: Expression): Expression & { readonly right: Expression } {
  const { key } = r.next();
  const operator = (key === '!=' ? '<>' : key) as BinaryOperator;
  return { kind: 'Binary', operator, left, right: readOperators(r, PREDICATE_PRECEDENCE) };
}

/** `a < b < c` is `a < b AND b < c`. */
function readComparisons(r: Reader, left: Expression): Expression {
  let start = r.index + r.repeated;
  let last = readComparison(r, left);
  let all: Expression = last;
  while (operatorLevel(r) === COMPARISON_PRECEDENCE) {
    // Each middle operand prints twice, so chains inside chains would double the text at every level.
    r.repeated += r.index + r.repeated - start;
    if (r.repeated > 8 * r.index + 1000) {
      r.fail('Chains of comparisons nest too deeply. Write them with AND.', r.token, 'LIMIT_EXCEEDED');
    }
    start = r.index + r.repeated;
    last = readComparison(r, last.right);
    all = { kind: 'Binary', operator: 'AND', left: all, right: last };
  }
  return all;
}

function readPredicate(r: Reader, operand: Expression): Expression {
  const { key } = r.next();
  if (key === ':') return { kind: 'HasLabels', operand, labels: readLabels(r, true) };
  if (key === '::') return { kind: 'IsTyped', operand, negated: false, type: readType(r) };
  if (key === 'IS') return readIs(r, operand);
  const operator = (key === 'STARTS' || key === 'ENDS' ? `${key} ${r.expectOneOf(['WITH'])}` : key) as BinaryOperator;
  return { kind: 'Binary', operator, left: operand, right: readOperators(r, PREDICATE_PRECEDENCE + 1) };
}

function readIs(r: Reader, operand: Expression): Expression {
  const negated = r.accept('NOT');
  if (r.accept('NULL')) return { kind: 'IsNull', operand, negated };
  if (r.accept('::') || r.accept('TYPED')) return { kind: 'IsTyped', operand, negated, type: readType(r) };
  const form = r.peek().key === 'NORMALIZED' ? r.acceptOneOf(NORMAL_FORMS) : undefined;
  if (r.accept('NORMALIZED')) return { kind: 'IsNormalized', operand, negated, form };
  if (r.token.kind === 'end') r.expected('NULL, a label, NORMALIZED or :: and a type');
  r.accept('LABELED');
  const labels = readLabels(r, true);
  return { kind: 'HasLabels', operand, labels: negated ? { kind: 'LabelNot', operand: labels } : labels };
}

function readSigned(r: Reader): Expression {
  return { kind: 'Unary', operator: r.next().key as '+' | '-', operand: readPostfix(r) };
}

/** An operand with its `.key`, `[index]` and `[from..to]`. */
export function readPostfix(r: Reader): Expression {
  let subject = readPrimary(r);
  for (let count = 1; ; r.checkDepth(count++)) {
    if (r.accept('.')) subject = r.placed({ kind: 'Property', subject, key: r.name('a property key') });
    else if (r.accept('[')) subject = readSubscript(r, subject);
    else return subject;
  }
}

function readSubscript(r: Reader, subject: Expression): Expression {
  const from = r.at('..') ? undefined : r.expression();
  if (from && r.accept(']')) return { kind: 'Index', subject, index: from };
  r.expect('..', "'..' or ']'");
  const to = r.at(']') ? undefined : r.expression();
  r.expect(']');
  return { kind: 'Slice', subject, from, to };
}

/** A value, or a predicate that lacks its left operand. */
export function readCaseOperand(r: Reader): Expression {
  const level = operatorLevel(r);
  const isVariable = r.token.kind === 'word' && /^(?:THEN|[,.])$/.test(r.peek().key);
  if (isVariable || (level !== COMPARISON_PRECEDENCE && level !== PREDICATE_PRECEDENCE)) return r.expression();
  r.enter();
  const predicate = (level === COMPARISON_PRECEDENCE ? readComparison : readPredicate)(r, { kind: 'CaseSubject' });
  r.leave();
  return predicate;
}
