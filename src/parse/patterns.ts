import type { Expression, MapExpression, Parameter, Variable } from '../ast/expressions.js';
import { readLabels } from './labels.js';
import { isName } from './lexer.js';
import { isDash, isLeft, isRight, stepEnd } from './lookahead.js';
import { acceptCount } from './numbers.js';
import { acceptParameter, acceptWhere, readMap } from './operands.js';
import type { Reader } from './reader.js';
import type * as P from '../ast/patterns.js';

const PATH_MODES = ['WALK', 'TRAIL', 'ACYCLIC'] as const;

const one = (): Expression => ({ kind: 'Literal', value: 1n });

export const acceptDash = (r: Reader): boolean => isDash(r.token) && !!r.next();
export const acceptLeft = (r: Reader): boolean => isLeft(r.token) && !!r.next();
export const acceptRight = (r: Reader): boolean => isRight(r.token) && !!r.next();

export function readPattern(r: Reader): P.Pattern {
  const variable = acceptPathName(r);
  if (r.at('(')) return { kind: 'Pattern', variable, elements: readElements(r) };
  if (r.at('SHORTESTPATH') || r.at('ALLSHORTESTPATHS')) return { ...readShortestPath(r), variable };
  const start = r.token;
  const form = r.acceptOneOf(['ANY', 'ALL', 'SHORTEST']);
  const shortest = form === 'SHORTEST' || (form !== undefined && r.accept('SHORTEST'));
  const count = form === 'SHORTEST' || (form === 'ANY' && !shortest) ? acceptPathCount(r) : undefined;
  const mode = r.acceptOneOf(PATH_MODES);
  if (r.token !== start) r.acceptOneOf(['PATH', 'PATHS']);
  let selector: P.PathSelector | undefined;
  if (form === 'SHORTEST') {
    const groups = r.acceptOneOf(['GROUP', 'GROUPS']);
    if (!groups && !count) r.expected('a number of paths, or GROUPS');
    selector = { kind: 'PathSelector', form: groups ? 'SHORTEST GROUPS' : 'SHORTEST', count: count ?? one() };
  } else if (form === 'ANY') {
    selector = shortest
      ? { kind: 'PathSelector', form: 'SHORTEST', count: one() }
      : { kind: 'PathSelector', form: 'ANY', count };
  } else if (shortest) selector = { kind: 'PathSelector', form: 'ALL SHORTEST' };
  return { kind: 'Pattern', variable, selector, mode, elements: readElements(r) };
}

export function acceptPathName(r: Reader): string | undefined {
  if (!isName(r.token) || r.peek().key !== '=') return undefined;
  const { value } = r.next();
  r.next();
  return value;
}

function acceptPathCount(r: Reader): Expression | undefined {
  const count = acceptCount(r);
  return count === undefined ? acceptParameter(r) : { kind: 'Literal', value: BigInt(count) };
}

export function readShortestPath(r: Reader): P.Pattern {
  const form = r.next().key === 'SHORTESTPATH' ? 'shortestPath' : 'allShortestPaths';
  r.expect('(');
  const elements = readElements(r);
  r.expect(')');
  return { kind: 'Pattern', selector: { kind: 'PathSelector', form }, elements };
}

/** Nodes and relationships inside an expression, where a `-` or `<` after them may be an operator. */
export function readSimplePattern(r: Reader, variable?: string): P.Pattern {
  const elements: P.PatternElement[] = [readNode(r)];
  while (stepEnd(r, r.index)) elements.push(readRelationship(r), readNode(r));
  return { kind: 'Pattern', variable, elements };
}

function readElements(r: Reader): P.PatternElement[] {
  const elements: P.PatternElement[] = [];
  do {
    if (atParenthesizedPath(r)) elements.push(readParenthesizedPath(r));
    else {
      elements.push(readNode(r));
      while (isDash(r.token) || isLeft(r.token)) elements.push(readRelationship(r), readNode(r));
    }
  } while (r.at('('));
  return elements;
}

function atParenthesizedPath(r: Reader): boolean {
  const first = r.peek();
  if (!r.at('(') || !isName(first)) return r.at('(') && first.key === '(';
  const second = r.peek(2).key;
  if (second === ')' || second === ':') return false;
  if (second === '=') return true;
  return (
    /^(?:(?:ALL)?SHORTEST(?:PATHS?)?|ANY|ALL|WALK|TRAIL|ACYCLIC)$/.test(first.key) &&
    (r.peek(2).kind === 'number' || /^(?:\(|SHORTEST|PATHS?|GROUPS?)$/.test(second))
  );
}

function readParenthesizedPath(r: Reader): P.ParenthesizedPath {
  r.enter();
  r.next();
  const pattern = readPattern(r);
  const where = acceptWhere(r);
  r.expect(')', "a relationship, WHERE or ')'");
  r.leave();
  return { kind: 'ParenthesizedPath', pattern, where, quantifier: acceptQuantifier(r) };
}

function acceptQuantifier(r: Reader): P.Range | undefined {
  if (r.accept('+')) return { kind: 'Range', min: 1 };
  if (r.accept('*')) return { kind: 'Range', min: 0 };
  if (!r.accept('{')) return undefined;
  const min = acceptCount(r);
  const max = r.accept(',') ? acceptCount(r) : (min ?? r.expected("a whole number or ','"));
  r.expect('}');
  return { kind: 'Range', min, max };
}

/** WHERE and IS are keywords here, unless what follows could only follow a variable. */
function acceptVariable(r: Reader): Variable | undefined {
  if (!isName(r.token)) return undefined;
  if (r.at('WHERE') || r.at('IS')) {
    const { key } = r.peek();
    const isVariable = /^[)\]:*]$/.test(key) || key === 'IS' || key === 'WHERE' || (key === '{' && endsElement(r));
    if (!isVariable) return undefined;
  }
  return { kind: 'Variable', name: r.next().value };
}

function endsElement(r: Reader): boolean {
  return /^(?:[)\]]|WHERE)$/.test(r.tokenAt(r.peek().close + 1).key);
}

function acceptLabels(r: Reader): P.LabelExpression | undefined {
  return r.accept(':') || r.accept('IS') ? readLabels(r) : undefined;
}

function acceptProperties(r: Reader): MapExpression | Parameter | undefined {
  return acceptParameter(r) ?? (r.at('{') ? readMap(r) : undefined);
}

function readNode(r: Reader): P.NodePattern {
  const first = r.token;
  r.expect('(', "a node, such as '(n)'");
  const variable = acceptVariable(r);
  const labels = acceptLabels(r);
  const properties = acceptProperties(r);
  const where = acceptWhere(r);
  r.expect(')', where || properties ? "')'" : "a label, properties, WHERE or ')'");
  return r.placed({ kind: 'NodePattern', variable, labels, properties, where }, first);
}

function readRelationship(r: Reader): P.RelationshipPattern {
  const first = r.token;
  const left = acceptLeft(r);
  if (!acceptDash(r)) r.expected("'-'");
  let variable, labels, hops, properties, where;
  if (r.accept('[')) {
    variable = acceptVariable(r);
    const start = r.index;
    labels = acceptLabels(r);
    const end = r.index;
    hops = acceptHops(r);
    properties = acceptProperties(r);
    where = acceptWhere(r);
    if (labels?.kind === 'LabelOr' && (variable || hops || properties)) refuseColons(r, start, end);
    r.expect(']', where || properties ? "']'" : "a type, a length, properties, WHERE or ']'");
  }
  if (!acceptDash(r)) r.expected("'-'");
  const right = acceptRight(r);
  const direction = left === right ? 'both' : right ? 'out' : 'in';
  const quantifier = acceptQuantifier(r);
  return r.placed(
    { kind: 'RelationshipPattern', variable, labels, properties, where, direction, hops, quantifier },
    first,
  );
}

/** The server still takes `[:A|:B]`, but only with nothing else in the brackets. */
function refuseColons(r: Reader, start: number, end: number): void {
  for (let index = start; index < end; index = (r.tokenAt(index).close || index) + 1) {
    const next = r.tokenAt(index + 1);
    if (r.tokenAt(index).key === '|' && next.key === ':') r.legacy('the colon before each type', ':A|B', next);
  }
}

function acceptHops(r: Reader): P.Range | undefined {
  if (!r.accept('*')) return undefined;
  const min = acceptCount(r);
  return { kind: 'Range', min, max: r.accept('..') ? acceptCount(r) : min };
}
